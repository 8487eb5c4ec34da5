import { css, html, noChange, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { readInstant, resolveDay } from '../model/calendar.ts';
import { startOfDay } from '../model/start-of-day.ts';
import { dateRow, dropHalfTyped, HALF_TYPED } from './date.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { wired } from './wired.ts';

const styles = css`
  .cx-row > .cx-input.cx-datetime {
    flex-basis: 15em;
    max-width: 17em;
  }
`;

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

/** `YYYY-MM-DDTHH:mm` on the browser's clock. */
export function localText(instant: string | number): string {
  const date = new Date(instant);
  const clock = [date.getMonth() + 1, date.getDate(), date.getHours(), date.getMinutes()];
  const [month, day, hour, minute] = clock.map((count) => String(count).padStart(2, '0'));
  return `${date.getFullYear()}-${month}-${day}T${hour}:${minute}`;
}

/** The bounds are days of the site's zone, and the picker is in the browser's. */
function pickerBounds({ attr, session }: FieldElement): { min?: string; max: string } {
  const { context } = session.setup;
  const [first, last] = [attr.minDate, attr.maxDate].map((bound) => bound && resolveDay(bound, context));
  return {
    min: first && localText(startOfDay(Date.parse(first), context.timeZone)),
    // Without a maximum, Chromium takes years of six digits.
    max:
      last && last < '9999'
        ? localText(startOfDay(Date.parse(last) + DAY, context.timeZone) - MINUTE)
        : '9999-12-31T23:59',
  };
}

export default function datetime(field: FieldElement): Control {
  /** What the box held when it last gave an input. */
  let typed: { text: string; input: string } | undefined;
  const isTyped = (): boolean => Boolean(typed?.input) && typed!.input === field.input;

  function shownText(): string {
    const instant = readInstant(field.input);
    return isTyped() ? typed!.text : instant ? localText(instant) : '';
  }

  /** Also on a key and on leaving, since no `input` event comes until the date and the time are whole. */
  function read(event: Event): void {
    const { value, validity } = event.target as HTMLInputElement;
    const text = validity.badInput ? HALF_TYPED : value;
    const isUnreadable = field.input && !isTyped() && !readInstant(field.input);
    // A stored instant keeps its seconds until the person changes it.
    if (event.type !== 'input' && text === shownText() && !isUnreadable) return;
    const instant = readInstant(new Date(value));
    const isSkipped = instant && localText(instant) !== value.slice(0, 16);
    typed = { text, input: instant ?? text };
    field.set(typed.input, isSkipped ? field.texts.message('datetime.skipped') : undefined);
  }

  function nowButton(): unknown {
    const setting = field.attr.uiOptions?.date_todayButton;
    if (!setting) return nothing;
    function press(): void {
      typed = undefined;
      field.set(new Date(Math.floor(Date.now() / MINUTE) * MINUTE).toJSON());
    }
    return html`<button type="button" class="cx-button" part="button" @click=${press}>
      ${setting === true ? field.texts.message('datetime.now') : setting}
    </button>`;
  }

  function render(): TemplateResult {
    const { min, max } = pickerBounds(field);
    if (!isTyped()) dropHalfTyped(field);
    // Writing back what is being typed would clear it.
    const box = html`<input
      type="datetime-local"
      class="cx-input cx-datetime"
      part="input"
      ?data-blank=${!field.input}
      min=${min ?? nothing}
      max=${max}
      autocomplete=${field.attr.uiOptions?.autofill_detail_tokens ?? nothing}
      .value=${isTyped() ? noChange : live(shownText())}
      @input=${read}
      @keyup=${read}
      @blur=${read}
      ${wired(field)}
    />`;
    return dateRow(field, box, nowButton());
  }

  return { styles, render, release: () => (typed = undefined) };
}
