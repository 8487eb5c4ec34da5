// Readers of phone numbers.
import type { Attr } from './attr.ts';
import { countryName, countryOf } from './country.ts';
import { parsePhoneNumber, type PhoneNumber } from './phone-number.ts';
import { phonePlans } from './phone-plans.ts';
import { textReader } from './read-text.ts';
import { Refusal, type CheckContext, type Reader } from './reader.ts';

export interface Phone extends PhoneNumber {
  /** As it was typed, in the characters that LDAP's telephone syntax takes. */
  typed: string;
  /** Like ` ext. 12`, or blank. */
  extension: string;
}

/** Set aside for fiction, unlike the examples of the plans. */
const fictional: Record<string, string> = { FR: '01 99 00 12 34', GB: '020 7946 0123', DE: '030 23125 123' };

const extensionAtEnd = /(?:x|ext|extension|extensión|poste|durchwahl|#)[.:=]? ?(\d{1,8})$/i;

function inAscii(text: string): string {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/\s/g, ' ')
    .trim()
    .replace(/^tel: */i, '');
}

const dialledFrom = (attr: Attr, context: CheckContext): string =>
  attr.uiType === 'frenchMobilePhone' ? 'FR' : countryOf(attr, context);

/** How the attr reads a text, or undefined when that is no number. */
export function phoneOf(text: string, attr: Attr, context: CheckContext): Phone | undefined {
  const whole = inAscii(text);
  const found = extensionAtEnd.exec(whole);
  const typed = found ? whole.slice(0, found.index).trim().replace(/[,;]$/, '').trim() : whole;
  const number = parsePhoneNumber(typed, dialledFrom(attr, context));
  return number && { ...number, typed, extension: found ? ` ext. ${found[1]}` : '' };
}

function storedText(phone: Phone, attr: Attr, context: CheckContext): string {
  // Any other step reads a number as one of the site's country, so only such a number can do without its calling code.
  const isSafeAsTyped = /^\W*\+/.test(phone.typed) || dialledFrom(attr, context) === countryOf({}, context);
  return (attr.format !== 'phone' && isSafeAsTyped ? phone.typed : phone.international) + phone.extension;
}

function refusal(attr: Attr, context: CheckContext): Refusal {
  const wanted = countryOf(attr, context);
  const known = phonePlans[wanted]?.example && (fictional[wanted] ?? phonePlans[wanted].example);
  // Where there is no plan, as in Antarctica, only a number with its calling code passes.
  const [country, example] = known ? [wanted, known] : ['GB', '+44 20 7946 0123'];
  return new Refusal('phone', { example, country: countryName(country, context.texts.lang) });
}

export const readPhone: Reader = textReader((text, attr, context) => {
  const phone = phoneOf(text, attr, context);
  return phone ? storedText(phone, attr, context) : refusal(attr, context);
});

export const readFrenchMobilePhone: Reader = textReader((text, attr, context) => {
  const phone = phoneOf(text, attr, context);
  const isMobile = phone && !phone.extension && /^\+(33|262|508|59[046])[67]\d{8}$/.test(compact(phone));
  return isMobile ? storedText(phone, attr, context) : new Refusal('frenchMobilePhone');
});

const compact = ({ international, extension }: Phone): string => (international + extension).replaceAll(' ', '');

/** The same text for two spellings of one number. What is no number is its own key. */
export function phoneKey(value: unknown, attr: Attr, context: CheckContext): string {
  const phone = phoneOf(String(value), attr, context);
  return phone ? compact(phone) : String(value);
}
