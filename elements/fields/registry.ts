import type { TypeWithOwnControl } from '../model/built-in-types.ts';
import { declarationOf } from '../model/ui-type.ts';
import { valueIn } from '../model/values.ts';
import { checkbox } from './checkbox.ts';
import { date } from './date.ts';
import type { BuiltInField, FieldElement } from './field-element.ts';
import type { FieldType } from './field.ts';
import { password } from './password.ts';
import { radio } from './radio.ts';
import { select } from './select.ts';
import { text } from './text.ts';
import { textarea } from './textarea.ts';

/** Its file must be named after its uiType, as `photo-upload.ts` is: that is how a hosted page preloads it. */
interface OnDemand {
  load(): Promise<{ default: BuiltInField }>;
}

/** Any other uiType is a one-line input. */
const controls: Record<TypeWithOwnControl, BuiltInField | OnDemand> = {
  checkbox,
  date,
  password,
  radio,
  select,
  textarea,
  array: { load: () => import('./array/array.ts') },
  autocomplete: { load: () => import('./autocomplete/autocomplete.ts') },
  cameraSnapshot: { load: () => import('./photo/camera-snapshot.ts') },
  checkboxes: { load: () => import('./checkboxes.ts') },
  dateThreeInputs: { load: () => import('./date-three-inputs.ts') },
  datetime: { load: () => import('./datetime.ts') },
  fileUpload: { load: () => import('./files/file-upload.ts') },
  homonym: { load: () => import('./homonym/homonym.ts') },
  iframe: { load: () => import('./iframe.ts') },
  newPassword: { load: () => import('./new-password/new-password.ts') },
  phone: { load: () => import('./phone.ts') },
  photoUpload: { load: () => import('./photo/photo-upload.ts') },
  postalAddress: { load: () => import('./postal-address/postal-address.ts') },
};

/** What the page gave to `registerField`. It comes before a built-in control. */
const registered = new Map<string, FieldType>();
const loaded = new Map<string, BuiltInField>();

/** The fields in the page, since a page may register its uiType after they have rendered. */
export const liveFields = new Set<FieldElement>();

/** Called when the page registers a built-in name that `yields`. */
export const typeListeners = new Set<() => void>();

export function refreshFields(): void {
  for (const field of liveFields) field.refresh();
}

export const ownTypes = (): string[] => [...registered.keys()];

export function addFieldType(uiType: string, type: FieldType): void {
  if (typeof type !== 'function')
    throw new TypeError(`registerField("${uiType}"): expected a function that makes a control.`);
  registered.set(uiType, type);
  // Under such a name, the attrs now hold another kind of value.
  if (declarationOf({ uiType }).yields) typeListeners.forEach((listener) => listener());
  refreshFields();
}

/** The type, or a promise that ends when it has loaded. */
export function fieldTypeOf(uiType: string): BuiltInField | Promise<unknown> {
  const control = registered.get(uiType) ?? loaded.get(uiType) ?? valueIn(controls, uiType) ?? text;
  return typeof control === 'function' ? control : control.load().then((module) => loaded.set(uiType, module.default));
}
