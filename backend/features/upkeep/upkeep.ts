// Runs what the clock does to requests. Every instance runs it: each change is a compare-and-set, so it happens once.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { PendingQuery, StoredRequest } from '../../store/store.ts';
import { holderOf } from '../../workflow/claim.ts';
import { dayMs, expire, remind } from './overdue.ts';
import type { Site } from '../../workflow/site.ts';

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

const ago = (ms: number): string => new Date(Date.now() - ms).toISOString();

export function startUpkeep(site: Site): { close(): Promise<void> } {
  const { store, log } = site;
  const watches = watchesOf(site);
  const shortestDelayMs = Math.min(...watches.map(({ delayMs }) => delayMs));
  const pauseMs = Math.max(shortestPauseMs, Math.min(longestPauseMs, shortestDelayMs / 10));
  const closing = new AbortController();
  const { signal } = closing;

  async function serve(watch: Watch): Promise<void> {
    const latest = ago(watch.delayMs);
    if (!watch.resumes) watch.after = undefined;
    // The first request alone tells whether any is due, and most rounds end there.
    for (let limit = 1; ; limit = requestsPerRead) {
      const requests = await store.listPending({ filter: watch.filter, after: watch.after, limit });
      for (const request of requests) {
        if (signal.aborted || request.modifyTimestamp > latest) return;
        await watch.act(request);
        // A request that needs nothing is passed without waiting for anything, and there can be thousands.
        await nextTurn();
        watch.after = { id: request.id, modifyTimestamp: request.modifyTimestamp };
      }
      if (requests.length < limit) return;
    }
  }

  /** A process that dies during a first submit leaves its draft behind. */
  async function clearDrafts(): Promise<void> {
    for (let cleared = true; cleared && !signal.aborted;) {
      cleared = false;
      for (const draft of await store.listDrafts(ago(draftLifeMs), requestsPerRead)) {
        if (holderOf(draft) === undefined && (await store.remove(draft.id, draft.revision))) cleared = true;
      }
    }
  }

  /** Answers whether it went through. */
  async function attempt(job: () => Promise<void>): Promise<boolean> {
    try {
      await job();
      return true;
    } catch (err) {
      log.warn({ err }, 'Upkeep is put off to its next round');
      return false;
    }
  }

  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal, ref: false }).catch(() => {});

  async function run(): Promise<void> {
    const jobs = [...watches.map((watch) => () => serve(watch)), clearDrafts];
    while (!signal.aborted) {
      for (const job of jobs) if (!signal.aborted) await attempt(job);
      await pause(pauseMs);
    }
  }

  /** Beside the rounds, which a long conversion must not hold up. */
  async function tidy(): Promise<void> {
    while (!signal.aborted) await pause((await attempt(() => store.tidy(signal))) ? tidyEveryMs : longestPauseMs);
  }

  const running = Promise.all([run(), tidy()]);
  return {
    async close() {
      closing.abort();
      await running;
    },
  };
}

/** Expiry comes first, so that nobody is reminded of a request that is about to go. */
function watchesOf(site: Site): Watch[] {
  const watches: Watch[] = [];
  if (site.ttlDays) {
    watches.push({ filter: {}, delayMs: site.ttlDays * dayMs, resumes: false, act: (found) => expire(site, found) });
  }
  for (const step of site.steps.values()) {
    for (const days of [step.remind_after_days ?? []].flat()) {
      const delayMs = days * dayMs;
      const act = (found: StoredRequest): Promise<void> => remind(site, step, found, delayMs);
      watches.push({ filter: { step: step.name }, delayMs, resumes: true, act });
    }
  }
  return watches;
}
