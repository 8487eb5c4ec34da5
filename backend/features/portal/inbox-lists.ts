// The three lists of an inbox: what waits, what was returned, and what was recently decided.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { InboxRow, InboxState } from '../../../elements/model/internal.ts';
import type { CheckContext } from '../../../elements/model/index.ts';
import type { PendingQuery } from '../../store/store.ts';
import { placeOf } from '../../store/traces.ts';
import type { SearchedWord } from '../../store/words.ts';
import type { SiteStep } from '../../workflow/site.ts';
import { decidedSince, type InboxSite } from './decided.ts';
import { decidedRow, listedValues, pendingRow, rowValues } from './inbox-row.ts';
import { isFound, wordsForStore } from './inbox-search.ts';
import { pendingFilterOf, rightsFilter, sourceOf, type InboxSource, type PendingState } from './inbox-sources.ts';

export interface ListQuery extends Pick<PendingQuery, 'limit' | 'after'> {
  state: InboxState;
  /** From `searchWords`. Each must start a word that the caller may read. */
  words: SearchedWord[];
}

export interface Listed {
  place: NonNullable<PendingQuery['after']>;
  step: SiteStep;
  row(): Promise<InboxRow>;
}

/** Other calls get their turn after this many requests. */
export const requestsPerTurn = 50;

export async function list(
  site: InboxSite,
  sources: InboxSource[],
  { state, ...query }: ListQuery,
  context: CheckContext,
): Promise<Listed[]> {
  if (sources.length === 0) return [];
  if (state !== 'decided') return listPending(site, sources, state, query, context);
  const found: Listed[] = [];
  for (const source of sources) found.push(...(await listDecided(site, source, query, context)));
  const order = ({ place }: Listed): string => placeOf(place.modifyTimestamp, place.id);
  return found.sort((a, b) => (order(a) < order(b) ? 1 : -1)).slice(0, query.limit);
}

/** The length of a list that no search narrows, up to `limit`. */
export async function count(site: InboxSite, source: InboxSource, state: InboxState, limit: number): Promise<number> {
  if (state !== 'decided') return site.store.countPending({ filter: pendingFilterOf(source, state), limit });
  const query = { step: source.place, filter: rightsFilter(source), since: decidedSince(site), limit };
  return (await site.store.listTraces(query)).length;
}

type Page = Omit<ListQuery, 'state'>;

function listPending(
  site: InboxSite,
  sources: InboxSource[],
  state: PendingState,
  page: Page,
  context: CheckContext,
): Promise<Listed[]> {
  const filter = { $or: sources.map((source) => pendingFilterOf(source, state)) };
  const words = wordsForStore(page.words, [...new Set(sources.map(({ step }) => step))], context.texts);
  return collect(page, {
    read: (part) => site.store.listPending({ filter, words, ...part }),
    placeOf: ({ id, modifyTimestamp }) => ({ id, modifyTimestamp }),
    async keep(request) {
      const step = (await sourceOf(site, request, sources, state))?.step;
      if (!step) return undefined;
      if (page.words.length > 0) {
        const v = await rowValues(site, request, step, context.texts);
        if (!(await isFound(page.words, { v, listed: listedValues(v, step, context) }, step, context)))
          return undefined;
      }
      return { step, row: () => pendingRow(site, request, step, state, context) };
    },
  });
}

function listDecided(site: InboxSite, source: InboxSource, page: Page, context: CheckContext): Promise<Listed[]> {
  const { step, place } = source;
  const words = wordsForStore(page.words, [step], context.texts);
  const query = { step: place, filter: rightsFilter(source), words, since: decidedSince(site) };
  return collect(page, {
    read: (part) => site.store.listTraces({ ...query, ...part }),
    placeOf: ({ id, trace }) => ({ id, modifyTimestamp: trace.when }),
    async keep(traced) {
      const listed = traced.trace.shown[step.name] ?? {};
      if (!(await isFound(page.words, { v: listed, listed }, step, context))) return undefined;
      return { step, row: () => decidedRow(traced, step, context) };
    },
  });
}

interface Reading<Item> {
  read(part: Pick<PendingQuery, 'limit' | 'after'>): Promise<Item[]>;
  placeOf(item: Item): Listed['place'];
  keep(item: Item): Promise<Omit<Listed, 'place'> | undefined>;
}

/** Reads on until the page is full, since the store may answer requests that a search does not find. */
async function collect<Item>({ limit, after }: Page, { read, placeOf, keep }: Reading<Item>): Promise<Listed[]> {
  const found: Listed[] = [];
  // One read covers a usual page plus one request, which tells whether there is a next page.
  const perRead = Math.min(limit, requestsPerTurn + 1);
  for (; ; await nextTurn()) {
    const items = await read({ limit: perRead, after });
    for (const item of items) {
      after = placeOf(item);
      const kept = await keep(item);
      if (kept && found.push({ ...kept, place: after }) === limit) return found;
    }
    if (items.length < perRead) return found;
  }
}
