// Which number a text stands for, when it is dialled from a given country.
import { phonePlans } from './phone-plans.ts';

/** A country's numbering. `numbers`, `exit`, `trunk` and `share` are regular expressions. */
export interface PhonePlan {
  /** The calling code. */
  code: string;
  /** What may follow the calling code. */
  numbers: string;
  /** As it is written in the country. */
  example?: string;
  /** What is dialled in place of `+`, where that is not `00`. */
  exit?: string;
  /** What is dialled before a number inside the country, often `0`. */
  trunk?: string;
  /** What replaces `trunk` when its last group has matched, as with a local number on an island. */
  rewrite?: string;
  /** A number without `trunk` lacks its area code, or is another country's. */
  needsTrunk?: boolean;
  /** How the country's numbers start, when its calling code is mainly another's. */
  share?: string;
}

export interface PhoneNumber {
  /** Like `+41 79 123 45 67`. Digits stay in the groups that they were typed in, except that French ones go by two. */
  international: string;
  /** It was written without a calling code, so the country decided how it was read. */
  isNational: boolean;
  /** The plans know such numbers. With a calling code, others pass too: plans change. */
  isKnown: boolean;
  /** Undefined for a worldwide service, or a calling code that nobody has. */
  country?: string;
}

const countriesByCode = new Map<string, string[]>();
for (const [country, { code }] of Object.entries(phonePlans))
  countriesByCode.set(code, [...(countriesByCode.get(code) ?? []), country]);

/** From these, ten digits reach the same phone as from Paris. */
const dialsLikeFrance = /^(FR|BL|GF|GP|MF|MQ|PM|RE|YT)$/;

/** People dial these numbers like any French one, but each belongs to its territory's own calling code. */
const overseas = {
  262: /^(26(2|3[01]|8[89]|9)|639|69[23]|709(2|3[5-7]))/,
  508: /^(508|708[45])/,
  590: /^(590|5987|69[01]|7090)/,
  594: /^(594|5988|694|7093[0-3])/,
  596: /^(596|5989|69[67]|7091)/,
};

const digitsOf = (text: string): string => text.replace(/\D/g, '');
const dropDigits = (text: string, count: number): string => text.replace(new RegExp(`^(\\D*\\d){${count}} ?`), '');
const inPairs = (digits: string): string => digits.replace(/\B(?=(..)+$)/g, ' ');
const matchStart = (pattern: string, digits: string): string[] | null => new RegExp(`^(?:${pattern})`).exec(digits);

/** E.164 allows 15 digits. */
const hasUsualLength = (digits: string): boolean => /^[1-9]\d{6,14}$/.test(digits);

function isKnown(code: string, national: string): boolean {
  const digits = digitsOf(national);
  const knows = (country: string): unknown => matchStart(`(?:${phonePlans[country]!.numbers})$`, digits);
  return hasUsualLength(code + digits) && Boolean(countriesByCode.get(code)?.some(knows));
}

/** What follows the calling code, for a number as it is dialled inside its country. */
function withoutTrunk({ code, trunk, rewrite, needsTrunk }: PhonePlan, spaced: string): string | undefined {
  const digits = digitsOf(spaced);
  const found = trunk && matchStart(trunk, digits);
  const readings = needsTrunk ? [] : [spaced];
  if (found && rewrite && found.at(-1)) readings.unshift(digits.replace(new RegExp(`^(?:${trunk})`), rewrite));
  else if (found && found[0]) readings.unshift(dropDigits(spaced, found[0].length));
  return readings.find((national) => isKnown(code, national));
}

function numberOf(code: string, national: string, international = `+${code} ${national}`): PhoneNumber {
  const digits = digitsOf(national);
  const [main, ...others] = countriesByCode.get(code) ?? [];
  const country = others.find((other) => matchStart(phonePlans[other]!.share ?? '$', digits)) ?? main;
  const hasFrenchMobile = /^(262|59[046])6\d{8}$/.test(code + digits);
  return {
    international: hasFrenchMobile ? `+${code} ${inPairs(digits)}` : international,
    isNational: false,
    isKnown: isKnown(code, national),
    country: country === code ? undefined : country,
  };
}

function frenchNumber(digits: string): PhoneNumber | undefined {
  const national = /^0?([1-9]\d{8})$/.exec(digits)?.[1];
  if (!national) return undefined;
  const [code = '33'] = Object.entries(overseas).find(([, start]) => start.test(national)) ?? [];
  // Saint Pierre and Miquelon's numbers hold their calling code.
  return numberOf(code, inPairs(national.replace(/^508/, '')));
}

/** `spaced` is what follows the `+`. `hasZero` is for the `(0)` of `+44 (0)20`, which has been taken out. */
function internationalNumber(spaced: string, hasZero: boolean): PhoneNumber | undefined {
  const digits = digitsOf(spaced);
  if (digits.startsWith('33')) return frenchNumber(digits.slice(2));
  if (!hasUsualLength(digits)) return undefined;
  const code = [1, 2, 3].map((length) => digits.slice(0, length)).find((start) => countriesByCode.has(start));
  if (!code) return { international: `+${spaced}`, isNational: false, isKnown: false };
  const plan = phonePlans[countriesByCode.get(code)![0]!]!;
  const national = dropDigits(spaced, code.length);
  // In Italy the zero is dialled from abroad too. Elsewhere, as in `+41 079…`, it is one too many.
  if (hasZero && !plan.trunk && isKnown(code, `0${national}`)) return numberOf(code, `0${national}`);
  const shorter = national.startsWith('0') && !isKnown(code, national) && withoutTrunk(plan, national);
  return shorter ? numberOf(code, shorter) : numberOf(code, national, `+${spaced}`);
}

function nationalNumber(spaced: string, country: string): PhoneNumber | undefined {
  const digits = digitsOf(spaced);
  if (dialsLikeFrance.test(country) && /^0\d{9}$/.test(digits)) return frenchNumber(digits);
  const plan = phonePlans[country];
  const national = plan && withoutTrunk(plan, spaced);
  return national ? numberOf(plan.code, national) : undefined;
}

function dialledNumber(spaced: string, country: string, hasZero: boolean): PhoneNumber | undefined {
  const exit = spaced[0] !== '+' && matchStart(phonePlans[country]?.exit ?? '$', digitsOf(spaced))?.[0];
  const abroad = exit ? internationalNumber(dropDigits(spaced, exit.length), hasZero) : undefined;
  if (abroad?.isKnown) return abroad;
  // People write `00` for `+` even where it is not what they dial.
  const [, afterPlus] = /^(?:00|\+) ?(.*)/.exec(spaced) ?? [];
  if (afterPlus !== undefined) return internationalNumber(afterPlus, hasZero);
  const number = nationalNumber(spaced, country);
  return number && { ...number, isNational: true };
}

/** `text` is in ASCII, and has no extension. */
export function parsePhoneNumber(text: string, country: string): PhoneNumber | undefined {
  // `(0)` is a digit in `(0)79 123 45 67`, and none in `+41 (0)79 123 45 67`.
  const spaced = text
    .replace(/^\(0\)(?=\W*[1-9])(?!.*\+)/, '0')
    .replace('(0)', ' ')
    .replace(/[ .()/-]+/g, ' ')
    .trim();
  if (!/^\+?[\d ]{4,}$/.test(spaced)) return undefined;
  const hasZero = /^\W*(\+|00)\D*\d{1,3}\D*\(0\)/.test(text);
  const number = dialledNumber(spaced, country, hasZero);
  if (!text.includes('/')) return number;
  // A slash may follow the area code. Further on, as in `030 901820/21`, it starts a second number.
  const beforeSlash = digitsOf(text.split('/')[0]!).replace(/^00/, '');
  return number?.isKnown && beforeSlash.length < 8 ? number : undefined;
}
