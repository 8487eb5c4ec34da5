// The checks of a list, item by item or row by row.
import type { Attr, Attrs, Values } from './attr.ts';
import { asList, checkInput, checkShape, isLocked, isUnanswered, outcome } from './check.ts';
import type { Baseline, Checked, Problem } from './check.ts';
import { isoText } from './dates.ts';
import { allColumns } from './declarations.ts';
import { refuseRepeats } from './repeats.ts';
import { Refusal } from './reader.ts';
import { activeColumns, rowValues } from './rows.ts';
import { isCheckboxes, isList, isPhoto, itemAttrOf } from './ui-type.ts';
import { isEmpty, isRecord, valueIn } from './values.ts';

const MAX_ITEMS = 1000;
/** Deeper than any attr. A wrong input can be deep enough to overflow the stack. */
const MAX_DEPTH = 100;

/** The items of a list, and of the lists inside it. */
function countItems(attr: Attr, value: unknown): number {
  if (!Array.isArray(value) || !isList(attr)) return 0;
  const { items = {} } = attr;
  const columns = items.properties ? Object.entries(allColumns(items.properties)) : [];
  let count = value.length;
  for (const one of value) {
    count += countItems(items, one);
    if (isRecord(one)) for (const [name, column] of columns) count += countItems(column, valueIn(one, name));
  }
  return count;
}

const under = (key: string | number, problems: Problem[]): Problem[] =>
  problems.map((problem) => ({ ...problem, path: [key, ...(problem.path ?? [])] }));

/** The input as it would be stored. The browser sends values in that form, so only those can be compared. */
export function tidy(attr: Attr, input: unknown, baseline: Baseline): unknown {
  return checkShape(attr, input, undefined, baseline).value;
}

/** The same text for two values exactly when `sameValue` holds, so that a value is looked up and not searched for. */
export function keyOf(value: unknown, depth = 0): string {
  if (isEmpty(value) || depth > MAX_DEPTH) return '';
  if (Array.isArray(value)) return `[${value.map((one) => keyOf(one, depth + 1))}]`;
  if (!isRecord(value)) return JSON.stringify(`${isoText(value)}`);
  const names = Object.keys(value).filter((name) => !isEmpty(value[name]));
  return `{${names.sort().map((name) => JSON.stringify(name) + keyOf(value[name], depth + 1))}}`;
}

/** Makes a function that finds the stored item equal to a given one, which has been through `tidy`. */
export function itemFinder(item: Attr, opened: unknown[], baseline: Baseline): (value: unknown) => unknown {
  const known = opened.map((one) => tidy(item, one, baseline));
  const byKey = new Map(known.reverse().map((one) => [keyOf(one), one]));
  return (value) => byKey.get(keyOf(value));
}

/** Rows can move, so each is matched to its stored row by value: by all the visible cells, else by the locked ones. */
export function matchRows(
  columns: Attrs,
  rows: unknown[],
  opened: unknown[],
  baseline: Baseline,
): (Values | undefined)[] {
  const stored = opened.filter(isRecord);
  const matches = rows.map((): number | undefined => undefined);
  if (!stored.length) return matches as undefined[];
  const visible = Object.entries(columns).filter(([, column]) => !column.hidden);
  const cellsOf = (row: unknown): unknown[] =>
    isRecord(row) ? visible.map(([name, column]) => tidy(column, valueIn(row, name), baseline)) : [];
  const storedCells = stored.map(cellsOf);
  const storedKeys = storedCells.map((cells) => cells.map((cell) => keyOf(cell)));
  const rowKeys = rows
    // A stored list is also checked against itself.
    .map((row, at) => (row === stored[at] && storedCells[at]) || cellsOf(row))
    .map(
      (cells) => visible.some(([, column], at) => !isUnanswered(column, cells[at])) && cells.map((cell) => keyOf(cell)),
    );

  function matchBy(identifies: (column: Attr, stored: unknown) => boolean): void {
    const taken = new Set(matches);
    // Which columns are locked can differ from row to row, so each set of them has its own index.
    const indexes = new Map<string, { used: number[]; ranks: Map<string, number[]> }>();
    const keyIn = (keys: string[], used: number[]): string => `${used.map((at) => keys[at])}`;
    // From the last, so that `pop` gives the first of equal rows.
    for (let rank = stored.length; rank--;) {
      const used = visible.flatMap(([name, column], at) =>
        identifies(column, valueIn(stored[rank]!, name)) ? at : [],
      );
      if (taken.has(rank) || !used.length) continue;
      if (!indexes.has(`${used}`)) indexes.set(`${used}`, { used, ranks: new Map() });
      const { ranks } = indexes.get(`${used}`)!;
      const key = keyIn(storedKeys[rank]!, used);
      if (!ranks.get(key)?.push(rank)) ranks.set(key, [rank]);
    }
    rowKeys.forEach((keys, at) => {
      if (!keys || matches[at] !== undefined) return;
      const found = [...indexes.values()].map(({ used, ranks }) => ranks.get(keyIn(keys, used)) ?? []);
      const [first] = found.filter(({ length }) => length).sort((a, b) => a.at(-1)! - b.at(-1)!);
      matches[at] = first?.pop();
    });
  }

  matchBy(() => true);
  matchBy(isLocked);
  return matches.map((rank) => stored[rank!]);
}

function checkRow(columns: Attrs, row: unknown, opened: Values, baseline: Baseline): Checked {
  if (!isRecord(row)) return outcome(row, new Refusal('type'), {}, baseline);
  const cells: [string, unknown][] = [];
  const problems: Problem[] = [];
  let isBlank = true;
  const active = activeColumns(columns, { input: row, opened }, baseline);
  const inRow = { ...baseline, v: rowValues(columns, active, { input: row, opened }, baseline) };
  for (const [name, column] of Object.entries(active)) {
    const stored = valueIn(opened, name);
    const cell = isLocked(column, stored)
      ? { value: stored, problems: [] }
      : checkInput(column, valueIn(row, name), stored, inRow);
    if (!isEmpty(cell.value)) cells.push([name, cell.value]);
    problems.push(...under(name, cell.problems));
    isBlank &&= isUnanswered(column, cell.value);
  }
  // A row that was added and left blank is dropped.
  return isBlank ? { value: undefined, problems: [] } : { value: Object.fromEntries(cells), problems };
}

function checkItems(list: Attr, inputs: unknown[], opened: unknown[], baseline: Baseline): Checked[] {
  const { allowUnchangedValue, labels } = list;
  const item = { allowUnchangedValue, labels, ...itemAttrOf(list), optional: true };
  // Reading each item twice more is most of the work, and few checks look at the stored one.
  const compares = item.allowUnchangedValue || item.optional_ifEmpty || isPhoto(item) || isList(item);
  const findStored = compares && opened.length > 0 && itemFinder(item, opened, baseline);
  const results = inputs.map((input) => {
    const stored = findStored ? findStored(tidy(item, input, baseline)) : undefined;
    return checkInput(item, input, stored, baseline);
  });
  return isCheckboxes(list) ? results : refuseRepeats(item, results, opened, baseline);
}

/** Each ticked value once, in the order of the choices, so that the order of the clicks changes nothing. */
function distinctChoices(attr: Attr, values: unknown[]): unknown[] {
  const ranks = new Map(itemAttrOf(attr).oneOf?.map((choice, rank) => [keyOf(choice.const), rank]));
  const rankOf = (value: unknown): number => ranks.get(keyOf(value)) ?? ranks.size;
  return [...new Map(values.map((value) => [keyOf(value), value])).values()].sort((a, b) => rankOf(a) - rankOf(b));
}

export function checkList(attr: Attr, input: unknown, opened: unknown, baseline: Baseline): Checked {
  const { minlength = 0, maxlength } = attr;
  const limit = maxlength ?? MAX_ITEMS;
  const tooMany = new Refusal('maxItems', { limit });
  const inputs = asList(input);
  if (isRecord(input)) return outcome(input, new Refusal('type'), attr, baseline);
  // Blank items do not count towards the limit, but their number is bounded too.
  if (inputs.length > limit + MAX_ITEMS) return outcome(input, tooMany, attr, baseline);
  // Lists within lists would multiply their limits.
  const inAll = 10 * Math.max(limit, MAX_ITEMS);
  if (countItems(attr, inputs) > inAll)
    return outcome(input, new Refusal('maxItems', { limit: inAll }), attr, baseline);

  const columns = attr.items?.properties;
  const stored = asList(opened);
  const results = columns
    ? matchRows(columns, inputs, stored, baseline).map((row = {}, at) => checkRow(columns, inputs[at], row, baseline))
    : checkItems(attr, inputs, stored, baseline);
  const filled = results.map((result) => result.value).filter((one) => !isEmpty(one));
  // A group of boxes is one field, with no item to show an error at.
  const [value, problems] = isCheckboxes(attr)
    ? [distinctChoices(attr, filled), results.flatMap((result) => result.problems).slice(0, 1)]
    : [filled, results.flatMap((result, index) => under(index, result.problems))];
  if (!value.length) return { value: undefined, problems };
  if (problems.length) return { value, problems };
  const tooFew = value.length < minlength && new Refusal('minItems', { limit: minlength });
  return outcome(value, value.length > limit ? tooMany : tooFew, attr, baseline);
}
