// The original's reading of attrs.
import type { Attr, Attrs, Config, Values } from '../../index.ts';
import type { Within } from '../running.ts';
import { toOriginal, toOurs } from '../values.ts';
import type { ListRule } from './lists.ts';

/**
 * The functions that only the server runs get what hooks get: dates as `Date`, and the running site. Those that the
 * browser runs too are left alone, or the two sides would judge a value differently.
 */
function withServerFunctions(attr: Attr, name: string, within: Within): Attr {
  const { toUser, serverValidator, oneOf_async: search, homonyms, items } = attr;
  // The attr may come from an `attrs_override`, so the site's steps may not know its type.
  const declared: Attrs = { [name]: attr };
  const read = (v: Values): Values => toOriginal(v, declared);
  const readOne = (value: unknown): unknown => read({ [name]: value })[name];

  const functions: Attr = {};
  // One that is no function stays, for the start to report.
  if (typeof toUser === 'function') {
    functions.toUser = (value, v) => within(() => toOurs({ [name]: toUser(readOne(value), read(v)) }, declared)[name]);
  }
  if (typeof serverValidator === 'function') {
    functions.serverValidator = (value, stored, v) =>
      within(() => serverValidator(readOne(value), read(stored), read(v)));
  }
  if (typeof search === 'function') {
    functions.oneOf_async = (...given) => within(() => search(...given));
    functions.oneOf_async.minChars = search.minChars;
  }
  if (typeof homonyms === 'function') functions.homonyms = (v, services) => within(() => homonyms(read(v), services));
  return { ...attr, ...functions, ...(items && { items: readItems(items, name, within) }) };
}

/** The core calls `readAttr` on columns too, but not on `items` itself. */
function readItems(items: Attr, name: string, within: Within): Attr {
  // Nothing computes a cell, so it must not be locked for having a `computeValue`, as a shared `displayName` has.
  const columns = Object.entries(items.properties ?? {}).map(([columnName, column]) => [
    columnName,
    column?.computeValue ? { ...column, computeValue: undefined } : column,
  ]);
  return {
    ...withServerFunctions(items, name, within),
    ...(items.properties && { properties: Object.fromEntries(columns) }),
  };
}

function isEditableText({ uiType = 'text', items, properties, oneOf, oneOf_async, ...attr }: Attr): boolean {
  return uiType === 'text' && !(items ?? properties ?? oneOf ?? oneOf_async) && !attr.hidden && !attr.readOnly;
}

export function readAttr(written: Attr, name: string, within: Within, lists: ListRule): Attr {
  const attr = withServerFunctions(written, name, within);
  if (attr.computeValue) attr.readOnly ??= true;
  if (isEditableText(attr)) attr.allowList ??= lists.allowListFor(name);
  return attr;
}

/** The original ignores an option that it does not know, so its sites declare none. */
export function readAttrKeys(config: Config): Config {
  return { ...config, attrOptions: config.attrOptions ?? true };
}
