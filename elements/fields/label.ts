import type { Attr } from '../model/attr.ts';
import type { Texts } from '../model/texts.ts';
import { plainText, type TextKind } from '../session/text-element.ts';

/** A field's name in plain words. A blank title hides the label, but the field must still have a name. */
export function fieldLabel(attr: Attr, name: string, spanningTitle?: string): string {
  const described = attr.uiType === 'checkbox' && plainText(attr.description ?? '');
  return attr.title?.trim() || described || [spanningTitle, attr.uiPlaceholder].filter(Boolean).join(', ') || name;
}

/** `Name: the text`. A label that is a question takes no colon. */
export function labelled(texts: Texts, label: string, text: string): string {
  return /[?!]$/.test(label) ? `${label} ${text}` : texts.message('labelled', { label, text });
}

/** How to read the attr's `description`. */
export function descriptionKind({ uiOptions }: Attr): TextKind {
  return uiOptions?.texts_are_vue_template ? 'template' : 'html';
}

/** How to read the attr's `labels`. */
export function labelsKind({ uiOptions }: Attr): TextKind {
  return uiOptions?.texts_are_html ? 'html' : 'text';
}

/** How to read the titles of the attr's choices. */
export function choiceKind(attr: Attr): TextKind {
  return attr.uiOptions?.texts_are_vue_template ? 'template' : labelsKind(attr);
}
