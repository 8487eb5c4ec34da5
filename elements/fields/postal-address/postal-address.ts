import { css, html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { countryName, countryOf } from '../../model/country.ts';
import type { FieldElement } from '../field-element.ts';
import type { Control } from '../field.ts';
import { describedBy } from '../frame.ts';
import { onPaper } from '../read-only.ts';
import { subInput, subInputStyles, subLabel } from '../sub-input.ts';
import { textOf, typedText } from '../text.ts';
import { addressText, faultyParts, FRANCE, isInFrance, moveTo, parseAddress } from './address.ts';
import type { Address, AddressPart } from './address.ts';
import { countriesIn, type Countries } from './countries.ts';

const styles = css`
  ${subInputStyles}
  .cx-address {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.6em 0.75em;
  }
  .cx-address > * {
    flex: 1 1 100%;
    min-width: 0;
  }
  .cx-address > .cx-box-postcode {
    flex: 0 0 6.5em;
  }
  .cx-address > .cx-box-town {
    flex: 1 1 9em;
  }
  .cx-address > :last-child {
    flex: 1 1 12em;
  }
  .cx-address select.cx-input {
    max-width: 20em;
  }
`;

/** Keeps the attr's section and its `shipping` or `billing`, so that two addresses are filled apart. */
function autofillToken({ attr }: FieldElement, token: string): string {
  const given = attr.uiOptions?.autofill_detail_tokens?.split(/\s+/) ?? [];
  if (given.includes('off')) return 'off';
  return [...given.filter((word) => /^(section-.+|shipping|billing)$/.test(word)), token].join(' ');
}

export default function postalAddress(field: FieldElement): Control {
  /** What the boxes hold. The input alone would lose the country of a blank address. */
  let held: { address: Address; input: unknown } | undefined;
  let countries: Countries | undefined;
  const say = (key: string, rank = 0): string => field.texts.message(`address.${key}`, { rank });
  // The model knows France by that one name, whatever the form's language.
  const nameOf = (code: string): string => (code === 'FR' ? FRANCE : countryName(code, field.texts.lang));
  const current = (): Address =>
    held && held.input === field.input
      ? held.address
      : parseAddress(textOf(field.input), nameOf(countryOf(field.attr, field.session.setup.context)));

  function give(address: Address): void {
    const input = addressText(address);
    const faults = input ? faultyParts(address).map((part) => say(`${part}Fault`)) : [];
    held = { address, input };
    field.set(input, faults.length ? (field.attr.labels?.custom_error_message ?? faults.join(' ')) : undefined);
  }

  function isAtFault(part: AddressPart): boolean {
    const faulty = faultyParts(current());
    return faulty.length ? faulty.includes(part) : part === 'street';
  }

  function frenchBoxes({ lines, postcode, town }: Address): unknown {
    const shown = Array.from({ length: Math.max(2, lines.length) }, (_, index) => lines[index] ?? '');
    const line = (text: string, index: number): TemplateResult =>
      subInput(field, {
        suffix: `line${index + 1}`,
        label: say(index ? 'line' : 'line1', index + 1),
        text,
        autocomplete: index < 3 ? autofillToken(field, `address-line${index + 1}`) : 'off',
        optional: index > 0,
        isFirst: !index,
        atFault: !index && isAtFault('street'),
        // From `current`, since autofill may fill several boxes between two renders.
        typed: (typed) =>
          give({ ...current(), lines: shown.map((_, at) => (at === index ? typed : (current().lines[at] ?? ''))) }),
      });
    const box = (part: 'postcode' | 'town', text: string, token: string): TemplateResult =>
      subInput(field, {
        suffix: part,
        label: say(part),
        text,
        numeric: part === 'postcode',
        autocomplete: autofillToken(field, token),
        atFault: isAtFault(part),
        typed: (typed) => give({ ...current(), [part]: typed }),
      });
    return [shown.map(line), box('postcode', postcode, 'postal-code'), box('town', town, 'address-level2')];
  }

  function freeLines({ lines }: Address): TemplateResult {
    const invalid = field.invalid && isAtFault('street');
    return html`<div>
      ${subLabel(field, 'lines', say('lines'))} ${onPaper(lines.join('\n'))}
      <textarea
        class="cx-input"
        part="input lines"
        id="${field.controlId}-lines"
        name="${field.name}-lines"
        rows="4"
        spellcheck="false"
        autocomplete=${autofillToken(field, 'street-address')}
        aria-required=${field.required || nothing}
        aria-invalid=${invalid}
        aria-describedby=${((invalid || !field.invalid) && describedBy(field)) || nothing}
        .value=${live(lines.join('\n'))}
        @input=${(event: Event) => give({ ...current(), lines: typedText(event).split('\n') })}
      ></textarea>
    </div>`;
  }

  function countrySelect({ country }: Address): TemplateResult {
    if (countries?.lang !== field.texts.lang) countries = countriesIn(field.texts.lang);
    const { all, codeOf } = countries;
    const chosen = codeOf(country) ?? '';
    const invalid = field.invalid && isAtFault('country');
    function choose(event: Event): void {
      const code = typedText(event);
      give(moveTo(current(), code ? nameOf(code) : country));
    }
    const options = (): unknown => [
      chosen
        ? nothing
        : html`<option value="" .selected=${live(true)}>${country || field.texts.message('choose')}</option>`,
      all.map(({ code, name }) => html`<option value=${code} .selected=${live(code === chosen)}>${name}</option>`),
    ];
    return html`<div>
      ${subLabel(field, 'country', say('country'))}
      <select
        class="cx-input"
        part="input country"
        id="${field.controlId}-country"
        name="${field.name}-country"
        autocomplete=${autofillToken(field, 'country')}
        aria-invalid=${invalid}
        aria-describedby=${(invalid && describedBy(field)) || nothing}
        @change=${choose}
      >
        ${guard([all, country], options)}
      </select>
    </div>`;
  }

  function render(): TemplateResult {
    const address = current();
    return html`<div class="cx-address">
      ${isInFrance(address) ? frenchBoxes(address) : freeLines(address)} ${countrySelect(address)}
    </div>`;
  }

  return { layout: 'group', styles, render };
}
