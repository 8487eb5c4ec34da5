import { html, type TemplateResult } from 'lit';
import { checkInput } from '../model/check.ts';
import type { FieldState } from '../model/field-state.ts';
import { isPassword } from '../model/ui-type.ts';
import { isEmpty, sameValue, valueIn } from '../model/values.ts';
import { display } from '../session/choice-source.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';

/** What the directory holds, when the field's value would change it. */
export function directoryValue({ session, binding, state, attr, name }: FieldElement): { value: unknown } | undefined {
  const { directoryValues, unmapped, context } = session.setup;
  if (!directoryValues || binding || attr.toUserOnly || isPassword(attr) || attr.uiType === 'homonym') return undefined;
  if (unmapped?.includes(name)) return undefined;
  const value = valueIn(directoryValues, name);
  const read = (one: unknown): unknown =>
    checkInput({ ...attr, validator: undefined }, one, undefined, { context, openedValues: {} }).value || undefined;
  return sameValue(read(value), read((state as FieldState).value)) ? undefined : { value };
}

export function directoryNote(field: FieldElement, control: Control, { value }: { value: unknown }): TemplateResult {
  const { attr, controlId, texts, session } = field;
  const shown = isEmpty(value)
    ? html`<i>${texts.message('noValue')}</i>`
    : (control.renderValue?.(value) ?? html`<b>${display(session, attr, value, field.refresh)}</b>`);
  return html`<div class="cx-note" part="directory-value" id="${controlId}--directory">
    ${texts.message('inDirectory')} ${shown}
  </div>`;
}
