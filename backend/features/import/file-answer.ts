// What `POST /api/csv2json` answers.
import type { Caller, Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import type { CoreSettings } from '../feature.ts';
import { jsonList, mostAnswerBytes } from './answer.ts';
import { columnsOf, matchHeaders, type Column } from './columns.ts';
import { provenOrder, type DateOrder } from './dates.ts';
import { ImportFault } from './fault.ts';
import { cellTextFor } from './formatted-cell.ts';
import type { GridRow } from './grid.ts';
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
  /** What a workbook hides, if anything. Hidden rows and columns are in `lines` like the others. */
  hiddenLines?: number[];
  hiddenFields?: string[];
  hiddenSheets?: string[];
  /** The fields of a workbook whose text in `lines` depends on the attr that they fill. */
  formatted?: string[];
  /** With a step: the attrs that a column can fill, and the one that each field names. */
  attrs?: { name: string; title: string; secret: boolean }[];
  matches?: (string | null)[];
}

const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

/** A hidden column gets only an attr that no other names. */
function matchFields(fields: string[], hidden: string[], columns: Column[]): (Column | undefined)[] {
  const shown = matchHeaders(
    fields.map((field) => (hidden.includes(field) ? '' : field)),
    columns,
  );
  if (hidden.length === 0) return shown;
  const spare = matchHeaders(
    hidden,
    columns.filter((column) => !shown.includes(column)),
  );
  return fields.map((field, at) => shown[at] ?? spare[hidden.indexOf(field)]);
}

/** The column that the caller gives to each field, if any. */
function givenMatches(names: string[], columns: Column[] = []): (Column | undefined)[] {
  return names.map((name) => {
    const column = columns.find((one) => one.name === name);
    if (column || !name) return column;
    throw new ImportFault('badOption', { name: 'match', known: columns.map((one) => one.name).join(', ') });
  });
}

/** A `FileAnswer`, as JSON. `match` names the attr of each field, in place of its header. */
export async function fileAnswer(
  site: Site,
  caller: Caller,
  bytes: Uint8Array,
  limits: CoreSettings['limits'],
  visit?: Visit,
  match?: string[],
): Promise<string> {
  const { texts, query } = caller;
  const columns = visit && columnsOf(site, visit);
  const many = visit?.step.allow_many;
  const forced = typeof many === 'object' ? many.forced_headers : undefined;
  const { fields, positions, header, rows, ragged, hiddenColumns, ...source } = await readFile(bytes, {
    mostRows: limits.importRows,
    encoding: query.encoding || undefined,
    sheet: query.sheet,
    locale: site.locale,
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
  const isWanted = ({ hidden }: GridRow): boolean => !hidden || query.skip_hidden === undefined;
  const [wanted, unfit] = [rows.filter(isWanted), ragged.filter(isWanted)];
  // A program that reads only `lines` must not lose a row without knowing.
  if (unfit[0] && query.partial === undefined) throw unfit[0].fault;

  const hiddenFields = fields.filter((_, at) => hiddenColumns?.has(positions[at]!));
  const matches = match ? givenMatches(match, columns) : columns && matchFields(fields, hiddenFields, columns);
  const cellTexts = fields.map((_, at) => cellTextFor(matches?.[at]));
  const textAt = ({ cells, formatted }: GridRow, at: number): string | undefined =>
    formatted?.[at] ? cellTexts[at]!(formatted[at]) : cells[at];

  const limit = mostAnswerBytes(limits.bodyBytes);
  let size = 0;
  function measured(json: string): string {
    if ((size += Buffer.byteLength(json) + 1) > limit) throw new ImportFault('tableTooLarge', { limit });
    return json;
  }
  // Every line repeats every header, so a small file can make a huge answer.
  const keys = fields.map((field) => `${JSON.stringify(field)}:`);
  if (wanted.length * keys.join().length > limit) throw new ImportFault('tableTooLarge', { limit });
  const lines = await jsonList(wanted, (row) =>
    measured(`{${keys.map((key, at) => key + JSON.stringify(textAt(row, at)))}}`),
  );
  const problems = await jsonList(unfit, ({ line, cells, fault }) =>
    measured(JSON.stringify({ line, cells, ...fault.wordedIn(texts) })),
  );

  const others: Omit<FileAnswer, 'lines' | 'problems'> = {
    fields,
    lineNumbers: wanted.map(({ line }) => line),
    headerLine: header?.line,
    dateOrder: await provenOrder(rows, ({ cells }) => cells),
    ...source,
    hiddenLines: unlessEmpty(
      [...rows, ...ragged].flatMap(({ line, hidden }) => (hidden ? line : [])).sort((a, b) => a - b),
    ),
    hiddenFields: unlessEmpty(hiddenFields),
    formatted: unlessEmpty(fields.filter((_, at) => rows.some(({ formatted }) => formatted?.[at]))),
    attrs: columns?.map(({ name, title, secret }) => ({ name, title, secret })),
    matches: columns && fields.map((_, at) => matches![at]?.name ?? null),
  };
  return `${measured(JSON.stringify(others)).slice(0, -1)},"lines":${lines},"problems":${problems}}`;
}
