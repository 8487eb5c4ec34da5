// A link names its language, since the browser that opens it may ask for another than that of the mail or the page.
import { chooseLanguage, type Translations } from '../elements/model/index.ts';

/** Not `lang`: a query parameter fills in the attr of its name. */
export const languageParameter = 'ui_lang';

export interface SiteLanguages {
  locale: string;
  translations?: Translations;
}

/** The language that the site offers for this tag, if any. */
export function offeredLanguage({ locale, translations }: SiteLanguages, tag: unknown): string | undefined {
  if (typeof tag !== 'string') return undefined;
  const chosen = chooseLanguage([tag], translations, locale);
  const primary = (text: string): string => text.split('-')[0]!.toLowerCase();
  return primary(chosen) === primary(tag) ? chosen : undefined;
}

/** What a link's query needs to open in `lang`. Nothing for the English of a site that names no other language. */
export function languageQuery({ locale, translations = {} }: SiteLanguages, lang: string): string | undefined {
  const isEnglishOnly = [lang, locale, ...Object.keys(translations)].every((one) => one === 'en');
  return isEnglishOnly ? undefined : `${languageParameter}=${encodeURIComponent(lang)}`;
}

/** For an address of ours, which has no fragment. */
export function inLanguage(site: SiteLanguages, url: string, lang: string): string {
  const query = languageQuery(site, lang);
  return query ? `${url}${url.includes('?') ? '&' : '?'}${query}` : url;
}
