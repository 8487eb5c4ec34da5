import type { Attr, Attrs, StepLabels } from './attr.ts';
import { mapAttrs } from './declarations.ts';
import { findTranslation, type Texts } from './texts.ts';

export function translateAttrText(attr: Attr, text: string, texts: Texts): string {
  const bySite = texts.translate(text);
  return bySite === text ? (findTranslation(attr.translations, texts.lang, text) ?? text) : bySite;
}

/** A copy in which the strings under these keys (by default, all) are translated. */
function translateKeys<T extends object>(
  holder: T,
  translate: (text: string) => string,
  keys = Object.keys(holder),
): T {
  const copy = { ...holder } as Record<string, unknown>;
  for (const key of keys) if (typeof copy[key] === 'string') copy[key] = translate(copy[key]);
  return copy as T;
}

function mapTexts(declared: Attr, translate: (text: string) => string): Attr {
  const attr = translateKeys(declared, translate, ['title', 'description', 'uiPlaceholder']);
  attr.labels &&= translateKeys(attr.labels, translate);
  attr.uiOptions &&= translateKeys(attr.uiOptions, translate, ['readOnly__vue_template', 'date_todayButton']);
  attr.oneOf &&= attr.oneOf.map((choice) => translateKeys(choice, translate, ['title', 'header']));
  return attr;
}

export function translateAttr(declared: Attr, texts: Texts): Attr {
  return mapTexts(declared, (text) => translateAttrText(declared, text, texts));
}

/** The texts that `translateAttr` looks up. */
export function translatableTexts(attr: Attr): string[] {
  const found: string[] = [];
  mapTexts(attr, (text) => (found.push(text), text));
  return found;
}

export function translateAttrs(attrs: Attrs, texts: Texts): Attrs {
  return mapAttrs(attrs, (attr) => translateAttr(attr, texts));
}

export function translateLabels<Labels extends StepLabels>(labels: Labels | undefined, texts: Texts): Labels {
  return translateKeys(labels ?? ({} as Labels), texts.translate);
}
