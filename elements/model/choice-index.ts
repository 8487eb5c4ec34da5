// A list may look thousands of values up among thousands of choices.
import type { Choice } from './attr.ts';
import { findChoice, isEmpty, isScalar } from './values.ts';

/** Fewer choices, or fewer look-ups, are not worth an index. */
const MANY = 50;

const indexes = new Map<Choice[], Map<unknown, Choice>>();
let lookUps = 0;

const keyOf = (value: unknown): unknown => (isEmpty(value) ? '' : isScalar(value) ? `${value}` : value);

/** After each check, since a site may change its choices in place. */
function forget(): void {
  lookUps = 0;
  indexes.clear();
}

/** Answers as `findChoice` does. */
export function findAmongMany(choices: Choice[] | undefined, value: unknown): Choice | undefined {
  if (!choices || choices.length < MANY) return findChoice(choices, value);
  if (lookUps++ === 0) queueMicrotask(forget);
  if (lookUps < MANY) return findChoice(choices, value);
  if (!indexes.has(choices))
    indexes.set(choices, new Map(choices.map((one) => [keyOf(one.const), one] as const).reverse()));
  return indexes.get(choices)!.get(keyOf(value));
}
