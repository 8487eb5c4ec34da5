// Notes each job's last good round in the store, since any instance may have had it.
import type { Job } from '../../store/jobs.ts';
import { never, type ExpiringRecords } from '../../store/store.ts';
import type { Site } from '../../workflow/site.ts';

export interface JobWatch {
  watched(job: Job, site: Site): Job;
  /** In seconds. `lastGood` is 0 before the first good round. */
  read(records: ExpiringRecords): Promise<{ name: string; period: number; lastGood: number }[]>;
}

const keyOf = (name: string): string => `job:${name}:good`;

export function createJobWatch(): JobWatch {
  const periods = new Map<string, number>();
  return {
    watched(job, { store }) {
      if (!job.everyMs) return job;
      periods.set(job.name, job.everyMs / 1000);
      async function run(signal: AbortSignal): Promise<void | boolean> {
        const isGood = await job.run(signal);
        if (isGood !== false && !signal.aborted) await store.expiring.put(keyOf(job.name), String(Date.now()), never);
        return isGood;
      }
      return { ...job, run };
    },
    read: (records) =>
      Promise.all(
        [...periods].map(async ([name, period]) => ({
          name,
          period,
          lastGood: Number((await records.get(keyOf(name))) ?? 0) / 1000,
        })),
      ),
  };
}
