// What surrounds a control: its label, error, hint and notes.
import { html, nothing, type TemplateResult } from 'lit';
import { uiTypeOf } from '../model/ui-type.ts';
import { isEmpty, valueIn } from '../model/values.ts';
import { richText } from '../session/text-element.ts';
import type * as DirectoryNotes from './directory-value.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { descriptionKind, labelsKind } from './label.ts';
import { readOnlyValue } from './read-only.ts';
import { tips } from './tips.ts';

let directoryNotes: typeof DirectoryNotes | undefined;

/** For a step that has the directory's values. */
export async function loadDirectoryNotes(): Promise<void> {
  directoryNotes = await import('./directory-value.ts');
}

/** The texts that go with the control, each under the last part of its id. */
function notesOf(field: FieldElement) {
  const { attr, session, control } = field;
  return {
    error: field.error,
    // Orca has no word for a required list or group of radio buttons.
    required:
      field.required && !field.error && /^(select|radio|autocomplete)$/.test(uiTypeOf(attr)) && isEmpty(field.input),
    count: attr.uiOptions?.show_count && !field.readOnly && attr.maxlength,
    // A checkbox's description is its label.
    hint: control?.layout !== 'bare' && attr.description,
    advice: session.attempts > 0 && attr.labels?.advice_after_submit,
    directory: directoryNotes?.directoryValue(field),
    changes: valueIn(session.setup.backend?.answer.moderation?.changes ?? {}, field.name) as string[] | undefined,
    warning: attr.labels?.warning,
    tooltip: attr.labels?.tooltip,
  };
}

export function describedBy(field: FieldElement): string | undefined {
  const notes: Record<string, unknown> = notesOf(field);
  const ids = Object.keys(notes)
    .filter((key) => notes[key])
    .map((key) => `${field.controlId}--${key}`);
  return [field.binding?.listErrorId, ...ids].join(' ').trim() || undefined;
}

function errorMessage({ error, attr, controlId, texts }: FieldElement): unknown {
  if (!error) return nothing;
  // Only the author's own message may be markup: the others can quote what was typed.
  const text =
    error.message === attr.labels?.custom_error_message ? richText(error.message, labelsKind(attr)) : error.message;
  return html`<div class="cx-error" part="error" id="${controlId}--error">
    <span class="cx-sr">${texts.message('errorPrefix')} </span>${text}
  </div>`;
}

function notes(field: FieldElement, control: Control): unknown {
  const { attr, controlId } = field;
  const { required, count, hint, advice, directory, changes } = notesOf(field);
  if (!required && !count && !hint && !advice && !directory && !changes) return nothing;
  const variables = field.binding && { value: field.input, row: field.binding.row };
  return html`
    ${required ? html`<span hidden id="${controlId}--required">${field.texts.message('requiredHint')}</span>` : nothing}
    ${count ? html`<comptex-count id="${controlId}--count" .input=${field.input} .limit=${count}></comptex-count>` : nothing}
    ${hint ? html`<div class="cx-hint" part="hint" id="${controlId}--hint">${richText(attr.description, variables ? 'template' : descriptionKind(attr), variables)}</div>` : nothing}
    ${advice ? html`<div class="cx-note" part="advice" id="${controlId}--advice">${richText(advice, labelsKind(attr))}</div>` : nothing}
    ${directory ? directoryNotes!.directoryNote(field, control, directory) : nothing}
    ${changes ? html`<div class="cx-note cx-changed" part="changed" id="${controlId}--changes">${changes.join(' · ')}</div>` : nothing}
  `;
}

export function optionalMark({ required, readOnly, binding, texts }: FieldElement): unknown {
  return required || readOnly || (binding && !binding.column)
    ? nothing
    : html`<span class="cx-optional">${` ${texts.message('optional')}`}</span>`;
}

export function frame(field: FieldElement, control: Control): TemplateResult {
  const { attr, controlId, readOnly, spanningTitle, label } = field;
  const { title, uiOptions } = attr;
  const asText =
    readOnly &&
    Boolean(!control.showsReadOnly || uiOptions?.readOnly__vue_template || uiOptions?.readOnly__avoid_disabled_input);
  const layout = asText ? 'label' : (control.layout ?? 'label');
  const isHidden = uiOptions?.title_hidden || (title === undefined ? spanningTitle : !title.trim());
  const labelClass = isHidden ? 'cx-sr' : 'cx-label';
  const error = errorMessage(field);
  const input = asText ? readOnlyValue(field) : control.render();
  const after = notes(field, control);

  // No template is shared between layouts: each one that a field uses is a cost in a long form.
  if (layout === 'bare') return html`${error}${input}${after}`;
  if (layout === 'label') {
    return html`<label class=${labelClass} part="label" for=${controlId}>${label}${optionalMark(field)}</label
      >${tips(field)}${error}${input}${after}`;
  }
  const isRadio = layout === 'radiogroup';
  const help = tips(field);
  // The legend names the group, unless it also holds buttons. With both ways, Orca says the name twice in Firefox.
  return html`<fieldset
    class="cx-group"
    id=${controlId}
    role=${isRadio ? layout : nothing}
    aria-labelledby=${help === nothing ? nothing : `${controlId}--legend`}
    aria-describedby=${describedBy(field) ?? nothing}
    aria-required=${isRadio ? field.required : nothing}
    aria-invalid=${isRadio ? field.invalid : nothing}
  >
    <legend>
      <span class=${labelClass} part="label" id="${controlId}--legend">${label}${optionalMark(field)}</span>${help}
    </legend>
    ${error}${input}${after}
  </fieldset>`;
}
