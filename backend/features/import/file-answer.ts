// What `POST /api/csv2json` answers.
import type { Caller, Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import type { CoreSettings } from '../feature.ts';
import { jsonList, mostAnswerBytes } from './answer.ts';
import { columnsOf, matchHeaders } from './columns.ts';
import { provenOrder, type DateOrder } from './dates.ts';
import { ImportFault } from './fault.ts';
import { readFile } from './read-file.ts';

export interface FileAnswer {
  fields: string[];
  lines: Record<string, string>[];
  /** Where each of `lines` starts in the file. */
  lineNumbers: number[];
  headerLine?: number;
  /** The rows that do not fit under the header. */
  problems: { line: number; cells: string[]; code: string; message: string }[];
  dateOrder: DateOrder;
  codePage?: string;
  sheet?: string;
  sheets?: string[];
  /** With a step: the attrs that a column can fill, and the one that each field names. */
  attrs?: { name: string; title: string; secret: boolean }[];
  matches?: (string | null)[];
}

/** A `FileAnswer`, as JSON. */
export async function fileAnswer(
  site: Site,
  caller: Caller,
  bytes: Uint8Array,
  limits: CoreSettings['limits'],
  visit?: Visit,
): Promise<string> {
  const { texts, query } = caller;
  const columns = visit && columnsOf(site, visit);
  const many = visit?.step.allow_many;
  const forced = typeof many === 'object' ? many.forced_headers : undefined;
  const { fields, header, rows, ragged, ...source } = await readFile(bytes, {
    mostRows: limits.importRows,
    encoding: query.encoding || undefined,
    sheet: query.sheet,
    forced,
    headerLine: query.header_line,
    countKnown: columns && ((cells) => matchHeaders(cells, columns).filter(Boolean).length),
    unnamed: (number) => texts.message('import.column', { number }),
  });
  if (
    forced &&
    header &&
    matchHeaders(header.cells, columns!).some((named, at) => named && named.name !== forced[at])
  ) {
    throw new ImportFault('otherOrder', { line: header.line, columns: forced.join(', ') });
  }
  // A program that reads only `lines` must not lose a row without knowing.
  if (ragged[0] && query.partial === undefined) throw ragged[0].fault;

  const limit = mostAnswerBytes(limits.bodyBytes);
  let size = 0;
  function measured(json: string): string {
    if ((size += Buffer.byteLength(json) + 1) > limit) throw new ImportFault('tableTooLarge', { limit });
    return json;
  }
  // Every line repeats every header, so a small file can make a huge answer.
  const keys = fields.map((field) => `${JSON.stringify(field)}:`);
  if (rows.length * keys.join().length > limit) throw new ImportFault('tableTooLarge', { limit });
  const lines = await jsonList(rows, ({ cells }) =>
    measured(`{${keys.map((key, at) => key + JSON.stringify(cells[at]))}}`),
  );
  const problems = await jsonList(ragged, ({ line, cells, fault }) =>
    measured(JSON.stringify({ line, cells, ...fault.wordedIn(texts) })),
  );

  const others: Omit<FileAnswer, 'lines' | 'problems'> = {
    fields,
    lineNumbers: rows.map(({ line }) => line),
    headerLine: header?.line,
    dateOrder: await provenOrder(rows, ({ cells }) => cells),
    ...source,
    attrs: columns?.map(({ name, title, secret }) => ({ name, title, secret })),
    matches: columns && matchHeaders(fields, columns).map((column) => column?.name ?? null),
  };
  return `${measured(JSON.stringify(others)).slice(0, -1)},"lines":${lines},"problems":${problems}}`;
}
