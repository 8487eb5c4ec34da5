// Writes requests as format 1 did: each whole in its document, with one due time for mails and webhooks.
import { join } from 'node:path';
import { documentId, toDocument } from '../mongo-document.ts';
import { requestsSchema } from '../sqlite-documents.ts';
import { expiringSchema } from '../sqlite-expiring.ts';
import { openSqliteFile } from '../sqlite-file.ts';
import { pendingSchema, reindex } from '../sqlite-pending.ts';
import type { StoredRequest } from '../store.ts';

const dueOf = ({ outbox }: StoredRequest) => outbox.flatMap(({ due }) => due ?? []).sort()[0];

export async function writeFormat1File(dataDir: string, requests: Iterable<StoredRequest>) {
  const schema = [requestsSchema, pendingSchema, expiringSchema].join(';');
  const file = await openSqliteFile(join(dataDir, 'requests.sqlite'), schema);
  for (const request of requests) {
    await file.write((sql) => {
      sql.run(
        'INSERT INTO requests VALUES (?, ?, NULL, ?)',
        request.id,
        dueOf(request) ?? null,
        JSON.stringify(request),
      );
      reindex(sql, undefined, request);
    });
  }
  file.close();
}

export function format1Document(request: StoredRequest) {
  const { webhookDue, awaitedDue, ...document } = toDocument(request);
  const due = dueOf(request);
  return { _id: documentId(request.id), ...document, format: 1, ...(due && { mailDue: new Date(due) }) };
}
