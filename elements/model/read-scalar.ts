// Readers of ticks, choices and dates.
import { readInstant } from './calendar.ts';
import { findAmongMany } from './choice-index.ts';
import { readDay } from './dates.ts';
import { readLine } from './read-text.ts';
import { Refusal, type Reader } from './reader.ts';
import { isScalar } from './values.ts';

export const readCheckbox: Reader = (input) => {
  if (typeof input === 'boolean') return input;
  return isScalar(input) && /^(true|false|1|0)$/i.test(`${input}`) ? /^[t1]/i.test(`${input}`) : new Refusal('type');
};

/** For choices, and for the uiTypes that a page registers. */
export const readScalar: Reader = (input, attr, context) => {
  const needsNoReading = typeof input === 'boolean' || Number.isFinite(input) || findAmongMany(attr.oneOf, input);
  return needsNoReading ? input : readLine(input, attr, context);
};

export const readDate: Reader = (input) => readDay(input) ?? new Refusal('date');

export const readDatetime: Reader = (input) => readInstant(input) ?? new Refusal('datetime');
