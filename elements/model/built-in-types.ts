// The built-in uiTypes. This is the one place that declares them: their type, the checks, `comptex check` and the
// JSON Schema all follow it, and the compiler then asks fields/registry.ts for the control of any that has no `input`.
import { rules, type RuleModule } from './on-demand.ts';
import { numberReaders } from './read-number.ts';
import { readCheckbox, readDate, readDatetime, readScalar } from './read-scalar.ts';
import { matching, readEmail, readLine, readLines, readPassword, withoutSpaces } from './read-text.ts';
import { readUrl } from './read-url.ts';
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
  /** Where `read` is, when it loads on demand. */
  module?: RuleModule;
  /** The control is a one-line input with these attributes. Without them, the type has a control of its own. */
  input?: InputTraits;
  /** What the value is, for the rules that several types share: a password never goes to a browser or a draft. */
  holds?: 'password' | 'day' | 'file' | 'photo';
  /** The server takes no value from the browser. */
  locked?: true;
  /** Pages could register this name before it was built in. Theirs then holds a value, as any uiType of a page does. */
  yields?: true;
}

type ReaderName = 'readPhone' | 'readFrenchMobilePhone' | 'readSiret' | 'readPostalAddress' | 'readPhoto' | 'readFile';

function onDemand(module: RuleModule, name: ReaderName): Pick<TypeDeclaration, 'module' | 'read'> {
  return { module, read: (...given) => rules[name](...given) };
}

const photo = { ...onDemand('read-file', 'readPhoto'), holds: 'photo' } as const;
// Not `type="number"`, which drops what it cannot read, and changes under the mouse wheel.
const digits = { inputmode: 'numeric', short: true };

export const builtInTypes = {
  text: { read: readLine, input: {} },
  textarea: { read: readLines },
  email: { read: readEmail, input: { type: 'email' } },
  url: { read: readUrl, input: { type: 'url' } },
  password: { read: readPassword, holds: 'password' },
  newPassword: { read: readPassword, holds: 'password' },
  digits: { read: numberReaders.digits, input: digits },
  integer: { read: numberReaders.integer, input: digits },
  number: { read: numberReaders.number, input: { inputmode: 'decimal', short: true } },
  checkbox: { read: readCheckbox },
  checkboxes: { read: readScalar, yields: true },
  radio: { read: readScalar },
  select: { read: readScalar },
  autocomplete: { read: readScalar },
  date: { read: readDate, holds: 'day' },
  dateThreeInputs: { read: readDate, holds: 'day' },
  datetime: { read: readDatetime },
  phone: onDemand('read-phone', 'readPhone'),
  frenchMobilePhone: { ...onDemand('read-phone', 'readFrenchMobilePhone'), input: { type: 'tel', short: true } },
  frenchPostalCode: { read: matching(/^\d{5}$/, 'frenchPostalCode', withoutSpaces), input: digits },
  siret: { ...onDemand('read-contact', 'readSiret'), input: digits },
  postalAddress: onDemand('read-contact', 'readPostalAddress'),
  photoUpload: photo,
  cameraSnapshot: photo,
  fileUpload: { ...onDemand('read-file', 'readFile'), holds: 'file' },
  array: { read: readScalar },
  tab: { read: readScalar },
  section: { read: readScalar, locked: true, yields: true },
  iframe: { read: readScalar, locked: true },
  homonym: { read: readScalar },
  queryParamForActionPre: { read: readScalar, input: {}, locked: true },
} as const satisfies Record<string, TypeDeclaration>;

export type BuiltInUiType = keyof typeof builtInTypes;

export const uiTypes = Object.keys(builtInTypes) as readonly BuiltInUiType[];

/** Tabs and sections are no fields: `<comptex-tabs>` and `<comptex-section>` draw them. */
export type TypeWithOwnControl = {
  [Name in Exclude<BuiltInUiType, 'tab' | 'section'>]: 'input' extends keyof (typeof builtInTypes)[Name] ? never : Name;
}[Exclude<BuiltInUiType, 'tab' | 'section'>];
