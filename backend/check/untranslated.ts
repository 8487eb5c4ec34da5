// What a site has left to translate into one language, for `comptex messages`.
import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { listDeclarations } from '../../elements/model/declarations.ts';
import type { Translations } from '../../elements/model/index.ts';
import { builtInMessages, pluralCategories } from '../../elements/model/internal.ts';
import { findTranslation, MESSAGE_PREFIX, primaryTag } from '../../elements/model/texts.ts';
import { translatableTexts } from '../../elements/model/translate.ts';
import type { Settings } from '../config/parse.ts';
import { templatesOf } from '../hook-tags.ts';
import { builtInTemplate } from '../mail/built-in.ts';
import { isText, languagesOf } from '../mail/template-library.ts';
import { mailsOf } from './uses.ts';
import { hookCallsOf, hookKeys, type StepNode, type Workflow } from './workflow.ts';

export interface Untranslated {
  /** The site's own texts. */
  texts: string[];
  /** Built-in messages: the key in `translations`, and the English wording. */
  messages: [key: string, english: string][];
  /** What only an attr's own `translations` can translate, since the browser says it. */
  validatorTexts: { path: string; text: string }[];
  /** Template files that have no copy in the language. */
  templateFiles: string[];
  /** Where the config holds a template's text, which has one language. */
  inlineTemplates: string[];
}

const distinct = <T>(items: T[]): T[] => [...new Set(items)];
const isWorded = (text: unknown): text is string => typeof text === 'string' && text.trim() !== '';

/** A hook's or a validator's texts cannot be found, but another language's table may name them. */
function sourcesIn(translations: Translations = {}): string[] {
  const sources = Object.values(translations).flatMap(Object.keys);
  return distinct(sources).filter((text) => !text.startsWith(MESSAGE_PREFIX));
}

function textsOfStep(node: StepNode, lang: string): unknown[] {
  const ofAttrs = listDeclarations(node.attrs).flatMap(([attr]) =>
    translatableTexts(attr).filter((text) => findTranslation(attr.translations, lang, text) === undefined),
  );
  const ofQuestions = hookCallsOf(node)
    .filter(({ name }) => name === 'ask_confirmation')
    .flatMap(({ args: [question, labels] }) => [question, ...Object.values(labels ?? {})]);
  return [...Object.values(node.step.labels ?? {}), ...ofAttrs, ...ofQuestions];
}

function validatorTextsOf({ name, attrs }: StepNode, lang: string): Untranslated['validatorTexts'] {
  return listDeclarations(attrs).flatMap(([attr, { path }]) =>
    sourcesIn(attr.validator && attr.translations)
      .filter((text) => !translatableTexts(attr).includes(text))
      .filter((text) => findTranslation(attr.translations, lang, text) === undefined)
      .map((text) => ({ path: `steps.${name}.attrs.${path}`, text })),
  );
}

function missingMessages(lang: string, has: (key: string) => boolean): Untranslated['messages'] {
  const builtIn = builtInMessages(lang);
  if (builtIn.lang === primaryTag(lang)) return [];
  return Object.entries(builtIn.wordings).flatMap(([name, wording]): Untranslated['messages'] => {
    const key = MESSAGE_PREFIX + name;
    if (has(key)) return [];
    if (typeof wording === 'string') return [[key, wording]];
    return pluralCategories(wording, lang)
      .filter((category) => !has(`${key}.${category}`))
      .map((category) => [`${key}.${category}`, wording[category] ?? wording.other]);
  });
}

function templatesOfStep({ name, step }: StepNode): { path: string; template: string }[] {
  const ofHooks = hookKeys.flatMap((key) => templatesOf(step[key]).map((template) => [key, template] as const));
  return [...mailsOf(step), ...ofHooks].map(([at, template]) => ({ path: `steps.${name}.${at}`, template }));
}

function untranslatedFiles(named: string[], folder: string, lang: string): string[] {
  // A file with the name of a built-in template replaces it in every language, though no step names it.
  const replacing = existsSync(folder) ? readdirSync(folder).filter((name) => builtInTemplate(name, 'en')) : [];
  return distinct([...named, ...replacing]).filter((name) => {
    const path = resolve(folder, name);
    return existsSync(path) && !languagesOf(path).some((one) => one === lang || one === primaryTag(lang));
  });
}

export function findUntranslated(
  lang: string,
  { nodes }: Workflow,
  settings: Settings,
  configDir: string,
): Untranslated {
  const { translations, title, mail } = settings;
  const has = (text: string): boolean => findTranslation(translations, lang, text) !== undefined;
  const own = [title !== 'Comptex' && title, ...nodes.flatMap((node) => textsOfStep(node, lang))];
  const onAttrs = new Set(
    nodes.flatMap(({ attrs }) => listDeclarations(attrs).flatMap(([attr]) => translatableTexts(attr))),
  );
  const ofOtherLanguages = sourcesIn(translations).filter((text) => !onAttrs.has(text));
  const templates = nodes.flatMap(templatesOfStep);
  const files = templates.map(({ template }) => template).filter((template) => !isText(template));

  return {
    texts: distinct([...own.filter(isWorded), ...ofOtherLanguages]).filter((text) => !has(text)),
    messages: missingMessages(lang, has),
    validatorTexts: nodes.flatMap((node) => validatorTextsOf(node, lang)),
    templateFiles: untranslatedFiles(files, resolve(configDir, mail?.templates ?? '.'), lang),
    inlineTemplates: distinct(templates.filter(({ template }) => isText(template)).map(({ path }) => path)),
  };
}
