import { join } from 'node:path';
import { nextMailDue } from './format.ts';
import { expiringSchema, sqliteExpiring } from './sqlite-expiring.ts';
import { openSqliteFile, type Sql } from './sqlite-file.ts';
import { changeCount, listPending, pendingSchema, refile } from './sqlite-pending.ts';
import type { RequestStore, StoredRequest } from './store.ts';

const requestsSchema = `
  CREATE TABLE requests (id TEXT PRIMARY KEY, mail_due TEXT, drafted TEXT, document TEXT NOT NULL) STRICT;
  CREATE INDEX requests_by_mail_due ON requests (mail_due) WHERE mail_due IS NOT NULL;
  CREATE INDEX requests_by_drafted ON requests (drafted) WHERE drafted IS NOT NULL`;

// REPLACE would give the row another rowid, and so rewrite a page of the index of ids.
const save = `INSERT INTO requests VALUES (?1, ?2, ?3, ?4)
  ON CONFLICT DO UPDATE SET mail_due = ?2, drafted = ?3, document = ?4`;

export async function openSqliteStore(dataDir: string): Promise<RequestStore> {
  const path = join(dataDir, 'requests.sqlite');
  const file = await openSqliteFile(path, [requestsSchema, pendingSchema, expiringSchema].join(';'));

  function saveIf(request: StoredRequest, allows: (stored: StoredRequest | undefined) => boolean): Promise<boolean> {
    const document = JSON.stringify(request);
    return file.write((sql) => {
      const stored = load(sql, request.id);
      if (!allows(stored)) return false;
      const drafted = request.status === 'draft' ? request.modifyTimestamp : null;
      sql.run(save, request.id, nextMailDue(request) ?? null, drafted, document);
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
      file.read((sql) => select(sql, 'mail_due <= ? ORDER BY mail_due LIMIT ?', now, limit)),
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
