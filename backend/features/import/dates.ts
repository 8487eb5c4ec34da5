// Dates as people write them. What can be read in two ways is refused, never guessed.
import { createPace } from '../../pace.ts';
import { ImportFault } from './fault.ts';
import { loosely } from './spelling.ts';

export const dateOrders = ['dmy', 'mdy', 'unknown'] as const;
export type DateOrder = (typeof dateOrders)[number];

export interface DateReading {
  order: DateOrder;
  lang: string;
  /** Whether the attr's bounds allow this day. They may tell the century of a 2-digit year. */
  allows(day: string): boolean;
}

const monthNames = [
  'january janvier',
  'february fevrier',
  'march mars',
  'april avril',
  'may mai',
  'june juin',
  'july juillet',
  'august aout',
  'september septembre',
  'october octobre',
  'november novembre',
  'december decembre',
].map((names) => names.split(' '));

const weekday =
  /^((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|(lun|mar|mercre|jeu|vendre|same)di|dimanche)\b[.,]*/i;
const timeOfDay = /(?:T|,? (?:at |à )?)(\d\d?)[:h](\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;
const dayAndMonth = /^(\d\d?) ?[-/. ] ?(\d\d?) ?[-/. ] ?(\d{4}|\d\d)(?:$|[ T,])/;
const longestDate = 60;

const monthLengths = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const isDayOf = (month: number, day: number): boolean => day > 0 && day <= (monthLengths[month - 1] ?? 0);

/** The order that the cells of these rows prove, as 25/12/2026 does. Cells that prove both prove nothing. */
export async function provenOrder<Row>(rows: Row[], cellsOf: (row: Row) => unknown[]): Promise<DateOrder> {
  const pace = createPace();
  const proven = new Set<DateOrder>();
  for (const row of rows) {
    for (const cell of cellsOf(row)) {
      const [, first, second] = (typeof cell === 'string' && dayAndMonth.exec(cell)) || [];
      if (!first || !second) continue;
      const [dayFirst, monthFirst] = [isDayOf(+second, +first), isDayOf(+first, +second)];
      if (dayFirst !== monthFirst) proven.add(dayFirst ? 'dmy' : 'mdy');
    }
    await pace();
  }
  return proven.size === 1 ? [...proven][0]! : 'unknown';
}

function realDay(year: string, month: string, day: string): string | undefined {
  const text = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  // Date takes 30 February for 2 March.
  return /^[1-9]\d{3}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) ? text : undefined;
}

function monthNumber(word: string): string | undefined {
  const start = loosely(word);
  const found = monthNames.filter((names) => start.length > 2 && names.some((name) => name.startsWith(start)));
  return found.length === 1 ? String(monthNames.indexOf(found[0]!) + 1) : undefined;
}

type Parts = [year: string, month: string, day: string];

/** One reading, or two when day and month may be either way round. */
function readingsOf(date: string, order: DateOrder): Parts[] {
  // Eight digits are never ambiguous: the fifth and sixth are a century (19, 20) in DDMMYYYY, and a month in YYYYMMDD.
  const compact = /^(\d\d)(\d\d)((?:19|20)\d\d)$/.exec(date) ?? /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(date);
  const bare = date.replace(weekday, '').replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|the|le)\b|[年月日]/gi, ' ');
  const words = compact?.slice(1) ?? bare.match(/\d+|\p{L}+/gu) ?? [];
  if (words.length !== 3) return [];
  const [a, b, c] = words as Parts;
  if (/^\d{4}$/.test(a)) return [[a, monthNumber(b) ?? b, c]];
  if (monthNumber(b)) return [[c, monthNumber(b)!, a]];
  if (monthNumber(a)) return [[c, monthNumber(a)!, b]];
  const dayFirst: Parts = [c, b, a];
  const monthFirst: Parts = [c, a, b];
  return { dmy: [dayFirst], mdy: [monthFirst], unknown: [dayFirst, monthFirst] }[order];
}

function dayOf([year, month, day]: Parts, text: string, { allows }: DateReading): string | undefined {
  if (year.length !== 2) return realDay(year, month, day);
  const days = ['19', '20'].flatMap((century) => realDay(century + year, month, day) ?? []);
  const allowed = days.filter(allows);
  if (days.length > 0 && allowed.length !== 1) throw new ImportFault('shortYear', { text });
  return allowed[0];
}

function inWords(day: string, lang: string): string {
  return new Date(day).toLocaleDateString(lang === 'en' ? 'en-GB' : lang, { dateStyle: 'long', timeZone: 'UTC' });
}

/** `YYYY-MM-DD`. A time of day after the date is dropped: the day is the one that is written. */
export function readWrittenDay(text: string, reading: DateReading): string {
  if (text.length > longestDate) throw new ImportFault('notDate', { text: `${text.slice(0, longestDate)}…` });
  const readings = readingsOf(text.normalize('NFKC').replace(timeOfDay, ''), reading.order);
  const [day, other] = new Set(readings.flatMap((parts) => dayOf(parts, text, reading) ?? []));
  if (!day) throw new ImportFault('notDate', { text });
  if (!other) return day;
  const { lang } = reading;
  throw new ImportFault('ambiguousDate', { text, dayFirst: inWords(day, lang), monthFirst: inWords(other, lang) });
}

/** By zone. Making a formatter costs far more than using it. */
const clocks = new Map<string, Intl.DateTimeFormat>();

/** The instant at which this zone's clocks show that time. Undefined for a time that they skip. */
function instantIn(timeZone: string, wallClock: string): string | undefined {
  if (!clocks.has(timeZone)) {
    // Swedish writes dates in ISO order.
    clocks.set(timeZone, new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' }));
  }
  const shownAt = (time: number): number => Date.parse(`${clocks.get(timeZone)!.format(time).replace(' ', 'T')}Z`);
  const wanted = Date.parse(`${wallClock}Z`);
  if (Number.isNaN(wanted)) return undefined;
  const nearby = [wanted - 86_400_000, wanted + 86_400_000];
  const time = nearby.map((near) => wanted - (shownAt(near) - near)).find((one) => shownAt(one) === wanted);
  return time === undefined ? undefined : new Date(time).toJSON();
}

/** An ISO instant. A time without a zone is the site's. Text with no usable time stays, for the model to refuse. */
export function readWrittenInstant(text: string, reading: DateReading, timeZone: string): string {
  const day = readWrittenDay(text, reading);
  const [, hour, minute, second = '00', half, zone] = timeOfDay.exec(text.normalize('NFKC')) ?? [];
  if (!hour) return text;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const wallClock = `${day}T${String(hours).padStart(2, '0')}:${minute}:${second}`;
  return (zone ? new Date(wallClock + zone.replace(/utc/i, 'Z')).toJSON() : instantIn(timeZone, wallClock)) ?? text;
}
