// The metrics that are read from the store at each scrape. Every instance gives the same.
import { Gauge, Registry } from 'prom-client';
import { atMost } from '../../at-most.ts';
import { ServiceDownError } from '../../errors.ts';
import type { Site } from '../../workflow/site.ts';
import type { JobWatch } from './jobs.ts';

/** Under the 10 seconds after which Prometheus gives a scrape up. */
const patienceMs = 5000;

async function read({ store, steps }: Site, jobs: JobWatch): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, labelNames: string[]): Gauge =>
    new Gauge({ name: `comptex_${name}`, help, labelNames, registers: [registry] });

  const waiting = gauge('requests_waiting', 'Requests that wait at a step.', ['step']);
  const age = gauge('oldest_request_age_seconds', 'For how long the oldest of them has waited there.', ['step']);
  for (const step of steps.keys()) {
    const count = await store.countWaiting(step);
    const [oldest] = count > 0 ? await store.listPending({ filter: { step }, limit: 1 }) : [];
    waiting.set({ step }, count);
    age.set({ step }, oldest ? Math.max(0, Date.now() - Date.parse(oldest.modifyTimestamp)) / 1000 : 0);
  }

  const outbox = gauge('outbox_entries', 'Mails and webhooks that have not left.', ['kind', 'state']);
  for (const kind of ['mail', 'webhook'])
    for (const state of ['queued', 'failing', 'given_up']) outbox.set({ kind, state }, 0);
  for (const { kind, state, count } of await store.countOutbox()) outbox.inc({ kind, state }, count);

  // Not `job`, which Prometheus sets itself.
  const lastGood = gauge('job_last_success_timestamp_seconds', 'When a job last had a good round.', ['name']);
  const period = gauge('job_period_seconds', 'How often it should have one.', ['name']);
  for (const job of await jobs.read(store.expiring)) {
    lastGood.set({ name: job.name }, job.lastGood);
    period.set({ name: job.name }, job.period);
  }
  return registry;
}

/** While the store is down they are left out, and not given as 0, so that the instance's own still show. */
export function storedMetrics(site: Site, jobs: JobWatch): () => Promise<Registry> {
  let reading: Promise<Registry> | undefined;
  return async () => {
    // Scrapes that overlap share one reading.
    reading ??= read(site, jobs)
      .catch((error: unknown) => (error instanceof ServiceDownError ? new Registry() : Promise.reject(error)))
      .finally(() => (reading = undefined));
    return atMost(patienceMs, reading, () => new Registry());
  };
}
