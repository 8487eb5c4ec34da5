// What follows a decision: "Next request" and "Back to the inbox". `<comptex-step>` loads it.
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { until } from 'lit/directives/until.js';
import type { InboxAnswer, InboxRow } from '../../model/inbox-protocol.ts';
import type { Texts } from '../../model/texts.ts';
import { ApiError, type Api } from '../../session/api.ts';
import { inLanguage } from '../../session/language.ts';
import { asksForTab, hostedUrl, offerToPage } from '../step-link.ts';
import { keep, liveInboxes, readKept, type Kept } from './kept.ts';
import { queryOf, START, type Place } from './place.ts';
import { nameOf } from './row-name.ts';

export interface OnwardContext {
  api: Api;
  texts: Texts;
  /** The request that was just decided. */
  id: string;
}

interface Found {
  row?: InboxRow;
  /** The key of the message that says why there is no row. Absent when the backend did not answer. */
  none?: string;
  /** Set when it is this person's. */
  kept?: Kept;
}

const MOST_ROWS = 1000;

/** The first one under `id` on the moderator's page, or else one that came after. Those that were passed over are last. */
function following(rows: InboxRow[], order: string[], id: string): InboxRow | undefined {
  const byId = new Map(rows.map((row) => [row.id, row]));
  const under = order.includes(id) ? order.slice(order.indexOf(id)).find((one) => byId.has(one)) : undefined;
  return under ? byId.get(under) : (rows.find((row) => !order.includes(row.id)) ?? rows[0]);
}

async function findNext({ api, id }: OnwardContext): Promise<Found> {
  let viewer: string | undefined;
  async function others(place: Place, count = 0): Promise<InboxRow[]> {
    const query = queryOf(place, Math.min(count + 2, MOST_ROWS));
    const answer = await api.call<InboxAnswer>(['inbox'], { query });
    viewer = answer.viewer;
    return answer.rows.filter((row) => row.id !== id);
  }

  const stored = readKept(api);
  const { place = START, order = [] } = stored?.place.state === 'waiting' ? stored : {};
  const onPage = await others(place, order.length);
  if (stored && stored.viewer !== viewer) return { row: (await others(START))[0], none: 'nextRequestNone' };
  let row = following(onPage, order, id);
  if (!row && place.cursors.length > 0) [row] = await others({ ...place, cursors: [] });
  return { row, none: place.text || place.step ? 'nextRequestNoMatch' : 'nextRequestNone', kept: stored };
}

/** The results of a bulk decision must not go on saying that this request waits. */
function settleInRun({ api, id }: OnwardContext): void {
  const kept = readKept(api);
  const item = kept?.run?.items.find((one) => one.id === id && one.outcome !== 'done');
  if (!kept || !item) return;
  Object.assign(item, { outcome: 'decided', reason: undefined });
  keep(api, kept);
  liveInboxes.get(api.root.href)?.amend();
}

function nextLink({ api, texts }: OnwardContext, row: InboxRow): TemplateResult {
  const detail = { step: row.stepName, id: row.id, query: '' };
  function follow(click: MouseEvent): void {
    // A portal may listen on its inbox, and not on the step.
    const source = liveInboxes.get(api.root.href)?.element ?? click.currentTarget!;
    if (!asksForTab(click) && offerToPage(source, detail)) click.preventDefault();
  }
  return html`<a class="cx-button cx-primary" part="button" href=${hostedUrl({ api, texts }, detail)} @click=${follow}
    >${texts.message('nextRequest')}</a
  >`;
}

function backLink({ api, texts }: OnwardContext, kept?: Kept): TemplateResult {
  const href = kept?.url ?? inLanguage(new URL('../steps', api.root), texts);
  function follow(click: MouseEvent): void {
    if (asksForTab(click)) return;
    const inbox = liveInboxes.get(api.root.href);
    if (inbox?.element.getClientRects().length) inbox.focus();
    // A portal has put the step in the inbox's place. With a hash, the link would only scroll.
    else if (href === location.href) location.reload();
    else return;
    click.preventDefault();
  }
  return html`<a class="cx-button" part="button" href=${href} @click=${follow}>${texts.message('inboxBack')}</a>`;
}

async function load(context: OnwardContext): Promise<unknown> {
  const { texts } = context;
  settleInRun(context);
  let found: Found = {};
  try {
    found = await findNext(context);
  } catch (error) {
    if (error instanceof ApiError && [401, 403].includes(error.status)) return nothing;
  }
  const { row, none, kept } = found;
  const hint = (text: string): TemplateResult => html`<span class="cx-hint">${text}</span>`;
  return html`<div class="cx-actions" part="actions">
    ${row ? nextLink(context, row) : none && hint(texts.message(none))} ${backLink(context, kept)}
    ${row && hint(texts.message('nextRequestIs', { name: nameOf(row, texts).name }))}
  </div>`;
}

/** It asks the backend once, however often it is drawn. */
export function onward(context: OnwardContext): unknown {
  return guard([context.api.root.href, context.id], () => until(load(context)));
}
