import { attrNames, type FieldError, type Values } from '../../../elements/model/index.ts';
import { measureText } from '../../http/json-body.ts';
import { checkContext, type Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import { cellReader } from './cells.ts';
import { matchHeaders, type Column } from './columns.ts';
import type { DateOrder } from './dates.ts';
import { mostColumns } from './grid.ts';
import { ImportFault } from './fault.ts';

export interface ReadRow {
  /** What the step's form would have sent. */
  body: Values;
  /** The cells that could not be read. */
  faults: FieldError[];
}

/** Reads rows whose keys are attr names or titles, and whose text is as people write it. */
export function rowReader(
  site: Site,
  visit: Visit,
  columns: Column[],
  order: DateOrder,
): (row: Values) => Promise<ReadRow> {
  const { texts } = visit.caller;
  const context = checkContext(site, texts);
  const readers = new Map(columns.map((column) => [column, cellReader(column, order, context)]));
  const names = attrNames(visit.attrs);
  let latest: { keys: string; matches: (Column | undefined)[] } | undefined;

  return async function readRow(row) {
    const keys = Object.keys(row);
    if (keys.length > mostColumns + names.length) throw new ImportFault('notRow');
    measureText(row, texts);
    const signature = JSON.stringify(keys);
    if (latest?.keys !== signature) latest = { keys: signature, matches: matchHeaders(keys, columns) };
    const { matches } = latest;

    const entries: [string, unknown][] = [];
    const faults: FieldError[] = [];
    for (const [at, key] of keys.entries()) {
      const [column, cell] = [matches[at], row[key]];
      // A program, or the form of common values, may give what no column can: a photo, a list of rows.
      if (!column && names.includes(key)) entries.push([key, cell]);
      if (!column) continue;
      try {
        entries.push([column.name, typeof cell === 'string' ? await readers.get(column)!(cell) : cell]);
      } catch (error) {
        if (!(error instanceof ImportFault)) throw error;
        faults.push({ attrName: column.name, ...error.wordedIn(texts) });
      }
    }
    return { body: Object.fromEntries(entries), faults };
  };
}
