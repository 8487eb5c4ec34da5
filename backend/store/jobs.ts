// Background jobs. Every instance has the same ones, and a lease in the store lets one instance at a time run each.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { ExpiringRecords } from './store.ts';

export interface Job {
  /** Names its lease, and the job in the log. */
  name: string;
  /** The pause between two rounds. Without it, the job ends with its first good round. */
  everyMs?: number;
  /**
   * One round. It must end soon after `signal` aborts, and be safe to run again:
   * an instance that stalls for longer than its lease may overlap with the next.
   */
  run(signal: AbortSignal): Promise<void>;
}

interface Services {
  store: { expiring: ExpiringRecords };
  log: Logger;
}

/** How long a lease outlives a process that died. */
const leaseMs = 30_000;
const renewEveryMs = 10_000;
const pauseWhenBusyMs = 1000;
const pauseAfterFailureMs = 60_000;

/** Each job has its first round at once. `close` waits for the rounds that are under way. */
export function startJobs(jobs: Job[], { store, log }: Services): { close(): Promise<void> } {
  const closing = new AbortController();
  const { signal } = closing;

  /** Answers the pause before the next round, if there is to be one. */
  async function round(job: Job): Promise<number | undefined> {
    const { name, everyMs } = job;
    try {
      // Its own signal, so that the listeners which a round adds end with it.
      const hasRun = await withLease(store.expiring, name, () => job.run(AbortSignal.any([signal])));
      return hasRun ? everyMs : Math.min(everyMs ?? Infinity, pauseWhenBusyMs);
    } catch (err) {
      if (!signal.aborted) log.warn({ err, job: name }, 'A background job failed, and will be tried again');
      return Math.min(everyMs ?? Infinity, pauseAfterFailureMs);
    }
  }

  async function repeat(job: Job): Promise<void> {
    while (!signal.aborted) {
      const pauseMs = await round(job);
      if (pauseMs === undefined) return;
      await sleep(pauseMs, undefined, { signal, ref: false }).catch(() => {});
    }
  }

  const running = Promise.all(jobs.map(repeat));
  return {
    async close() {
      closing.abort();
      await running;
    },
  };
}

/**
 * Runs `work`, unless another instance holds the lease. The lease is two records:
 * a count picks one winner but cannot be prolonged, so a long round also keeps a plain record alive.
 */
async function withLease(records: ExpiringRecords, name: string, work: () => Promise<void>): Promise<boolean> {
  const [taken, renewed] = [`job:${name}:taken`, `job:${name}:renewed`];
  const leaseEnd = (): string => new Date(Date.now() + leaseMs).toISOString();
  if ((await records.get(taken)) || (await records.get(renewed))) return false;
  const firstEnd = leaseEnd();
  if ((await records.count(taken, firstEnd)) > 1) return false;

  const holder = randomUUID();
  let renewal: Promise<void> | undefined;
  const timer = setInterval(() => {
    // If the store is down, the round fails by itself and says so.
    renewal = records.put(renewed, holder, leaseEnd()).catch(() => {});
  }, renewEveryMs).unref();

  /** Past its end, a record may be another instance's. */
  async function release(): Promise<void> {
    await renewal;
    if (Date.now() < Date.parse(firstEnd)) await records.take(taken);
    if (renewal && (await records.get(renewed)) === holder) await records.take(renewed);
  }

  try {
    await work();
    return true;
  } finally {
    clearInterval(timer);
    // A lease that cannot be given back runs out by itself.
    await release().catch(() => {});
  }
}
