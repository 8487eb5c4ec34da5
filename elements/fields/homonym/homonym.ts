// The `homonym` field: the accounts that the applicant may already have, and the moderator's word on them.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import type { FieldElement } from '../field-element.ts';
import type { Control } from '../field.ts';
import { describedBy } from '../frame.ts';
import { ANY } from '../../session/watchers.ts';
import type { Homonym } from './answer.ts';
import { comparison } from './comparison.ts';
import { Lookout } from './duplicate-search.ts';
import { homonymStyles } from './styles.ts';

export default function homonym(field: FieldElement): Control {
  const { session } = field;
  const lookout = new Lookout(session, takeAnswer);
  /** The accounts that were listed when the moderator said "someone else". Another one asks the question again. */
  let dismissed: string[] = [];
  /** Accounts out of reach cannot be told apart, so that answer holds only for the values that it was given for. */
  let dismissedFor: string | undefined;
  let announced: string | undefined;
  let stopWatching: (() => void) | undefined;

  /** Only a choice made in this form counts: the value that it opened with may have been typed by the applicant. */
  function chosen(): string | undefined {
    const { found = [], outOfReach, answeredFor } = lookout;
    const input = session.form.edits.get(field.name)?.input;
    const allDismissed =
      found.every(({ uid }) => dismissed.includes(uid)) && (!outOfReach || dismissedFor === answeredFor);
    return found.find(({ uid }) => uid === input)?.uid ?? (allDismissed ? '' : undefined);
  }

  function status(): string {
    const { message } = field.texts;
    const { found, failed, outOfReach } = lookout;
    if (!found) return message(failed ? 'homonymFailed' : 'homonymSearching');
    const count = found.length + outOfReach;
    const summary = message(['homonymNone', 'homonymOne'][count] ?? 'homonymSeveral', { count });
    if (!outOfReach) return summary;
    const unseen = message(outOfReach > 1 ? 'homonymSeveralOutOfReach' : 'homonymOneOutOfReach', { count: outOfReach });
    return `${summary} ${unseen} ${message('homonymOutOfReachAdvice')}`;
  }

  function takeAnswer(): void {
    const choice = lookout.failed ? undefined : chosen();
    const unanswered = lookout.found?.length ? 'homonymUnanswered' : 'homonymUnconfirmed';
    const message = field.texts.message(lookout.failed ? 'homonymUnchecked' : unanswered);
    session.fill(field.name, choice ?? '', choice === undefined ? { code: 'input', message } : undefined);
    if (announced !== undefined && announced !== status()) session.host.announce(status());
    announced = status();
    field.refresh();
  }

  function choose(uid: string): void {
    dismissed = uid ? [] : (lookout.found ?? []).map((one) => one.uid);
    dismissedFor = uid ? undefined : lookout.answeredFor;
    field.set(uid);
  }

  function retry(): void {
    // The button is about to go, and the focus must not fall back to the top of the page.
    field.querySelector<HTMLElement>('.cx-homonym-status')?.focus();
    lookout.retry();
  }

  function option(uid: string, label: string): TemplateResult {
    const id = `${field.controlId}-${uid ? `is-${encodeURIComponent(uid)}` : 'other'}`;
    return html`<div class="cx-choice" part="choice">
      <input
        type="radio"
        part="radio"
        id=${id}
        name=${field.name}
        value=${uid}
        required
        aria-invalid=${field.invalid}
        aria-describedby=${(field.invalid && describedBy(field)) || nothing}
        .checked=${live(chosen() === uid)}
        @change=${() => choose(uid)}
      /><label for=${id}>${label}</label>
    </div>`;
  }

  function card(one: Homonym): TemplateResult {
    const { message } = field.texts;
    const params = { name: one.name, login: one.uid };
    const outcome = `${message('homonymUpdates', params)} ${'endDate' in one.v ? message('homonymKeepsEnd') : ''}`;
    return html`<div class="cx-homonym" part="duplicate">
      ${comparison(field, one, field.texts)} ${option(one.uid, message('homonymSame', params))}
      ${chosen() === one.uid ? html`<div class="cx-note">${outcome}</div>` : nothing}
    </div>`;
  }

  function render(): TemplateResult {
    stopWatching ??= session.watchers.add(ANY, () => {
      lookout.follow();
      if (lookout.found?.length) field.refresh();
    });
    lookout.follow();
    const { message } = field.texts;
    const { found = [], failed, outOfReach } = lookout;
    return html`<div class="cx-homonyms">
      <div class="cx-homonym-status" tabindex="-1">${status()}</div>
      ${failed ? html`<button type="button" class="cx-button" part="button" @click=${retry}>${message('homonymRetry')}</button>` : nothing}
      ${repeat(found, ({ uid }) => uid, card)}
      ${found.length || outOfReach ? html`<div class="cx-homonym">${option('', message('homonymOther'))}</div>` : nothing}
    </div>`;
  }

  function release(): void {
    stopWatching?.();
    stopWatching = undefined;
    lookout.stop();
  }

  return { layout: 'group', styles: homonymStyles, render, release };
}
