import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { readValue } from '../model/read.ts';
import { richText } from '../session/text-element.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { tips } from './tips.ts';
import { descriptionKind } from './label.ts';
import { wired } from './wired.ts';

export function checkbox(field: FieldElement): Control {
  function render(): TemplateResult {
    const { attr, controlId, readOnly, input, session } = field;
    const { description, title, uiOptions } = attr;
    const hasHeading = description && title?.trim() && !uiOptions?.title_hidden;
    return html`
      ${hasHeading ? html`<div class="cx-label" part="label">${title}</div>` : nothing}
      <div class="cx-choice" part="choice">
        <input
          type="checkbox"
          part="checkbox"
          aria-readonly=${readOnly || nothing}
          .checked=${live(readValue(input, attr, session.setup.context) === true)}
          @click=${(event: Event) => readOnly && event.preventDefault()}
          @change=${(event: Event) => field.set((event.target as HTMLInputElement).checked)}
          ${wired(field)}
        />
        <label for=${controlId} class=${!description && uiOptions?.title_hidden ? 'cx-sr' : nothing}
          >${description ? richText(description, descriptionKind(attr)) : field.label}</label
        >${tips(field)}
      </div>
    `;
  }
  return { layout: 'bare', showsReadOnly: true, render };
}
