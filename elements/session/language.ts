// The texts of an element. A browser gets the built-in messages of one language: with an answer, or else as a script.
import type { Wordings } from '../locales/locale.ts';
import { formMessageLoaders, startMessages } from '../locales/sections.ts';
import type { Translations } from '../model/attr.ts';
import type { SiteTexts } from '../model/protocol.ts';
import { builtInLanguage, MESSAGE_PREFIX, textsFrom, translator, type Texts } from '../model/texts.ts';
import { onDemand } from './api.ts';

/** What answers have carried to this page, by built-in language. */
const received = new Map<string, Wordings>();

/** Asks for `builtInMessages`, until the page has them. `Accept` needs no CORS preflight, and hooks do not read it. */
export function messagesHeader(): Record<string, string> {
  return received.size ? {} : { Accept: 'application/json; messages=built-in' };
}

/** The few messages that need nothing to be loaded. */
export function startTexts(wanted: string): Texts {
  const lang = builtInLanguage(wanted, startMessages);
  return textsFrom(wanted, { lang, wordings: startMessages[lang]! });
}

/** Throws `ApiError` when the language's script is needed and does not load. */
export async function loadTexts(wanted: string, translations?: Translations): Promise<Texts> {
  const lang = builtInLanguage(wanted, startMessages);
  const form = received.get(lang) ?? (await onDemand(formMessageLoaders[lang]!())).default;
  const wordings = { ...startMessages[lang], ...form };
  return textsFrom(wanted, { lang, wordings }, translator(wanted, translations));
}

export function textsOfAnswer({ lang, messages = {}, builtInMessages }: SiteTexts): Promise<Texts> {
  if (builtInMessages) received.set(builtInLanguage(lang, startMessages), builtInMessages);
  const reworded = Object.entries(messages).map(([key, text]) => [MESSAGE_PREFIX + key, text]);
  return loadTexts(lang, { [lang]: Object.fromEntries(reworded) });
}

/** A page of the backend follows the browser's language, unless the link names another. */
export function inLanguage(url: URL | string, { lang }: Texts): string {
  const page = new URL(url, location.href);
  if (!navigator.language.startsWith(lang)) page.searchParams.set('ui_lang', lang);
  return page.href;
}
