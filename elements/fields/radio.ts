import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Choice } from '../model/attr.ts';
import { choiceTitle, findChoice } from '../model/values.ts';
import { richText } from '../session/text-element.ts';
import { choiceGroups } from './choice-groups.ts';
import { choiceList } from './choice-list.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { describedBy } from './frame.ts';
import { choiceKind } from './label.ts';

const LONG_TITLE = 40;

export function radio(field: FieldElement): Control {
  const list = choiceList(field);
  let wasAnswered = false;
  let wasEdited = false;

  function render(): TemplateResult {
    const { attr, input, controlId, texts } = field;
    const offered = list.all();
    wasAnswered ||= Boolean(findChoice(offered, input));
    // A radio button cannot be unticked, so an optional answer needs a way back.
    const canUndo = wasAnswered && !field.required && !findChoice(offered, '');
    const choices = canUndo ? [...offered, { const: '', title: texts.message('noChoice') }] : offered;
    const chosen = findChoice(choices, input);
    const kind = choiceKind(attr);
    const isStacked = attr.uiOptions?.long_lines ?? choices.some((choice) => choiceTitle(choice).length > LONG_TITLE);
    // Orca does not read a group's description. Once it has been heard, each arrow key need not repeat it.
    const description = field.invalid || !wasEdited ? describedBy(field) : undefined;

    function button(choice: Choice): TemplateResult {
      const id = `${controlId}-${choices.indexOf(choice)}`;
      return html`<div class="cx-choice" part="choice">
        <input
          type="radio"
          part="radio"
          id=${id}
          name=${field.name}
          value=${choice.const}
          aria-invalid=${field.invalid}
          aria-describedby=${description ?? nothing}
          .checked=${live(choice === chosen)}
          @change=${() => ((wasEdited = true), field.set(choice.const))}
        /><label for=${id}>${richText(choiceTitle(choice), choice.title ? kind : 'text')}</label>
      </div>`;
    }

    return html`${choiceGroups(field, choices, isStacked, button)}${list.failure()}`;
  }
  return { layout: 'radiogroup', render };
}
