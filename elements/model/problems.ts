// Mistakes in attrs, found before anyone opens the form.
import { advised, type Advised } from './advice.ts';
import type { Attr, Attrs } from './attr.ts';
import { findConflicts, findConflictsAcross, isBuiltIn, locks, reservedTypes } from './conflicts.ts';
import { mapAttrs, type Place } from './declarations.ts';
import {
  anything,
  attrOptions,
  labels,
  optionNames,
  pattern,
  patternFault,
  searchOptions,
  uiOptions,
} from './options.ts';
import type { Expectation } from './options.ts';
import { AttrsError } from './plan.ts';
import type { OwnOptions } from './reader.ts';
import { closestName } from './spelling.ts';
import { uiTypeOf } from './ui-type.ts';
import { isRecord, valueIn } from './values.ts';

export interface AttrProblem extends Advised {
  /** From the attrs, like `kind.oneOf.0.const`. Empty for a problem of the whole. */
  path: string;
}

/** These two are read by one built-in field each, so a field that the page registers may give them another meaning. */
const customFieldOptions = { ...attrOptions, allowList: anything, homonyms: anything };

const patchOptions = { merge_patch_parent_properties: anything, merge_patch_options: anything };

/** A site or a field could have an option of its own under these names before they were ours. */
const laterOptions = ['country', 'uiOptions.width', 'uiOptions.show_count'];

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
  if (!Object.hasOwn(expected, 'uiType')) return near;
  return valueIn(foreignNames, name) ?? near ?? optionNames.find((option) => option.endsWith(`.${name}`));
}

function whyRefused(expectation: Expectation, value: unknown): Advised {
  if (expectation === attrOptions.oneOf && Array.isArray(value)) {
    const index = value.findIndex((choice) => !expectation[1]([choice]));
    const lack = isRecord(value[index]) && !('const' in value[index]) ? 'has no const' : 'is not valid';
    return advised(`The choice at index ${index} ${lack}.`, `Expected ${expectation[0]}.`);
  }
  const fault = expectation === pattern && typeof value === 'string' && patternFault(value);
  return fault
    ? advised(`${fault}.`, 'Expected a regular expression: put a backslash before a literal ( [ * + or ?.')
    : advised('', `Expected ${expectation[0]}.`);
}

/** Also refuses what only starts because a site may have meant something of its own. */
interface Strict {
  /** The attrs of the page's own fields, whose patches need not repeat the uiType. */
  customNames: Set<string>;
}

interface Leeway {
  /** Other options are allowed, but for those that look like one of these names. */
  guarded?: string[];
  /** Set where a site may have options of its own. `prefix` starts their names in its list. */
  own?: { declared: OwnOptions; prefix: string };
  strict?: Strict;
}

/** The options to expect, without the later ones that may be the site's or the field's own. */
function withoutLater(expected: Record<string, Expectation>, { guarded, own, strict }: Leeway): typeof expected {
  if (!own) return expected;
  const { declared, prefix } = own;
  const isOwn = (name: string): boolean => Boolean(guarded) || (declared === true ? !strict : declared.includes(name));
  const yielded = laterOptions.filter(isOwn);
  if (!yielded.length) return expected;
  return Object.fromEntries(Object.entries(expected).filter(([name]) => !yielded.includes(prefix + name)));
}

function whyUnknown(
  name: string,
  value: unknown,
  expected: Record<string, Expectation>,
  { guarded, own }: Leeway,
): Advised | undefined {
  if (name === 'cond_overrides') {
    const advice = "Pass the attrs through handle_attrs_cond_overrides, from 'comptex/original'.";
    return advised('Nothing applies these overrides.', advice);
  }
  const { declared = [], prefix = '' } = own ?? {};
  if (declared !== true && declared.includes(prefix + name)) return undefined;
  // Only a function can be a misspelt `toUser`: `forUser: 'ada'` is a field's own option.
  const likely = guarded?.filter((known) => known !== 'toUser' || typeof value === 'function');
  const lookalikes = likely ?? (declared === true ? Object.keys(expected) : undefined);
  const meant = lookalikes ? closestName(name, lookalikes) : meantOption(name, expected);
  const orOwn = declared === true ? " If it is the site's own, list all of those in the config's attrOptions." : '';
  if (meant) return advised('Unknown option.', `Did you mean "${meant}"?${orOwn}`);
  if (lookalikes) return undefined;
  if (name === 'required') return advised('Unknown option.', 'An attr is required unless it has `optional: true`.');
  return advised(
    'Unknown option.',
    own
      ? `If it is the site's own, declare it in the config: attrOptions: ['${prefix}${name}'].`
      : `Expected one of: ${Object.keys(expected).join(', ')}.`,
  );
}

function checkOptions(
  options: object,
  known: Record<string, Expectation>,
  path: string,
  leeway: Leeway = {},
): AttrProblem[] {
  const expected = withoutLater(known, leeway);
  return Object.entries(options).flatMap(([name, value]) => {
    const expectation = valueIn(expected, name);
    const said = expectation
      ? value != null && !expectation[1](value) && whyRefused(expectation, value)
      : whyUnknown(name, value, expected, leeway);
    return said ? [{ path: `${path}.${name}`, ...said }] : [];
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

interface Reading {
  declared: OwnOptions;
  strict?: Strict;
}

/** A field that the page registers may have options of its own, and a choice may carry data. */
function checkInnerOptions(
  attr: Attr,
  { name, path, patch }: Place,
  isCustom: boolean,
  { declared, strict }: Reading,
): AttrProblem[] {
  const mayBeCustom = isCustom || (patch && !attr.uiType && (!strict || strict.customNames.has(name)));
  return [
    ...checkOptions(attr.uiOptions ?? {}, uiOptions, `${path}.uiOptions`, {
      guarded: mayBeCustom ? [] : undefined,
      own: { declared, prefix: 'uiOptions.' },
      strict,
    }),
    ...checkOptions(attr.labels ?? {}, labels, `${path}.labels`, { guarded: isCustom ? [] : undefined }),
    ...checkOptions(attr.oneOf_async_options ?? {}, searchOptions, `${path}.oneOf_async_options`),
    ...checkOptions(attr.then ?? {}, patchOptions, `${path}.then`),
    ...(attr.oneOf ?? []).flatMap((choice, index) =>
      checkOptions(choice, patchOptions, `${path}.oneOf.${index}`, { guarded: Object.keys(patchOptions) }),
    ),
  ];
}

/** Every problem, and a copy of the attrs that is well formed enough to be read further. */
export function examineAttrs(
  attrs: Attrs,
  declared: OwnOptions = [],
  strict?: Strict,
): { problems: AttrProblem[]; sound: Attrs } {
  const problems: AttrProblem[] = [];
  let sound = mapAttrs(attrs, (written, place) => {
    const { path } = place;
    if (!isRecord(written as unknown)) {
      problems.push({ path, ...advised('', 'Expected an object of options.') });
      return {};
    }
    const uiType = uiTypeOf(written);
    const isCustom = strict ? !isBuiltIn(uiType) : !reservedTypes.includes(uiType);
    // Even among a custom field's options, a misspelt lock would leave a value open to the browser.
    const found = checkOptions(written, isCustom ? customFieldOptions : attrOptions, path, {
      guarded: isCustom ? [...locks, 'toUser'] : undefined,
      own: { declared, prefix: '' },
      strict,
    });
    const isFaulty = (option: string): boolean => found.some((problem) => problem.path === `${path}.${option}`);
    const attr = found.length ? withoutFaults(written, isFaulty) : written;
    problems.push(
      ...found,
      ...checkInnerOptions(attr, place, isCustom, { declared, strict }),
      ...findConflicts(attr, place),
    );
    return attr;
  });

  for (;;) {
    try {
      return { problems: [...problems, ...findConflictsAcross(sound)], sound };
    } catch (error) {
      if (!(error instanceof AttrsError)) throw error;
      problems.push({ path: '', ...advised(error.message, 'Move one of these patches to an attr outside the cycle.') });
      sound = withoutCycle(sound, error.cause as string[]);
    }
  }
}

/** `planOf` reports one cycle at a time. Dropping the patches that name its first attr reveals the next. */
function withoutCycle(attrs: Attrs, [first]: string[]): Attrs {
  return mapAttrs(attrs, (attr, { name, patch }) => (patch && name === first ? undefined : attr));
}

/** `attrOptions` is the config's key of that name. */
export function findAttrProblems(attrs: Attrs, attrOptions?: OwnOptions): AttrProblem[] {
  return examineAttrs(attrs, attrOptions).problems;
}

/** The options that only `attrOptions: true` lets pass. `name` is as the list would declare it. */
export function findUndeclaredOptions(attrs: Attrs): { path: string; name: string }[] {
  const refusedAnyway = new Set(findAttrProblems(attrs, true).map(({ path }) => path));
  return findAttrProblems(attrs)
    .filter(({ path }) => !refusedAnyway.has(path))
    .flatMap(({ path }) => {
      const name = /(?<=\.)(uiOptions\.)?[^.]+$/.exec(path)?.[0];
      return name && !optionNames.includes(name) ? [{ path, name }] : [];
    });
}
