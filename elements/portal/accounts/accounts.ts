// <comptex-accounts>: one page of one list of guests.
import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { AccountsAnswer, AccountsView } from '../../model/accounts-protocol.ts';
import { followsPage } from '../../session/follow-page.ts';
import { failureNotice, failureOf, type Failure } from '../../step/failure.ts';
import { deskStyles } from '../desk-styles.ts';
import type { LazyElement, View } from '../lazy-element.ts';
import { Portal } from '../portal.ts';
import { SearchBox } from '../search-box.ts';
import { viewButton } from '../view-button.ts';
import { accountRow } from './row.ts';
import { accountsStyles } from './styles.ts';

interface Place {
  /** Without it, the backend chooses. */
  view?: AccountsView;
  text: string;
  /** That of each page after the first, up to this one. */
  cursors: string[];
}

const PAGE_SIZE = 20;

export default function startAccounts(host: LazyElement): View {
  const portal = new Portal(host, deskStyles, accountsStyles);
  const searchBox = new SearchBox((text) => text === wanted.text || go({ text }));
  const listening = new AbortController();
  let wanted: Place = { text: '', cursors: [] };
  let shown: { place: Place; answer: AccountsAnswer } | undefined;
  let failure: Failure | undefined;
  /** Counts the loads, so that a late answer is dropped. */
  let turn = 0;

  /** The backend stops after reading so many accounts, even with no row to show. */
  async function readPage({ view, text, cursors }: Place, isWanted: () => boolean): Promise<AccountsAnswer> {
    for (let after = cursors.at(-1); ;) {
      const given = Object.entries({ view, q: text, after, limit: String(host.pageSize || PAGE_SIZE) });
      const query = new URLSearchParams(given.filter((entry): entry is [string, string] => Boolean(entry[1])));
      const answer = await portal.api.call<AccountsAnswer>(['accounts'], { query });
      if (answer.rows.length > 0 || !answer.next || !isWanted()) return answer;
      after = answer.next;
    }
  }

  /** `movesFocus` is for a press on a button that may not be there afterwards. */
  async function load(movesFocus = false): Promise<void> {
    const [place, own] = [wanted, ++turn];
    const isWanted = (): boolean => own === turn;
    try {
      const [answer] = await Promise.all([readPage(place, isWanted), portal.loadTexts()]);
      if (!isWanted()) return;
      wanted = { ...place, view: answer.view };
      [shown, failure] = [{ place: wanted, answer }, undefined];
    } catch (error) {
      if (!isWanted()) return;
      // Rows of another list or search, or of a session that has ended, must not stay on the screen.
      failure = failureOf(error, portal.texts);
      if (!failure.temporary) shown = undefined;
    }
    const root = await portal.draw();
    if (movesFocus) root.querySelector<HTMLElement>(failure ? '[data-focus]' : '.cx-count')?.focus();
  }

  function go(change: Partial<Place>, movesFocus = false): void {
    wanted = { ...wanted, cursors: [], ...change };
    void load(movesFocus);
    void portal.draw();
  }

  function views({ views: all }: AccountsAnswer): unknown {
    const { message } = portal.texts;
    const button = (view: AccountsView): TemplateResult =>
      viewButton(message(`accounts.${view}`), view === wanted.view, () => go({ view }));
    return all.length > 1
      ? html`<nav class="cx-views" aria-label=${message('accounts.views')}>${all.map(button)}</nav>`
      : nothing;
  }

  function summary({ text, cursors }: Place, { view, rows, next, truncated }: AccountsAnswer): string {
    const { message } = portal.texts;
    if (rows.length === 0 && cursors.length > 0) return message('accounts.noMore');
    if (rows.length === 0) return message(text ? 'accounts.noMatch' : `accounts.none.${view}`, { text });
    const isPaged = next || cursors.length > 0;
    return [
      isPaged
        ? message('inboxPageNumber', { page: cursors.length + 1 })
        : message('accounts.total', { count: rows.length }),
      rows.length > 1 && message(view === 'ended' ? 'accounts.latestFirst' : 'accounts.soonestFirst'),
      truncated && message('accounts.tooMany'),
    ]
      .filter(Boolean)
      .join(' ');
  }

  function pager({ cursors }: Place, { next }: AccountsAnswer): unknown {
    const { message } = portal.texts;
    const button = (key: string, className: string, to: string[]): TemplateResult =>
      html`<button type="button" class="cx-button ${className}" part="button" @click=${() => go({ cursors: to }, true)}>
        ${message(key)}
      </button>`;
    if (!next && cursors.length === 0) return nothing;
    return html`<nav class="cx-actions" aria-label=${message('accounts.pages')}>
      ${cursors.length > 0 ? button('accounts.previous', '', cursors.slice(0, -1)) : nothing}
      ${next ? button('accounts.next', 'cx-next', [...cursors, next]) : nothing}
    </nav>`;
  }

  function controls(answer: AccountsAnswer): unknown {
    const { message } = portal.texts;
    const isSearchable = answer.views.length > 1 || answer.rows.length > 0 || wanted.text || shown?.place.text;
    const search = html`<div class="cx-search" role="search" aria-label=${message('accounts.search')}>
      <div>${searchBox.render('search', message('accounts.search'), message('accounts.searchHint'))}</div>
    </div>`;
    const held =
      answer.held &&
      html`<div class="cx-notice cx-failure" part="notice">${message('accounts.held', { count: answer.held })}</div>`;
    return html`${held || nothing} ${views(answer)} ${isSearchable ? search : nothing}`;
  }

  function render(): TemplateResult {
    const { texts } = portal;
    const current = failure ? undefined : shown;
    const { rows = [] } = current?.answer ?? {};
    const list = (answer: AccountsAnswer): TemplateResult =>
      html`<ul class="cx-list" part="list">
        ${repeat(
          rows,
          ({ login }) => login,
          (row) => accountRow(portal, row, answer),
        )}
      </ul>`;
    return html`<div class="cx" lang=${texts.lang} ${followsPage}>
      ${shown && controls(shown.answer)} ${failure && failureNotice(failure, texts, () => void load(true))}
      ${shown || failure ? nothing : html`<div class="cx-busy">${texts.message('catalogLoading')}</div>`}
      <div class="cx-count-line ${current && rows.length === 0 ? 'cx-empty' : ''}">
        <p class="cx-muted cx-count" part="count" role="status" tabindex="-1">
          ${current && summary(current.place, current.answer)}
        </p>
      </div>
      ${rows.length > 0 ? list(current!.answer) : nothing} ${current && pager(current.place, current.answer)}
    </div>`;
  }

  // A step may have changed an account: in this page, in another tab, or before Back.
  const refresh = (): unknown => document.hidden || load();
  const { signal } = listening;
  document.addEventListener('visibilitychange', refresh, { signal });
  document.addEventListener('comptex-done', refresh, { signal });
  void load();

  function stop(): void {
    turn++;
    listening.abort();
    searchBox.stop();
  }
  return { render, stop };
}
