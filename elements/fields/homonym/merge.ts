// After "Same person": whose value the account will hold, for each attr that differs.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { FieldElement } from '../field-element.ts';
import type { DuplicatesAnswer, Homonym, MergeChoices } from '../../model/duplicates.ts';
import { isEmpty } from '../../model/values.ts';
import { hasEnded, rowsOf, shownValue, type Row } from './comparison.ts';

type Side = MergeChoices[string];

export class Merge {
  readonly #field: FieldElement;
  readonly #answer: DuplicatesAnswer;
  readonly #account: Homonym;
  readonly #picked: Map<string, Side>;
  readonly #changed: () => void;

  /** `picked` holds what the moderator has clicked, and outlives an answer. */
  constructor(
    field: FieldElement,
    answer: DuplicatesAnswer,
    account: Homonym,
    picked: Map<string, Side>,
    changed: () => void,
  ) {
    this.#field = field;
    this.#answer = answer;
    this.#account = account;
    this.#picked = picked;
    this.#changed = changed;
  }

  /** The labels of the values that the moderator has yet to choose. */
  undecided(): string[] {
    return this.#rows().flatMap((row) => (this.#side(row) ? [] : row.label));
  }

  /** All that the page shows as chosen. The end is the server's unless a warning shows, since it may have moved meanwhile. */
  choices(): MergeChoices {
    const isLeftToServer = (row: Row): boolean =>
      row.name === this.#answer.endAttr && this.#side(row) === 'request' && !this.#warning(row);
    const rows = this.#rows().filter((row) => !isLeftToServer(row));
    return Object.fromEntries(rows.map((row) => [row.name, this.#side(row) ?? 'account']));
  }

  render(): TemplateResult {
    const { message } = this.#field.texts;
    const rows = this.#rows();
    const endNote = this.#endNote(rows);
    return html`<div class="cx-merge" part="merge">
      <div>${message(rows.length > 0 ? 'homonymChoose' : 'homonymStays', { login: this.#account.uid })}</div>
      ${rows.map((row) => this.#question(row))}
      ${endNote ? html`<div class=${endNote === 'homonymReopens' ? 'cx-note' : 'cx-hint'}>${message(endNote)}</div>` : nothing}
    </div>`;
  }

  /** A blank in the request removes nothing, so there is nothing to ask about it. */
  #rows(): Row[] {
    const isAsked = ({ name, asked, differs }: Row): boolean =>
      differs && !isEmpty(asked) && this.#answer.mergeable.includes(name);
    return rowsOf(this.#field, this.#account).filter(isAsked);
  }

  /** A hook may give the request an end that this form does not show. The key of a message. */
  #endNote(rows: Row[]): string | undefined {
    const { endAttr } = this.#answer;
    const { end } = this.#account;
    if (!endAttr || rows.some(({ name }) => name === endAttr)) return undefined;
    if (end === undefined) return 'homonymKeepsEnd';
    return end === null ? 'homonymGetsNoEnd' : hasEnded(this.#field, end) ? 'homonymReopens' : 'homonymExtends';
  }

  /** No default replaces who the account's owner is: one click could hand it to a stranger who knows their name. */
  #side({ name, held }: Row): Side | undefined {
    const picked = this.#picked.get(name);
    if (picked || this.#account.keeps.includes(name)) return picked ?? 'account';
    return this.#answer.identifying.includes(name) && !isEmpty(held) ? undefined : 'request';
  }

  /** The key of a message. */
  #warning(row: Row): string | undefined {
    const { name, held } = row;
    const isKeptByDefault = this.#account.keeps.includes(name);
    if (this.#side(row) === 'account') return undefined;
    if (name === this.#answer.endAttr && isKeptByDefault) return isEmpty(held) ? 'homonymGivesEnd' : 'homonymShortens';
    return this.#answer.addressAttrs.includes(name) && !isKeptByDefault ? 'homonymGivesAddress' : undefined;
  }

  #question(row: Row): TemplateResult {
    const field = this.#field;
    const { message } = field.texts;
    const group = `${field.controlId}-merge-${encodeURIComponent(row.name)}`;
    const warning = this.#warning(row);
    const blank = row.name === this.#answer.endAttr ? 'homonymNoEnd' : undefined;

    const pick = (side: Side): void => {
      this.#picked.set(row.name, side);
      this.#changed();
    };
    const option = (side: Side, value: unknown, wording: string): TemplateResult =>
      html`<div class="cx-choice" part="choice">
        <input
          type="radio"
          part="radio"
          id="${group}-${side}"
          name=${group}
          aria-describedby=${warning && side === 'request' ? `${group}-warning` : nothing}
          .checked=${live(this.#side(row) === side)}
          @change=${() => pick(side)}
        /><label for="${group}-${side}"
          >${shownValue(field, row, value, blank)} <span class="cx-hint">${message(wording)}</span></label
        >
      </div>`;

    return html`<fieldset class="cx-group">
      <legend><b>${row.label}</b></legend>
      <div class="cx-sides">
        ${option('request', row.asked, 'homonymTake')}${option('account', row.held, 'homonymKeep')}
      </div>
      <div role="status" id="${group}-warning">
        ${warning ? html`<div class="cx-note">${message(warning)}</div>` : nothing}
      </div>
    </fieldset>`;
  }
}
