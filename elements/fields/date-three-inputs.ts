import { css, html, type TemplateResult } from 'lit';
import { readDay } from '../model/dates.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { subInput, subInputStyles } from './sub-input.ts';
import { textOf } from './text.ts';
import { todayButton } from './today-button.ts';

const styles = css`
  ${subInputStyles}
  .cx-date-parts {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.5em 0.75em;
  }
  .cx-date-parts .cx-input {
    width: 3.5em;
    font-variant-numeric: tabular-nums;
  }
  .cx-date-parts .cx-box-year .cx-input {
    width: 5em;
  }
`;

const UNITS = ['day', 'month', 'year'] as const;
type Unit = (typeof UNITS)[number];
type Boxes = Record<Unit, string>;

/** An input method may give full-width digits. */
const digitsOf = (text: string): string => text.normalize('NFKC').trim();

function dayOf({ day, month, year }: Boxes): string | undefined {
  const twoDigits = (text: string): string => digitsOf(text).padStart(2, '0');
  return readDay(`${digitsOf(year)}-${twoDigits(month)}-${twoDigits(day)}`);
}

function faultyUnits(boxes: Boxes): Unit[] {
  const isRight = {
    day: dayOf({ day: boxes.day, month: '1', year: '2000' }),
    month: dayOf({ day: '1', month: boxes.month, year: '2000' }),
    year: dayOf({ day: '1', month: '1', year: boxes.year }),
  };
  const faulty = UNITS.filter((unit) => !isRight[unit]);
  return faulty.length || dayOf(boxes) ? faulty : ['day'];
}

/** A real day, or else `day/month/year` as typed: the model refuses that, and a draft keeps it. */
function inputOf(boxes: Boxes): string {
  const typed = UNITS.map((unit) => boxes[unit].replaceAll('/', ' '));
  return dayOf(boxes) ?? (typed.join('').trim() && typed.join('/'));
}

function boxesOf(input: unknown): Boxes {
  const text = readDay(input) ?? textOf(input);
  const [day = '', month = '', year = ''] = /^\d{4}-\d\d-\d\d$/.test(text)
    ? text.split('-').reverse()
    : text.split('/');
  return { day, month, year };
}

/** A whole date that was pasted or typed into one box. */
function wholeDate(text: string): Boxes | undefined {
  const dayFirst = /^\d\d?([/.\s-])\d\d?\1\d{4}$/.exec(text.trim());
  return dayFirst ? boxesOf(dayFirst[0].replaceAll(dayFirst[1]!, '/')) : readDay(text) ? boxesOf(text) : undefined;
}

/** Browsers know the parts of one date only: the birthday. */
function autofillToken(tokens: string | undefined, unit: Unit): string | undefined {
  return tokens && /(^|\s)bday$/.test(tokens) ? `${tokens}-${unit}` : tokens === 'off' ? tokens : undefined;
}

export function dateThreeInputs(field: FieldElement): Control {
  /** What the boxes hold, such as `4` where the input has `04`. */
  let held: { boxes: Boxes; input: unknown } | undefined;
  const current = (): Boxes => (held && held.input === field.input ? held.boxes : boxesOf(field.input));

  function give(boxes: Boxes): void {
    const input = inputOf(boxes);
    const { message } = field.texts;
    const faults = faultyUnits(boxes).map((unit) => message(`dateParts.${unit}Fault`));
    held = { boxes, input };
    const hasBetterWords = faults.length < UNITS.length && !field.attr.labels?.custom_error_message;
    field.set(input, hasBetterWords ? faults.join(' ') : undefined);
  }

  function render(): TemplateResult {
    const { message } = field.texts;
    const boxes = current();
    const faulty = faultyUnits(boxes);
    const box = (unit: Unit): TemplateResult =>
      subInput(field, {
        suffix: unit,
        label: message(`dateParts.${unit}`),
        text: boxes[unit],
        numeric: true,
        autocomplete: autofillToken(field.attr.uiOptions?.autofill_detail_tokens, unit),
        atFault: !faulty.length || faulty.includes(unit),
        typed: (text) => give(wholeDate(text) ?? { ...current(), [unit]: text }),
      });
    return html`<div class="cx-date-parts">
      ${UNITS.map(box)} ${todayButton(field, () => give(boxesOf(field.session.setup.context.today)))}
    </div>`;
  }

  return { layout: 'group', styles, render };
}
