// What a row is checked against: the columns that its cells make exist, and a `v` that has those cells.
import type { Attr, Attrs, Patch, Values } from './attr.ts';
import { checkShape, isLocked, isModified, isWellFormed, type Baseline } from './check.ts';
import { activePatches, resolveAttr } from './conditions.ts';
import { allColumns, patchesOf } from './declarations.ts';
import { overlay } from './overlay.ts';
import { planOf } from './plan.ts';
import { valueIn } from './values.ts';

export interface Row {
  /** What its controls hold. */
  input: Values;
  /** The stored row that it was. */
  opened: Values;
}

/** The columns that exist for this row, in form order and with the active patches laid over them. */
export function activeColumns(columns: Attrs, row: Row, { context, openedValues }: Baseline): Attrs {
  if (!Object.values(columns).some((column) => patchesOf(column).length)) return columns;
  const [plan, baseline] = [planOf(columns), { context, openedValues }];
  const attrs = new Map<string, Attr>();
  const patches = new Map<string, Patch[]>();
  for (const planned of plan.byDepth) {
    const { name, children } = planned;
    const attr = resolveAttr(plan, planned, (parent) => patches.get(parent) ?? []);
    if (attr) attrs.set(name, attr);
    if (!attr || !children.length) continue;
    const opened = valueIn(row.opened, name);
    const value = isLocked(attr, opened) ? opened : checkShape(attr, valueIn(row.input, name), opened, baseline).value;
    patches.set(name, activePatches(attr, value, isModified(attr, value, opened, baseline), context));
  }
  return Object.fromEntries(
    [...plan.attrs.keys()].flatMap((name) => (attrs.has(name) ? [[name, attrs.get(name)!]] : [])),
  );
}

/** The step's current values, with the row's cells over them. `active` comes from `activeColumns`. */
export function rowValues(columns: Attrs, active: Attrs, row: Row, { context, openedValues, v }: Baseline): Values {
  function cell(name: string): unknown {
    const [column, opened] = [valueIn(active, name), valueIn(row.opened, name)];
    if (!column || isLocked(column, opened)) return column && opened;
    const { value, problems } = checkShape(column, valueIn(row.input, name), opened, { context, openedValues });
    return isWellFormed(problems) ? value : undefined;
  }
  return overlay(v ?? {}, new Map(Object.keys(allColumns(columns)).map((name) => [name, () => cell(name)])));
}
