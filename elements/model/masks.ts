// `toUser`: the values that a browser gets in place of the stored ones. Such a value is called a mask.
import type { Attr, Attrs, Values } from './attr.ts';
import { asList } from './check.ts';
import { allColumns, listDeclarations, mapAttrs } from './declarations.ts';
import { inventoryOf } from './inventory.ts';
import { isEmpty, isRecord, sameValue, valueIn } from './values.ts';

const namesByAttrs = new WeakMap<Attrs, string[]>();

/** The attrs that have a `toUser` in some branch, of their own or on their items or columns. */
export function namesWithToUser(attrs: Attrs): string[] {
  if (!namesByAttrs.has(attrs)) {
    const names = listDeclarations(attrs).flatMap(([attr, { name, list }]) => (attr.toUser ? (list ?? name) : []));
    namesByAttrs.set(attrs, [...new Set(names)]);
  }
  return namesByAttrs.get(attrs)!;
}

function runToUser({ toUser }: Attr, name: string, value: unknown, v: Values): unknown {
  // A copy, so that a function that edits its argument does not edit the stored value.
  const shown = toUser!(typeof value === 'object' ? structuredClone(value) : value, v);
  if (shown instanceof Promise) {
    shown.catch(() => {});
    throw new TypeError(`The toUser of "${name}" must return the value itself, and not a promise.`);
  }
  // As the browser will have it, and send it back.
  return typeof shown === 'object' ? JSON.parse(JSON.stringify(shown)) : shown;
}

function maskRow(columnSets: Attrs[], row: Values, v: Values): Values {
  const names = new Set(columnSets.flatMap(Object.keys));
  const cells = [...names].map((name): [string, unknown] => {
    const columns = columnSets.flatMap((set) => valueIn(set, name) ?? []).filter(({ hidden }) => !hidden);
    return [name, maskValue(columns, name, valueIn(row, name), { ...v, ...row })];
  });
  return Object.fromEntries(
    [...Object.entries(row), ...cells].filter(([name, cell]) => cell !== undefined || Object.hasOwn(row, name)),
  );
}

/** A browser has one value for all of an attr's declarations, so the first `toUser` among them stands for all. */
export function maskValue(declarations: Attr[], name: string, value: unknown, v: Values): unknown {
  const own = declarations.find(({ toUser }) => toUser);
  const shown = own ? runToUser(own, name, value, v) : value;
  const columnSets = declarations.flatMap(({ properties }) => (properties ? [allColumns(properties)] : []));
  if (columnSets.length && isRecord(shown)) return maskRow(columnSets, shown, v);
  const items = declarations.flatMap((attr) => attr.items ?? []);
  if (!items.length || isEmpty(shown)) return shown;
  const masked = asList(shown).map((one) => maskValue(items, name, one, v));
  return sameValue(masked, asList(shown)) ? shown : masked;
}

const lenientAttrs = new WeakMap<Attrs, Attrs>();

function orBlank(toUser: NonNullable<Attr['toUser']>): Attr['toUser'] {
  return (value, v) => {
    try {
      return toUser(value, v);
    } catch {
      return undefined;
    }
  };
}

/**
 * For an inbox row or an account, whose values have not been through `action_pre`:
 * a `toUser` that fails on them shows nothing.
 */
export function withLenientMasks(attrs: Attrs): Attrs {
  if (!namesWithToUser(attrs).length) return attrs;
  if (!lenientAttrs.has(attrs)) {
    lenientAttrs.set(
      attrs,
      mapAttrs(attrs, (attr) => (attr.toUser ? { ...attr, toUser: orBlank(attr.toUser) } : attr)),
    );
  }
  return lenientAttrs.get(attrs)!;
}

const fullNames = ['displayName', 'cn'];

/** For an account that is listed beside a step's form: its values, with that step's masks. */
export function maskAccount(attrs: Attrs, v: Values): Values {
  const { declarations } = inventoryOf(withLenientMasks(attrs));
  const masked = namesWithToUser(attrs);
  // A full name would spell out a part of it that is masked, or another full name that is.
  const withheld = masked.some((name) => [...fullNames, 'sn', 'givenName'].includes(name)) ? fullNames : [];
  const entries = Object.entries(v).flatMap(([name, value]) => {
    if (masked.includes(name)) return [[name, maskValue(declarations.get(name) ?? [], name, value, v)]];
    return withheld.includes(name) ? [] : [[name, value]];
  });
  return Object.fromEntries(entries);
}
