// What the server must know of a step's attrs, in whichever branch they are.
import type { Attr, Attrs, ChoiceSearch } from './attr.ts';
import { listDeclarations, onlyChanges } from './declarations.ts';
import { planOf } from './plan.ts';
import { isPassword, isGroup } from './ui-type.ts';

export interface Inventory {
  names: string[];
  secrets: string[];
  /** Every declaration of each attr, without items and columns. */
  declarations: Map<string, Attr[]>;
  /** Hidden in every branch. */
  concealed: Set<string>;
  /** Hidden in some branch, or in all. */
  hideable: string[];
  /** The attrs and columns that have `oneOf_is_dynamic`. */
  dynamic: string[];
  /** The `oneOf_async` functions that the browser may call, by key. */
  searches: Map<string, ChoiceSearch>;
}

function takeInventory(attrs: Attrs): Inventory {
  const plan = planOf(attrs);
  const declarations = new Map([...plan.attrs].map(([name, { base }]) => [name, base ? [base] : []]));
  for (const entries of plan.entries.values())
    for (const [name, { attr }] of entries) declarations.get(name)?.push(attr);

  // An attr can show when a declaration creates it without `hidden`, or when one lifts `hidden`.
  const concealed = new Set(
    [...plan.attrs.values()].filter(({ base }) => !base || base.hidden).map(({ name }) => name),
  );
  for (const [patch, entries] of plan.entries) {
    for (const [name, { attr }] of entries) {
      const creates = !plan.attrs.get(name)?.base && !onlyChanges(patch, name);
      if (!attr.hidden && (creates || attr.hidden !== undefined)) concealed.delete(name);
    }
  }

  const secrets = new Set<string>();
  const dynamic: string[] = [];
  const searches = new Map<string, ChoiceSearch>();
  for (const [attr, { name, list }] of listDeclarations(attrs)) {
    if (isPassword(attr)) secrets.add(list ?? name);
    if (attr.oneOf_is_dynamic) dynamic.push(name);
    if (typeof attr.oneOf_async !== 'function' || concealed.has(list ?? name)) continue;
    let key = name;
    for (let count = 2; (searches.get(key) ?? attr.oneOf_async) !== attr.oneOf_async; count++) key = `${name}~${count}`;
    searches.set(key, attr.oneOf_async);
  }
  const names = [...declarations].filter(([, all]) => !all.some(isGroup)).map(([name]) => name);
  const hideable = [...declarations.keys()].filter(
    (name) => concealed.has(name) || declarations.get(name)!.some(({ hidden }) => hidden),
  );
  return { names, secrets: [...secrets], declarations, concealed, hideable, dynamic, searches };
}

const inventories = new WeakMap<Attrs, Inventory>();

export function inventoryOf(attrs: Attrs): Inventory {
  let inventory = inventories.get(attrs);
  if (!inventory) inventories.set(attrs, (inventory = takeInventory(attrs)));
  return inventory;
}

/** The name of every attr that can hold a value, in form order. */
export const attrNames = (attrs: Attrs): string[] => inventoryOf(attrs).names;

/** The attrs that hold a password. */
export const secretNames = (attrs: Attrs): string[] => inventoryOf(attrs).secrets;

/** The function behind a key that `openStep` put in place of a `oneOf_async`. */
export const findChoiceSearch = (attrs: Attrs, key: string): ChoiceSearch | undefined =>
  inventoryOf(attrs).searches.get(key);
