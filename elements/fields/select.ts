import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Choice } from '../model/attr.ts';
import { choiceTitle, findChoice } from '../model/values.ts';
import { plainText, richText } from '../session/text-element.ts';
import { choiceList, groupChoices } from './choice-list.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { choiceKind } from './label.ts';
import { typedText } from './text.ts';
import { wired } from './wired.ts';

export function select(field: FieldElement): Control {
  const list = choiceList(field);

  function render(): TemplateResult {
    const { attr, input, texts } = field;
    const choices = list.all();
    const chosen = findChoice(choices, input);
    const kind = choiceKind(attr);
    // An option shows only the text of what is inside it.
    function option(choice: Choice): TemplateResult {
      const title = richText(choiceTitle(choice), choice.title ? kind : 'text');
      return html`<option value=${choice.const} .selected=${live(choice === chosen)}>${title}</option>`;
    }
    const blank = html`<option value="" .selected=${live(!chosen)}>
      ${attr.uiPlaceholder ?? texts.message(chosen && !field.required ? 'noChoice' : 'choose')}
    </option>`;
    return html`<select
        class="cx-input"
        part="input"
        autocomplete=${attr.uiOptions?.autofill_detail_tokens ?? nothing}
        @change=${(event: Event) => field.set(findChoice(choices, typedText(event))?.const)}
        ${wired(field)}
      >
        ${findChoice(choices, '') ? nothing : blank}
        ${groupChoices(choices).map(({ header, choices }) =>
          header
            ? html`<optgroup label=${kind === 'text' ? header : plainText(header)}>${choices.map(option)}</optgroup>`
            : choices.map(option),
        )}</select
      >${list.failure()}`;
  }
  return { render };
}
