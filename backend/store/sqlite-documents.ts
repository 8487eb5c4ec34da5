// The tables of requests and of their parts. A document and its parts change in one transaction.
import { documentRoom, droppedKeys, requireOwnPlaceholders, type RequestDocument, type Split } from './parts.ts';
import { dueTimes, type DueTimes } from './due-times.ts';
import type { Found } from './reader.ts';
import { reindexAudit } from './sqlite-audit.ts';
import type { Sql } from './sqlite-file.ts';
import { reindex } from './sqlite-pending.ts';
import { reindexTraces } from './sqlite-traces.ts';
import type { Instant } from './store.ts';

export const requestsSchema = `
  CREATE TABLE requests (id TEXT PRIMARY KEY, mail_due TEXT, drafted TEXT, document TEXT NOT NULL) STRICT;
  CREATE INDEX requests_by_mail_due ON requests (mail_due) WHERE mail_due IS NOT NULL;
  CREATE INDEX requests_by_drafted ON requests (drafted) WHERE drafted IS NOT NULL`;

// This upgrade reads no large document, as adding a column to a strict table would. Those are converted later.
// Renaming a column makes every write fail in a process of the older version that is still running.
export const toFormat2 = `
  ALTER TABLE requests RENAME COLUMN drafted TO drafted_at;
  CREATE TABLE parts (key TEXT PRIMARY KEY, request TEXT NOT NULL, json TEXT NOT NULL) STRICT;
  CREATE TABLE unconverted (id TEXT PRIMARY KEY) STRICT;
  INSERT INTO unconverted SELECT id FROM requests WHERE octet_length(document) > ${documentRoom};
  CREATE TABLE owing (id TEXT PRIMARY KEY, awaited_due TEXT, webhook_due TEXT) STRICT;
  CREATE INDEX owing_by_awaited_due ON owing (awaited_due) WHERE awaited_due IS NOT NULL;
  CREATE INDEX owing_by_webhook_due ON owing (webhook_due) WHERE webhook_due IS NOT NULL;
  INSERT INTO owing SELECT id, NULL, mail_due FROM requests
    WHERE mail_due IS NOT NULL AND CASE WHEN id NOT IN unconverted THEN instr(document, '"kind":"webhook"') END`;

// REPLACE would give the row another rowid, and so rewrite a page of the index of ids.
const upsert = `INSERT INTO requests VALUES (?1, ?2, ?3, ?4)
  ON CONFLICT DO UPDATE SET mail_due = ?2, drafted_at = ?3, document = ?4`;

const dueBy: Record<keyof DueTimes, string> = {
  mailDue: 'WHERE mail_due <= ? ORDER BY mail_due',
  awaitedDue: 'JOIN owing USING (id) WHERE awaited_due <= ? ORDER BY awaited_due',
  webhookDue: 'JOIN owing USING (id) WHERE webhook_due <= ? ORDER BY webhook_due',
};

const selectLight = 'SELECT id, CASE WHEN id NOT IN unconverted THEN document END AS document FROM requests';

interface Row {
  id: string;
  document: string | null;
}

function foundIn({ id, document }: Row): Found {
  return { id, document: document === null ? undefined : (JSON.parse(document) as RequestDocument) };
}

export function listDrafts(sql: Sql, before: Instant, limit: number): Found[] {
  return sql.all<Row>(`${selectLight} WHERE drafted_at < ? ORDER BY drafted_at LIMIT ?`, before, limit).map(foundIn);
}

export function listDue(sql: Sql, time: keyof DueTimes, now: Instant, limit: number): Found[] {
  return sql.all<Row>(`${selectLight} ${dueBy[time]} LIMIT ?`, now, limit).map(foundIn);
}

/** In the order of their ids. */
export function listAfter(sql: Sql, id: string, limit: number): Found[] {
  return sql.all<Row>(`${selectLight} WHERE id > ? ORDER BY id LIMIT ?`, id, limit).map(foundIn);
}

export function find(sql: Sql, id: string): Found | undefined {
  const row = sql.first<Row>(`${selectLight} WHERE id = ?`, id);
  return row && foundIn(row);
}

export function readOld(sql: Sql, id: string): RequestDocument | undefined {
  const row = sql.first<Row>('SELECT id, document FROM requests WHERE id = ? AND id IN unconverted', id);
  return row && foundIn(row).document;
}

export function readPart(sql: Sql, requestId: string, key: string): string | undefined {
  return sql.first<{ json: string }>('SELECT json FROM parts WHERE key = ? AND request = ?', key, requestId)?.json;
}

/** What a write replaces. */
export interface Stored {
  document: RequestDocument;
  isOld: boolean;
}

export function findStored(sql: Sql, id: string): Stored | undefined {
  const found = find(sql, id);
  return found && { document: found.document ?? readOld(sql, id)!, isOld: !found.document };
}

/** `json` is that of the new document. */
export function save(sql: Sql, stored: Stored | undefined, next: Split, json: string): void {
  const { document, parts } = next;
  const { id, status, modifyTimestamp } = document;
  const { mailDue = null, awaitedDue = null, webhookDue = null } = dueTimes(document);
  requireOwnPlaceholders(next, stored?.document);
  // The old content goes first, so that the new parts take its pages and the file does not grow.
  dropContent(sql, stored, document);
  sql.run(upsert, id, mailDue, status === 'draft' ? modifyTimestamp : null, json);
  if (awaitedDue || webhookDue) sql.run('INSERT INTO owing VALUES (?, ?, ?)', id, awaitedDue, webhookDue);
  for (const [key, part] of parts) sql.run('INSERT INTO parts VALUES (?, ?, ?)', key, id, part);
  // The index is built from what a read gives back, in which a Date has become a text.
  const saved = JSON.parse(json) as RequestDocument;
  reindex(sql, stored?.document, saved);
  reindexTraces(sql, stored?.document, saved);
  reindexAudit(sql, stored?.document, saved);
}

export function remove(sql: Sql, stored: Stored): void {
  dropContent(sql, stored);
  sql.run('DELETE FROM requests WHERE id = ?', stored.document.id);
  reindex(sql, stored.document, undefined);
  reindexTraces(sql, stored.document);
  reindexAudit(sql, stored.document);
}

function dropContent(sql: Sql, stored: Stored | undefined, next?: RequestDocument): void {
  if (stored?.document.outbox.length) sql.run('DELETE FROM owing WHERE id = ?', stored.document.id);
  if (stored?.isOld) sql.run('DELETE FROM unconverted WHERE id = ?', stored.document.id);
  for (const key of droppedKeys(stored?.document, next)) sql.run('DELETE FROM parts WHERE key = ?', key);
}
