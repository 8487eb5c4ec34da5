// The index of pending requests. FTS5 keeps each term's requests in the order of `position`, and intersects such lists
// by skipping: a page costs the same however many requests wait.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { filterTest } from './parts-filter.ts';
import type { RequestDocument } from './parts.ts';
import type { Reader } from './reader.ts';
import type { Sql, SqliteFile } from './sqlite-file.ts';
import { withLatest } from './placeholder.ts';
import type { PendingQuery, StoredRequest } from './store.ts';
import { currentTerm, term, termQuery, termsOf, type TermQuery } from './terms.ts';

// `position` is `modifyTimestamp` in milliseconds, then 16 bits that tell apart the requests of one millisecond.
// It is too large for a JavaScript number, so only SQL handles it.
export const pendingSchema = `
  CREATE TABLE pending (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, terms TEXT NOT NULL) STRICT;
  CREATE VIRTUAL TABLE pending_terms USING fts5(
    terms, content = pending, content_rowid = position, tokenize = ascii, detail = none, columnsize = 0
  );
  CREATE TABLE pending_counts (changes INTEGER NOT NULL, filed INTEGER NOT NULL, dead INTEGER NOT NULL) STRICT;
  INSERT INTO pending_counts VALUES (0, 0, 0)`;

interface Position {
  modified: number;
  id: string;
}

const candidatesPerRound = 100;
const largestRebuilt = 10_000;
const lastMillisecond = 2 ** 47 - 2;

const index = 'INSERT INTO pending_terms (rowid, terms) SELECT position, terms FROM pending WHERE id = ?';
const unindex = `INSERT INTO pending_terms (pending_terms, rowid, terms)
  SELECT 'delete', position, terms FROM pending WHERE id = ?`;

/** Keeps the index in step with a write. A claim or a mail's progress changes no row of it. */
export function reindex(sql: Sql, before: RequestDocument | undefined, after: RequestDocument | undefined): void {
  if (indexedFields(before) === indexedFields(after)) return;
  if (before?.status === 'pending') {
    sql.run(unindex, before.id);
    sql.run('DELETE FROM pending WHERE id = ?', before.id);
    sql.run('UPDATE pending_counts SET filed = filed - 1, dead = dead + 1');
  }
  if (after?.status === 'pending') {
    const place = `INSERT INTO pending VALUES (
      coalesce((SELECT max(position) + 1 FROM pending WHERE position BETWEEN ?1 << 16 AND (?1 << 16) + 65535), ?1 << 16),
      ?2, ?3)`;
    sql.run(place, positionOf(after).modified, after.id, termsOf(after).join(' '));
    sql.run(index, after.id);
    sql.run('UPDATE pending_counts SET filed = filed + 1');
  }
  sql.run('UPDATE pending_counts SET changes = changes + 1');
  dropDeadTerms(sql);
}

/**
 * FTS5 only marks terms as deleted, and they still reveal values that a request has dropped. So the index is rebuilt
 * once a tenth of it is dead, unless that would hold writes up for long. In SQLite 3.45, `optimize` can keep such
 * terms, and with `secure-delete` a large index fails its own integrity check.
 */
function dropDeadTerms(sql: Sql): void {
  const isDue =
    sql.run('UPDATE pending_counts SET dead = 0 WHERE dead * 10 > filed AND filed <= ?', largestRebuilt) > 0;
  if (isDue) sql.run("INSERT INTO pending_terms (pending_terms) VALUES ('rebuild')");
}

function indexedFields(request: RequestDocument | undefined): string | undefined {
  if (request?.status !== 'pending') return undefined;
  const valuesApart = (request.apart ?? []).filter(({ slot }) => slot.startsWith('v.')).map(({ key }) => key);
  const { modifyTimestamp, step, returnedFrom, escalated, v } = request;
  return JSON.stringify([modifyTimestamp, step, returnedFrom, escalated, v, valuesApart.sort()]);
}

/** Gives today's terms to the requests that an older version has indexed, a few at a time. */
export async function refreshTerms(
  file: SqliteFile,
  find: (sql: Sql, id: string) => RequestDocument | undefined,
  signal?: AbortSignal,
): Promise<void> {
  const next = 'SELECT id, instr(terms, ?) AS isCurrent FROM pending WHERE id > ? ORDER BY id LIMIT 50';
  for (let after = ''; !signal?.aborted; await nextTurn()) {
    const rows = await file.read((sql) => sql.all<{ id: string; isCurrent: number }>(next, currentTerm, after));
    if (rows.length === 0) return;
    after = rows.at(-1)!.id;
    const outdated = rows.filter(({ isCurrent }) => !isCurrent);
    if (outdated.length === 0) continue;
    await file.write((sql) => {
      for (const { id } of outdated) {
        const request = find(sql, id);
        if (request?.status !== 'pending') continue;
        sql.run(unindex, id);
        sql.run('UPDATE pending SET terms = ? WHERE id = ?', termsOf(request).join(' '), id);
        sql.run(index, id);
      }
      sql.run('UPDATE pending_counts SET changes = changes + 1');
    });
  }
}

export function changeCount(sql: Sql): number {
  return sql.first<{ changes: number }>('SELECT changes FROM pending_counts')!.changes;
}

export function countWaiting(sql: Sql, step: string): number {
  const statement = 'SELECT count(*) AS count FROM pending_terms WHERE pending_terms MATCH ?';
  return sql.first<{ count: number }>(statement, term('step', step))!.count;
}

export async function listPending(
  file: SqliteFile,
  { filter, words, limit, after }: PendingQuery,
  reader: Reader,
): Promise<StoredRequest[]> {
  const matches = await filterTest(filter, reader.readPart);
  const terms = toFts5(termQuery({ filter, words }));
  const found: StoredRequest[] = [];
  let position = after ? positionOf(after) : { modified: -lastMillisecond, id: '' };

  while (found.length < limit) {
    const candidates = await file.read((sql) => candidatesAfter(sql, terms, position));
    for (const candidate of candidates) {
      position = candidate;
      async function keepIfWanted(request: StoredRequest): Promise<void> {
        // Skips a request that has been decided since the index was read.
        if (request.status !== 'pending' || positionOf(request).modified !== candidate.modified) return;
        if (await matches(request)) found.push(request);
      }
      await withLatest(() => reader.peek(candidate.id), keepIfWanted);
      if (found.length === limit) return found;
    }
    if (candidates.length < candidatesPerRound) break;
    // A filter that the index cannot narrow reads every request: other calls go on meanwhile.
    await nextTurn();
  }
  return found;
}

function toFts5(query: TermQuery): string {
  return typeof query === 'string' ? query : `(${query.parts.map(toFts5).join(` ${query.join} `)})`;
}

function positionOf({ modifyTimestamp, id }: Pick<StoredRequest, 'modifyTimestamp' | 'id'>): Position {
  return { modified: Date.parse(modifyTimestamp), id };
}

/**
 * Requests of one millisecond are ordered by id, so the first and last milliseconds are read whole, whatever their
 * terms. There is only one MATCH: for common words that never occur together, each MATCH scans their whole lists,
 * even with bounds.
 */
function candidatesAfter(sql: Sql, terms: string, after: Position): Position[] {
  const next = `
    WITH later (position) AS MATERIALIZED (
      SELECT rowid FROM pending_terms WHERE pending_terms MATCH ?1 AND rowid >= (?2 + 1) << 16
      ORDER BY rowid LIMIT ${candidatesPerRound}
    ), edges (start) AS (
      VALUES (?2 << 16) UNION SELECT max(position) & ~65535 FROM later HAVING count(*) = ${candidatesPerRound}
    )
    SELECT position >> 16 AS modified, id FROM (
      SELECT position, id FROM later CROSS JOIN pending USING (position)
      UNION SELECT position, id FROM edges CROSS JOIN pending ON position BETWEEN start AND start + 65535
    ) WHERE (modified, id) > (?2, ?3) ORDER BY modified, id LIMIT ${candidatesPerRound}`;
  return sql.all<Position>(next, terms, after.modified, after.id);
}
