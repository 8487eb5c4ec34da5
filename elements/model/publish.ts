// A step's attrs as the browser gets them: translated, plain JSON, and without the hidden ones.
import type { Attr, Attrs, Choice, Values } from './attr.ts';
import type { ViewedAttr } from './check.ts';
import { activePatches } from './conditions.ts';
import { isBuiltIn } from './conflicts.ts';
import { resolveDay } from './calendar.ts';
import { mapAttrs, patchesOf, type Place } from './declarations.ts';
import { inventoryOf, type Inventory } from './inventory.ts';
import { optionNames } from './options.ts';
import type { CheckContext } from './reader.ts';
import type { Texts } from './texts.ts';
import { translateAttr } from './translate.ts';
import { declarationOf, isGroup, isPassword, uiTypeOf } from './ui-type.ts';
import { valueIn } from './values.ts';

const sentOptions = new Set([...optionNames, 'standsFor']);

/** JSON has no `undefined`. */
export const publishChoice = (choice: Choice): Choice => (choice.const == null ? { ...choice, const: '' } : choice);

function searchKey({ searches }: Inventory, name: string, search: unknown): string | undefined {
  return [...searches.keys()].find(
    (key) => searches.get(key) === search && (key === name || key.startsWith(`${name}~`)),
  );
}

/** Only a field that the page registers has a use for options that the model does not know. */
function withoutOwnOptions(attr: ViewedAttr, isCustom: boolean, { attrOptions = [] }: CheckContext): ViewedAttr {
  const isSent = (name: string): boolean =>
    sentOptions.has(name) || (isCustom && (attrOptions === true || !attrOptions.includes(name)));
  const only = <T extends object>(options: T, prefix: string): T =>
    Object.fromEntries(Object.entries(options).filter(([name]) => isSent(prefix + name))) as T;
  return { ...only(attr, ''), ...(attr.uiOptions && { uiOptions: only(attr.uiOptions, 'uiOptions.') }) };
}

function publishOptions(declared: Attr, { name, list }: Place, inventory: Inventory, context: CheckContext): Attr {
  const declarations = list ? [declared] : [declared, ...(inventory.declarations.get(name) ?? [])];
  const isCustom = declarations.some((one) => !isBuiltIn(uiTypeOf(one)) || declarationOf(one).yields);
  const { translations, ...translated } = translateAttr(withoutOwnOptions(declared, isCustom, context), context.texts);
  const attr: Attr = Object.fromEntries(
    Object.entries(translated).filter(([, option]) => option !== undefined && typeof option !== 'function'),
  );
  if (attr.oneOf) attr.oneOf = attr.oneOf.map(publishChoice);
  // A validator runs in the browser too, where its messages need their translations.
  if (declared.validator && translations) attr.translations = translations;
  if (typeof declared.oneOf_async === 'function') {
    attr.oneOf_async = searchKey(inventory, name, declared.oneOf_async);
    // Or the field would say "No result" of a search that was never made.
    const { minChars = 0 } = declared.oneOf_async;
    if (minChars > (attr.oneOf_async_options?.minChars ?? 1))
      attr.oneOf_async_options = { ...attr.oneOf_async_options, minChars };
  }
  for (const option of ['minDate', 'maxDate'] as const) {
    if (declared[option] instanceof Date) attr[option] = resolveDay(declared[option], context);
  }
  if (list ? isPassword(attr) : inventory.secrets.includes(name)) delete attr.default;
  return attr;
}

/**
 * A hidden attr keeps its patches, which decide the other attrs' order, but loses all else. Its conditions are
 * rewritten so that the empty value that the browser has gives the same result as the stored one.
 */
function settleConditions(attr: Attr, uiType: Attr['uiType'], stored: unknown, context: CheckContext): Attr {
  // `then` may be in another declaration than `if`.
  const probe = { merge_patch_parent_properties: {} };
  const active = activePatches({ uiType, oneOf: attr.oneOf, if: attr.if, then: probe }, stored, false, context);
  const settleChoice = (choice: Choice): Choice => ({
    const: active.includes(choice) ? '' : '-',
    merge_patch_parent_properties: choice.merge_patch_parent_properties,
    merge_patch_options: choice.merge_patch_options,
  });
  return {
    ...(isGroup(attr)
      ? { uiType: attr.uiType, hidden: attr.hidden, readOnly: attr.readOnly, properties: attr.properties }
      : { hidden: true }),
    if: attr.if && (active.includes(probe) ? 'falsy' : 'truthy'),
    then: attr.then,
    oneOf: attr.oneOf && attr.oneOf.filter((choice) => choice.merge_patch_parent_properties).map(settleChoice),
  };
}

/** A cache, by attrs and language. It holds only results that depend on no stored value. */
const published = new WeakMap<Attrs, WeakMap<Texts['translate'], { occasion: string; attrs: Attrs }>>();

/** `concealed`: the attrs that stay hidden whatever this person answers. Several calls may get the same object. */
export function publishAttrs(attrs: Attrs, concealed: Set<string>, stored: Values, context: CheckContext): Attrs {
  const { lang, translate } = context.texts;
  const occasion = JSON.stringify([lang, context.timeZone, context.attrOptions, ...concealed]);
  const last = published.get(attrs)?.get(translate);
  if (last?.occasion === occasion) return last.attrs;

  let isPersonal = false;
  function storedValue(name: string): unknown {
    isPersonal = true;
    return valueIn(stored, name);
  }
  const fresh = publish(attrs, concealed, storedValue, context);
  if (!isPersonal && !inventoryOf(attrs).dynamic.length)
    published.set(attrs, (published.get(attrs) ?? new WeakMap()).set(translate, { occasion, attrs: fresh }));
  return fresh;
}

function publish(
  attrs: Attrs,
  concealed: Set<string>,
  storedValue: (name: string) => unknown,
  context: CheckContext,
): Attrs {
  const inventory = inventoryOf(attrs);
  const declarationsOf = (name: string): Attr[] => inventory.declarations.get(name) ?? [];
  const affectsOthers = (attr: Attr): boolean =>
    patchesOf(attr).length > 0 || (isGroup(attr) && Object.keys(attr.properties ?? {}).some(isNeeded));
  const isNeeded = (name: string): boolean => !concealed.has(name) || declarationsOf(name).some(affectsOthers);

  return mapAttrs(attrs, (attr, place) => {
    const { name, list, isItems } = place;
    if (list) return isItems || !attr.hidden ? publishOptions(attr, place, inventory, context) : undefined;
    if (!concealed.has(name)) return publishOptions(attr, place, inventory, context);
    if (!isNeeded(name)) return undefined;
    const uiType =
      declarationsOf(name).find((one) => one.uiType)?.uiType ??
      declarationsOf(name)
        .map(uiTypeOf)
        .find((one) => one !== 'text');
    return settleConditions(attr, uiType, storedValue(name), context);
  });
}
