import type { Locale } from '../locales/locale.ts';
import { presetTitles } from '../locales/sections.ts';
import type { Attr } from './attr.ts';

const { en: english, ...others } = presetTitles;

function attr(key: keyof Locale['presets'], autofill: string | undefined, options: Attr = {}): Attr {
  const title = english![key];
  return {
    title,
    translations: Object.fromEntries(Object.entries(others).map(([lang, titles]) => [lang, { [title]: titles[key] }])),
    ...(autofill && { uiOptions: { autofill_detail_tokens: autofill } }),
    ...options,
  };
}

/** The joiners of Persian and Indic scripts, and Mongolian's vowel separator. */
const joiners = '\\u200c\\u200d\\u180e';
/** Beside the Latin ones: Catalan's and Japanese dots, Tibetan's tsheg, Hebrew's geresh and Ethiopic's word space. */
const punctuation = "'’‘.,/·・＝\\u0f0b\\u05f3\\u05f4\\u1361";
const name: Attr = { allowedChars: `[\\p{L}\\p{M}\\p{Zs}\\p{Pd}${joiners}${punctuation}]`, maxlength: 128 };

/** The usual attrs of a directory, titled in every built-in language. Spread them into `shared`, or use them one by one. */
export const preset = {
  sn: attr('sn', 'family-name', name),
  givenName: attr('givenName', 'given-name', name),
  birthName: attr('birthName', undefined, name),
  displayName: attr('displayName', 'name', name),
  birthDay: attr('birthDay', 'bday', {
    uiType: 'dateThreeInputs',
    minDate: '-120SY',
    maxDate: '+0D',
  }),
  mail: attr('mail', 'email', { uiType: 'email' }),
  supannMailPerso: attr('supannMailPerso', 'home email', { uiType: 'email' }),
  telephoneNumber: attr('telephoneNumber', 'work tel', { uiType: 'phone', format: 'phone' }),
  homePhone: attr('homePhone', 'home tel', { uiType: 'phone', format: 'phone' }),
  mobile: attr('mobile', 'mobile tel', { uiType: 'phone', format: 'phone' }),
  homePostalAddress: attr('homePostalAddress', undefined, { uiType: 'postalAddress' }),
  o: attr('o', 'organization'),
  uid: attr('uid', 'username'),
  userPassword: attr('userPassword', 'new-password', { uiType: 'newPassword' }),
  lastDay: attr('lastDay', undefined, { uiType: 'date', minDate: '+0D' }),
  duplicate: attr('duplicate', undefined, { uiType: 'homonym' }),
  jpegPhoto: attr('jpegPhoto', undefined, { uiType: 'photoUpload', format: 'image/jpeg' }),
} satisfies Record<string, Attr>;
