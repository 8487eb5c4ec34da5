import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Attr } from '../model/attr.ts';
import type { InputTraits } from '../model/built-in-types.ts';
import { numberText } from '../model/read-number.ts';
import { declarationOf, uiTypeOf } from '../model/ui-type.ts';
import type { Control, Field } from './field.ts';
import { wired } from './wired.ts';

function traitsOf(attr: Attr): InputTraits {
  const uiType = uiTypeOf(attr);
  // A phone's numeric keyboard may have no minus sign.
  const isSigned = (uiType === 'integer' || uiType === 'number') && Number(attr.min) < 0;
  return { ...declarationOf(attr).input, ...(isSigned && { inputmode: undefined }) };
}

/** A box's width hints at the length of its value. */
function widthClass({ uiType, maxlength, max }: Attr, short?: boolean): string {
  const isTiny = uiType === 'frenchPostalCode' || maxlength! < 9 || (uiType === 'integer' && (max as number) < 1e6);
  return isTiny ? ' cx-tiny' : short || maxlength! < 19 ? ' cx-short' : '';
}

export const textOf = (input: unknown): string => (input == null ? '' : String(input));

export const typedText = (event: Event): string => (event.target as HTMLInputElement).value;

/** `more` is a directive for the input. */
export function textInput(
  field: Field,
  { type = 'text', inputmode, autocomplete, short }: InputTraits,
  more?: unknown,
): TemplateResult {
  const { attr, input } = field;
  const { uiPlaceholder, uiOptions } = attr;
  // To a German reader, a stored 1.125 would say a thousand and more.
  const shown =
    typeof input === 'number' && attr.uiType === 'number' ? numberText(input, field.texts.lang) : textOf(input);
  inputmode = uiOptions?.inputmode ?? inputmode;
  const isProse = type === 'text' && (inputmode ?? type) === 'text' && !autocomplete;
  return html`<input
    class="cx-input${widthClass(attr, short)}"
    part="input"
    type=${type}
    inputmode=${inputmode ?? nothing}
    autocomplete=${uiOptions?.autofill_detail_tokens ?? autocomplete ?? nothing}
    spellcheck=${isProse ? nothing : 'false'}
    autocapitalize=${isProse ? nothing : 'none'}
    placeholder=${uiPlaceholder ?? nothing}
    .value=${live(shown)}
    @input=${(event: Event) => field.set(typedText(event))}
    ${wired(field)}
    ${more}
  />`;
}

export const text = (field: Field): Control => ({ render: () => textInput(field, traitsOf(field.attr)) });
