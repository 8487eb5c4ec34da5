import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { onElement } from '../../session/on-element.ts';
import type { Attr } from '../../model/attr.ts';
import { checkInput } from '../../model/check.ts';
import type { FieldElement } from '../field-element.ts';
import type { Control } from '../field.ts';
import { textOf } from '../text.ts';
import { alsoDescribedBy, wired } from '../wired.ts';
import { StrengthMeter } from './meter.ts';
import { passwordStyles } from './styles.ts';

/** For the generators of password managers. A `maxlength` attribute would cut a pasted password without a word. */
function passwordRules({ minlength, maxlength }: Attr): string {
  return [minlength && `minlength: ${minlength};`, maxlength && `maxlength: ${maxlength};`].filter(Boolean).join(' ');
}

/** A broken rule is reported before a mismatch: the password has to change anyway. */
function brokenRule({ attr, session }: FieldElement, password: string): string | undefined {
  const { context, opened } = session.setup;
  const { problems } = checkInput(attr, password, undefined, { context, openedValues: opened });
  return problems.find(({ code }) => code !== 'required')?.message;
}

export default function newPassword(field: FieldElement): Control {
  const say = (key: string): string => field.texts.message(key);
  const meter = new StrengthMeter(field);
  const isUnconfirmed = (): boolean => field.problems.some(({ code }) => code === 'input');
  let typed = { password: '', confirmation: '' };
  /** Hidden again at the next submit: password managers offer to save only what is in a password input. */
  let shownAtAttempt: number | undefined;

  /** Reads both inputs, since a password manager may fill the two before it fires an event. */
  function onEdit(): void {
    const [password = '', confirmation = ''] = [...field.querySelectorAll<HTMLInputElement>('.cx-input')].map(
      ({ value }) => value,
    );
    if (password === typed.password && confirmation === typed.confirmation) return;
    typed = { password, confirmation };
    const mismatch = say(confirmation ? 'passwordMismatch' : 'passwordUnconfirmed');
    field.set(password, password === confirmation ? undefined : (brokenRule(field, password) ?? mismatch));
  }

  /** A password that comes from the page, or from an earlier step, is not asked for again. */
  function followInput(): void {
    const input = textOf(field.input);
    if (input !== typed.password) typed = { password: input, confirmation: isUnconfirmed() ? '' : input };
  }

  function toggle({ target }: Event): void {
    shownAtAttempt = (target as HTMLInputElement).checked ? field.session.attempts : undefined;
    field.refresh();
  }

  function render(): TemplateResult {
    followInput();
    const { attr, controlId, session, invalid } = field;
    const isShown = shownAtAttempt === session.attempts;
    const strengthId = !attr.pattern && `${controlId}--strength`;
    const isMismatch = invalid && isUnconfirmed() && typed.password !== '' && !brokenRule(field, typed.password);
    const entry = (value: string, suffix?: string): TemplateResult => {
      // Only the input to fix is marked, and the summary's link goes to it.
      const isAtFault = invalid && Boolean(suffix) === isMismatch;
      return html`<input
        class="cx-input"
        part="input"
        type=${isShown ? 'text' : 'password'}
        autocomplete=${attr.uiOptions?.autofill_detail_tokens ?? 'new-password'}
        passwordrules=${passwordRules(attr) || nothing}
        spellcheck="false"
        autocapitalize="none"
        autocorrect="off"
        placeholder=${(!suffix && attr.uiPlaceholder) || nothing}
        .value=${live(value)}
        @input=${onEdit}
        @change=${onEdit}
        ${wired(field, suffix)}
        ${alsoDescribedBy(!suffix && strengthId)}
        ${onElement((input) => input.setAttribute('aria-invalid', String(isAtFault)))}
      />`;
    };
    return html`${entry(typed.password)} ${strengthId ? meter.render(typed.password, strengthId) : nothing}
      <label class="cx-label cx-confirm-label" part="label" for="${controlId}-confirm">${say('passwordConfirm')}</label>
      ${entry(typed.confirmation, 'confirm')}
      <div class="cx-choice cx-show-password">
        <input type="checkbox" id="${controlId}--show" .checked=${live(isShown)} @change=${toggle} />
        <label for="${controlId}--show">${say('passwordShowBoth')}</label>
      </div>`;
  }

  return {
    styles: passwordStyles,
    render,
    release() {
      shownAtAttempt = undefined;
      meter.release();
    },
  };
}
