// A mask that comes back unchanged stands for the stored value: the whole of it, an item or a cell.
import type { Attr, Attrs, Values } from './attr.ts';
import { keyOf, matchRows, tidy } from './check-list.ts';
import { asList, type Baseline } from './check.ts';
import { allColumns } from './declarations.ts';
import { isList, itemAttrOf } from './ui-type.ts';
import { isEmpty, isRecord, sameValue, valueIn } from './values.ts';

export interface Mask {
  /** The attr's name. */
  name: string;
  shown: unknown;
  stored: unknown;
}

/** The masks of a list's items, which are paired by position. */
function itemMasks({ name, shown, stored }: Mask): Mask[] {
  const [shownItems, storedItems] = [asList(shown), asList(stored)];
  if (!isEmpty(shown) && !isEmpty(stored) && shownItems.length !== storedItems.length)
    throw new Error(`The toUser of "${name}" must give one item for each stored one, since the list can be edited.`);
  return shownItems.map((one, index) => ({ name, shown: one, stored: storedItems[index] }));
}

function cellMask({ name, shown, stored }: Mask, column: string): Mask {
  const cellOf = (row: unknown): unknown => (isRecord(row) ? valueIn(row, column) : undefined);
  return { name, shown: cellOf(shown), stored: cellOf(stored) };
}

/** Makes a function that gives the stored value behind a shown one. Equal masks are used up in order. */
function unmasker(attr: Attr, masks: Mask[], baseline: Baseline): (value: unknown) => unknown {
  const byKey = new Map<string, unknown[]>();
  for (const { shown, stored } of masks.toReversed()) {
    const key = keyOf(tidy(attr, shown, baseline));
    if (key && !byKey.get(key)?.push(stored)) byKey.set(key, [stored]);
  }
  return (value) => {
    const behind = byKey.get(keyOf(value));
    return behind ? (behind.length > 1 ? behind.pop() : behind[0]) : value;
  };
}

function unmaskRows(columns: Attrs, rows: unknown[], masks: Mask[], baseline: Baseline): unknown[] {
  const byShown = new Map(masks.map((mask) => [mask.shown, mask]));
  const matches = matchRows(columns, rows, [...byShown.keys()], baseline);
  const columnsOf = Object.entries(allColumns(columns)).map(([name, column]) => {
    const cells = masks.map((mask) => cellMask(mask, name)).filter(({ shown, stored }) => !sameValue(shown, stored));
    // For a row that is not known again, which may hold a mask all the same.
    return { name, column, unmaskAny: unmasker(column, cells, baseline) };
  });
  return rows.map((row, index) => {
    const mask = byShown.get(matches[index]);
    const cells = columnsOf.map(({ name, column, unmaskAny }) => {
      const cell = valueIn(row as Values, name);
      return [name, mask ? unmask(column, cell, cellMask(mask, name), baseline) : unmaskAny(cell)];
    });
    return Object.fromEntries(cells.filter(([, cell]) => !isEmpty(cell)));
  });
}

/** `value` has passed the attr's checks. */
export function unmask(attr: Attr, value: unknown, mask: Mask, baseline: Baseline): unknown {
  const { shown, stored } = mask;
  if (sameValue(shown, stored)) return value;
  if (sameValue(shown, value) || sameValue(tidy(attr, shown, baseline), value)) return stored;
  if (!isList(attr) || !Array.isArray(value)) return value;
  const columns = attr.items?.properties;
  const items = columns
    ? unmaskRows(columns, value, itemMasks(mask), baseline)
    : value.map(unmasker(itemAttrOf(attr), itemMasks(mask), baseline));
  return items.filter((one) => !isEmpty(one));
}
