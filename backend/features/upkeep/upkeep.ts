// The jobs that look for overdue requests and for leftovers. Each change is a compare-and-set, so it happens once.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job } from '../../store/jobs.ts';
import type { PendingQuery, RequestStore, StoredRequest } from '../../store/store.ts';
import { holderOf } from '../../workflow/claim.ts';
import { stepsOpenedBy } from '../../workflow/site.ts';
import { escalate } from './escalate.ts';
import { dayMs, expire, remind, type UpkeepSite } from './overdue.ts';

/** One delay, and the requests that it applies to. */
interface Watch {
  filter: PendingQuery['filter'];
  delayMs: number;
  act(request: StoredRequest): Promise<void>;
  /** Requests come in the order of their arrival, so a round can start where the last one stopped. */
  resumes: boolean;
  after?: PendingQuery['after'];
}

const longestPauseMs = 60_000;
const shortestPauseMs = 100;
/** Far more than a claim can be held. */
const draftLifeMs = 3_600_000;
const requestsPerRead = 20;
const tidyEveryMs = 3_600_000;
const purgeAgainMs = 3_600_000;

const ago = (ms: number): string => new Date(Date.now() - ms).toISOString();

export function upkeepJobs(site: UpkeepSite): Job[] {
  const { store, log } = site;
  const watches = watchesOf(site);
  const shortestDelayMs = Math.min(...watches.map(({ delayMs }) => delayMs));

  async function round(signal: AbortSignal): Promise<boolean> {
    let isWhole = true;
    for (const watch of watches) {
      // A directory that is down stops reminders, and must not stop expiry.
      await actOnOverdue(store, watch, signal).catch((err: unknown) => {
        isWhole = false;
        log.warn({ err }, 'Upkeep is put off to its next round');
      });
    }
    await clearDrafts(store, signal);
    return isWhole;
  }

  return [
    { name: 'upkeep', everyMs: Math.max(shortestPauseMs, Math.min(longestPauseMs, shortestDelayMs / 10)), run: round },
    // A job of its own, so that a long conversion holds up no reminder.
    { name: 'tidy', everyMs: tidyEveryMs, run: (signal) => store.tidy(signal) },
  ];
}

async function actOnOverdue(store: RequestStore, watch: Watch, signal: AbortSignal): Promise<void> {
  const latest = ago(watch.delayMs);
  if (!watch.resumes) watch.after = undefined;
  // The first request alone tells whether any is due, and most rounds end there.
  for (let limit = 1; !signal.aborted; limit = requestsPerRead) {
    const requests = await store.listPending({ filter: watch.filter, after: watch.after, limit });
    for (const request of requests) {
      if (signal.aborted || request.modifyTimestamp > latest) return;
      await watch.act(request);
      // Lets other calls in: thousands of requests may need nothing, and passing them never waits.
      await nextTurn();
      watch.after = { id: request.id, modifyTimestamp: request.modifyTimestamp };
    }
    if (requests.length < limit) return;
  }
}

/** A process that dies during a first submit leaves its draft behind. */
async function clearDrafts(store: RequestStore, signal: AbortSignal): Promise<void> {
  for (let cleared = true; cleared && !signal.aborted;) {
    cleared = false;
    for (const draft of await store.listDrafts(ago(draftLifeMs), requestsPerRead)) {
      if (holderOf(draft) === undefined && (await store.remove(draft.id, draft.revision))) cleared = true;
    }
  }
}

/** A request that `action_before_purge` has kept is left alone for a while, or the hook would run each minute. */
function expiryWatch(site: UpkeepSite, delayMs: number): Watch {
  const kept = new Set<string>();
  async function act(found: StoredRequest): Promise<void> {
    if (kept.has(found.id) || (await expire(site, found)) !== 'kept') return;
    kept.add(found.id);
    setTimeout(() => kept.delete(found.id), Math.min(delayMs, purgeAgainMs)).unref();
  }
  return { filter: {}, delayMs, resumes: false, act };
}

/** Expiry comes first, so that nobody is reminded of a request that is about to go. */
function watchesOf(site: UpkeepSite): Watch[] {
  const watches: Watch[] = [];
  if (site.ttlDays) watches.push(expiryWatch(site, site.ttlDays * dayMs));
  for (const step of site.steps.values()) {
    for (const days of [step.remind_after_days ?? []].flat()) {
      const delayMs = days * dayMs;
      const act = (found: StoredRequest): Promise<void> => remind(site, step, found, delayMs);
      watches.push({ filter: { step: step.name }, delayMs, resumes: true, act });
    }
    if (step.escalate) {
      const act = (found: StoredRequest): Promise<void> => escalate(site, step, found);
      const filter = { step: { $in: stepsOpenedBy(step.name) } };
      watches.push({ filter, delayMs: step.escalate.after_days * dayMs, resumes: true, act });
    }
  }
  return watches;
}
