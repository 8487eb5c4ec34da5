// The languages, cut up by who reads them. The build writes these values out as plain data
// (scripts/locales-plugin.mjs), so that a bundle holds only the exports that it uses.
import * as files from './index.ts';
import type { Locale, Wordings } from './locale.ts';

const locales: Record<string, Locale> = files;

function byLanguage<Part>(pick: (locale: Locale) => Part): Record<string, Part> {
  return Object.fromEntries(Object.entries(locales).map(([lang, locale]) => [lang, pick(locale)]));
}

export const startMessages = byLanguage<Wordings>(({ start }) => start);

export const formMessages = byLanguage<Wordings>(({ checks, elements }) => ({ ...checks, ...elements }));

export const serverMessages = byLanguage<Wordings>(({ server }) => server);

/** A ready-made step's texts have a dot in their key. They are apart, since a browser may get the attrs' titles. */
const ofPresets = ({ presets }: Locale, ofSteps: boolean): Record<string, string> =>
  Object.fromEntries(Object.entries(presets).filter(([key]) => key.includes('.') === ofSteps));

export const presetTitles = byLanguage((locale) => ofPresets(locale, false) as Locale['presets']);

export const stepTexts = byLanguage((locale) => ofPresets(locale, true));

/** `formMessages` for a browser: in the build, each language is a script of its own. */
export const formMessageLoaders = Object.fromEntries(
  Object.entries(formMessages).map(([lang, wordings]) => [lang, async () => ({ default: wordings })]),
);
