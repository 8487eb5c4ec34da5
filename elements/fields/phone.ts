import { css, html, type TemplateResult } from 'lit';
import { checkShape } from '../model/check.ts';
import { countryName } from '../model/country.ts';
import { phoneOf } from '../model/read-phone.ts';
import { pressEnded } from '../session/press.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { textInput, textOf } from './text.ts';
import { alsoDescribedBy } from './wired.ts';

const styles = css`
  .cx-phone-reading:empty {
    display: none;
  }
`;

/** A box for a phone number, which says how it has read it: `079 123 45 67` is a mobile in France and in Switzerland. */
export default function phone(field: FieldElement): Control {
  /** A number that is still being typed is not yet unusual. */
  let isTyping = false;

  function reading(): string {
    const { attr, input, texts, state, session } = field;
    const { context, opened } = session.setup;
    const { value, problems } = checkShape(attr, input, state.opened, { context, openedValues: opened });
    const number = !problems.length && phoneOf(textOf(value), attr, context);
    if (!number || (isTyping && !number.isKnown)) return '';
    const whole = number.international + number.extension;
    // A stored number that says it all needs no comment.
    if (number.isKnown && input === state.opened && input === whole) return '';
    // The isolate keeps the groups of digits in order in a text that runs from right to left.
    const names = [`\u2066${whole}\u2069`, number.country && countryName(number.country, texts.lang)];
    const mayBeAbroad = phoneOf(textOf(input), attr, context)?.isNational;
    const advice = number.isKnown ? mayBeAbroad && 'phone.otherCountry' : 'phone.unusual';
    const readAs = texts.message('phone.readAs', { number: names.filter(Boolean).join(', ') });
    return advice ? `${readAs} ${texts.message(advice)}` : readAs;
  }

  async function left(): Promise<void> {
    if (!isTyping) return;
    // A new line would move the button that is being pressed.
    await pressEnded();
    isTyping = false;
    const text = reading();
    if (text) field.session.host.announce(field.texts.message('labelled', { label: field.label, text }));
    field.refresh();
  }

  function render(): TemplateResult {
    const id = `${field.controlId}--reading`;
    const text = reading();
    // Orca speaks a description that changes under the focus, and would then say it again on leaving.
    const isDescribed = Boolean(text) && !isTyping;
    return html`<div @input=${() => (isTyping = true)} @focusout=${left}>
      ${textInput(field, { type: 'tel', short: true }, alsoDescribedBy(isDescribed && id))}
      <div class="cx-hint cx-phone-reading" part="reading" id=${id}>${text}</div>
    </div>`;
  }

  return { styles, render };
}
