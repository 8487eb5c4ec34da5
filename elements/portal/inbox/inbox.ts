// <comptex-inbox>: follows one page of one list, and gives its place to a bulk decision while there is one.
import { html, nothing, type TemplateResult } from 'lit';
import { followsPage } from '../../session/follow-page.ts';
import { Portal } from '../portal.ts';
import { SearchBox } from '../search-box.ts';
import { asksForTab } from '../step-link.ts';
import type { LazyElement, View } from '../lazy-element.ts';
import { failureNotice, failureOf, type Failure } from '../../step/failure.ts';
import { Bulk } from './bulk/bulk.ts';
import { followPage, type Page } from './feed.ts';
import { keep, liveInboxes, readKept } from './kept.ts';
import { keyOf, Listing } from './listing.ts';
import { count, pager, stepFilter, views, type Navigation } from './navigation.ts';
import { queryOf, START, type Place } from './place.ts';
import { rowsByStep } from './rows.ts';
import { inboxStyles } from './styles.ts';

const PAGE_SIZE = 20;

export default function startInbox(host: LazyElement): View {
  const portal = new Portal(host, ...inboxStyles);
  const root = host.shadowRoot!;
  const searchBox = new SearchBox((text) => text === wanted.text || go({ text }));
  const bulk = new Bulk({ portal, root, draw: (movesFocus) => void draw(movesFocus), pauseFeed, resumeFeed });
  /** From an earlier visit. The first call asks for its page, and the answer tells whether it is this person's. */
  let earlier = readKept(portal.api);
  let viewer = earlier?.viewer;
  let wanted = earlier?.place ?? START;
  let shown: { place: Place; listing: Listing } | undefined;
  let url = location.href;
  let failure: Failure | undefined;
  let following: AbortController | undefined;

  /** Only `show` awaits this, so a failure may have no handler. */
  function loadTexts(): Promise<void> {
    const loading = portal.loadTexts();
    loading.catch(() => {});
    return loading;
  }

  function save(leftAt?: number): void {
    if (!viewer || !shown) return;
    const { place, listing } = shown;
    // A portal may hide the inbox while it shows a request at another address.
    if (host.getClientRects().length > 0) url = location.href;
    const [order, selected] = [listing.rows.map(({ id }) => id), listing.selection.map(keyOf)];
    keep(portal.api, { viewer, url, place, order, selected, leftAt, run: bulk.run?.saved() });
  }

  function focusTop(options?: FocusOptions): void {
    const top = root.querySelector<HTMLElement>('.cx-count, .cx-run .cx-heading');
    top?.focus(options);
    // It may have had the focus already, and then nothing scrolls.
    if (!options?.preventScroll) top?.scrollIntoView({ block: 'nearest' });
  }

  /** `movesFocus` is for a press on a button that may not be there afterwards. */
  async function draw(movesFocus = false): Promise<void> {
    save();
    const focused = root.activeElement as HTMLElement | null;
    await portal.draw();
    if (movesFocus) return focusTop();
    if (!focused || root.activeElement) return;
    // The focus is lost when its row moves up or is removed.
    if (focused.isConnected) focused.focus({ preventScroll: true });
    else focusTop({ preventScroll: true });
  }

  /** Rows stay where they are while the moderator points at them or chooses among them. */
  function isHeld({ drawn, selection }: Listing, isPointedAt = Boolean(root.querySelector('.cx-desk:hover'))): boolean {
    const isInUse = isPointedAt || root.querySelector('.cx-desk input:focus-visible, dialog');
    return drawn.rows.length > 0 && (selection.length > 0 || Boolean(isInUse));
  }

  function catchUp(movesFocus = false): Promise<void> | void {
    const { place, listing } = shown!;
    // The last request of this page has been decided: go back one page.
    if (listing.latest.rows.length === 0 && place.cursors.length > 0)
      return follow({ ...place, cursors: place.cursors.slice(0, -1) }, movesFocus);
    listing.catchUp();
    return draw(movesFocus);
  }

  function onPointerLeave({ pointerType }: PointerEvent): void {
    // A finger leaves after each tap, and may be on its way to the next.
    if (pointerType === 'touch' || shown?.place !== wanted) return;
    // Firefox still matches `:hover` during this event.
    if (shown.listing.isBehind && !isHeld(shown.listing, false)) void catchUp();
  }

  function onClick(click: MouseEvent): void {
    if ((click.target as Element).closest('a') && !click.defaultPrevented && !asksForTab(click)) save(scrollY);
  }

  /** Nothing of the person before stays: not their search, their selection, or their results. */
  function startOver(next: string | undefined): void {
    viewer = next;
    earlier = shown = undefined;
    searchBox.fill('');
    bulk.drop();
    void draw();
    follow(START);
  }

  function follow(place: Place, movesFocus = false): void {
    following?.abort();
    const { signal } = (following = new AbortController());
    let loadingTexts = loadTexts();
    let isFirst = true;
    wanted = place;

    async function show(page: Page): Promise<void> {
      await loadingTexts;
      if (signal.aborted) return;
      if (viewer && page.viewer !== viewer) return startOver(page.viewer);
      viewer = page.viewer;
      if (!shown) searchBox.fill(place.text);
      if (earlier?.run) bulk.restore(earlier.run, viewer);
      // The person has signed in again, in another tab.
      if (bulk.run?.failure?.status === 401) bulk.run.failure = undefined;
      const listing = shown?.place === place ? shown.listing : undefined;
      // After a pause, the pointer's place says nothing of what the moderator is doing.
      const holds = listing && (isFirst && !failure ? listing.selection.length > 0 : isHeld(listing));
      listing?.take(page);
      shown = { place, listing: listing ?? new Listing(page, earlier?.selected) };
      const leftAt = earlier?.url === location.href && earlier.leftAt;
      earlier = failure = undefined;
      await (holds && shown.listing.isBehind ? draw(movesFocus) : catchUp(movesFocus));
      // The rows come after the page has loaded, too late for the browser to restore its place.
      if (leftAt) scrollTo({ top: leftAt, behavior: 'instant' });
      isFirst = movesFocus = false;
    }

    function fail(error: unknown): boolean {
      failure = failureOf(error, portal.texts);
      // A place that the backend refuses would be asked for again at each reload.
      if (earlier && failure.status === 400) startOver(undefined);
      // Someone whose session has ended must not leave people's names on the screen.
      if (!failure.temporary) {
        shown = undefined;
        searchBox.fill('');
        bulk.closeQuestion();
      } else loadingTexts = loadTexts();
      void draw();
      return Boolean(failure.temporary);
    }

    void followPage(portal.api, queryOf(place, host.pageSize || PAGE_SIZE), { show, fail }, signal);
  }

  function go(change: Partial<Place>, movesFocus = false): void {
    follow({ ...wanted, cursors: [], ...change }, movesFocus);
    void draw();
  }

  function pauseFeed(): void {
    following?.abort();
  }

  /** Browsers allow six connections to a host, so tabs out of sight give theirs back. */
  function resumeFeed(): void {
    if (document.hidden) pauseFeed();
    else if (!bulk.run?.isRunning) follow(wanted);
  }

  /** Also after Back, when the browser brings the page out of its cache. */
  function amend(): void {
    bulk.run?.amend(readKept(portal.api)?.run);
  }

  function showAll(): void {
    searchBox.fill('');
    go({ text: '', step: undefined }, true);
  }

  function notice(): TemplateResult | typeof nothing {
    const { texts } = portal;
    if (!failure) return shown ? nothing : html`<div class="cx-busy">${texts.message('inboxLoading')}</div>`;
    const message = shown ? `${texts.message('inboxStale')} ${failure.message}` : failure.message;
    return failureNotice({ ...failure, message }, texts, () => follow(wanted, true));
  }

  /** The button keeps its room while it is unseen, so that the rows do not move when it comes. */
  function countLine(navigation?: Navigation): TemplateResult {
    const { message } = portal.texts;
    const { listing, place } = navigation ?? {};
    const isEmpty = listing?.drawn.rows.length === 0;
    const button = (key: string, press: () => unknown, isUnseen = false): TemplateResult =>
      html`<button type="button" class="cx-quiet ${isUnseen ? 'cx-unseen' : ''}" part="button" @click=${press}>
        ${message(key)}
      </button>`;
    return html`<div class="cx-count-line ${isEmpty ? 'cx-empty' : ''}">
      <p class="cx-muted cx-count" part="count" role="status" tabindex="-1">
        ${navigation && count(navigation)}
        ${listing?.isBehind ? html`<span class="cx-sr">${message('inboxChanged')}</span>` : nothing}
      </p>
      ${listing && !isEmpty ? button('inboxUpdate', () => catchUp(true), !listing.isBehind) : nothing}
      ${isEmpty && (place!.text || place!.step) ? button('inboxShowAll', showAll) : nothing}
    </div>`;
  }

  function lists(level: number): TemplateResult {
    const { texts } = portal;
    const { message } = texts;
    const navigation = shown && { ...shown, texts, wanted, go };
    const { place, listing } = shown ?? {};
    const isSearchable = listing && (listing.drawn.rows.length > 0 || place!.text || wanted.text || wanted.step);
    const choice = place?.state === 'waiting' ? bulk.selector(listing!, viewer) : undefined;
    const hint = wanted.state === 'decided' ? 'inboxSearchNames' : 'inboxSearchHint';
    return html`${navigation && views(navigation)}
      <div class="cx-search ${isSearchable ? '' : 'cx-needless'}" role="search" aria-label=${message('inboxSearch')}>
        <div>${searchBox.render('search', message('inboxSearch'), message(hint))}</div>
        ${navigation && stepFilter(navigation)}
      </div>
      ${notice()}
      <div class="cx-desk" @pointerleave=${onPointerLeave} @click=${onClick}>
        ${countLine(navigation)} ${choice?.toolbar}
        ${listing && rowsByStep({ portal, listing, level, checkbox: choice?.checkbox })}
        ${navigation && pager(navigation)}
      </div>`;
  }

  function render(): TemplateResult {
    const level = Math.max(1, Math.trunc(host.headingLevel || 2));
    const lost = bulk.run?.failure?.status === 401 ? bulk.run.failure : undefined;
    const refusal = failure && !failure.temporary ? failure : lost;
    return html`<div class="cx" lang=${portal.texts.lang} ${followsPage}>
      ${bulk.run ? bulk.results(level, refusal) : lists(level)}
    </div>`;
  }

  function stop(): void {
    pauseFeed();
    searchBox.stop();
    bulk.drop();
    if (liveInboxes.get(portal.api.root.href)?.element === host) liveInboxes.delete(portal.api.root.href);
    document.removeEventListener('visibilitychange', resumeFeed);
    window.removeEventListener('pageshow', amend);
  }

  liveInboxes.set(portal.api.root.href, { element: host, focus: focusTop, amend });
  document.addEventListener('visibilitychange', resumeFeed);
  window.addEventListener('pageshow', amend);
  resumeFeed();
  return { render, stop };
}
