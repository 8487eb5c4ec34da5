// A step may bring translations of its own, as the ready-made ones do. They join the site's, which come first.
import type { Translations } from '../../elements/model/index.ts';
import { ALWAYS_OFFERED, primaryTag } from '../../elements/model/internal.ts';
import type { Step } from '../step.ts';

interface Given {
  steps: Record<string, Step>;
  locale: string;
  translations?: Translations;
}

/** Only in the languages that the site offers: its own labels may be in no other. */
export function withStepTranslations<Settings extends Given>(settings: Settings): Settings {
  const brought = Object.values(settings.steps).flatMap(({ translations }) => (translations ? [translations] : []));
  if (brought.length === 0) return settings;

  const { translations: own = {}, locale } = settings;
  const translations = { ...own };
  for (const lang of new Set([...Object.keys(own), ...ALWAYS_OFFERED, locale])) {
    const tables = brought.flatMap((one) => [one[primaryTag(lang)], one[lang]]).filter(Boolean);
    if (tables.length > 0) translations[lang] = Object.assign({}, ...tables, own[primaryTag(lang)], own[lang]);
  }
  return { ...settings, translations };
}
