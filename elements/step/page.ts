// What a step reads from the page that it is in.
import { startMessages } from '../locales/sections.ts';
import type { StepLabels, Translations, Values } from '../model/attr.ts';
import { needsOf } from '../model/needs.ts';
import { AttrsError } from '../model/plan.ts';
import type { CarriedAnswer } from '../model/protocol.ts';
import { ALWAYS_OFFERED, builtInLanguage, primaryTag, translator } from '../model/texts.ts';
import { translateAttrs, translateLabels } from '../model/translate.ts';
import { urlParams } from '../model/url-values.ts';
import { isRecord } from '../model/values.ts';
import { loadTexts, startTexts } from '../session/language.ts';
import { loadEssentials, loadNeeds } from './needs.ts';
import type { FormSetup } from '../session/form-setup.ts';
import { contextOf } from './setup.ts';

function nearestLang(element: Element): string | undefined {
  const { host } = element.getRootNode() as ShadowRoot;
  return element.closest('[lang]')?.getAttribute('lang') || (host instanceof Element ? nearestLang(host) : undefined);
}

/** Java portals write `fr_FR`. A tag that is not valid would make every formatter throw. */
export function languageOf(element: Element): string {
  try {
    return Intl.getCanonicalLocales(nearestLang(element)?.replaceAll('_', '-') ?? navigator.language)[0]!;
  } catch {
    return 'en';
  }
}

/** Without a backend. A page that names no language is not taken to have its labels in the browser's. */
function formLanguageOf(element: Element, translations: Translations): string {
  const lang = languageOf(element);
  const isOffered = ALWAYS_OFFERED.includes(builtInLanguage(lang, startMessages));
  return nearestLang(element) || isOffered || translations[lang] || translations[primaryTag(lang)] ? lang : 'en';
}

/** `query` is the element's attribute, which stands for the page's query and hash. */
export function paramsOf(query: string | null | undefined): URLSearchParams {
  return query == null ? urlParams(location.search, location.hash) : new URLSearchParams(query);
}

/** Not `new URL('../api', import.meta.url)`, which a page's bundler takes for a file to bundle. */
export const defaultApi = import.meta.url.replace(/[?#].*/, '').replace(/[^/]+\/[^/]*$/, 'api');

/** A hosted page puts the answer to the step's first call inside the element. */
export function carriedAnswerIn(element: Element): CarriedAnswer | undefined {
  try {
    return JSON.parse(element.querySelector(':scope > script[type="application/json"]')!.textContent);
  } catch {
    // There is none, or the page was cut short. The element then asks the API.
    return undefined;
  }
}

/** A property that can also be given as JSON text, in an attribute or by a framework. */
function objectFrom<T>(name: string, given: unknown): T {
  let value = given ?? {};
  try {
    if (typeof value === 'string') value = JSON.parse(value);
  } catch (error) {
    throw new AttrsError(`"${name}" is not JSON: ${(error as Error).message}`);
  }
  if (!isRecord(value)) throw new AttrsError(`"${name}" must be an object.`);
  return value as T;
}

/** The element's properties, which a page may have set to anything. */
type PageForm = Record<'attrs' | 'v' | 'labels' | 'translations', unknown> & {
  country?: string;
  tabsAsPages?: boolean;
};

/** The form of a step that has no backend. */
export async function setupFromPage(
  { attrs, v, labels, translations, country, tabsAsPages }: PageForm,
  element: Element,
  params: URLSearchParams,
): Promise<FormSetup> {
  const tables = objectFrom<Translations>('translations', translations);
  const lang = formLanguageOf(element, tables);
  const own = { ...startTexts(lang), translate: translator(lang, tables) };
  const form = {
    attrs: translateAttrs(objectFrom('attrs', attrs), own),
    options: { labels: translateLabels(objectFrom<StepLabels>('labels', labels), own), tabs_as_pages: tabsAsPages },
    opened: objectFrom<Values>('v', v),
  };
  // Before the messages are awaited, so that both download together.
  const needs = needsOf({ attrs: form.attrs, step: form.options });
  void loadNeeds(needs);
  // Not as an `ApiError`, which would offer to ask a backend again.
  const [texts] = await Promise.all([loadTexts(lang, tables), loadEssentials(needs)]).catch((cause) => {
    throw new Error(own.message('noAnswer'), { cause });
  });
  return { ...form, context: contextOf(texts, country?.toUpperCase() || undefined), params };
}
