import { css, html, type TemplateResult } from 'lit';
import { formatLocale } from '../model/calendar.ts';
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

/**
 * In the order of the form's language. A browser draws its own date inputs in the order of its region, so that region
 * counts when the language names none: `en` is month first in an American browser.
 */
function unitsIn(lang: string): Unit[] {
  const own = new Intl.DateTimeFormat();
  const format = own.resolvedOptions().locale.startsWith(`${lang}-`)
    ? own
    : new Intl.DateTimeFormat(formatLocale(lang));
  return format.formatToParts().flatMap(({ type }) => UNITS.filter((unit) => unit === type));
}

/** An input method may give full-width digits, and Windows puts direction marks in the dates that it shows. */
const digitsOf = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .trim();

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

/** A whole date that was pasted or typed into one box: in the order of the boxes, or as `1981-04-01`. */
function wholeDate(text: string, units: Unit[]): Boxes | undefined {
  const parts = /^(\d+)[/.\s-]+(\d\d?)[/.\s-]+(\d{2,4})$/.exec(digitsOf(text))?.slice(1) ?? [];
  const boxes = Object.fromEntries(units.map((unit, at) => [unit, parts[at]])) as Partial<Boxes>;
  return boxes.year?.length === 4 ? (boxes as Boxes) : readDay(text) ? boxesOf(text) : undefined;
}

/** Browsers know the parts of one date only: the birthday. */
function autofillToken(tokens: string | undefined, unit: Unit): string | undefined {
  return tokens && /(^|\s)bday$/.test(tokens) ? `${tokens}-${unit}` : tokens === 'off' ? tokens : undefined;
}

export default function dateThreeInputs(field: FieldElement): Control {
  /** What the boxes hold, such as `4` where the input has `04`. */
  let held: { boxes: Boxes; input: unknown } | undefined;
  let order: { lang: string; units: Unit[] } | undefined;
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
    const { message, lang } = field.texts;
    if (order?.lang !== lang) order = { lang, units: unitsIn(lang) };
    const { units } = order;
    const boxes = current();
    const faulty = faultyUnits(boxes);
    const box = (unit: Unit): TemplateResult =>
      subInput(field, {
        suffix: unit,
        label: message(`dateParts.${unit}`),
        text: boxes[unit],
        numeric: true,
        isFirst: unit === units[0],
        autocomplete: autofillToken(field.attr.uiOptions?.autofill_detail_tokens, unit),
        atFault: !faulty.length || faulty.includes(unit),
        typed: (text) => give(wholeDate(text, units) ?? { ...current(), [unit]: text }),
      });
    return html`<div class="cx-date-parts">
      ${units.map(box)} ${todayButton(field, () => give(boxesOf(field.session.setup.context.today)))}
    </div>`;
  }

  return { layout: 'group', styles, render };
}
