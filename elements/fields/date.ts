import { html, noChange, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { resolveDay } from '../model/calendar.ts';
import { readDay } from '../model/dates.ts';
import { plainText } from '../session/text-element.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { todayButton } from './today-button.ts';
import { wired } from './wired.ts';

/** Stands for a date that is half typed: the browser does not give its text. */
export const HALF_TYPED = '?';

/** A new box, as after a reload, cannot be given half a date. It is blank, and so must the input be. */
export function dropHalfTyped(field: FieldElement): void {
  if (field.input === HALF_TYPED) queueMicrotask(() => field.input === HALF_TYPED && field.set(''));
}

const isFirefox = CSS.supports('-moz-orient', 'block');

/**
 * In Firefox, Orca reads a date's month, day and year without the label, the hint or the error of their box. It does
 * read the name of a group around them. Other browsers repeat the label for each part, and need no more of it.
 */
export function dateRow(field: FieldElement, ...content: unknown[]): TemplateResult {
  if (!isFirefox) return html`<div class="cx-row">${content}</div>`;
  const { label, error, required, attr, texts } = field;
  const state = error?.message ?? texts.message(required ? 'requiredHint' : 'optional');
  const name = plainText(`${label}, ${state} ${attr.description ?? ''}`);
  return html`<div class="cx-row" role="group" aria-label=${name}>${content}</div>`;
}

export function date(field: FieldElement): Control {
  let typed: unknown;

  /** Also on a key and on leaving, since no `input` event comes until the date is whole. */
  function read(event: Event): void {
    const { value, validity } = event.target as HTMLInputElement;
    const input = validity.badInput ? HALF_TYPED : value;
    if (event.type === 'input' || input !== (readDay(field.input) ?? field.input ?? '')) field.set((typed = input));
  }

  function render(): TemplateResult {
    const { attr, input } = field;
    const { context } = field.session.setup;
    const [min, max] = [attr.minDate, attr.maxDate].map((bound) => bound && resolveDay(bound, context));
    if (input !== typed) dropHalfTyped(field);
    // Writing back what is being typed would clear it, as in the year 0001 on the way to 1981.
    const value = input && input === typed ? noChange : live(readDay(input) ?? '');
    const box = html`<input
      type="date"
      class="cx-input cx-short"
      part="input"
      ?data-blank=${!input}
      min=${min ?? nothing}
      max=${max ?? '9999-12-31'}
      autocomplete=${attr.uiOptions?.autofill_detail_tokens ?? nothing}
      .value=${value}
      @input=${read}
      @keyup=${read}
      @blur=${read}
      ${wired(field)}
    />`;
    const setToday = (): void => ((typed = undefined), field.set(context.today));
    return dateRow(field, box, attr.uiOptions?.date_todayButton ? todayButton(field, setToday) : nothing);
  }
  return { render, release: () => (typed = undefined) };
}
