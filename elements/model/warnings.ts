// Attrs that start, but most likely not as meant. `comptex check` and the playground both report these.
import type { AttrWarning, Doubt } from './advice.ts';
import type { Attr, Attrs } from './attr.ts';
import { uiTypes } from './built-in-types.ts';
import { groupName, isBuiltIn } from './conflicts.ts';
import { todayIn } from './dates.ts';
import { findIdleOptions } from './idle-options.ts';
import { inventoryOf } from './inventory.ts';
import { areCrossed, inBoundsFromDefaults, kindOf, mayHold } from './limits.ts';
import { findMixedLocks } from './mixed-locks.ts';
import { phonePlans } from './phone-plans.ts';
import { planOf } from './plan.ts';
import { examineAttrs } from './problems.ts';
import type { OwnOptions } from './reader.ts';
import { declarationsIn, isAlwaysLocked, overBase, scopedDeclarations, type Declaration } from './scopes.ts';
import { closestName } from './spelling.ts';
import { isCheckboxes, isGroup, isList, isSection, isStaticText, isTab, uiTypeOf } from './ui-type.ts';
import { findChoice, isEmpty, isRecord, isScalar, valueIn } from './values.ts';

/** What HTML, JSON Schema and other form libraries call our uiTypes. */
const foreignNames = {
  string: 'text',
  boolean: 'checkbox',
  int: 'integer',
  tel: 'phone',
  file: 'fileUpload',
  photo: 'photoUpload',
  image: 'photoUpload',
  dropdown: 'select',
  'datetime-local': 'datetime',
  fieldset: 'section',
};

/** Start-up lets an unknown uiType pass, since a page may register it. */
function* inUiType({ attr: { uiType, properties } }: Declaration): Generator<Doubt> {
  if (!uiType || isBuiltIn(uiType)) return;
  const meant = valueIn(foreignNames, uiType) ?? closestName(uiType, uiTypes);
  const lost = properties ? ' Its properties are not shown.' : '';
  yield {
    rule: 'unknown-uitype',
    option: 'uiType',
    subject: uiType,
    message: `"${uiType}" is not a built-in uiType, so it works only in a page that registers it.${lost}`,
    suggestion: meant
      ? `Did you mean "${meant}"?`
      : 'Call registerField in that page, or take a uiType from docs/attrs.md.',
    doubtful: !meant,
  };
}

/** `/^\d+$/` inside quotes. A path such as `/home/.+/` has neither anchor nor flag, and is left alone. */
const literalInQuotes = /^\/(\^.*|.*[^\\]\$)\/[a-z]*$|^\/(\[.*\][*+]?)\/[giu]*$/s;

function* inPatterns({ attr: { pattern, allowedChars, if: test } }: Declaration): Generator<Doubt> {
  const patterns = { pattern, allowedChars, 'if.pattern': typeof test === 'object' ? test?.pattern : undefined };
  for (const [option, source] of Object.entries(patterns)) {
    const [, anchored, inner = anchored] = literalInQuotes.exec(source ?? '') ?? [];
    if (inner === undefined) continue;
    yield {
      rule: 'slashed-pattern',
      option,
      message: 'Its slashes are read as part of the expression, so the values that it is meant for are refused.',
      suggestion: `Write ${JSON.stringify(inner)}, without slashes or flags.`,
    };
  }
}

const wrong = (option: string, message: string, suggestion: string): Doubt => ({
  rule: 'wrong-option',
  option,
  message,
  suggestion,
});

/** The formats of JSON Schema and HTML that we have under another name. */
const foreignFormats = { 'date-time': 'datetime', uri: 'url', url: 'url', tel: 'phone', password: 'password' };

function* inFormat(declaration: Declaration): Generator<Doubt> {
  const { format } = declaration.attr;
  const meant = format && uiTypeOf(overBase(declaration)) === 'text' && valueIn(foreignFormats, format);
  if (meant) yield wrong('format', 'It implies no uiType, so any text passes.', `Write uiType: "${meant}".`);
}

function* inChoices({ attr: { oneOf } }: Declaration): Generator<Doubt> {
  const firstIndexes = new Map<string, number>();
  for (const [index, choice] of (oneOf ?? []).entries()) {
    // As text, since `1` matches `"1"`.
    const value = `${choice.const ?? ''}`;
    const first = firstIndexes.get(value) ?? index;
    firstIndexes.set(value, first);
    if (first < index) {
      yield {
        rule: 'duplicate-choice',
        option: `oneOf.${index}.const`,
        message: `The choice at index ${first} has this const too, so nothing tells which of the two was chosen.`,
        suggestion: 'Give each choice its own const.',
      };
    }
    for (const [key, given] of Object.entries(choice)) {
      const option = `oneOf.${index}.${key}`;
      if (key === 'title' || key === 'header') {
        if (given != null && typeof given !== 'string') yield wrong(option, 'This is not valid.', 'Expected a text.');
        continue;
      }
      // Any other key is the choice's own data.
      const meant = key === 'label' ? 'title' : closestName(key, ['title', 'header']);
      if (meant && !(meant in choice)) yield wrong(option, 'Unknown option.', `Did you mean "${meant}"?`);
    }
  }
}

export function* inCountry(country: unknown): Generator<Doubt> {
  if (typeof country !== 'string' || !/^[A-Z]{2}$/.test(country) || Object.hasOwn(phonePlans, country)) return;
  // `Intl` knows the other spellings, such as `UK` for `GB`.
  const { region } = new Intl.Locale(`und-${country}`);
  const advice = region === country ? 'Expected an ISO 3166 code such as FR, CH or GB.' : `Did you mean "${region}"?`;
  yield wrong('country', `"${country}" is not a known country.`, advice);
}

function* inTranslations({ attr: { translations } }: Declaration): Generator<Doubt> {
  for (const [lang, table] of Object.entries(translations ?? {})) {
    if (!isRecord(table) || Object.values(table).some((text) => typeof text !== 'string'))
      yield wrong(`translations.${lang}`, 'This is not valid.', 'Expected texts by source text.');
  }
}

function* inPatches({ attr }: Declaration): Generator<Doubt> {
  const patches = [attr.then, ...(attr.oneOf ?? [])];
  for (const [index, patch] of patches.entries()) {
    const at = `${index ? `oneOf.${index - 1}` : 'then'}.merge_patch_options`;
    for (const key of Object.keys(patch?.merge_patch_options ?? {})) {
      if (key !== 'newRootProperties') yield wrong(`${at}.${key}`, 'Unknown option.', 'Expected "newRootProperties".');
    }
  }
}

function* withoutValidValue(declaration: Declaration): Generator<Doubt> {
  const { attr: written, name, scope } = declaration;
  const attr = overBase(declaration);
  const never = (option: string, fault: string, suggestion: string): Doubt => ({
    rule: 'no-valid-value',
    option,
    message: `${fault}, so no value can pass.`,
    suggestion,
  });
  for (const [low, high] of [
    ['min', 'max'],
    ['minDate', 'maxDate'],
    ['minlength', 'maxlength'],
  ] as const) {
    const option = [low, high].find((one) => written[one] != null);
    if (option && areCrossed(kindOf(low), attr[low], attr[high], todayIn(undefined)))
      yield never(option, `${low} is ${low === 'minDate' ? 'after' : 'above'} ${high}`, 'Swap or correct them.');
  }
  const all = declarationsIn(scope, name);
  const choices = all.flatMap(({ oneOf }) => oneOf ?? []);
  if (!attr.oneOf || all.some((one) => one.oneOf_is_dynamic || one.oneOf_async)) return;
  if (written.oneOf && !attr.oneOf.length && !attr.optional && !choices.length)
    yield never('oneOf', 'It is required and has no choice', 'List the choices.');
  if (written.minlength && isCheckboxes(attr) && choices.length && written.minlength > choices.length)
    yield never('minlength', 'It is above the number of choices', 'Lower it.');
  const strays = [written.default].flat().filter((one) => isScalar(one) && !isEmpty(one) && !findChoice(choices, one));
  if (strays.length && choices.length && attr.uiType !== 'checkbox' && !/^date/.test(uiTypeOf(attr)))
    yield wrong('default', `${JSON.stringify(strays[0])} is not among the choices.`, "Give a choice's const.");
}

function* withMissingOptions(declaration: Declaration): Generator<Doubt> {
  const { attr, name, scope, isItems } = declaration;
  // Items also take the choices of their list.
  const all = [attr, ...declarationsIn(scope, name)];
  const missing = (option: string, message: string, suggestion: string): Doubt => ({
    rule: 'missing-option',
    option,
    message,
    suggestion,
  });
  const hasChoices = all.some((one) => one.oneOf ?? one.oneOf_async ?? one.items?.oneOf);
  if (['radio', 'select', 'autocomplete', 'checkboxes'].includes(attr.uiType!) && !hasChoices) {
    const advice = attr.uiType === 'checkboxes' ? ', or take "checkbox" for one box' : '';
    yield missing('uiType', 'It has no choice to offer.', `Add oneOf: [{ const, title }]${advice}.`);
  }
  if (attr.uiType === 'array' && attr.properties && !all.some(({ items }) => items))
    yield missing('properties', 'A list has no columns without items.', 'Write items: { properties }.');
  if (attr.uiType === 'tab' && !isItems && !all.some((one) => one.properties ?? one.description))
    yield missing('uiType', 'This tab is empty.', 'Put its attrs in properties.');
  if (attr.uiOptions?.show_count && !(isItems ? [attr] : all).some(({ maxlength }) => maxlength != null))
    yield missing('uiOptions.show_count', 'It has nothing to count down from.', 'Add maxlength.');
}

function* inCondition(declaration: Declaration): Generator<Doubt> {
  const { attr, name, scope, isItems } = declaration;
  const test = attr.if;
  if (!test) return;
  const all = isItems ? [attr] : declarationsIn(scope, name);
  if (!all.some(({ then }) => then?.merge_patch_parent_properties) && !attr.then) {
    const suggestion = 'Add then: { merge_patch_parent_properties }.';
    return yield { rule: 'missing-option', option: 'if', message: 'It changes nothing without "then".', suggestion };
  }
  if (typeof test !== 'object') return;
  const own = overBase(declaration);
  const tested: Attr = isList(own) ? { oneOf: own.oneOf, oneOf_async: own.oneOf_async, ...own.items } : own;
  const choices = [tested, ...all].flatMap(({ oneOf }) => oneOf ?? []);
  const areListed = choices.length > 0 && !all.some((one) => one.oneOf_is_dynamic || one.oneOf_async);
  if (areListed && tested.uiType !== 'checkbox' && !isEmpty(test.value) && !findChoice(choices, test.value))
    yield wrong('if.value', 'No choice has this const, so it never holds.', "Give a choice's const.");
  // A text may spell a number or a day.
  if (['text', 'frenchPostalCode'].includes(uiTypeOf(tested)) || tested.oneOf) return;
  for (const part of ['min', 'max', 'minDate', 'maxDate'] as const) {
    if (test[part] == null || mayHold(kindOf(part), tested)) continue;
    const advice = kindOf(part) === 'day' ? 'A number takes min and max.' : 'A day takes minDate and maxDate.';
    yield wrong(`if.${part}`, `This attr holds no ${kindOf(part)}, so it never holds.`, advice);
  }
}

function* inRows({ attr, scope, isItems, patch }: Declaration): Generator<Doubt> {
  const isGroupHere = isItems
    ? isSection(attr) || (attr.uiType === 'tab' && !attr.properties)
    : isTab(attr) || isSection(attr);
  // In a patch, it stops the start.
  if (!isGroupHere || !(isItems || (scope.outer && !patch))) return;
  const advice = 'Put the list in it, and the columns straight in items.properties.';
  yield wrong(attr.uiType ? 'uiType' : 'properties', `A list cannot hold a ${groupName(attr)}.`, advice);
}

/** Tabs and sections give no name of their own to what they hold, so the last declaration replaces the others. */
function findDuplicates(declarations: Declaration[]): [Declaration, Doubt][] {
  const seen = new Map<unknown, Map<string, Declaration>>();
  return declarations.flatMap((declaration): [Declaration, Doubt][] => {
    const { attr, name, scope, patch, isItems, path } = declaration;
    if (isItems) return [];
    // One patch may be written once and used in several places.
    const key = patch ? path.slice(0, path.lastIndexOf('.merge_patch_parent_properties.')) : scope;
    const byName = seen.get(key) ?? new Map<string, Declaration>();
    const first = byName.get(name);
    seen.set(key, byName.set(name, first ?? declaration));
    const base = patch && planOf(scope.attrs).attrs.get(name)?.base;
    const changesKind =
      base && (isGroup(base) ? attr.uiType && !isTab(attr) && !isSection(attr) : isGroup(attr) && !isStaticText(base));
    if (!first && !changesKind) return [];
    const message = first
      ? `"${name}" is also declared at attrs.${first.path}. A form has one attr of each name, so one is lost.`
      : `"${name}" is both a field and a tab or section. A form has one attr of each name, so one is lost.`;
    return [[declaration, { rule: 'duplicate-name', message, suggestion: 'Rename one of them.' }]];
  });
}

function* doubtsOf(declaration: Declaration, ownOptions: OwnOptions): Generator<Doubt> {
  const { attr, name, scope } = declaration;
  const isOwnCountry = ownOptions !== true && ownOptions.includes('country');
  for (const rule of [inUiType, inFormat, inPatterns, inChoices, inTranslations, inPatches, inCondition, inRows])
    yield* rule(declaration);
  // What a page's own field makes of its options is not known.
  const all = [attr, ...(declaration.isItems ? [] : declarationsIn(scope, name))];
  if (all.some((one) => !isBuiltIn(uiTypeOf(one)))) return;
  if (!isOwnCountry) yield* inCountry(attr.country);
  // A locked attr is not checked, and the shared module gives it the options of the steps that edit it.
  if (isAlwaysLocked(scope, name) && !isGroup(attr) && !isSection(attr)) return;
  yield* withoutValidValue(declaration);
  yield* withMissingOptions(declaration);
  yield* inBoundsFromDefaults(declaration);
  for (const doubt of findIdleOptions(declaration))
    if (ownOptions === true || !ownOptions.includes(doubt.option!)) yield doubt;
}

/** What `findAttrProblems` lets start, but is most likely a mistake. `attrOptions` is the config's key of that name. */
export function findAttrWarnings(attrs: Attrs, attrOptions: OwnOptions = []): AttrWarning[] {
  const { problems, sound } = examineAttrs(attrs, attrOptions);
  const declarations = scopedDeclarations(sound);
  const place = ([{ name, path }, { option, ...doubt }]: [Declaration, Doubt]): AttrWarning => ({
    subject: name,
    path: option ? `${path}.${option}` : path,
    ...doubt,
  });

  const customNames = new Set(declarations.flatMap(({ attr, name }) => (isBuiltIn(uiTypeOf(attr)) ? [] : name)));
  const tolerated = examineAttrs(attrs, attrOptions, { customNames }).problems.map(
    ({ path, message, advice = '' }) => ({
      rule: 'wrong-option' as const,
      path,
      subject: declarations.findLast((one) => path.startsWith(`${one.path}.`))?.name ?? '',
      message: message.slice(0, message.length - advice.length).trim() || 'This is not valid.',
      suggestion: advice,
    }),
  );
  const mixed = findMixedLocks(sound);
  const refused = new Set(problems.map(({ path }) => path));
  return [
    ...tolerated,
    ...mixed,
    ...findDuplicates(declarations)
      .map(place)
      .filter(({ subject }) => mixed.every((one) => one.subject !== subject)),
    ...declarations.flatMap((one) => [...doubtsOf(one, attrOptions)].map((doubt) => place([one, doubt]))),
  ].filter(({ path, rule }) => rule === 'mixed-lock' || !refused.has(path));
}

/** The names of the attrs that hold a value, which a static text does not. */
export function valueNames(attrs: Attrs): string[] {
  const { names, declarations } = inventoryOf(attrs);
  return names.filter((name) => !declarations.get(name)!.some(isStaticText));
}

/** Why `tabs_as_pages` does nothing with these attrs, which have no problem. */
export function findIdlePages(attrs: Attrs): Pick<AttrWarning, 'rule' | 'message' | 'suggestion'> | undefined {
  if ([...planOf(attrs).attrs.values()].some((planned) => planned.isTab)) return undefined;
  const suggestion = 'Put the attrs of each page in a tab, as { title, properties }.';
  return { rule: 'idle-option', message: 'The step has no tab, so it has one page.', suggestion };
}
