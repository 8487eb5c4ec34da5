// One page of a person's inbox, with or without its totals.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { InboxAnswer, InboxRow } from '../../../elements/model/internal.ts';
import type { User } from '../../step.ts';
import type { PendingQuery } from '../../store/store.ts';
import { requireUser } from '../../workflow/rights.ts';
import { checkContext, type Caller, type Site, type SiteStep } from '../../workflow/site.ts';
import type { InboxSite } from './decided.ts';
import { list, requestsPerTurn, type Listed, type ListQuery } from './inbox-lists.ts';
import { keyOf, pendingFilterOf, sourcesOf } from './inbox-sources.ts';
import { totalsOf } from './inbox-totals.ts';

export interface InboxQuery extends ListQuery {
  /** The only step whose rows are wanted. */
  stepName?: string;
  withTotals: boolean;
}

export interface InboxPage {
  /** Changes when the page or its totals do. */
  version: string;
  /** Set when there is another page. */
  next?: PendingQuery['after'];
  totals?: InboxAnswer['totals'];
  rows(): Promise<InboxRow[]>;
}

/** One page of one person's inbox, to be read as often as needed without asking the directory again. */
export interface Inbox {
  /** Equal for callers who have the same rights and query, so that they can share one read. */
  key: string;
  /** Whose inbox it is. */
  owner: Pick<Caller, 'user' | 'texts'>;
  read(): Promise<InboxPage>;
}

export async function openInbox(site: InboxSite, caller: Caller, query: InboxQuery): Promise<Inbox> {
  const { limit, words, stepName, withTotals } = query;
  const sources = await sourcesOf(site, requireUser(caller), [...site.steps.values()]);
  const listed = sources.filter(({ step }) => !stepName || step.name === stepName);
  const context = checkContext(site, caller.texts);

  async function read(): Promise<InboxPage> {
    const found = await list(site, listed, { ...query, limit: limit + 1 }, context);
    const shown = found.slice(0, limit);
    const next = found.length > limit ? shown.at(-1)?.place : undefined;
    const totals = withTotals ? await totalsOf(site, sources, words, context) : undefined;
    // Without the titles: readers of different languages share a read.
    const counts = Object.values(totals ?? {}).map(({ steps }) => steps.map(({ step, ...counted }) => counted));
    const version = keyOf([], JSON.stringify([shown.map(({ place, step }) => [place, step.name]), next, counts]));
    return { version, next, totals, rows: () => rowsOf(shown) };
  }

  // A search finds titles, which depend on the language.
  const key = keyOf(sources, query, words.length > 0 && caller.texts.lang);
  return { key, owner: { user: caller.user, texts: caller.texts }, read };
}

/** Whether requests can come to wait for this person. Rights on a step that only starts them do not count. */
export async function hasInbox(site: Site, user: User | undefined): Promise<boolean> {
  if (!user) return false;
  const steps = [...site.steps.values()];
  const isWaitedAt = (step: SiteStep): boolean => !step.initialStep || steps.some(({ next }) => next === step.name);
  if ((await sourcesOf(site, user, steps.filter(isWaitedAt))).length > 0) return true;
  // A function or a hook may have sent a request to an initial step.
  const others = steps.filter((step) => !isWaitedAt(step));
  const filters = (await sourcesOf(site, user, others)).map((source) => pendingFilterOf(source, 'waiting'));
  return filters.length > 0 && (await site.store.listPending({ filter: { $or: filters }, limit: 1 })).length > 0;
}

async function rowsOf(shown: Listed[]): Promise<InboxRow[]> {
  const rows: InboxRow[] = [];
  for (const { row } of shown) {
    if (rows.length > 0 && rows.length % requestsPerTurn === 0) await nextTurn();
    rows.push(await row());
  }
  return rows;
}
