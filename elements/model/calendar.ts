// Instants, relative days, and dates in words.
import { isoText, readDay, todayIn, type Calendar } from './dates.ts';

/** An ISO instant in UTC. A time without a zone names no instant. */
export function readInstant(value: unknown): string | undefined {
  const text = isoText(value);
  if (typeof text !== 'string') return undefined;
  const match = /^(.{10})T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/.exec(text.trim());
  const instant = match && readDay(match[1]) && new Date(match[0]).toJSON();
  return instant && /^[1-9]/.test(instant) ? instant : undefined;
}

export const RELATIVE_DAY = /^([+-]?\d{1,6})(D|Y|SY|EY)$/;

/** The day that a bound stands for, or undefined when it is not a bound. */
export function resolveDay(bound: unknown, calendar: Calendar): string | undefined {
  const relative = typeof bound === 'string' && RELATIVE_DAY.exec(bound);
  if (!relative) {
    const instant = readInstant(bound);
    return readDay(bound) ?? (instant && todayIn(calendar.timeZone, new Date(instant)));
  }
  const count = Number(relative[1]);
  const [year, month, day] = calendar.today.split('-').map(Number) as [number, number, number];
  const lastDayOfMonth = new Date(Date.UTC(year + count, month, 0)).getUTCDate();
  const times: Record<string, number> = {
    D: Date.UTC(year, month - 1, day + count),
    Y: Date.UTC(year + count, month - 1, Math.min(day, lastDayOfMonth)),
    SY: Date.UTC(year + count, 0, 1),
    EY: Date.UTC(year + count, 11, 31),
  };
  return readDay(new Date(times[relative[2]!]!));
}

/** Plain `en` would put the month first, which most readers of English outside one country do not. */
export function formatLocale(lang: string): string {
  return lang === 'en' ? 'en-GB' : lang;
}

// Making a formatter costs fifty times as much as using it, and a list may have thousands of dates.
const formats = new Map<string, Intl.DateTimeFormat>();

function format(date: string, lang: string, options: Intl.DateTimeFormatOptions): string {
  const key = JSON.stringify([lang, options]);
  if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(formatLocale(lang), options));
  // Unlike `toLocaleString`, a formatter throws on what is no date.
  return Number.isNaN(+new Date(date)) ? 'Invalid Date' : formats.get(key)!.format(new Date(date));
}

export function formatDay(day: string, lang: string): string {
  return format(day, lang, { dateStyle: 'long', timeZone: 'UTC' });
}

export function formatInstant(instant: string, lang: string, timeZone?: string): string {
  return format(instant, lang, { dateStyle: 'long', timeStyle: 'short', timeZone });
}
