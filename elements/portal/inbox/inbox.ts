import { html, nothing, type TemplateResult } from 'lit';
import { followsPage } from '../../session/follow-page.ts';
import { Portal } from '../portal.ts';
import { SearchBox } from '../search-box.ts';
import type { LazyElement, View } from '../lazy-element.ts';
import { failureNotice, failureOf, type Failure } from '../../step/failure.ts';
import { followPage, type Page } from './feed.ts';
import { rowsByStep } from './rows.ts';
import { inboxStyles } from './styles.ts';

/** A page of a search. */
interface Place {
  text: string;
  /** The `after` of each page from the second to this one. */
  cursors: string[];
}

const PAGE_SIZE = 20;

export default function startInbox(host: LazyElement): View {
  const portal = new Portal(host, inboxStyles);
  const searchBox = new SearchBox((text) => follow({ text, cursors: [] }));
  let wanted: Place = { text: '', cursors: [] };
  let shown: (Place & Page) | undefined;
  let failure: Failure | undefined;
  let following: AbortController | undefined;

  /** Only `show` awaits this, so a failure may have no handler. */
  function loadTexts(): Promise<void> {
    const loading = portal.loadTexts();
    loading.catch(() => {});
    return loading;
  }

  /** `movesFocus` is for a press on a button that may not be there afterwards. */
  function follow(place: Place, movesFocus = false): void {
    following?.abort();
    const { signal } = (following = new AbortController());
    const { text, cursors } = (wanted = place);
    const query = new URLSearchParams({ limit: String(host.pageSize || PAGE_SIZE) });
    if (text) query.set('q', text);
    if (cursors.length > 0) query.set('after', cursors.at(-1)!);
    let loadingTexts = loadTexts();

    async function show(page: Page): Promise<void> {
      await loadingTexts;
      if (signal.aborted) return;
      // The last request of this page has been decided: go back one page.
      if (page.rows.length === 0 && cursors.length > 0)
        return follow({ text, cursors: cursors.slice(0, -1) }, movesFocus);
      shown = { ...place, ...page };
      failure = undefined;
      const focused = host.shadowRoot!.activeElement as HTMLElement | null;
      const root = await portal.draw();
      // The focus is lost when its row moves up or is removed.
      if (movesFocus || (focused && !root.activeElement)) {
        const target = !movesFocus && focused?.isConnected ? focused : root.querySelector<HTMLElement>('.cx-count');
        target?.focus({ preventScroll: !movesFocus });
      }
      movesFocus = false;
    }

    function fail(error: unknown): boolean {
      failure = failureOf(error, portal.texts);
      // Someone whose session has ended must not leave people's names on the screen.
      if (!failure.temporary) shown = undefined;
      else loadingTexts = loadTexts();
      void portal.draw();
      return Boolean(failure.temporary);
    }

    void followPage(portal.api, query, { show, fail }, signal);
  }

  /** Browsers allow six connections to a host, so tabs out of sight give theirs back. */
  function followVisibility(): void {
    if (document.hidden) following?.abort();
    else follow(wanted);
  }

  function count({ text, cursors, rows, next }: Place & Page): string {
    const { message } = portal.texts;
    if (rows.length === 0) return message(text ? 'inboxNoMatch' : 'inboxEmpty', { text });
    if (next || cursors.length > 0) return message('inboxPage', { page: cursors.length + 1 });
    return message(rows.length === 1 ? 'inboxOne' : 'inboxMany', { count: rows.length });
  }

  function pager({ text, cursors, next }: Place & Page): TemplateResult | typeof nothing {
    const { message } = portal.texts;
    if (!next && cursors.length === 0) return nothing;
    const button = (key: string, className: string, to: string[]): TemplateResult =>
      html`<button
        type="button"
        class="cx-button ${className}"
        part="button"
        @click=${() => follow({ text, cursors: to }, true)}
      >
        ${message(key)}
      </button>`;
    return html`<nav class="cx-actions" aria-label=${message('inboxPages')}>
      ${cursors.length > 0 ? button('inboxPrevious', '', cursors.slice(0, -1)) : nothing}
      ${next ? button('inboxNext', 'cx-next', [...cursors, next]) : nothing}
    </nav>`;
  }

  function notice(): TemplateResult | typeof nothing {
    const { texts } = portal;
    if (!failure) return shown ? nothing : html`<div class="cx-busy">${texts.message('inboxLoading')}</div>`;
    const message = shown ? `${texts.message('inboxStale')} ${failure.message}` : failure.message;
    return failureNotice({ ...failure, message }, texts, () => follow(wanted, true));
  }

  function render(): TemplateResult {
    const { lang, message } = portal.texts;
    const isSearchable = shown && (shown.rows.length > 0 || shown.text || wanted.text);
    const level = Math.max(1, Math.trunc(host.headingLevel || 2));
    return html`<div class="cx" lang=${lang} ${followsPage}>
      <div class="cx-search ${isSearchable ? '' : 'cx-needless'}" role="search" aria-label=${message('inboxSearch')}>
        ${searchBox.render('search', message('inboxSearch'), message('inboxSearchHint'))}
      </div>
      ${notice()}
      <p
        class="cx-muted cx-count ${shown?.rows.length === 0 ? 'cx-empty' : ''}"
        part="count"
        role="status"
        tabindex="-1"
      >
        ${shown ? count(shown) : nothing}
      </p>
      ${shown && rowsByStep(shown.rows, portal, level)} ${shown && pager(shown)}
    </div>`;
  }

  function stop(): void {
    following?.abort();
    searchBox.stop();
    document.removeEventListener('visibilitychange', followVisibility);
  }

  document.addEventListener('visibilitychange', followVisibility);
  followVisibility();
  return { render, stop };
}
