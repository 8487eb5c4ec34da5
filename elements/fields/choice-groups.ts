import { html, nothing, type TemplateResult } from 'lit';
import type { Choice } from '../model/attr.ts';
import { richText } from '../session/text-element.ts';
import { groupChoices } from './choice-list.ts';
import type { Field } from './field.ts';
import { choiceKind } from './label.ts';

/** Radio buttons or checkboxes, each run of them under its `header`. */
export function choiceGroups(
  { attr, controlId }: Field,
  all: Choice[],
  isStacked: boolean,
  control: (choice: Choice) => TemplateResult,
): TemplateResult[] {
  return groupChoices(all).map(({ header, choices }, index) => {
    const id = `${controlId}-header${index}`;
    return html`${header ? html`<div class="cx-choice-header" id=${id}>${richText(header, choiceKind(attr))}</div>` : nothing}
      <div
        class=${isStacked ? nothing : 'cx-inline'}
        role=${header ? 'group' : nothing}
        aria-labelledby=${header ? id : nothing}
      >
        ${choices.map(control)}
      </div>`;
  });
}
