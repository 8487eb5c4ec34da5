// The index of audit events.
import { auditPlaces } from './audit.ts';
import type { Sql } from './sqlite-file.ts';
import type { StoredRequest } from './store.ts';

export const auditSchema = `CREATE TABLE IF NOT EXISTS audit_places (
  place TEXT NOT NULL, request TEXT NOT NULL, PRIMARY KEY (place, request)
) STRICT, WITHOUT ROWID`;

export function reindexAudit(sql: Sql, before: StoredRequest | undefined, after?: StoredRequest): void {
  if (!before?.audit && !after?.audit) return;
  const { id } = (before ?? after)!;
  const [old, current] = [new Set(auditPlaces(before ?? {})), new Set(auditPlaces(after ?? {}))];
  for (const place of old) {
    if (!current.has(place)) sql.run('DELETE FROM audit_places WHERE place = ? AND request = ?', place, id);
  }
  for (const place of current) if (!old.has(place)) sql.run('REPLACE INTO audit_places VALUES (?, ?)', place, id);
}

export function scanAudit(
  sql: Sql,
  above: string,
  below: string,
  limit: number,
): Pick<StoredRequest, 'id' | 'audit'>[] {
  const statement = `SELECT id, json_extract(document, '$.audit') AS audit FROM requests WHERE id IN (
    SELECT request FROM audit_places WHERE place > ? AND place < ? ORDER BY place LIMIT ?)`;
  const rows = sql.all<{ id: string; audit: string | null }>(statement, above, below, limit);
  return rows.map(({ id, audit }) => ({ id, audit: JSON.parse(audit ?? '[]') }));
}
