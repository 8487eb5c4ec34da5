// How a text is chosen and filled in. The built-in wordings are handed in, since a browser has only its own language's.
import type { Wording, Wordings } from '../locales/locale.ts';
import type { Translations } from './attr.ts';

/** A site's own messages by key, in English then French. `{name}` stands for a parameter. */
export type Catalog = Record<string, readonly [english: string, french: string]>;

export type MessageParams = Record<string, string | number>;

/** What to say in one language. */
export interface Texts {
  lang: string;
  /** A built-in message, or the site's own wording of it. */
  message: (key: string, params?: MessageParams) => string;
  /** One of the site's texts in this language, or the text itself when it has no translation. */
  translate: (text: string) => string;
}

/** Built-in wordings and their language, which is English where the wanted one is not built in. */
export interface BuiltIn {
  lang: string;
  wordings: Wordings;
}

/** In `translations`, this prefix tells a built-in message's key from a text of the site. */
export const MESSAGE_PREFIX = 'comptex.';

/** Every site offers these. It asks for another built-in language, since its own labels may not be in it. */
export const ALWAYS_OFFERED = ['en', 'fr'];

export const primaryTag = (lang: string): string => lang.toLowerCase().split('-')[0]!;

/** Which of these languages words the built-in messages for `lang`. */
export function builtInLanguage(lang: string, byLanguage: Record<string, unknown>): string {
  return Object.hasOwn(byLanguage, primaryTag(lang)) ? primaryTag(lang) : 'en';
}

/** Looks in the regional table (`fr-CA`), then in the language's (`fr`). */
export function findTranslation(
  translations: Translations | undefined,
  lang: string,
  text: string,
): string | undefined {
  for (const tag of [lang, primaryTag(lang)]) {
    const table = translations?.[tag];
    if (table && Object.hasOwn(table, text)) return table[text];
  }
  return undefined;
}

export function translator(lang: string, translations?: Translations): Texts['translate'] {
  return (text) => findTranslation(translations, lang, text) ?? text;
}

const pluralRules = new Map<string, Intl.PluralRules>();

function pluralCategory(lang: string, count: number): Intl.LDMLPluralRule {
  try {
    if (!pluralRules.has(lang)) pluralRules.set(lang, new Intl.PluralRules(lang));
    return pluralRules.get(lang)!.select(count);
  } catch {
    // A site may name a table with something that is not a language tag.
    return 'other';
  }
}

/** A site writes plural forms as `comptex.<key>.one`, `comptex.<key>.other` and so on. */
function siteWording({ lang, translate }: Omit<Texts, 'message'>, key: string, count?: number): string | undefined {
  const keys =
    count === undefined ? [key, `${key}.other`] : [`${key}.${pluralCategory(lang, count)}`, key, `${key}.other`];
  for (const name of keys) {
    const wording = translate(MESSAGE_PREFIX + name);
    if (wording !== MESSAGE_PREFIX + name) return wording;
  }
  return undefined;
}

function formFor(wording: Wording, lang: string, count?: number): string {
  if (typeof wording === 'string') return wording;
  return (count === undefined ? undefined : wording[pluralCategory(lang, count)]) ?? wording.other;
}

/** `texts` with more messages. The site's wording of one comes first. */
export function withWordings(texts: Texts, { lang, wordings }: BuiltIn): Texts {
  function message(key: string, params: MessageParams = {}): string {
    if (!Object.hasOwn(wordings, key)) return texts.message(key, params);
    const counted = params.count ?? params.limit;
    const count = typeof counted === 'number' ? counted : undefined;
    const wording = siteWording(texts, key, count) ?? formFor(wordings[key]!, lang, count);
    return wording.replace(/\{(\w+)\}/g, (placeholder, name: string) => String(params[name] ?? placeholder));
  }
  return { ...texts, message };
}

/** An unknown message is shown as its key. */
export function textsFrom(lang: string, builtIn: BuiltIn, translate = translator(lang)): Texts {
  return withWordings({ lang, translate, message: (key) => key }, builtIn);
}

/** `texts` with a catalog's messages too: in French for French, and in English for any other language. */
export function withCatalog(texts: Texts, catalog: Catalog): Texts {
  const [lang, column] = primaryTag(texts.lang) === 'fr' ? ['fr', 1] : ['en', 0];
  const wordings = Object.fromEntries(Object.entries(catalog).map(([key, pair]) => [key, pair[column]!]));
  return withWordings(texts, { lang, wordings });
}

/** The site's own wording of built-in messages, by message key. */
export function siteMessages(lang: string, translations?: Translations): Record<string, string> | undefined {
  const entries = Object.entries({ ...translations?.[primaryTag(lang)], ...translations?.[lang] })
    .filter(([key]) => key.startsWith(MESSAGE_PREFIX))
    .map(([key, text]) => [key.slice(MESSAGE_PREFIX.length), text]);
  return entries.length ? Object.fromEntries(entries) : undefined;
}
