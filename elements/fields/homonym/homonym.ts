// The `homonym` field: the accounts that the applicant may already have, and the moderator's choice among them.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import type { FieldElement } from '../field-element.ts';
import type { Control } from '../field.ts';
import { describedBy } from '../frame.ts';
import type { Values } from '../../model/attr.ts';
import type { DuplicateAnswers, Homonym, MergeChoices } from '../../model/duplicates.ts';
import { ANY } from '../../session/watchers.ts';
import { comparison } from './comparison.ts';
import { DuplicateSearch } from './duplicate-search.ts';
import { accountsInWords, waitingInWords, waitingRequests } from './findings.ts';
import { Merge } from './merge.ts';
import { homonymStyles } from './styles.ts';

/** A moderator's answer, with what the page showed then. If another account turns up, they must answer again. */
interface Choice {
  /** Empty for "someone else". */
  uid: string;
  listed: string[];
  unlisted: number;
  /** The form's values. Unlisted accounts have no login here, so after "someone else" any edit asks again. */
  values?: string;
  picked: Map<string, MergeChoices[string]>;
}

export default function homonym(field: FieldElement): Control {
  const { session } = field;
  const search = new DuplicateSearch(session, takeAnswer);
  /** Only a choice made in this form counts: the value that it opened with may have been typed by the applicant. */
  let choice: Choice | undefined;
  /** The attempt that the server refused for a duplicate that was not shown, until the moderator has answered. */
  let refusedAttempt: number | undefined;
  let announced: string | undefined;
  let stopWatching: (() => void) | undefined;

  const accounts = (): Homonym[] => search.answer?.accounts ?? [];

  /** Undefined while the question is open. */
  function chosen(): string | undefined {
    const { unlisted, answeredFor } = search;
    const logins = accounts().map(({ uid }) => uid);
    if (logins.length + unlisted === 0) return '';
    if (!choice) return undefined;
    const { uid, listed, values } = choice;
    const hasSeenAll = logins.every((login) => listed.includes(login)) && unlisted <= choice.unlisted;
    const stillFits = uid ? logins.includes(uid) : !unlisted || values === answeredFor;
    return hasSeenAll && stillFits ? uid : undefined;
  }

  function merge(): Merge | undefined {
    const account = accounts().find(({ uid }) => uid === chosen());
    return account && new Merge(field, search.answer!, account, choice!.picked, takeAnswer);
  }

  function answers(): DuplicateAnswers & Values {
    const { unlisted } = search;
    const $merge = merge()?.choices();
    return {
      $shown: accounts().map(({ uid }) => uid),
      ...(unlisted > 0 && { $unlisted: unlisted }),
      ...($merge && { $merge }),
    };
  }

  function status(): string {
    const { answer, failed } = search;
    if (answer) return accountsInWords(answer, field.texts);
    return field.texts.message(failed ? 'homonymFailed' : 'homonymSearching');
  }

  function whyUnanswered(): string {
    if (search.failed) return 'homonymUnchecked';
    if (accounts().length === 0) return 'homonymUnconfirmed';
    return refusedAttempt === undefined ? 'homonymUnanswered' : 'homonymNew';
  }

  function takeAnswer(): void {
    const { answer } = search;
    const value = answer && chosen();
    const fields = (value && merge()?.undecided().join(', ')) ?? '';
    const message = field.texts.message(fields ? 'homonymUndecided' : whyUnanswered(), { fields });
    session.homonyms = answer?.accounts.map(({ uid, name, v }) => ({ displayName: name, ...v, uid }));
    session.fill(field.name, value ?? '', value === undefined || fields ? { code: 'input', message } : undefined);
    const said = `${status()} ${answer ? waitingInWords(answer, field.texts) : ''}`.trim();
    if (announced !== undefined && announced !== said) session.host.announce(said);
    announced = said;
    field.refresh();
  }

  function choose(uid: string): void {
    const listed = accounts().map((one) => one.uid);
    choice = { uid, listed, unlisted: search.unlisted, values: search.answeredFor, picked: new Map() };
    refusedAttempt = undefined;
    field.set(uid);
    takeAnswer();
  }

  function followRefusal(): void {
    const isRefused = field.problems.some(({ code }) => code === 'unseenDuplicate');
    if (!isRefused || refusedAttempt === session.attempts) return;
    refusedAttempt = session.attempts;
    choice = undefined;
    search.widen();
  }

  function retry(): void {
    // The button is about to go, and the focus must not fall back to the top of the page.
    field.querySelector<HTMLElement>('.cx-homonym-status')?.focus();
    search.retry();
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
    const label = field.texts.message('homonymSame', { name: one.name, login: one.uid });
    return html`<div class="cx-homonym" part="duplicate">
      ${comparison(field, one)} ${option(one.uid, label)} ${chosen() === one.uid ? merge()?.render() : nothing}
    </div>`;
  }

  function render(): TemplateResult {
    stopWatching ??= session.watchers.add(ANY, () => {
      search.follow();
      if (accounts().length) field.refresh();
    });
    session.duplicateAnswers = answers;
    followRefusal();
    search.follow();
    const { message } = field.texts;
    const { answer, failed, unlisted } = search;
    const sharesAddress = chosen() === '' && accounts().some(({ reasons }) => reasons.includes('mail'));
    const sharing = html`<div role="status">
      ${sharesAddress ? html`<div class="cx-note">${message('homonymSharesAddress')}</div>` : nothing}
    </div>`;
    return html`<div class="cx-homonyms">
      <div class="cx-homonym-status" tabindex="-1">${status()}</div>
      ${failed ? html`<button type="button" class="cx-button" part="button" @click=${retry}>${message('homonymRetry')}</button>` : nothing}
      ${repeat(accounts(), ({ uid }) => uid, card)}
      ${accounts().length || unlisted ? html`<div class="cx-homonym">${option('', message('homonymOther'))} ${sharing}</div>` : nothing}
      ${answer ? waitingRequests(answer, session.setup.context) : nothing}
    </div>`;
  }

  function release(): void {
    stopWatching?.();
    stopWatching = undefined;
    search.stop();
  }

  return { layout: 'group', styles: homonymStyles, render, release };
}
