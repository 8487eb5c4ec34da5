import { join } from 'node:path';
import { nextDue } from './format.ts';
import { expiringSchema, sqliteExpiring } from './sqlite-expiring.ts';
import { openSqliteFile, type Sql } from './sqlite-file.ts';
import { changeCount, listPending, pendingSchema, refile } from './sqlite-pending.ts';
import type { RequestStore, StoredRequest } from './store.ts';

const requestsSchema = `
  CREATE TABLE requests (id TEXT PRIMARY KEY, mail_due TEXT, drafted TEXT, document TEXT NOT NULL) STRICT;
  CREATE INDEX requests_by_mail_due ON requests (mail_due) WHERE mail_due IS NOT NULL;
  CREATE INDEX requests_by_drafted ON requests (drafted) WHERE drafted IS NOT NULL`;

const toFormat2 = `
  ALTER TABLE requests ADD COLUMN awaited_due TEXT;
  CREATE INDEX requests_by_awaited_due ON requests (awaited_due) WHERE awaited_due IS NOT NULL`;

// REPLACE would give the row another rowid, and so rewrite a page of the index of ids.
const save = `INSERT INTO requests VALUES (?1, ?2, ?3, ?4, ?5)
  ON CONFLICT DO UPDATE SET mail_due = ?2, drafted = ?3, document = ?4, awaited_due = ?5`;

export async function openSqliteStore(dataDir: string): Promise<RequestStore> {
  const path = join(dataDir, 'requests.sqlite');
  const file = await openSqliteFile(path, [requestsSchema, pendingSchema, expiringSchema].join(';'), [toFormat2]);

  function saveIf(request: StoredRequest, allows: (stored: StoredRequest | undefined) => boolean): Promise<boolean> {
    const document = JSON.stringify(request);
    return file.write((sql) => {
      const stored = load(sql, request.id);
      if (!allows(stored)) return false;
      const drafted = request.status === 'draft' ? request.modifyTimestamp : null;
      const { mailDue = null, awaitedDue = null } = nextDue(request);
      sql.run(save, request.id, mailDue, drafted, document, awaitedDue);
      // The index is built from what a read gives back, in which a Date has become a text.
      refile(sql, stored, JSON.parse(document) as StoredRequest);
      return true;
    });
  }

  return {
    description: `embedded SQLite (${path})`,
    expiring: sqliteExpiring(file),
    get: (id) => file.read((sql) => load(sql, id)),
    peek: (id) => file.read((sql) => load(sql, id)),
    whole: async (_id, part) => part,
    insert: async (request) => saveIf(request, (stored) => !stored),
    replace: async (request) => saveIf(request, (stored) => stored?.revision === request.revision - 1),
    remove: (id, revision) =>
      file.write((sql) => {
        const stored = load(sql, id);
        if (stored?.revision !== revision) return false;
        sql.run('DELETE FROM requests WHERE id = ?', id);
        refile(sql, stored, undefined);
        return true;
      }),
    listPending: (query) => listPending(file, query, load),
    changeCount: () => file.read(changeCount),
    listDrafts: (before, limit) =>
      file.read((sql) => select(sql, 'drafted < ? ORDER BY drafted LIMIT ?', before, limit)),
    listOwingMail: (now, limit) =>
      file.read((sql) => {
        const awaited = select(sql, 'awaited_due <= ? ORDER BY awaited_due LIMIT ?', now, limit);
        const others = 'mail_due <= ?1 AND (awaited_due IS NULL OR awaited_due > ?1) ORDER BY mail_due LIMIT ?2';
        return [...awaited, ...select(sql, others, now, limit - awaited.length)];
      }),
    listOutboxIds: () =>
      file.read((sql) =>
        sql
          .all<{ id: string }>("SELECT id FROM requests WHERE json_array_length(document, '$.outbox') > 0")
          .map(({ id }) => id),
      ),
    ping: () => file.read((sql) => void sql.all('SELECT 1 FROM requests LIMIT 1')),
    close: async () => file.close(),
  };
}

function select(sql: Sql, condition: string, ...parameters: (string | number)[]): StoredRequest[] {
  return sql
    .all<{ document: string }>(`SELECT document FROM requests WHERE ${condition}`, ...parameters)
    .map(({ document }) => JSON.parse(document) as StoredRequest);
}

function load(sql: Sql, id: string): StoredRequest | undefined {
  const row = sql.first<{ document: string }>('SELECT document FROM requests WHERE id = ?', id);
  return row && (JSON.parse(row.document) as StoredRequest);
}
