import { checkbox } from './checkbox.ts';
import { date } from './date.ts';
import type { BuiltInField, FieldElement } from './field-element.ts';
import type { FieldType } from './field.ts';
import { password } from './password.ts';
import { radio } from './radio.ts';
import { select } from './select.ts';
import { text } from './text.ts';
import { textarea } from './textarea.ts';

/** The uiTypes that are there. One that is not here and not loaded on demand is a text input. */
const types = new Map<string, BuiltInField>(Object.entries({ checkbox, date, password, radio, select, textarea }));

const onDemand = new Map<string, () => Promise<{ default: BuiltInField }>>(
  Object.entries({
    array: () => import('./array/array.ts'),
    autocomplete: () => import('./autocomplete/autocomplete.ts'),
    cameraSnapshot: () => import('./photo/camera-snapshot.ts'),
    dateThreeInputs: () => import('./date-three-inputs.ts'),
    datetime: () => import('./datetime.ts'),
    fileUpload: () => import('./files/file-upload.ts'),
    homonym: () => import('./homonym/homonym.ts'),
    iframe: () => import('./iframe.ts'),
    newPassword: () => import('./new-password/new-password.ts'),
    photoUpload: () => import('./photo/photo-upload.ts'),
    postalAddress: () => import('./postal-address/postal-address.ts'),
  }),
);

/** The fields in the page, since a page may register its uiType after they have rendered. */
export const liveFields = new Set<FieldElement>();

export function addFieldType(uiType: string, type: FieldType): void {
  if (typeof type !== 'function')
    throw new TypeError(`registerField("${uiType}"): expected a function that makes a control.`);
  types.set(uiType, type);
  for (const field of liveFields) field.refresh();
}

/** For built-in types that come late: one that the page has registered stays. */
function addMissingTypes(late: Record<string, BuiltInField>): void {
  for (const [uiType, type] of Object.entries(late)) types.set(uiType, types.get(uiType) ?? type);
}

/** The type, or a promise that ends when it has loaded. */
export function fieldTypeOf(uiType: string): BuiltInField | Promise<void> {
  const known = types.get(uiType);
  const loading = known ? undefined : onDemand.get(uiType)?.();
  return known ?? loading?.then((module) => addMissingTypes({ [uiType]: module.default })) ?? text;
}
