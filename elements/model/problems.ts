// Mistakes in attrs, found before anyone opens the form.
import { advised, type Advised } from './advice.ts';
import type { Attr, AttrLabels, Attrs, UiOptions } from './attr.ts';
import { findConflicts, findConflictsAcross, isBuiltIn, locks } from './conflicts.ts';
import { resolveDay } from './calendar.ts';
import { mapAttrs, type Place } from './declarations.ts';
import { AttrsError } from './plan.ts';
import { compilePattern } from './read.ts';
import { closestName } from './spelling.ts';
import { uiTypeOf } from './ui-type.ts';
import { isRecord, isScalar, valueIn } from './values.ts';

export interface AttrProblem extends Advised {
  /** From the attrs, like `kind.oneOf.0.const`. Empty for a problem of the whole. */
  path: string;
}

type Expectation = [description: string, accepts: (value: unknown) => boolean];

const ofType = (type: string, description: string): Expectation => [description, (value) => typeof value === type];
const among = (...allowed: unknown[]): Expectation => [
  `one of ${allowed.map((one) => JSON.stringify(one)).join(', ')}`,
  (value) => allowed.includes(value),
];

function patternFault(source: string): string | undefined {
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
const positive: Expectation = ['a number above 0', (value) => Number.isFinite(value) && (value as number) > 0];
const pattern: Expectation = [
  'a regular expression, as a text',
  (value) => typeof value === 'string' && !patternFault(value),
];
const anything: Expectation = ['', () => true];
const dateBound: Expectation = [
  'a day like "2026-06-15", a relative day like "+365D", "+1Y", "-10SY" or "+1EY", or a Date',
  (value) =>
    (typeof value === 'string' || value instanceof Date) && Boolean(resolveDay(value, { today: '2026-01-01' })),
];

const attrOptions: Record<keyof Attr, Expectation> = {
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
  optional: flag,
  optional_ifEmpty: flag,
  hidden: flag,
  readOnly: flag,
  readOnly_ifNotEmpty: flag,
  toUserOnly: flag,
  allowUnchangedValue: flag,
  ignoreInvalidExistingValue: flag,
  oneOf: [
    'a list of choices like { const, title }',
    (value) => Array.isArray(value) && value.every((choice) => isPatch(choice) && isScalar(choice.const)),
  ],
  oneOf_async: callback,
  pattern,
  allowedChars: pattern,
  min: number,
  max: number,
  minlength: number,
  maxlength: number,
  minDate: dateBound,
  maxDate: dateBound,
  serverValidator: callback,
  items: record,
  properties: record,
  width: ['a whole number of pixels', (value) => Number.isInteger(value) && (value as number) > 0],
  ratio: positive,
  photo_quality: ['a number between 0 and 1', (value) => positive[1](value) && (value as number) <= 1],
  acceptedMimeTypes: [
    'a list of MIME types',
    (value) => Array.isArray(value) && value.every((type) => /^\S+\/\S+$/.test(type)),
  ],
  if: among('truthy', 'falsy', 'modified'),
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

const uiOptions: Record<keyof UiOptions, Expectation> = {
  rows: positive,
  autocomplete: flag,
  autofill_detail_tokens: text,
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

const labels: Record<keyof AttrLabels, Expectation> = {
  custom_error_message: text,
  advice_after_submit: text,
  tooltip: text,
  warning: text,
  tab_post_scriptum: text,
};

/** Every option's name, as the manual lists them. */
export const optionNames: string[] = [
  ...Object.keys(attrOptions),
  ...Object.keys(uiOptions).map((name) => `uiOptions.${name}`),
  ...Object.keys(labels).map((name) => `labels.${name}`),
];

const patchOptions = { merge_patch_parent_properties: anything, merge_patch_options: anything };

/** What other form libraries call our options. */
const foreignNames: Record<string, string> = {
  label: 'title',
  help: 'description',
  hint: 'description',
  placeholder: 'uiPlaceholder',
  type: 'uiType',
  widget: 'uiType',
  enum: 'oneOf',
  options: 'oneOf',
  choices: 'oneOf',
  disabled: 'readOnly',
  minimum: 'min',
  maximum: 'max',
  regex: 'pattern',
  defaultValue: 'default',
};

function meantOption(name: string, expected: Record<string, Expectation>): string | undefined {
  const near = closestName(name, Object.keys(expected));
  if (expected !== attrOptions) return near;
  return valueIn(foreignNames, name) ?? near ?? optionNames.find((option) => option.endsWith(`.${name}`));
}

function whyRefused(expectation: Expectation, value: unknown): Advised {
  const fault = expectation === pattern && typeof value === 'string' && patternFault(value);
  return fault
    ? advised(`${fault}.`, 'Expected a regular expression: put a backslash before a literal ( [ * + or ?.')
    : advised('', `Expected ${expectation[0]}.`);
}

/** With `guarded`, other options are allowed, but for those that look like one of these names. */
function checkOptions(
  options: object,
  expected: Record<string, Expectation>,
  path: string,
  guarded?: string[],
): AttrProblem[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const problem = (said: Advised): AttrProblem[] => [{ path: `${path}.${name}`, ...said }];
    const expectation = valueIn(expected, name);
    if (expectation) return value == null || expectation[1](value) ? [] : problem(whyRefused(expectation, value));
    const meant = guarded ? closestName(name, guarded) : meantOption(name, expected);
    if (meant) return problem(advised('Unknown option.', `Did you mean "${meant}"?`));
    if (guarded) return [];
    return problem(
      name === 'required'
        ? advised('Unknown option.', 'Remove it: an attr is required unless it is `optional`.')
        : { message: 'Unknown option.' },
    );
  });
}

/** Without its faulty options, so that the rest can be checked. A misspelt one stands for the one that was meant. */
function withoutFaults(attr: Attr, isFaulty: (option: string) => boolean): Attr {
  const entries = Object.entries(attr).flatMap(([name, value]) => {
    if (!isFaulty(name)) return [[name, value]];
    // Without an `if`, its `then` would look wrong too.
    if (name === 'if') return [[name, 'truthy']];
    const meant = closestName(name, Object.keys(attrOptions)) as keyof Attr | undefined;
    return meant && !(meant in attr) && attrOptions[meant][1](value) ? [[meant, value]] : [];
  });
  return Object.fromEntries(entries);
}

/** A field that the page registers may have options of its own, and a choice may carry data. */
function checkInnerOptions(attr: Attr, { path, patch }: Place, isCustom: boolean): AttrProblem[] {
  const mayBeCustom = isCustom || (patch && !attr.uiType);
  return [
    ...checkOptions(attr.uiOptions ?? {}, uiOptions, `${path}.uiOptions`, mayBeCustom ? [] : undefined),
    ...checkOptions(attr.labels ?? {}, labels, `${path}.labels`, isCustom ? [] : undefined),
    ...checkOptions(attr.then ?? {}, patchOptions, `${path}.then`),
    ...(attr.oneOf ?? []).flatMap((choice, index) =>
      checkOptions(choice, patchOptions, `${path}.oneOf.${index}`, Object.keys(patchOptions)),
    ),
  ];
}

/** Every problem, and a copy of the attrs that is well formed enough to be read further. */
export function examineAttrs(attrs: Attrs): { problems: AttrProblem[]; sound: Attrs } {
  const problems: AttrProblem[] = [];
  let sound = mapAttrs(attrs, (written, place) => {
    const { path } = place;
    if (!isRecord(written as unknown)) {
      problems.push({ path, ...advised('', 'Expected an object of options.') });
      return {};
    }
    const isCustom = !isBuiltIn(uiTypeOf(written));
    // Even among a custom field's options, a misspelt lock would leave a value open to the browser.
    const found = checkOptions(written, attrOptions, path, isCustom ? locks : undefined);
    const isFaulty = (option: string): boolean => found.some((problem) => problem.path === `${path}.${option}`);
    const attr = found.length ? withoutFaults(written, isFaulty) : written;
    problems.push(...found, ...checkInnerOptions(attr, place, isCustom), ...findConflicts(attr, place));
    return attr;
  });

  for (;;) {
    try {
      return { problems: [...problems, ...findConflictsAcross(sound)], sound };
    } catch (error) {
      if (!(error instanceof AttrsError)) throw error;
      problems.push({ path: '', ...advised(error.message, 'Remove one of these patches.') });
      sound = withoutCycle(sound, error.cause as string[]);
    }
  }
}

/** `planOf` reports one cycle at a time. Dropping the patches that name its first attr reveals the next. */
function withoutCycle(attrs: Attrs, [first]: string[]): Attrs {
  return mapAttrs(attrs, (attr, { name, patch }) => (patch && name === first ? undefined : attr));
}

export function findAttrProblems(attrs: Attrs): AttrProblem[] {
  return examineAttrs(attrs).problems;
}
