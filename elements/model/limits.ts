// Bounds and tests that cannot work: those that leave no value between them, and those that follow an unfit attr.
import type { Attr, BoundFromAttr, ValueTest } from './attr.ts';
import { boundOptions } from './bounds.ts';
import { builtInTypes } from './built-in-types.ts';
import { RELATIVE_DAY, resolveDay } from './calendar.ts';
import type { Conflict, Doubt } from './advice.ts';
import { readDay } from './dates.ts';
import { inventoryOf } from './inventory.ts';
import { compilePattern } from './read.ts';
import { parseNumber } from './read-number.ts';
import { declarationsIn, isAlwaysLocked, type Declaration, type Scope } from './scopes.ts';
import { closestName } from './spelling.ts';
import { isDay, isGroup, isList, isPassword, isSection, uiTypeOf } from './ui-type.ts';
import { isEmpty, isRecord } from './values.ts';

export type Kind = 'number' | 'day';

export const kindOf = (option: string): Kind => (option.endsWith('Date') ? 'day' : 'number');

const isFromAttr = (bound: unknown): bound is BoundFromAttr<unknown> => isRecord(bound);
const isRelative = (bound: unknown): boolean => typeof bound === 'string' && RELATIVE_DAY.test(bound);

/** The order of two relative days can change over a year, and with a leap day. */
const sampleDays = ['2027-01-01', '2027-12-31', '2028-01-01', '2028-12-31'];

/**
 * Whether the lower bound is above the upper one. Without `today`, only when that is so on any day: a config that
 * starts must still start tomorrow.
 */
export function areCrossed(kind: Kind, low: unknown, high: unknown, today?: string): boolean {
  if (low == null || high == null) return false;
  if (isFromAttr(low) || isFromAttr(high)) {
    if (!isFromAttr(low) || !isFromAttr(high) || low.attr !== high.attr) return false;
    const none = kind === 'day' ? '+0D' : 0;
    return areCrossed(kind, low.offset ?? none, high.offset ?? none);
  }
  if (kind === 'number') return (low as number) > (high as number);
  if (!today && isRelative(low) !== isRelative(high)) return false;
  return (today ? [today] : sampleDays).every(
    (day) => resolveDay(low, { today: day })! > resolveDay(high, { today: day })!,
  );
}

/** Why no value can pass all the parts of an `if`. */
export function whyNeverHolds({ value, min, max, minDate, maxDate, pattern }: ValueTest): string | undefined {
  const [isOfNumber, isOfDay] = [(min ?? max) != null, (minDate ?? maxDate) != null];
  if (isOfNumber && isOfDay) return 'no value is both a number and a day';
  if (areCrossed('number', min, max)) return 'its min is above its max';
  if (areCrossed('day', minDate, maxDate)) return 'its minDate is after its maxDate';
  if (value === undefined) return undefined;
  const [number, day] = [parseNumber(value), resolveDay(value, { today: sampleDays[0]! })];
  if (isOfNumber && !(number >= (min ?? -Infinity) && number <= (max ?? Infinity)))
    return 'its value is no number within its min and max';
  if (isOfDay && (!day || areCrossed('day', minDate, day) || areCrossed('day', day, maxDate)))
    return 'its value is no day within its minDate and maxDate';
  if (pattern && !compilePattern(`^(?:${pattern})$`).test(`${value}`)) return 'its value does not match its pattern';
  return undefined;
}

/** Whether its values may be of that kind. Those of a page's own field, or of a search, may be anything. */
export function mayHold(kind: Kind, attr: Attr): boolean {
  const uiType = uiTypeOf(attr);
  if (kind === 'day' ? isDay(attr) || uiType === 'datetime' : ['integer', 'number', 'digits'].includes(uiType))
    return true;
  if (!attr.oneOf) return !Object.hasOwn(builtInTypes, uiType) || Boolean(attr.oneOf_async);
  const fits = (value: unknown): boolean => (kind === 'day' ? !!readDay(value) : !Number.isNaN(parseNumber(value)));
  return attr.oneOf.every((choice) => isEmpty(choice.const) || fits(choice.const));
}

function namesFrom(scope: Scope | undefined): string[] {
  return scope ? [...inventoryOf(scope.attrs).names, ...namesFrom(scope.outer)] : [];
}

/** In a row, a column of that name comes first. */
function scopeOf(name: string, scope: Scope | undefined): Scope | undefined {
  return !scope || declarationsIn(scope, name).length ? scope : scopeOf(name, scope.outer);
}

function whyUnfit(name: string, kind: Kind, { name: own, scope }: Declaration): [string, string] | undefined {
  const holder = scopeOf(name, scope);
  if (!holder) {
    const meant = closestName(name, namesFrom(scope));
    return [`There is no attr named "${name}".`, meant ? `Did you mean "${meant}"?` : 'Declare it in this step.'];
  }
  const all = declarationsIn(holder, name);
  const another = `Name another attr, which holds a ${kind}.`;
  if (holder === scope && name === own) return ['An attr cannot be its own bound.', another];
  if (all.some((one) => isGroup(one) || isSection(one))) return [`"${name}" is a tab or a section.`, another];
  if (all.some(isList)) return [`"${name}" is a list.`, another];
  if (all.some(isPassword)) return [`"${name}" is a password.`, another];
  if (all.some(({ hidden, toUser }) => hidden || toUser)) {
    const fault = `"${name}" is hidden or has toUser, so the browser lacks its value.`;
    return [fault, 'Give it readOnly: true and uiHidden: true instead.'];
  }
  // A patch's entry seldom repeats the uiType or the choices.
  const typed = all.filter((one) => one.uiType ?? uiTypeOf(one) !== 'text');
  const choices = all.find(({ oneOf, oneOf_async }) => oneOf ?? oneOf_async);
  if (typed.length && typed.every((one) => mayHold(kind, { oneOf: choices?.oneOf, ...one }))) return undefined;
  return [`"${name}" does not hold a ${kind}.`, `Give it a uiType such as "${kind === 'day' ? 'date' : 'integer'}".`];
}

/** A bound that cannot be read is no bound, and would let any value pass without a word. */
export function* inBoundsFromAttrs(declaration: Declaration): Generator<Conflict> {
  const { attr, name, scope } = declaration;
  for (const option of boundOptions) {
    const bound = attr[option];
    const why = isFromAttr(bound) && whyUnfit(bound.attr, kindOf(option), declaration);
    // The shared module gives its bounds to the steps that only pass the value on, too.
    if (why && !isAlwaysLocked(scope, name)) yield [option, ...why];
  }
}

/** A stored value would still give the bound, so this stops no start. */
export function* inBoundsFromDefaults({ attr, scope }: Declaration): Generator<Doubt> {
  for (const option of boundOptions) {
    const bound = attr[option];
    if (!isFromAttr(bound)) continue;
    const holder = scopeOf(bound.attr, scope);
    if (!holder || !isAlwaysLocked(holder, bound.attr)) continue;
    const all = declarationsIn(holder, bound.attr);
    if (all.every((one) => isEmpty(one.default)) || all.some((one) => one.computeValue)) continue;
    yield {
      rule: 'wrong-option',
      option,
      message: `"${bound.attr}" is locked, so its default is only shown. Without a stored value, there is no bound.`,
      suggestion: 'Set its value in action_pre and remove its default, or write the bound itself here.',
    };
  }
}
