// The least and the greatest number or day.
import type { Attr, BoundFromAttr, Values } from './attr.ts';
import { formatDay, formatInstant, readInstant, resolveDay } from './calendar.ts';
import { readDay, todayIn, type Calendar } from './dates.ts';
import { numberText, numberToBound, parseNumber } from './read-number.ts';
import { Refusal, type CheckContext } from './reader.ts';
import { isDay } from './ui-type.ts';
import { isRecord } from './values.ts';

export const boundOptions = ['min', 'max', 'minDate', 'maxDate'] as const;

/** Between two `datetime` attrs, the time counts too. */
type BoundedAttr = Attr & Partial<Record<'minDateTime' | 'maxDateTime', string>>;

function numberFrom(value: unknown, offset = 0): number | undefined {
  // Rounded, or 0.1 + 0.2 would refuse 0.3.
  const sum = offset ? +(parseNumber(value) + offset).toPrecision(15) : parseNumber(value);
  return Number.isNaN(sum) ? undefined : sum;
}

function dayFrom(value: unknown, offset: unknown, calendar: Calendar): string | undefined {
  const day = resolveDay(value, calendar);
  return day && offset ? resolveDay(offset, { today: day }) : day;
}

/** The attr with the bounds that follow other attrs replaced by what they are for these values. */
export function withBounds(declared: Attr, v: Values | undefined, calendar: Calendar): BoundedAttr {
  let attr = declared;
  for (const option of boundOptions) {
    if (!isRecord(declared[option])) continue;
    const { attr: name, offset } = declared[option] as BoundFromAttr<number>;
    const value = v?.[name];
    attr = option.endsWith('Date')
      ? { ...attr, [option]: dayFrom(value, offset, calendar), [`${option}Time`]: !offset && readInstant(value) }
      : { ...attr, [option]: numberFrom(value, offset) };
  }
  return attr;
}

function checkNumber(value: unknown, attr: Attr, { texts }: CheckContext): Refusal | undefined {
  const { min, max } = attr as { min?: number; max?: number };
  if (min == null && max == null) return undefined;
  const number = numberToBound(value, attr, texts.lang);
  if (number instanceof Refusal) return number;
  const refuse = (code: string, limit: number): Refusal => new Refusal(code, { limit: numberText(limit, texts.lang) });
  if (Number.isNaN(number)) return new Refusal('number');
  if (min != null && number < min) return refuse('min', min);
  return max != null && number > max ? refuse('max', max) : undefined;
}

function checkDay(value: unknown, attr: BoundedAttr, context: CheckContext): Refusal | undefined {
  if (!attr.minDate && !attr.maxDate) return undefined;
  const { texts, timeZone } = context;
  const instant = !isDay(attr) && readInstant(value);
  const day = instant ? todayIn(timeZone, new Date(instant)) : readDay(value);
  if (!day) return new Refusal('date');
  for (const option of ['minDate', 'maxDate'] as const) {
    const exact = instant && attr[`${option}Time`];
    const [given, limit] = exact ? [instant, exact] : [day, attr[option] && resolveDay(attr[option], context)];
    if (limit && (option === 'minDate' ? given < limit : given > limit))
      return new Refusal(option, {
        limit: exact
          ? formatInstant(limit, texts.lang, context.localTimes ? undefined : timeZone)
          : formatDay(limit, texts.lang),
      });
  }
  return undefined;
}

/** A bound that follows another attr counts only once the attr has been through `withBounds`. */
export function checkBounds(value: unknown, attr: Attr, context: CheckContext): Refusal | undefined {
  return checkNumber(value, attr, context) ?? checkDay(value, attr, context);
}
