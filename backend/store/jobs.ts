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
  /** After the start, its rounds come at the clock's multiples of `everyMs`, and only one instance has each. */
  onTheClock?: boolean;
  /**
   * One round. It must end soon after `signal` aborts, and be safe to run again:
   * an instance that stalls for longer than its lease may overlap with the next.
   * False: it has left work undone and said why, and trying again at once would not help.
   */
  run(signal: AbortSignal): Promise<void | boolean>;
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
/** A timer does not follow a clock that is set, or a machine that sleeps. */
const lookAtClockMs = 60_000;

/** Each job has its first round at once. `close` waits for the rounds that are under way. */
export function startJobs(jobs: Job[], { store, log }: Services): { close(): Promise<void> } {
  const closing = new AbortController();
  const { signal } = closing;

  const started = new Set<Job>();

  // Its own signal, so that the listeners which a round adds end with it.
  const run = (job: Job): Promise<unknown> => job.run(AbortSignal.any([signal]));

  async function runOnTheClock(job: Job, everyMs: number): Promise<boolean> {
    const [key, period] = [`job:${job.name}:period`, String(Math.floor(Date.now() / everyMs))];
    const isDone = async (): Promise<boolean> => started.has(job) && (await store.expiring.get(key)) === period;
    if (await isDone()) return true;
    return withLease(store.expiring, job.name, async () => {
      if (await isDone()) return;
      await run(job);
      if (!signal.aborted) await store.expiring.put(key, period, new Date(Date.now() + 2 * everyMs).toISOString());
      started.add(job);
    });
  }

  /** Answers the pause before the next round, if there is to be one. */
  async function round(job: Job): Promise<number | undefined> {
    const { name, everyMs } = job;
    const clockMs = job.onTheClock && everyMs;
    try {
      const hasRun = await (clockMs ? runOnTheClock(job, clockMs) : withLease(store.expiring, name, () => run(job)));
      if (!hasRun) return Math.min(everyMs ?? Infinity, pauseWhenBusyMs);
      return clockMs ? Math.min(lookAtClockMs, clockMs - (Date.now() % clockMs)) : everyMs;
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
export async function withLease(
  records: ExpiringRecords,
  name: string,
  work: () => Promise<unknown>,
): Promise<boolean> {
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
