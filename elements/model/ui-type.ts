import type { Attr, UiType } from './attr.ts';
import { builtInTypes, type TypeDeclaration } from './built-in-types.ts';
import { declaredColumns } from './declarations.ts';
import { readScalar } from './read-scalar.ts';
import { valueIn } from './values.ts';

const uiTypeByFormat = {
  date: 'date',
  datetime: 'datetime',
  email: 'email',
  phone: 'phone',
  'image/jpeg': 'photoUpload',
};

/** The attr's uiType, or the one that its other options imply. */
export function uiTypeOf(attr: Attr): UiType {
  if (attr.uiType) return attr.uiType;
  if (attr.items) return 'array';
  if (attr.properties) return 'tab';
  if (attr.oneOf_async) return 'autocomplete';
  if (attr.oneOf) return attr.oneOf.length > 2 ? 'select' : 'radio';
  return (attr.format && valueIn(uiTypeByFormat, attr.format)) || 'text';
}

/** A uiType that a page registers holds a text, a number or a boolean. Until then, it is a text input. */
const customType: TypeDeclaration = { read: readScalar };

/** The attr of a page that has its own control under a name that `yields`. */
export type OwnAttr = Attr & { isOwn?: true };

export function declarationOf(attr: OwnAttr): TypeDeclaration {
  return (!attr.isOwn && valueIn<TypeDeclaration>(builtInTypes, uiTypeOf(attr))) || customType;
}

export const isTab = (attr: Attr): boolean => uiTypeOf(attr) === 'tab';
export const isSection = (attr: OwnAttr): boolean => attr.uiType === 'section' && !attr.isOwn;
/** It holds other attrs, whose values stay flat. */
export const isGroup = (attr: Attr): boolean => isTab(attr) || (isSection(attr) && Boolean(attr.properties));
export const isStaticText = (attr: Attr): boolean => isSection(attr) && !attr.properties;
export const isCheckboxes = (attr: OwnAttr): boolean =>
  attr.uiType === 'checkboxes' && !attr.isOwn && Boolean(attr.oneOf ?? attr.oneOf_async);
export const isList = (attr: Attr): boolean => Boolean(attr.items) || attr.uiType === 'array' || isCheckboxes(attr);
export const isPassword = (attr: Attr): boolean => declarationOf(attr).holds === 'password';
export const isDay = (attr: Attr): boolean => declarationOf(attr).holds === 'day';
export const isPhoto = (attr: Attr): boolean => declarationOf(attr).holds === 'photo';
export const isFile = (attr: Attr): boolean => declarationOf(attr).holds === 'file' || isPhoto(attr);

/** Whether the attr, its items or one of their columns is of that kind. */
export function holds(attr: Attr, isOfKind: (attr: Attr) => boolean): boolean {
  const { items } = attr;
  if (!items) return isOfKind(attr);
  return items.properties
    ? declaredColumns(items.properties).some(([, column]) => holds(column, isOfKind))
    : holds(items, isOfKind);
}

/** The attr of each item of a list: `items`, with the list's own choices and text checks as defaults. */
export function itemAttrOf({ items, oneOf, oneOf_async, pattern, allowedChars, normalize, country }: Attr): Attr {
  return { oneOf, oneOf_async, pattern, allowedChars, normalize, country, ...items };
}
