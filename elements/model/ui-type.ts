import type { Attr, UiType } from './attr.ts';
import { builtInTypes, type TypeDeclaration } from './built-in-types.ts';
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

export function declarationOf(attr: Attr): TypeDeclaration {
  return valueIn<TypeDeclaration>(builtInTypes, uiTypeOf(attr)) ?? customType;
}

export const isTab = (attr: Attr): boolean => uiTypeOf(attr) === 'tab';
export const isList = (attr: Attr): boolean => Boolean(attr.items) || attr.uiType === 'array';
export const isPassword = (attr: Attr): boolean => declarationOf(attr).holds === 'password';
export const isDay = (attr: Attr): boolean => declarationOf(attr).holds === 'day';
export const isPhoto = (attr: Attr): boolean => declarationOf(attr).holds === 'photo';
export const isFile = (attr: Attr): boolean => declarationOf(attr).holds === 'file' || isPhoto(attr);

/** Whether the attr, its items or one of their columns is of that kind. */
export function holds(attr: Attr, isOfKind: (attr: Attr) => boolean): boolean {
  const { items } = attr;
  if (!items) return isOfKind(attr);
  return items.properties
    ? Object.values(items.properties).some((column) => holds(column, isOfKind))
    : holds(items, isOfKind);
}

/** The attr of each item of a list: `items`, with the list's own choices and text checks as defaults. */
export function itemAttrOf({ items, oneOf, oneOf_async, pattern, allowedChars, normalize }: Attr): Attr {
  return { oneOf, oneOf_async, pattern, allowedChars, normalize, ...items };
}
