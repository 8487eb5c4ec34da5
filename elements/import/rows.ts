// A file's rows, and what has become of each.
import type { Values } from '../model/attr.ts';
import type { Texts } from '../model/texts.ts';
import { isScalar } from '../model/values.ts';
import type { Remark, RowReport, RowResult } from '../model/import-protocol.ts';
import type { Table } from './calls.ts';

/** In the order in which they are shown: first those that ask for something. */
export const rowStates = [
  ...(['failed', 'rejected', 'withdrawn', 'expired', 'duplicate', 'returned', 'waiting'] as const),
  ...(['done', 'ready', 'repeated', 'sent', 'twin'] as const),
];
export type RowState = (typeof rowStates)[number];

export interface Row {
  line: number;
  /** As the file has them. */
  cells: string[];
  /** The cells of the matched columns, by attr name. Absent for a row that does not fit under the header. */
  given?: Values;
  state: RowState;
  problems: string[];
  remarks: Remark[];
  /** As the backend understood them. */
  values?: Values;
  /** What the step's hooks answered. */
  response: Values;
  /** To its request, or else to the status page of its request. */
  link?: { url: string; opens: boolean };
  /** Set when it can be sent again. */
  resend?: number;
  /** The check did not look for all of its namesakes. */
  exactNames?: true;
}

/** The keys of an answer that are not from the hooks, and the request's id, which is for moderators. */
const protocolKeys = ['success', 'id', 'step', 'labels', 'nextBrowserStep', 'repeated', 'v', '$row', 'mailNotSent'];
/** What the preview says of a row's future. */
const forecasts = ['willWait', 'willCreate'];

/** The import has yet to send it. */
export const isReady = ({ state }: Row): boolean => state === 'ready' || state === 'duplicate';
export const isPending = ({ state }: Row): boolean => state === 'waiting' || state === 'returned';

export function rowsOf({ fields, lines, lineNumbers, problems }: Table, matches: (string | null)[]): Row[] {
  const fitting = lines.map((record, index): Row => {
    const cells = fields.map((field) => record[field]!);
    const given = Object.fromEntries(matches.flatMap((name, at) => (name ? [[name, cells[at]]] : [])));
    return { line: lineNumbers[index]!, cells, given, state: 'ready', problems: [], remarks: [], response: {} };
  });
  const ragged = problems.map(({ line, cells, message }): Row => ({
    line,
    cells,
    state: 'failed',
    problems: [message],
    remarks: [],
    response: {},
  }));
  return [...fitting, ...ragged].sort((a, b) => a.line - b.line);
}

function stateOf({ $row, repeated, v, step }: RowResult & { success: true }): RowState {
  if ($row?.state && $row.state !== 'done') return $row.state;
  return repeated ? 'repeated' : v ? 'ready' : step ? 'waiting' : 'done';
}

export function recordResult(row: Row, result: RowResult, { attrs }: Table, texts: Texts): void {
  if (!result.success) {
    const titleOf = (attrName: string): string => attrs.find(({ name }) => name === attrName)?.title ?? attrName;
    const named = result.errors?.map(({ attrName, message }) =>
      texts.message('labelled', { label: titleOf(attrName), text: message }),
    );
    const problems = named?.length ? named : [result.error];
    Object.assign(row, { state: 'failed', problems, remarks: [], link: undefined, resend: undefined });
    return;
  }
  const { remarks = [], login, url, resend, when, exactNames } = result.$row ?? {};
  const response = Object.fromEntries(Object.entries(result).filter(([key]) => !protocolKeys.includes(key)));
  row.state = stateOf(result);
  // A login that was picked before a decision may not be the one that the request has ended with.
  if (when && !isPending(row)) delete response.login;
  // Only the preview looks for namesakes, and what it found is still worth knowing of an account that was made.
  const likenesses = row.state === 'done' ? row.remarks.filter(({ code }) => code.startsWith('like')) : [];
  const { mailNotSent } = result;
  const unsent = typeof mailNotSent === 'string' ? [{ code: 'mailNotSent', message: mailNotSent }] : [];
  row.remarks = [...unsent, ...likenesses, ...remarks];
  row.values = result.v ?? row.values;
  row.response = { ...response, ...(login && { login }) };
  const statusUrl = isPending(row) && result.status_url;
  row.link = url ? { url, opens: true } : isWebAddress(statusUrl) ? { url: statusUrl, opens: false } : undefined;
  Object.assign(row, { resend, exactNames });
}

/** A hook's response may have put anything there. */
const isWebAddress = (url: unknown): url is string => typeof url === 'string' && /^https?:\/\//.test(url);

/** Marks the rows that repeat an earlier one. The backend only sees repeats within one batch. */
export function markRepeats(rows: Row[]): void {
  const seen = new Set<string>();
  for (const row of rows) {
    const values = row.values && JSON.stringify(row.values);
    if (!values || values === '{}') continue;
    // Values leave passwords out, and two rows may differ by those alone: the backend then decides.
    if (seen.has(values) && (row.state === 'repeated' || isWhole(row))) {
      Object.assign(row, { state: 'twin', remarks: [], link: undefined, resend: undefined });
    }
    seen.add(values);
  }
}

function isWhole({ given = {}, values = {}, remarks }: Row): boolean {
  const isLeftOut = (name: string): boolean => remarks.some((one) => one.code === 'leftOut' && one.attrName === name);
  return Object.entries(given).every(([name, cell]) => !cell || Object.hasOwn(values, name) || isLeftOut(name));
}

/** What the backend needs of a row to compare it with the others. A photo is among the values of each. */
export function toCompare(row: Row): Values {
  const isShort = (value: unknown): boolean => [value].flat().every((one) => isScalar(one) && `${one}`.length < 1000);
  const v = Object.fromEntries(Object.entries(row.values ?? {}).filter(([, value]) => isShort(value)));
  return { line: row.line, v, waits: isPending(row) || row.remarks.some(({ code }) => code === 'willWait') };
}

/** Adds what the comparison of the rows has found, and keeps the forecast last and single. */
export function recordLikeness(row: Row, { state, remarks = [] }: RowReport): void {
  if (!isReady(row) || remarks.length === 0) return;
  const all = [...row.remarks, ...remarks];
  const isForecast = ({ code }: Remark): boolean => forecasts.includes(code);
  const isLikeness = ({ code }: Remark): boolean => code.startsWith('like');
  const others = all.filter((one) => !isLikeness(one) && !isForecast(one));
  row.remarks = [...all.filter(isLikeness), ...all.filter(isForecast).slice(0, 1), ...others];
  if (state === 'duplicate') row.state = state;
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
