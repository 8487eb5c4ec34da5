import type { Attr } from '../../model/attr.ts';
import { withBounds } from '../../model/bounds.ts';
import { isLocked, isRequired, type Problem } from '../../model/check.ts';
import { isEmpty, isRecord } from '../../model/values.ts';
import type { Binding, FieldElement } from '../field-element.ts';
import { lockedCellAttr, shownColumns, shownItemAttr, type Column } from './columns.ts';
import { cellOf, columnsFor, fillDefaults, under, within, type Entry } from './entries.ts';
import { rowOf } from './row.ts';

export interface Bindings {
  /** One binding for a plain item, or one for each visible cell of a row. */
  of(entry: Entry, index: number): Binding[];
}

/** Like `Guest 2`. */
export function entryLabel({ attr, label, texts }: FieldElement, index: number): string {
  const title = attr.items?.title?.trim() || label;
  return texts.message('list.item', { label: title, rank: index + 1 });
}

/** Gives each item or cell of a list the binding that its field reads and writes. `changed` is called after an edit. */
export function createBindings(field: FieldElement, changed: () => void): Bindings {
  const made = new WeakMap<Entry, { from: unknown[]; bindings: Binding[] }>();

  /** The list's check applies the bounds that follow other attrs. A control is only told of the fixed ones. */
  const unbounded = (attr: Attr): Attr => withBounds(attr, undefined, field.session.setup.context);

  function itemBinding(entry: Entry, index: number, problems: Problem[]): Binding {
    const item = unbounded(shownItemAttr(field.attr));
    const attr: Attr = {
      ...item,
      title: entryLabel(field, index),
      uiOptions: { ...item.uiOptions, title_hidden: true },
    };
    return {
      name: `${field.name}.${index}`,
      attr,
      get input() {
        return entry.input;
      },
      opened: entry.opened,
      required: field.required && index === 0,
      readOnly: false,
      problems,
      set(input, faults) {
        entry.input = input;
        entry.faults = faults;
        changed();
      },
    };
  }

  function cellBinding(entry: Entry, index: number, [name, column]: Column, problems: Problem[]): Binding {
    const opened = cellOf(entry.opened, name);
    const locked = isLocked(column, opened);
    return {
      name: `${field.name}.${index}.${name}`,
      column: name,
      attr: { title: column.uiType === 'checkbox' ? undefined : name, ...(locked ? lockedCellAttr(column) : column) },
      get input() {
        return locked ? opened : cellOf(entry.input, name);
      },
      opened,
      required: !locked && isRequired(column, opened),
      readOnly: locked,
      problems: within(name, problems),
      set(input, faults) {
        const [declared, { context }] = [field.attr.items!.properties!, field.session.setup];
        const before = columnsFor(declared, entry, context);
        entry.input = { ...(isRecord(entry.input) && entry.input), [name]: input };
        const now = fillDefaults(entry, declared, before, context);
        // A cell that has gone takes its fault with it.
        const kept = entry.faults.filter(({ path }) => path![0] !== name && Object.hasOwn(now, path![0]!));
        entry.faults = [...kept, ...under(name, faults)];
        changed();
      },
    };
  }

  function make(entry: Entry, index: number, problems: Problem[]): Binding[] {
    const declared = field.attr.items?.properties;
    if (!declared) return [itemBinding(entry, index, problems)];
    const { context } = field.session.setup;
    return shownColumns(columnsFor(declared, entry, context))
      .map(([name, column]) => cellBinding(entry, index, [name, unbounded(column)], problems))
      .filter(({ readOnly, input, attr }) => !readOnly || !isEmpty(input) || attr.uiHidden === false);
  }

  /** The same objects while nothing changes for the entry, so that a keystroke renders only its own row. */
  function of(entry: Entry, index: number): Binding[] {
    const { attr, name, texts, required, session, error, binding } = field;
    const problems = within(index, field.problems);
    // The error of an empty required list is attached to its first input, where it can be fixed.
    const ownErrorId = error?.code === 'required' ? `${field.controlId}--error` : undefined;
    const listErrorId = index === 0 ? (ownErrorId ?? binding?.listErrorId) : undefined;
    const from = [attr, name, texts, required, session.attempts, index, entry.input, listErrorId, binding?.row];
    from.push(JSON.stringify(problems));
    const last = made.get(entry);
    if (last && from.every((one, at) => one === last.from[at])) return last.bindings;
    const bindings = make(entry, index, problems);
    const row = rowOf(field, (cell, column) =>
      cellOf(isLocked(column, cellOf(entry.opened, cell)) ? entry.opened : entry.input, cell),
    );
    for (const one of bindings) one.row = row;
    const first = bindings.find((one) => one.required) ?? bindings.find((one) => !one.readOnly);
    if (first) first.listErrorId = listErrorId;
    made.set(entry, { from, bindings });
    return bindings;
  }

  return { of };
}
