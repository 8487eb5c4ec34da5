import type { Attr } from './attr.ts';
import type { CheckContext } from './reader.ts';

/** Where a phone number or an address is, unless it says otherwise. */
export const countryOf = (attr: Attr, context: CheckContext): string => attr.country ?? context.country ?? 'FR';

// Making one costs more than checking a number, and an import may have thousands.
const namers = new Map<string, Intl.DisplayNames>();

export function countryName(country: string, lang: string): string {
  if (!namers.has(lang)) namers.set(lang, new Intl.DisplayNames([lang, 'en'], { type: 'region' }));
  // An element's `country` attribute may hold anything, and `of` throws on what is no code.
  return (/^[A-Z]{2}$/.test(country) && namers.get(lang)!.of(country)) || country;
}
