// A step's attrs are one set of names, and so are the columns of each kind of row. The rules on attrs read both alike.
import type { Attr, Attrs } from './attr.ts';
import { isLocked } from './check.ts';
import { listDeclarations, mergeAttr, onlyChanges, type Place } from './declarations.ts';
import { inventoryOf } from './inventory.ts';
import { planOf } from './plan.ts';

export interface Scope {
  attrs: Attrs;
  /** What the paths of its declarations start with. */
  prefix: string;
  /** For columns, the scope of their list. */
  outer?: Scope;
}

export interface Declaration extends Place {
  attr: Attr;
  /** For items, that of their list. */
  scope: Scope;
}

/** Outermost first. */
export function scopedDeclarations(attrs: Attrs): Declaration[] {
  let scope: Scope = { attrs, prefix: '' };
  return listDeclarations(attrs).map(([attr, place]) => {
    while (!place.path.startsWith(scope.prefix)) scope = scope.outer!;
    const declaration = { ...place, attr, scope };
    if (place.isItems && attr.properties)
      scope = { attrs: attr.properties, prefix: `${place.path}.properties.`, outer: scope };
    return declaration;
  });
}

/** Every declaration of a name, with the locks of its tab or section. Throws `AttrsError` on a cycle. */
export function declarationsIn({ attrs }: Scope, name: string): Attr[] {
  return inventoryOf(attrs).declarations.get(name) ?? [];
}

/** A declaration with what surely applies whenever it does: a patch's entry is laid over the attr outside any patch. */
export function overBase({ attr, name, patch, isItems, scope }: Declaration): Attr {
  const base = patch && !isItems && planOf(scope.attrs).attrs.get(name)?.base;
  return base ? mergeAttr(base, attr) : attr;
}

/** Whether nobody can edit it in any branch, so that its checks never run. */
export function isAlwaysLocked({ attrs }: Scope, name: string): boolean {
  const { base, parents = [] } = planOf(attrs).attrs.get(name) ?? {};
  if (!parents.length) return Boolean(base && isLocked(base, undefined));
  const entries = [...planOf(attrs).entries].flatMap(([patch, byName]) => {
    const entry = byName.get(name)?.attr;
    // An entry that only rewords an attr of another patch says nothing of its lock.
    return !entry || (!base && onlyChanges(patch, name) && entry.readOnly === undefined) ? [] : entry;
  });
  return [...(base ? [{}] : []), ...entries].every((entry) => isLocked(mergeAttr(base ?? {}, entry), undefined));
}
