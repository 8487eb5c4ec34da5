// A file's rows, and what has become of each.
import type { Values } from '../model/attr.ts';
import type { Texts } from '../model/texts.ts';
import type { RowResult, Table } from './calls.ts';

/** In the order in which they are shown. */
export const rowStates = ['failed', 'waiting', 'done', 'ready', 'repeated', 'twin'] as const;
export type RowState = (typeof rowStates)[number];

export interface Row {
  line: number;
  /** As the file has them. */
  cells: string[];
  /** The cells of the matched columns, by attr name. Absent for a row that does not fit under the header. */
  given?: Values;
  state: RowState;
  problems: string[];
  /** As the backend understood them. */
  values?: Values;
  /** What the step's hooks answered. */
  response: Values;
}

/** The keys of an answer that are not from the hooks, and the request's id, which is for moderators. */
const protocolKeys = ['success', 'id', 'step', 'labels', 'nextBrowserStep', 'repeated', 'v'];

export function rowsOf({ fields, lines, lineNumbers, problems }: Table, matches: (string | null)[]): Row[] {
  const fitting = lines.map((record, index): Row => {
    const cells = fields.map((field) => record[field]!);
    const given = Object.fromEntries(matches.flatMap((name, at) => (name ? [[name, cells[at]]] : [])));
    return { line: lineNumbers[index]!, cells, given, state: 'ready', problems: [], response: {} };
  });
  const ragged = problems.map(({ line, cells, message }): Row => ({
    line,
    cells,
    state: 'failed',
    problems: [message],
    response: {},
  }));
  return [...fitting, ...ragged].sort((a, b) => a.line - b.line);
}

export function recordResult(row: Row, result: RowResult, { attrs }: Table, texts: Texts): void {
  if (!result.success) {
    const titleOf = (attrName: string): string => attrs.find(({ name }) => name === attrName)?.title ?? attrName;
    const named = result.errors?.map(({ attrName, message }) =>
      texts.message('labelled', { label: titleOf(attrName), text: message }),
    );
    Object.assign(row, { state: 'failed', problems: named?.length ? named : [result.error] });
    return;
  }
  row.values = result.v ?? row.values;
  row.state = result.repeated ? 'repeated' : result.v ? 'ready' : result.step ? 'waiting' : 'done';
  row.response = Object.fromEntries(Object.entries(result).filter(([key]) => !protocolKeys.includes(key)));
}

/** Marks the rows that repeat an earlier one. The backend only sees repeats within one batch. */
export function markRepeats(rows: Row[]): void {
  const seen = new Set<string>();
  for (const row of rows) {
    const values = row.values && JSON.stringify(row.values);
    if (!values || values === '{}') continue;
    // Values leave passwords out, and two rows may differ by those alone: the backend then decides.
    if (seen.has(values) && (row.state === 'repeated' || isWhole(row))) row.state = 'twin';
    if (row.state === 'ready') seen.add(values);
  }
}

function isWhole({ given = {}, values = {} }: Row): boolean {
  return Object.entries(given).every(([name, cell]) => !cell || Object.hasOwn(values, name));
}

/** The columns whose cells are neither shown nor saved. */
export function secretColumns({ attrs, matches: named }: Table, matches: (string | null)[]): boolean[] {
  const isSecret = (match: string | null | undefined): boolean =>
    attrs.some(({ name, secret }) => secret && name === match);
  return matches.map((match, at) => isSecret(match) || isSecret(named[at]));
}

/** In a row that does not fit, a password may have moved by as many cells as are missing or extra. */
export function publicCells({ cells, given }: Row, secret: boolean[]): string[] {
  const missing = given ? 0 : Math.max(0, secret.length - cells.findLastIndex(Boolean) - 1);
  const extra = Math.max(0, cells.length - secret.length);
  return cells.map((cell, at) => (secret.slice(Math.max(0, at - extra), at + missing + 1).includes(true) ? '' : cell));
}
