// Every option of an attr, and what it takes.
import type { Attr, AttrLabels, UiOptions, ValueTest } from './attr.ts';
import { RELATIVE_DAY, resolveDay } from './calendar.ts';
import { MAX_LISTED_CHOICES } from './choices.ts';
import { compilePattern } from './read.ts';
import { isRecord, isScalar, valueIn } from './values.ts';

export type Expectation = [description: string, accepts: (value: unknown) => boolean];

const ofType = (type: string, description: string): Expectation => [description, (value) => typeof value === type];
const among = (...allowed: unknown[]): Expectation => [
  `one of ${allowed.map((one) => JSON.stringify(one)).join(', ')}`,
  (value) => allowed.includes(value),
];

export function patternFault(source: string): string | undefined {
  try {
    return void compilePattern(source);
  } catch (error) {
    return (error as Error).message;
  }
}

function isPatch(patch: unknown): boolean {
  if (!isRecord(patch)) return false;
  const { merge_patch_parent_properties: entries = {}, merge_patch_options: options = {} } = patch;
  if (!isRecord(entries) || !isRecord(options)) return false;
  const { newRootProperties = 'ignore' } = options;
  return newRootProperties === 'ignore' || (isRecord(newRootProperties) && Array.isArray(newRootProperties.ignore));
}

const text = ofType('string', 'a text');
const flag = ofType('boolean', 'true or false');
const callback = ofType('function', 'a function');
const record: Expectation = ['an object', isRecord];
const number: Expectation = ['a number', Number.isFinite];
const positive: Expectation = [
  'a number above 0',
  (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0,
];
export const pattern: Expectation = [
  'a regular expression, as a text',
  (value: unknown): boolean => typeof value === 'string' && !patternFault(value),
];
export const anything: Expectation = ['', (): boolean => true];
const dateBound: Expectation = [
  'a day like "2026-06-15", a relative day like "+365D", "+1Y", "-10SY" or "+1EY", or a Date',
  (value: unknown): boolean =>
    (typeof value === 'string' || value instanceof Date) && Boolean(resolveDay(value, { today: '2026-01-01' })),
];

const count = (most: number): Expectation => [
  `a whole number from 1 to ${most}`,
  (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) <= most,
];

/** An absent `const` is more likely a slip than the empty choice. */
const isChoice = (choice: object): boolean =>
  isPatch(choice) && 'const' in choice && (choice.const == null || isScalar(choice.const));

function orFromAttr([description, accepts]: Expectation, offset: string, isOffset: Expectation[1]): Expectation {
  const isFromAttr = (bound: unknown): boolean =>
    isRecord(bound) &&
    typeof bound.attr === 'string' &&
    Object.entries(bound).every(
      ([key, part]) => key === 'attr' || (key === 'offset' && (part == null || isOffset(part))),
    );
  return [`${description}, or { attr, offset } with ${offset}`, (value) => accepts(value) || isFromAttr(value)];
}

const numberBound = orFromAttr(number, 'a number as offset', Number.isFinite);
const dayBound = orFromAttr(
  dateBound,
  'an offset like "+1D" or "+1Y"',
  (offset) => typeof offset === 'string' && RELATIVE_DAY.test(offset),
);

const valueTests: Record<keyof ValueTest, (operand: unknown) => boolean> = {
  value: isScalar,
  min: number[1],
  max: number[1],
  minDate: dateBound[1],
  maxDate: dateBound[1],
  pattern: pattern[1],
};

function isCondition(test: unknown): boolean {
  if (!isRecord(test)) return among('truthy', 'falsy', 'modified')[1](test);
  const parts = Object.entries(test);
  return parts.length > 0 && parts.every(([name, operand]) => valueIn(valueTests, name)?.(operand));
}

export const attrOptions: Record<keyof Attr, Expectation> = {
  uiType: text,
  title: text,
  description: text,
  uiPlaceholder: text,
  uiHidden: among(true, false, 'ifFalsy', 'ifForcedInQuery'),
  uiOptions: record,
  labels: record,
  translations: record,
  default: anything,
  format: text,
  country: [
    'a country code like "CH"',
    (value: unknown): boolean => typeof value === 'string' && /^[A-Z]{2}$/.test(value),
  ],
  optional: flag,
  optional_ifEmpty: flag,
  hidden: flag,
  readOnly: flag,
  readOnly_ifNotEmpty: flag,
  toUserOnly: flag,
  toUser: callback,
  allowUnchangedValue: flag,
  allowList: among(true, false, 'unchanged'),
  ignoreInvalidExistingValue: flag,
  oneOf: [
    'a list of choices like { const, title }',
    (value: unknown): boolean => Array.isArray(value) && value.every(isChoice),
  ],
  oneOf_is_dynamic: flag,
  oneOf_async: callback,
  oneOf_async_options: record,
  homonyms: callback,
  pattern,
  allowedChars: pattern,
  min: numberBound,
  max: numberBound,
  minlength: number,
  maxlength: number,
  minDate: dayBound,
  maxDate: dayBound,
  serverValidator: callback,
  items: record,
  properties: record,
  width: ['a whole number of pixels', (value: unknown): boolean => Number.isInteger(value) && (value as number) > 0],
  ratio: positive,
  photo_quality: [
    'a number between 0 and 1',
    (value: unknown): boolean => positive[1](value) && (value as number) <= 1,
  ],
  acceptedMimeTypes: [
    'a list of MIME types',
    (value: unknown): boolean => Array.isArray(value) && value.every((type) => /^\S+\/\S+$/.test(type)),
  ],
  if: [
    'one of "truthy", "falsy", "modified", or { value } with a text, a number or a boolean, or { min, max, minDate, maxDate, pattern } with fixed limits',
    isCondition,
  ],
  then: ['a patch like { merge_patch_parent_properties, merge_patch_options }', isPatch],
  normalize: callback,
  validator: callback,
  computeValue: callback,
  formatting: callback,
  formatting_html: callback,
  onChange: callback,
  onFocusOut: callback,
  onVisible: callback,
};

export const uiOptions: Record<keyof UiOptions, Expectation> = {
  width: among('1/2', '1/3', '2/3', '1/4'),
  show_count: flag,
  rows: positive,
  autocomplete: flag,
  autofill_detail_tokens: text,
  inputmode: among('none', 'text', 'decimal', 'numeric', 'tel', 'search', 'email', 'url'),
  title_rowspan: anything,
  title_hidden: flag,
  texts_are_html: flag,
  texts_are_vue_template: flag,
  long_lines: flag,
  date_todayButton: anything,
  readOnly__avoid_disabled_input: flag,
  readOnly__vue_template: text,
  addable: flag,
  removable: flag,
  orderable: flag,
  object_items_export_csv: flag,
};

export const labels: Record<keyof AttrLabels, Expectation> = {
  custom_error_message: text,
  advice_after_submit: text,
  tooltip: text,
  warning: text,
  tab_post_scriptum: text,
};

export const searchOptions: Record<keyof NonNullable<Attr['oneOf_async_options']>, Expectation> = {
  minChars: ['a whole number', (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0],
  // One more is asked for, to know whether the list is cut short.
  displayLimit: count(MAX_LISTED_CHOICES - 1),
};

/** Every option's name, as the manual lists them. */
export const optionNames: string[] = [
  ...Object.keys(attrOptions),
  ...Object.keys(uiOptions).map((name) => `uiOptions.${name}`),
  ...Object.keys(labels).map((name) => `labels.${name}`),
];
