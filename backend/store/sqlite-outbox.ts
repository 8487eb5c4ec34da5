// Counts what waits in the outboxes, without reading the other requests.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { SqliteFile } from './sqlite-file.ts';
import type { OutboxCount } from './store.ts';

const hasOutbox = "json_array_length(document, '$.outbox') > 0";
const requestsAtOnce = 200;

const nextRequests = `SELECT max(id) AS last FROM (
  SELECT id FROM requests INDEXED BY requests_with_outbox WHERE ${hasOutbox} AND id > ? ORDER BY id LIMIT ${requestsAtOnce})`;

const counts = `SELECT coalesce(value ->> '$.mail.kind', 'mail') AS kind, count(*) AS count,
    CASE WHEN value ->> '$.due' IS NULL THEN 'given_up' WHEN value ->> '$.lastError' IS NULL THEN 'queued' ELSE 'failing' END AS state
  FROM requests INDEXED BY requests_with_outbox, json_each(document, '$.outbox')
  WHERE ${hasOutbox} AND requests.id > ? AND requests.id <= ? GROUP BY kind, state`;

export function outboxCounter(file: SqliteFile): () => Promise<OutboxCount[]> {
  let isIndexed = false;
  return async () => {
    // At the first count, since making it reads every request, and keeping it adds to each write.
    if (!isIndexed) {
      await file.write((sql) =>
        sql.run(`CREATE INDEX IF NOT EXISTS requests_with_outbox ON requests (id) WHERE ${hasOutbox}`),
      );
    }
    isIndexed = true;
    const found: OutboxCount[] = [];
    for (let after = ''; ; await nextTurn()) {
      const { last } = await file.read((sql) => sql.first<{ last: string | null }>(nextRequests, after)!);
      if (last === null) return found;
      found.push(...(await file.read((sql) => sql.all<OutboxCount>(counts, after, last))));
      after = last;
    }
  };
}
