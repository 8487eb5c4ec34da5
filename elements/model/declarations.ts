// An attr can be declared at the root, in a tab, in patches, and as a list's items or columns.
import type { Attr, Attrs, Patch } from './attr.ts';

export function patchesOf(attr: Attr): Patch[] {
  const patches: Patch[] = attr.oneOf?.filter((choice) => choice.merge_patch_parent_properties) ?? [];
  return attr.then?.merge_patch_parent_properties ? [...patches, attr.then] : patches;
}

/** Each declaration of a row's columns, with those in the columns' patches. */
export function declaredColumns(columns: Attrs): [name: string, column: Attr][] {
  return Object.entries(columns).flatMap((entry) => [
    entry,
    ...patchesOf(entry[1]).flatMap((patch) => declaredColumns(patch.merge_patch_parent_properties!)),
  ]);
}

const columnsByDeclared = new WeakMap<Attrs, Attrs>();

/** The columns of every branch, for what shows or stores a row without judging it. Each has all of its choices. */
export function allColumns(columns: Attrs): Attrs {
  if (!columnsByDeclared.has(columns)) {
    const all = new Map<string, Attr>();
    for (const [name, column] of declaredColumns(columns)) {
      const earlier = all.get(name);
      const oneOf = earlier?.oneOf && column.oneOf && { oneOf: [...earlier.oneOf, ...column.oneOf] };
      all.set(name, earlier ? { ...column, ...earlier, ...columns[name], ...oneOf } : column);
    }
    columnsByDeclared.set(columns, Object.fromEntries(all));
  }
  return columnsByDeclared.get(columns)!;
}

/** Whether the patch only changes this attr, and neither creates nor moves it. */
export function onlyChanges(patch: Patch, name: string): boolean {
  const setting = patch.merge_patch_options?.newRootProperties;
  return setting === 'ignore' || Boolean(setting?.ignore.includes(name));
}

/** Option by option, down into `uiOptions` and `labels`. */
export function mergeAttr(base: Attr, over: Attr): Attr {
  const merged: Attr = {
    ...base,
    ...Object.fromEntries(Object.entries(over).filter(([, value]) => value !== undefined)),
  };
  for (const group of ['uiOptions', 'labels'] as const) {
    if (base[group] && over[group]) merged[group] = { ...base[group], ...over[group] };
  }
  return merged;
}

export interface Place {
  /** For items, the list's name. */
  name: string;
  /** From the step's attrs, for error messages. */
  path: string;
  /** The patch that this declaration is an entry of. */
  patch?: Patch;
  /** Set for items and columns: the name of the list at the top. */
  list?: string;
  isItems?: boolean;
}

/** Answers the declaration to put in its place, or undefined to drop it. */
type Change = (attr: Attr, place: Place) => Attr | undefined;

function mapPatch<P extends Patch>(patch: P, change: Change, path: string, list?: string): P {
  const entries = patch.merge_patch_parent_properties;
  if (!entries) return patch;
  const within = { path: `${path}.merge_patch_parent_properties.`, patch, list };
  return { ...patch, merge_patch_parent_properties: mapAttrs(entries, change, within) };
}

function mapAttr(declared: Attr, change: Change, place: Place): Attr | undefined {
  const changed = change(declared, place);
  if (!changed) return undefined;
  const attr = { ...changed };
  const { name, path, patch, list } = place;
  if (attr.oneOf)
    attr.oneOf = attr.oneOf.map((choice, index) => mapPatch(choice, change, `${path}.oneOf.${index}`, list));
  if (attr.then) attr.then = mapPatch(attr.then, change, `${path}.then`, list);
  if (attr.items)
    attr.items = mapAttr(attr.items, change, { name, path: `${path}.items`, list: list ?? name, isItems: true });
  if (attr.properties)
    attr.properties = mapAttrs(attr.properties, change, { path: `${path}.properties.`, patch, list });
  return attr;
}

/** A copy of the attrs in which every declaration, outermost first, went through `change`. */
export function mapAttrs(attrs: Attrs, change: Change, within: Omit<Place, 'name'> = { path: '' }): Attrs {
  return Object.fromEntries(
    Object.entries(attrs).flatMap(([name, declared]) => {
      const attr = mapAttr(declared, change, { ...within, name, path: within.path + name });
      return attr ? [[name, attr]] : [];
    }),
  );
}

export function listDeclarations(attrs: Attrs): [Attr, Place][] {
  const found: [Attr, Place][] = [];
  mapAttrs(attrs, (attr, place) => {
    found.push([attr, place]);
    return attr;
  });
  return found;
}
