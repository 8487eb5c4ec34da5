// The built-in uiTypes. This is the one place that declares them: their type, the checks, `comptex check` and the
// JSON Schema all follow it, and the compiler then asks fields/registry.ts for the control of any that has no `input`.
import { contactReaders } from './read-contact.ts';
import { readFile, readPhoto } from './read-file.ts';
import { numberReaders } from './read-number.ts';
import { readCheckbox, readDate, readDatetime, readScalar } from './read-scalar.ts';
import { readEmail, readLine, readLines, readPassword } from './read-text.ts';
import type { Reader } from './reader.ts';

/** The attributes of a one-line `<input>`. */
export interface InputTraits {
  type?: string;
  inputmode?: string;
  autocomplete?: string;
  /** A narrow box hints at a short value. */
  short?: boolean;
}

export interface TypeDeclaration {
  /** Turns what was entered into the value to store, in the browser and on the server. */
  read: Reader;
  /** The control is a one-line input with these attributes. Without them, the type has a control of its own. */
  input?: InputTraits;
  /** What the value is, for the rules that several types share: a password never goes to a browser or a draft. */
  holds?: 'password' | 'day' | 'file' | 'photo';
  /** The server takes no value from the browser. */
  locked?: true;
}

const phone = { type: 'tel', short: true };
// Not `type="number"`, which drops what it cannot read, and changes under the mouse wheel.
const digits = { inputmode: 'numeric', short: true };

export const builtInTypes = {
  text: { read: readLine, input: {} },
  textarea: { read: readLines },
  email: { read: readEmail, input: { type: 'email' } },
  url: { read: contactReaders.url, input: { type: 'url' } },
  password: { read: readPassword, holds: 'password' },
  newPassword: { read: readPassword, holds: 'password' },
  digits: { read: numberReaders.digits, input: digits },
  integer: { read: numberReaders.integer, input: digits },
  number: { read: numberReaders.number, input: { inputmode: 'decimal', short: true } },
  checkbox: { read: readCheckbox },
  radio: { read: readScalar },
  select: { read: readScalar },
  autocomplete: { read: readScalar },
  date: { read: readDate, holds: 'day' },
  dateThreeInputs: { read: readDate, holds: 'day' },
  datetime: { read: readDatetime },
  phone: { read: contactReaders.phone, input: phone },
  frenchMobilePhone: { read: contactReaders.frenchMobilePhone, input: phone },
  frenchPostalCode: { read: contactReaders.frenchPostalCode, input: digits },
  siret: { read: contactReaders.siret, input: digits },
  postalAddress: { read: contactReaders.postalAddress },
  photoUpload: { read: readPhoto, holds: 'photo' },
  cameraSnapshot: { read: readPhoto, holds: 'photo' },
  fileUpload: { read: readFile, holds: 'file' },
  array: { read: readScalar },
  tab: { read: readScalar },
  iframe: { read: readScalar, locked: true },
  homonym: { read: readScalar },
  queryParamForActionPre: { read: readScalar, input: {}, locked: true },
} as const satisfies Record<string, TypeDeclaration>;

export type BuiltInUiType = keyof typeof builtInTypes;

export const uiTypes = Object.keys(builtInTypes) as readonly BuiltInUiType[];

/** A tab is no field: `<comptex-tabs>` draws it. */
export type TypeWithOwnControl = {
  [Name in Exclude<BuiltInUiType, 'tab'>]: 'input' extends keyof (typeof builtInTypes)[Name] ? never : Name;
}[Exclude<BuiltInUiType, 'tab'>];
