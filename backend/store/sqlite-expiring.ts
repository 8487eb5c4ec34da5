import type { Sql, SqliteFile } from './sqlite-file.ts';
import type { ExpiringRecords } from './store.ts';

export const expiringSchema = `
  CREATE TABLE expiring (key TEXT PRIMARY KEY, value TEXT, count INTEGER, until INTEGER NOT NULL) STRICT;
  CREATE INDEX expiring_by_until ON expiring (until)`;

interface Row {
  /** As JSON, since libsql cuts a text at its first NUL. */
  value: string | null;
  count: number | null;
}

export function sqliteExpiring(file: SqliteFile): ExpiringRecords {
  function read(sql: Sql, key: string): string | undefined {
    const [row] = sql.all<Row>('SELECT value, count FROM expiring WHERE key = ? AND until > ?', key, Date.now());
    return row && (row.count?.toString() ?? (JSON.parse(row.value!) as string));
  }

  /** Each write clears more dead records than it adds, so the table needs no timer. */
  function sweep(sql: Sql): void {
    sql.run('DELETE FROM expiring WHERE key IN (SELECT key FROM expiring WHERE until <= ? LIMIT 50)', Date.now());
  }

  function write(sql: Sql, key: string, value: string, until: string): void {
    sweep(sql);
    sql.run('REPLACE INTO expiring VALUES (?, ?, NULL, ?)', key, JSON.stringify(value), Date.parse(until));
  }

  return {
    get: (key) => file.read((sql) => read(sql, key)),
    put: (key, value, until) => file.write((sql) => write(sql, key, value, until)),
    take: (key) =>
      file.write((sql) => {
        const value = read(sql, key);
        sql.run('DELETE FROM expiring WHERE key = ?', key);
        return value;
      }),
    count: (key, until) =>
      file.write((sql) => {
        sweep(sql);
        sql.run('DELETE FROM expiring WHERE key = ? AND until <= ?', key, Date.now());
        const increment = `INSERT INTO expiring VALUES (?, NULL, 1, ?)
          ON CONFLICT DO UPDATE SET count = coalesce(count, 0) + 1 RETURNING count`;
        return sql.all<{ count: number }>(increment, key, Date.parse(until))[0]!.count;
      }),
    acquire: (key, holder, until) =>
      file.write((sql) => {
        if ((read(sql, key) ?? holder) !== holder) return false;
        write(sql, key, holder, until);
        return true;
      }),
    release: (keys, holder) =>
      file.write((sql) => {
        for (const key of keys)
          sql.run('DELETE FROM expiring WHERE key = ? AND value = ?', key, JSON.stringify(holder));
      }),
  };
}
