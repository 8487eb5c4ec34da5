import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { listAudit } from './audit.ts';
import { split, type Split } from './parts.ts';
import { listDueOutbox } from './due-times.ts';
import { createReader, type Found } from './reader.ts';
import { auditSchema, scanAudit } from './sqlite-audit.ts';
import * as documents from './sqlite-documents.ts';
import { expiringSchema, sqliteExpiring } from './sqlite-expiring.ts';
import { openSqliteFile, type Sql } from './sqlite-file.ts';
import { outboxCounter } from './sqlite-outbox.ts';
import { changeCount, countWaiting, listPending, pendingSchema, refreshTerms } from './sqlite-pending.ts';
import { scanTraces, tracesSchema } from './sqlite-traces.ts';
import type { RequestStore, StoredRequest } from './store.ts';
import { traceLists } from './traces.ts';

const requestsPerVisit = 100;

export async function openSqliteStore(dataDir: string): Promise<RequestStore> {
  const path = join(dataDir, 'requests.sqlite');
  const schema = [documents.requestsSchema, pendingSchema, expiringSchema].join(';');
  const file = await openSqliteFile(path, schema, [documents.toFormat2], `${tracesSchema};${auditSchema}`);

  function saveIf(next: Split, allows: (stored: documents.Stored | undefined) => boolean): Promise<boolean> {
    const json = JSON.stringify(next.document);
    return file.write((sql) => {
      const stored = documents.findStored(sql, next.document.id);
      if (!allows(stored)) return false;
      documents.save(sql, stored, next, json);
      return true;
    });
  }

  const reader = createReader({
    find: (id) => file.read((sql) => documents.find(sql, id)),
    readPart: (id, key) => file.read((sql) => documents.readPart(sql, id, key)),
    readOld: (id) => file.read((sql) => documents.readOld(sql, id)),
    replaceOld: (converted) => saveIf(converted, (stored) => stored?.isOld === true),
  });
  const { get, peek, whole, outline, matches } = reader;

  const list = async (select: (sql: Sql) => Found[]): Promise<StoredRequest[]> =>
    reader.openAll(await file.read(select));

  function listIds(statement: string): Promise<string[]> {
    return file.read((sql) => sql.all<{ id: string }>(statement).map(({ id }) => id));
  }

  return {
    description: `embedded SQLite (${path})`,
    expiring: sqliteExpiring(file),
    get,
    peek,
    whole,
    outline,
    matches,
    insert: async (request) => saveIf(split(request), (stored) => !stored),
    replace: async (request) => saveIf(split(request), (stored) => stored?.document.revision === request.revision - 1),
    remove: (id, revision) =>
      file.write((sql) => {
        const stored = documents.findStored(sql, id);
        if (stored?.document.revision !== revision) return false;
        documents.remove(sql, stored);
        return true;
      }),
    listPending: (query) => listPending(file, query, reader),
    countPending: async (query) => (await listPending(file, query, reader)).length,
    countWaiting: (step) => file.read((sql) => countWaiting(sql, step)),
    listAudit: (query) => listAudit((...range) => file.read((sql) => scanAudit(sql, ...range)), query),
    ...traceLists((scan) => file.read((sql) => scanTraces(sql, scan))),
    changeCount: () => file.read(changeCount),
    listDrafts: (before, limit) => list((sql) => documents.listDrafts(sql, before, limit)),
    listDueOutbox: (now, limit, kind) =>
      listDueOutbox((time, most) => list((sql) => documents.listDue(sql, time, now, most)), limit, kind),
    listOutboxIds: () => listIds("SELECT id FROM requests WHERE json_array_length(document, '$.outbox') > 0"),
    countOutbox: outboxCounter(file),
    async forEach(visit, signal) {
      for (let after = ''; ; await nextTurn()) {
        const found = await file.read((sql) => documents.listAfter(sql, after, requestsPerVisit));
        for (const request of await reader.openAll(found)) {
          signal?.throwIfAborted();
          await visit(request);
        }
        if (found.length < requestsPerVisit) return;
        after = found.at(-1)!.id;
      }
    },
    async tidy(signal) {
      for (const id of await listIds('SELECT id FROM unconverted')) if (!signal?.aborted) await peek(id);
      await refreshTerms(file, (sql, id) => documents.find(sql, id)?.document, signal);
    },
    ping: () => file.read((sql) => void sql.all('SELECT 1 FROM requests LIMIT 1')),
    close: async () => file.close(),
  };
}
