import { css, html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { FieldElement } from './field-element.ts';
import { describedBy } from './frame.ts';
import { typedText } from './text.ts';

/** One of the boxes that make up a date or an address. */
export interface SubInput {
  /** The suffix of its id and of its name. It is also its CSS part. */
  suffix: string;
  label: string;
  text: string;
  autocomplete?: string;
  numeric?: boolean;
  optional?: boolean;
  /** The field's error, when it shows, is about this box. */
  atFault: boolean;
  /** The first box carries the field's hint, since Orca does not read the description of a group. */
  isFirst?: boolean;
  typed(text: string): void;
}

export const subInputStyles = css`
  .cx-sublabel {
    display: block;
    float: none;
    width: auto;
    margin: 0 0 0.2em;
    font-size: 0.9375em;
    font-weight: 400;
  }
`;

export function subLabel({ controlId }: FieldElement, suffix: string, label: string): TemplateResult {
  return html`<label class="cx-sublabel" part="sublabel" for="${controlId}-${suffix}">${label}</label>`;
}

/** Not `wired`, which would mark every box as required and invalid, and send the summary's link to the first. */
export function subInput(field: FieldElement, box: SubInput): TemplateResult {
  const { suffix } = box;
  const invalid = field.invalid && box.atFault;
  return html`<div class="cx-box-${suffix}">
    ${subLabel(field, suffix, box.label)}
    <input
      type="text"
      class="cx-input"
      part="input ${suffix}"
      id="${field.controlId}-${suffix}"
      name="${field.name}-${suffix}"
      inputmode=${box.numeric ? 'numeric' : nothing}
      autocomplete=${box.autocomplete ?? nothing}
      spellcheck="false"
      aria-required=${(field.required && !box.optional) || nothing}
      aria-invalid=${invalid}
      aria-describedby=${((field.invalid ? invalid : box.isFirst) && describedBy(field)) || nothing}
      .value=${live(box.text)}
      @input=${(event: Event) => box.typed(typedText(event))}
    />
  </div>`;
}
