import { formatInstant } from '../elements/model/index.ts';
import { formatLocale } from '../elements/model/internal.ts';

const zoneFormats = new Map<string, Intl.DateTimeFormat>();

/** A time in words with its zone, for a reader who may be abroad: 8 January 2027 at 09:30 (CET). */
export function zonedTime(instant: string, lang: string, timeZone: string): string {
  const key = `${lang} ${timeZone}`;
  if (!zoneFormats.has(key)) {
    zoneFormats.set(key, new Intl.DateTimeFormat(formatLocale(lang), { timeZone, timeZoneName: 'short' }));
  }
  const parts = zoneFormats.get(key)!.formatToParts(new Date(instant));
  const zone = parts.find(({ type }) => type === 'timeZoneName')?.value ?? timeZone;
  return `${formatInstant(instant, lang, timeZone)} (${zone})`;
}
