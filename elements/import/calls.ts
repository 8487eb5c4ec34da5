// The routes of the import, as docs/import.md describes them.
import type { Values } from '../model/attr.ts';
import type { RowReport, RowResult } from '../model/import-protocol.ts';
import type { FormSetup } from '../session/form-setup.ts';

export type DateOrder = 'dmy' | 'mdy' | 'unknown';

export interface Table {
  fields: string[];
  lines: Record<string, string>[];
  lineNumbers: number[];
  headerLine?: number;
  problems: { line: number; cells: string[]; message: string }[];
  dateOrder: DateOrder;
  codePage?: string;
  sheet?: string;
  sheets?: string[];
  hiddenLines?: number[];
  hiddenFields?: string[];
  hiddenSheets?: string[];
  /** The fields of a workbook whose text depends on the attr that they fill. */
  formatted?: string[];
  attrs: { name: string; title: string; secret: boolean }[];
  matches: (string | null)[];
}

export interface Reading {
  sheet?: string;
  encoding?: string;
  headerLine?: string;
  /** For each column, the name of its attr, or nothing. */
  match?: string[];
}

export interface Sending {
  dryRun: boolean;
  exactNames: boolean;
  dateOrder: DateOrder;
  common: Values;
}

/** The page's query goes to the step's hooks, but it must not set the import's own parameters. */
function queryOf({ backend }: FormSetup, own: Record<string, string | string[] | undefined>): URLSearchParams {
  const query = new URLSearchParams(backend!.target.query);
  for (const [name, values = []] of Object.entries(own)) {
    query.delete(name);
    for (const value of [values].flat()) query.append(name, value);
  }
  return query;
}

export function readTable(setup: FormSetup, file: File, reading: Reading): Promise<Table> {
  const { sheet, encoding, headerLine, match } = reading;
  const { api, target } = setup.backend!;
  const query = queryOf(setup, {
    step: target.step,
    partial: '',
    skip_hidden: [],
    sheet,
    encoding,
    match,
    header_line: headerLine,
  });
  return api.call(['csv2json'], { method: 'POST', query, body: file });
}

export function sendRows(setup: FormSetup, rows: Values[], sending: Sending): Promise<RowResult[]> {
  const { api, target } = setup.backend!;
  const { dryRun, exactNames, dateOrder, common } = sending;
  const query = queryOf(setup, {
    dry_run: dryRun ? '' : [],
    exact_names: exactNames ? '' : [],
    date_order: dateOrder,
    common: Object.keys(common),
  });
  const body = rows.map((row) => ({ ...common, ...row }));
  return api.call(['comptes', 'new_many', target.step], { method: 'PUT', query, body });
}

export function compareRows(setup: FormSetup, rows: Values[]): Promise<RowReport[]> {
  const { api, target } = setup.backend!;
  const query = queryOf(setup, {});
  return api.call(['comptes', 'new_many', target.step, 'compare'], { method: 'POST', query, body: rows });
}
