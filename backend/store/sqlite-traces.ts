// The index of traces. A plain table and not FTS5, so that a deleted term is overwritten at once.
import type { RequestDocument } from './parts.ts';
import type { Sql } from './sqlite-file.ts';
import { placeOf, termsOfTrace, type TracedRequest, type TraceScan } from './traces.ts';

/** It needs no new format: a version that does not know the table leaves it alone, and keeps a request's traces. */
export const tracesSchema = `CREATE TABLE IF NOT EXISTS trace_terms (
  term TEXT NOT NULL, place TEXT NOT NULL, PRIMARY KEY (term, place)
) STRICT, WITHOUT ROWID`;

const index = 'INSERT OR IGNORE INTO trace_terms SELECT value, ?2 FROM json_each(?1)';
const unindex = 'DELETE FROM trace_terms WHERE term IN (SELECT value FROM json_each(?1)) AND place = ?2';

/** The terms that are deleted are worked out again, so a change to `termsOfTrace` must empty the table. */
export function reindexTraces(sql: Sql, before: RequestDocument | undefined, after?: RequestDocument): void {
  function run(statement: string, of: RequestDocument | undefined, unlessIn: RequestDocument | undefined): void {
    const unchanged = new Set(unlessIn?.traces?.map((trace) => JSON.stringify(trace)));
    for (const trace of of?.traces ?? []) {
      if (unchanged.has(JSON.stringify(trace))) continue;
      sql.run(statement, JSON.stringify(termsOfTrace(trace)), placeOf(trace.when, of!.id));
      sql.run('UPDATE pending_counts SET changes = changes + 1');
    }
  }
  run(unindex, before, after);
  run(index, after, before);
}

export function scanTraces(sql: Sql, { term, others, above, below, limit }: TraceScan): TracedRequest[] {
  const statement = `
    SELECT json_array(id, json_extract(document, '$.history', '$.account', '$.traces')) AS json
    FROM trace_terms AS found CROSS JOIN requests ON id = substr(place, instr(place, ' ') + 1)
    WHERE term = ?1 AND place > ?2 AND place < ?3 AND NOT EXISTS (
      SELECT 1 FROM json_each(?4) AS list WHERE NOT EXISTS (
        SELECT 1 FROM json_each(list.value) AS one
        CROSS JOIN trace_terms ON trace_terms.term = one.value AND trace_terms.place = found.place
      )
    )
    ORDER BY place DESC LIMIT ?5`;
  return sql.all<{ json: string }>(statement, term, above, below, JSON.stringify(others), limit).map(({ json }) => {
    const [id, [history, account, traces]] = JSON.parse(json);
    return { id, history, ...(account && { account }), traces: traces ?? [] };
  });
}
