import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { display } from '../session/choice-source.ts';
import { plainText, richText } from '../session/text-element.ts';
import type { FieldElement } from './field-element.ts';
import { choiceKind } from './label.ts';
import { wired } from './wired.ts';

/** What fits on one line of a phone. */
const LINE_LENGTH = 30;

/** Goes just before a textarea, and takes its place in print, where the textarea would cut its text. */
export const onPaper = (text: string): TemplateResult => html`<div class="cx-paper" data-text=${text}></div>`;

/** A value that cannot be edited. It is never `disabled`, which would take it out of the keyboard's reach. */
export function readOnlyValue(field: FieldElement): TemplateResult {
  const { attr, input, session } = field;
  const { readOnly__vue_template: template, readOnly__avoid_disabled_input: asText } = attr.uiOptions ?? {};
  const shown = display(session, attr, input, field.refresh);
  const text = attr.oneOf && choiceKind(attr) !== 'text' ? plainText(shown) : shown;
  if (template || asText) {
    const content = template
      ? richText(template, 'template', { value: input, row: field.binding?.row })
      : html`<span class="cx-lines">${text}</span>`;
    return html`<output
      class="cx-output instead_of_disabled_input"
      part="value"
      tabindex="0"
      aria-live="off"
      aria-label=${field.label}
      ${wired(field)}
      >${content}</output
    >`;
  }
  const lines = text.split('\n');
  if (lines.length === 1 && text.length <= LINE_LENGTH)
    return html`<input class="cx-input" part="input" readonly .value=${live(text)} ${wired(field)} />`;
  const rows = Math.min(
    12,
    lines.reduce((count, line) => count + (Math.ceil(line.length / LINE_LENGTH) || 1), 0),
  );
  return html`${onPaper(text)}<textarea
      class="cx-input"
      part="input"
      readonly
      rows=${rows}
      .value=${live(text)}
      ${wired(field)}
    ></textarea>`;
}
