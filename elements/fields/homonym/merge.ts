// After "Same person": whose value the account will hold, for each attr that differs.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { FieldElement } from '../field-element.ts';
import type { DuplicatesAnswer, Homonym, MergeChoices } from '../../model/duplicates.ts';
import { isEmpty } from '../../model/values.ts';
import { rowsOf, shownValue, type Row } from './comparison.ts';

type Side = MergeChoices[string];

export class Merge {
  readonly #field: FieldElement;
  readonly #answer: DuplicatesAnswer;
  readonly #account: Homonym;
  readonly #picked: Map<string, Side>;

  /** `picked` holds what the moderator has clicked, and outlives an answer. */
  constructor(field: FieldElement, answer: DuplicatesAnswer, account: Homonym, picked: Map<string, Side>) {
    this.#field = field;
    this.#answer = answer;
    this.#account = account;
    this.#picked = picked;
  }

  /** All that the page shows as chosen. The end is the server's unless a warning shows, since it may have moved meanwhile. */
  choices(): MergeChoices {
    const isLeftToServer = (row: Row): boolean =>
      row.name === this.#answer.endAttr && this.#side(row) === 'request' && !this.#warning(row);
    const rows = this.#rows().filter((row) => !isLeftToServer(row));
    return Object.fromEntries(rows.map((row) => [row.name, this.#side(row)]));
  }

  render(): TemplateResult {
    const { message } = this.#field.texts;
    const { endAttr } = this.#answer;
    const rows = this.#rows();
    // A hook may give the request an end that this form does not show.
    const hasUnaskedEnd = endAttr && !rows.some(({ name }) => name === endAttr);
    return html`<div class="cx-merge" part="merge">
      <div>${message(rows.length > 0 ? 'homonymChoose' : 'homonymStays', { login: this.#account.uid })}</div>
      ${rows.map((row) => this.#question(row))}
      ${hasUnaskedEnd ? html`<div class="cx-hint">${message('homonymKeepsEnd')}</div>` : nothing}
    </div>`;
  }

  /** A blank in the request removes nothing, so there is nothing to ask about it. */
  #rows(): Row[] {
    const isAsked = ({ name, asked, differs }: Row): boolean =>
      differs && !isEmpty(asked) && this.#answer.mergeable.includes(name);
    return rowsOf(this.#field, this.#account).filter(isAsked);
  }

  #side({ name }: Row): Side {
    return this.#picked.get(name) ?? (this.#account.keeps.includes(name) ? 'account' : 'request');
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
      field.refresh();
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
