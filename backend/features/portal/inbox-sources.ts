// Where a person's inbox draws from: the steps that they moderate, and the requests that each one opens for them.
import { hash } from 'node:crypto';
import { inspect } from 'node:util';
import type { User } from '../../step.ts';
import type { MongoFilter, StoredRequest } from '../../store/store.ts';
import { requestsFor } from '../../workflow/rights.ts';
import { stepsOpenedBy, type Site, type SiteStep } from '../../workflow/site.ts';

export interface InboxSource {
  step: SiteStep;
  /** Where the requests wait: at `step`, or at `moderate` for `moderate:other`. */
  place: string;
  /** The person's rights. All must hold. */
  conditions: MongoFilter[];
}

/** No request comes from two sources: of two steps that open it, the first in the config lists it. */
export async function sourcesOf(site: Site, user: User, steps: SiteStep[]): Promise<InboxSource[]> {
  const rights = await Promise.all(steps.map((step) => requestsFor(site, user, step)));
  const taken = new Map<string, MongoFilter[] | 'all'>();
  const sources: InboxSource[] = [];
  for (const [at, step] of steps.entries()) {
    const allowed = rights[at];
    if (!allowed) continue;
    for (const place of stepsOpenedBy(step.name)) {
      const earlier = taken.get(place) ?? [];
      if (earlier === 'all') continue;
      const conditions = [...(allowed === true ? [] : [allowed]), ...(earlier.length > 0 ? [{ $nor: earlier }] : [])];
      sources.push({ step, place, conditions });
      taken.set(place, allowed === true ? 'all' : [...earlier, allowed]);
    }
  }
  return sources;
}

/** Equal for equal rights and questions. */
export function keyOf(sources: InboxSource[], ...asked: unknown[]): string {
  const rights = sources.map(({ step, place, conditions }) => [step.name, place, conditions]);
  // Not JSON, which has no room for a filter's regular expressions.
  const text = inspect([rights, asked], { depth: null, maxArrayLength: null, maxStringLength: null });
  return hash('sha256', text).slice(0, 32);
}

export function rightsFilter({ conditions }: InboxSource): MongoFilter {
  return conditions.length > 0 ? { $and: conditions } : {};
}

export type PendingState = 'waiting' | 'returned';

const placeFields = { waiting: 'step', returned: 'returnedFrom' } as const;

export function pendingFilterOf(source: InboxSource, state: PendingState): MongoFilter {
  return { [placeFields[state]]: source.place, ...rightsFilter(source) };
}

/** The source through which the store has found a request. */
export async function sourceOf(
  site: Site,
  request: StoredRequest,
  sources: InboxSource[],
  state: PendingState,
): Promise<InboxSource | undefined> {
  const candidates = sources.filter(({ place }) => place === request[placeFields[state]]);
  if (candidates.length < 2) return candidates[0];
  for (const source of candidates) {
    if (await site.store.matches(request, rightsFilter(source))) return source;
  }
  return undefined;
}
