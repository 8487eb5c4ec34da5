// Every built-in language at once, for the backend and `comptex/model`. The elements use session/language.ts instead.
import type { PluralForms, Wordings } from '../locales/locale.ts';
import { formMessages, serverMessages, startMessages } from '../locales/sections.ts';
import type { Translations } from './attr.ts';
import {
  ALWAYS_OFFERED,
  builtInLanguage,
  MESSAGE_PREFIX,
  primaryTag,
  textsFrom,
  translator,
  withCatalog,
  type BuiltIn,
  type Catalog,
  type Texts,
} from './texts.ts';

/** A site that rewords the key on the right rewords the one on the left too, unless it gives both. */
const sharedKeys: Record<string, string> = {
  'comptex.namedAccountGone': 'comptex.accountGone',
  'comptex.passwordLocked': 'comptex.accountLocked',
  'comptex.signInPageTitle': 'comptex.signInTitle',
};

const merged = new Map<string, Wordings>();

/** Every built-in message, as it is worded for `wanted`. */
export function builtInMessages(wanted: string): BuiltIn {
  const lang = builtInLanguage(wanted, startMessages);
  if (!merged.has(lang)) merged.set(lang, { ...startMessages[lang], ...formMessages[lang], ...serverMessages[lang] });
  return { lang, wordings: merged.get(lang)! };
}

/**
 * The plural categories that a translation of this English wording needs in `lang`. English has no `one` for a message that
 * is never said of 1.
 */
export function pluralCategories(english: PluralForms, lang: string): Intl.LDMLPluralRule[] {
  const rules = new Intl.PluralRules(lang);
  const least = english.one ? 1 : 2;
  return [...new Set(Array.from({ length: 1000 }, (_, index) => rules.select(least + index)))];
}

/** What an answer carries to an element that asks for `builtInMessages`. */
export function browserMessages(lang: string): Wordings {
  return formMessages[builtInLanguage(lang, formMessages)]!;
}

function withSharedKeys(translate: Texts['translate']): Texts['translate'] {
  return (text) => {
    const translated = translate(text);
    if (translated !== text || !text.startsWith(MESSAGE_PREFIX) || !sharedKeys[text]) return translated;
    const shared = translate(sharedKeys[text]);
    return shared === sharedKeys[text] ? text : shared;
  };
}

/** The texts of whoever has a language and the site's translations into it, such as a hook's request. */
export function textsOf({ lang, translate }: Omit<Texts, 'message'>): Texts {
  return textsFrom(lang, builtInMessages(lang), withSharedKeys(translate));
}

export function createTexts(lang: string, translations?: Translations, catalog?: Catalog): Texts {
  const texts = textsOf({ lang, translate: translator(lang, translations) });
  return catalog ? withCatalog(texts, catalog) : texts;
}

/** The first wanted language that the site offers: one of `translations`, English, French, or a built-in `fallback`. */
export function chooseLanguage(wanted: string[], translations: Translations | undefined, fallback: string): string {
  const offered = [...Object.keys(translations ?? {}), ...ALWAYS_OFFERED];
  const find = (tag: string): string | undefined => offered.find((lang) => lang.toLowerCase() === tag.toLowerCase());
  const isOwn = (tag: string): boolean => primaryTag(tag) === builtInLanguage(fallback, startMessages);
  const match = (tag: string): string | undefined =>
    find(tag) ?? find(primaryTag(tag)) ?? (isOwn(tag) ? fallback : undefined);
  return wanted.map(match).find(Boolean) ?? fallback;
}
