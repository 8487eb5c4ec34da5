// The rules of lists, files, numbers, contact details and bounds. A browser downloads them only for a form that has such attrs.
import type { Attr } from './attr.ts';
import type { checkBounds, checkCharacters } from './bounds.ts';
import type { resolveDay } from './calendar.ts';
import type { checkList } from './check-list.ts';
import type { Reader } from './reader.ts';
import { isDay, isList, uiTypeOf } from './ui-type.ts';
import type { findChoice } from './values.ts';

const extraTypes = [
  'cameraSnapshot',
  'datetime',
  'digits',
  'fileUpload',
  'frenchMobilePhone',
  'frenchPostalCode',
  'integer',
  'number',
  'phone',
  'photoUpload',
  'postalAddress',
  'siret',
  'url',
] as const;

type ExtraType = (typeof extraTypes)[number];

export interface ExtraRules {
  readers: Record<ExtraType, Reader>;
  checkBounds: typeof checkBounds;
  checkCharacters: typeof checkCharacters;
  checkList: typeof checkList;
  findChoice?: typeof findChoice;
  resolveDay: typeof resolveDay;
}

/** Empty until `installExtraRules` has run. A check that needs one then throws, and lets no value through. */
export const extraRules = {} as ExtraRules;

export const isExtraType = (uiType: string): uiType is ExtraType => extraTypes.includes(uiType as ExtraType);

export const hasBounds = ({ min, max, minDate, maxDate }: Attr): boolean => (min ?? max ?? minDate ?? maxDate) != null;

/** Takes every declaration of a form, since a patch may give a default to a date that is declared elsewhere. */
export function needsExtraRules(all: Attr[]): boolean {
  const mayDefaultToDay = all.some(isDay) && all.some((attr) => typeof attr.default === 'string');
  return (
    mayDefaultToDay ||
    all.some((attr) => isList(attr) || hasBounds(attr) || attr.allowedChars || isExtraType(uiTypeOf(attr)))
  );
}
