import type { Attr, Attrs, Values } from '../../model/attr.ts';
import { matchRows } from '../../model/check-list.ts';
import { asList, isLocked, isUnanswered, type Problem } from '../../model/check.ts';
import { resolveDay } from '../../model/calendar.ts';
import { type Calendar } from '../../model/dates.ts';
import { allColumns } from '../../model/declarations.ts';
import type { CheckContext } from '../../model/reader.ts';
import { activeColumns } from '../../model/rows.ts';
import { isDay } from '../../model/ui-type.ts';
import { isEmpty, isRecord, sameValue, valueIn } from '../../model/values.ts';
import type { FieldElement } from '../field-element.ts';

/** An item or a row. It keeps its identity, and so its controls, when it moves. */
export interface Entry {
  input: unknown;
  /** What it was when the step opened. */
  opened?: unknown;
  /** Errors that its controls report themselves. Their paths are relative to the entry. */
  faults: Problem[];
}

/** The problems of one item or cell, with paths that start there. */
export function within(key: string | number, problems: Problem[]): Problem[] {
  return problems.filter(({ path }) => path?.[0] === key).map((one) => ({ ...one, path: one.path!.slice(1) }));
}

export function under(key: string | number, problems: Problem[]): Problem[] {
  return problems.map((one) => ({ ...one, path: [key, ...(one.path ?? [])] }));
}

export const cellOf = (row: unknown, name: string): unknown => (isRecord(row) ? valueIn(row, name) : undefined);

/** A blank entry is left out of the list's value. */
export function isBlank({ items = {} }: Attr, input: unknown): boolean {
  if (items.properties) {
    const isBlankCell = ([name, column]: [string, Attr]): boolean =>
      column.items
        ? asList(cellOf(input, name)).every((one) => isBlank(column, one))
        : isUnanswered(column, cellOf(input, name));
    return Object.entries(allColumns(items.properties)).every(isBlankCell);
  }
  return items.items ? asList(input).every((one) => isBlank(items, one)) : isEmpty(input);
}

function defaultOf(attr: Attr, calendar: Calendar): unknown {
  return (isDay(attr) && typeof attr.default === 'string' && resolveDay(attr.default, calendar)) || attr.default;
}

/** The columns that exist for this entry's cells. */
export function columnsFor(
  columns: Attrs,
  { input, opened }: Pick<Entry, 'input' | 'opened'>,
  context: CheckContext,
): Attrs {
  const row = { input: isRecord(input) ? input : {}, opened: isRecord(opened) ? opened : {} };
  return activeColumns(columns, row, { context, openedValues: {} });
}

/** Gives the columns that have appeared since `before` their default, unless something was typed in them earlier. Answers the columns that then exist. */
export function fillDefaults(entry: Entry, columns: Attrs, before: Attrs, context: CheckContext): Attrs {
  const now = columnsFor(columns, entry, context);
  const defaults = Object.entries(now)
    .filter(([name, column]) => column.default !== undefined && !isLocked(column, undefined) && !valueIn(before, name))
    .filter(([name]) => cellOf(entry.input, name) === undefined)
    .map(([name, column]) => [name, defaultOf(column, context)]);
  if (!defaults.length) return now;
  entry.input = { ...(entry.input as Values), ...Object.fromEntries(defaults) };
  // A default may open a branch of its own.
  return fillDefaults(entry, columns, now, context);
}

export function newEntry({ items = {} }: Attr, context: CheckContext): Entry {
  if (!items.properties) return { input: defaultOf(items, context) ?? '', faults: [] };
  const own = Object.entries((items.default ?? {}) as Values).filter(
    ([name]) => items.properties![name]?.default === undefined,
  );
  const entry = { input: Object.fromEntries(own), faults: [] };
  fillDefaults(entry, items.properties, {}, context);
  return entry;
}

/** The entries for an input that came from outside. Existing entries are reused, so that the focus is not lost. */
export function adoptEntries({ attr, input, state, session }: FieldElement, before: Entry[]): Entry[] {
  const [inputs, stored] = [asList(input), asList(state.opened)];
  const { context, opened: openedValues } = session.setup;
  const columns = attr.items?.properties;
  const matches = columns
    ? matchRows(columns, inputs, stored, { context, openedValues })
    : inputs.map((one) => stored.find((candidate) => sameValue(candidate, one)));
  return inputs.map((one, index) =>
    Object.assign(before[index] ?? {}, { input: one, opened: matches[index], faults: [] }),
  );
}
