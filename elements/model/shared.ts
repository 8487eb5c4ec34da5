import type { Attr, AttrFunctions, Attrs } from './attr.ts';
import { listDeclarations, mapAttrs, mergeAttr, onlyChanges } from './declarations.ts';
import { isGroup } from './ui-type.ts';

export const functionOptions = [
  'normalize',
  'validator',
  'computeValue',
  'formatting',
  'formatting_html',
  'onChange',
  'onFocusOut',
  'onVisible',
] as const satisfies (keyof AttrFunctions)[];

function rootNames(attrs: Attrs): string[] {
  return Object.entries(attrs).flatMap(([name, attr]) => [
    name,
    ...(isGroup(attr) ? rootNames(attr.properties ?? {}) : []),
  ]);
}

/** The attrs with the site's options by attr name as defaults, on each declaration that creates an attr or a column. */
export function withShared(attrs: Attrs, shared: Attrs | undefined): Attrs {
  if (!shared) return attrs;
  const atRoot = new Set(rootNames(attrs));
  const columns = listDeclarations(attrs).flatMap(([, { name, list, patch }]) =>
    list && !patch ? `${list}.${name}` : [],
  );
  return mapAttrs(attrs, (attr, { name, patch, list, isItems }) => {
    const exists = list ? columns.includes(`${list}.${name}`) : atRoot.has(name);
    const creates = !isItems && !(patch && (exists || onlyChanges(patch, name)));
    return creates && Object.hasOwn(shared, name) ? mergeAttr(shared[name]!, attr) : attr;
  });
}

/** What the browser takes from the site's `shared` module: the rest reaches it with the step. */
export function sharedFunctions(shared: Attrs): Attrs {
  const functionsOf = (attr: Attr): Attr => ({
    ...Object.fromEntries(functionOptions.flatMap((option) => (attr[option] ? [[option, attr[option]]] : []))),
  });
  return Object.fromEntries(Object.entries(shared).map(([name, attr]) => [name, functionsOf(attr)]));
}

export function needsSharedModule(attrs: Attrs): boolean {
  return listDeclarations(attrs).some(([attr]) => functionOptions.some((option) => attr[option]));
}
