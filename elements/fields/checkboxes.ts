import { css, html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Choice } from '../model/attr.ts';
import { asList } from '../model/check.ts';
import { isList, itemAttrOf } from '../model/ui-type.ts';
import { choiceTitle, findChoice, isEmpty, isScalar, sameValue } from '../model/values.ts';
import { richText } from '../session/text-element.ts';
import { choiceGroups } from './choice-groups.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { describedBy } from './frame.ts';
import { choiceKind } from './label.ts';
import { searchedChoices } from './searched-choices.ts';
import { text } from './text.ts';

// The hint says how many to tick, so it comes before the boxes.
const styles = css`
  .cx-group:has(> .cx-boxes) {
    display: flex;
    flex-direction: column;
  }
  .cx-group:has(> .cx-boxes) > .cx-hint {
    order: -1;
    margin: -0.2em 0 0.3em;
  }
`;

export default function checkboxes(field: FieldElement): Control {
  // Without choices, this is a name that the page has yet to register.
  if (!isList(field.attr)) return text(field);
  const searched = searchedChoices(field);
  /** Values that are none of the choices. They keep their box, so that the person sees what would be sent. */
  const strays: Choice[] = [];

  function choicesOf(ticked: unknown[]): Choice[] {
    const { attr } = field;
    const offered = (attr.oneOf_async ? searched.all() : (itemAttrOf(attr).oneOf ?? [])).filter(
      (one) => !isEmpty(one.const),
    );
    for (const value of ticked)
      if (isScalar(value) && !findChoice(offered, value) && !findChoice(strays, value)) strays.push({ const: value });
    return [...strays.filter((stray) => !findChoice(offered, stray.const)), ...offered];
  }

  function render(): TemplateResult {
    const { attr, controlId, invalid, required } = field;
    const ticked = asList(field.input);
    const choices = choicesOf(ticked);
    const kind = choiceKind(attr);

    function box(choice: Choice): TemplateResult {
      const index = choices.indexOf(choice);
      const others = (): unknown[] => asList(field.input).filter((one) => !sameValue(choice.const, one));
      const toggle = (event: Event): void =>
        field.set((event.target as HTMLInputElement).checked ? [...others(), choice.const] : others());
      return html`<div class="cx-choice" part="choice">
        <input
          type="checkbox"
          part="checkbox"
          id="${controlId}-${index}"
          name=${field.name}
          value=${choice.const}
          aria-required=${required && !ticked.length && !index ? 'true' : nothing}
          aria-invalid=${invalid}
          aria-describedby=${(!index && describedBy(field)) || nothing}
          .checked=${live(ticked.some((one) => sameValue(choice.const, one)))}
          @change=${toggle}
        /><label for="${controlId}-${index}">${richText(choiceTitle(choice), choice.title ? kind : 'text')}</label>
      </div>`;
    }

    return html`<div class="cx-boxes">${choiceGroups(field, choices, attr.uiOptions?.long_lines !== false, box)}</div>
      ${searched.failure()}`;
  }
  return { layout: 'group', styles, render };
}
