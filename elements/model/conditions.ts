import type { Attr, Choice, Patch, ValueTest } from './attr.ts';
import { checkBounds } from './bounds.ts';
import { asList, isUnanswered, type ViewedAttr } from './check.ts';
import { isoText, readDay } from './dates.ts';
import { mergeAttr, onlyChanges, patchesOf } from './declarations.ts';
import type { Plan, PlannedAttr } from './plan.ts';
import { checkWhole } from './read.ts';
import type { CheckContext } from './reader.ts';
import { isDay, uiTypeOf } from './ui-type.ts';
import { isEmpty, isScalar, sameValue } from './values.ts';

/** Stands for any answer that is not empty, not the stored one and not one that a condition names. */
export const OTHER_ANSWER = '\0';

export const isTruthy = (attr: Attr, value: unknown): boolean => Boolean(value) && !isUnanswered(attr, value);

/** Stands for an answer that passes these tests and no other, without telling which answer. */
export const answerPassing = (tests: ValueTest[]): string => OTHER_ANSWER + JSON.stringify(tests);

/** Only a text tells `1` from `"1"`: other uiTypes read both as one value, from a directory or from a URL. */
function equals(attr: Attr, wanted: unknown, one: unknown): boolean {
  const uiType = uiTypeOf(attr);
  if (uiType === 'checkbox') return wanted === isTruthy(attr, one);
  // A stored day may be an instant, which the browser gets as a day.
  return uiType === 'text' ? wanted === one : sameValue(wanted, isDay(attr) ? readDay(one) : one);
}

export function passes(attr: Attr, test: ValueTest, one: unknown, context: CheckContext): boolean {
  if (typeof one === 'string' && one.startsWith(`${OTHER_ANSWER}[`)) return one.includes(JSON.stringify(test));
  const { value, pattern, ...bounds } = test;
  if (value === undefined ? isEmpty(one) || !isScalar(isoText(one)) || one === OTHER_ANSWER : !equals(attr, value, one))
    return false;
  const isOutside = checkBounds(one, { uiType: uiTypeOf(attr), oneOf: attr.oneOf, ...bounds }, context);
  return !isOutside && !(pattern && checkWhole(`${one}`, pattern, context));
}

/** The patches that this value switches on: those of its choices, in the order of `oneOf`, then `then`. */
export function activePatches(attr: ViewedAttr, given: unknown, modified: boolean, context: CheckContext): Patch[] {
  const patches = patchesOf(attr);
  if (!patches.length) return patches;
  const value = modified ? given : (attr.standsFor ?? given);
  const chosen = isEmpty(value) ? [''] : asList(value);
  const truth = isTruthy(attr, value) ? 'truthy' : 'falsy';
  const test = attr.if;
  const holds =
    typeof test === 'object' && test
      ? chosen.some((one) => passes(attr, test, one, context))
      : test === 'modified'
        ? modified
        : test === truth;
  return patches.filter((patch) =>
    patch === attr.then ? holds : chosen.some((one) => sameValue((patch as Choice).const, one)),
  );
}

/** The attr's options under its parents' active patches, or undefined when it does not exist. */
export function resolveAttr(plan: Plan, planned: PlannedAttr, activeOf: (parent: string) => Patch[]): Attr | undefined {
  let attr = planned.base;
  if (!planned.parents.length) return attr;
  for (const patch of planned.parents.flatMap(activeOf)) {
    const entry = plan.entries.get(patch)?.get(planned.name);
    if (!entry) continue;
    // The first active entry decides whether an attr with no declaration of its own exists.
    if (!attr && onlyChanges(patch, planned.name)) return undefined;
    attr = mergeAttr(attr ?? {}, entry.attr);
  }
  return attr;
}
