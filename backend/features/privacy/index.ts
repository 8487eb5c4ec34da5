// Erases what has been kept for long enough. `comptex person` is built on this folder too. docs/privacy.md describes both.
import { z } from 'zod';
import { longestDelayDays } from '../../step.ts';
import type { Feature } from '../feature.ts';

/** Each is kept for good without its key. */
export interface Retention {
  /** A request that has ended, from its last decision. */
  requests_days?: number;
  /** The moderators' comments in such a request. */
  comments_days?: number;
  /** A mail or a webhook that is given up, from its request's last decision or reminder. */
  given_up_mails_days?: number;
}

export interface PrivacyConfig {
  retention?: Retention;
}

const days = z.int().min(1).max(longestDelayDays).optional();

export const privacy: Feature<PrivacyConfig> = {
  config: {
    retention: z.strictObject({ requests_days: days, comments_days: days, given_up_mails_days: days }).optional(),
  },
  jobs(site, { retention = {} }) {
    if (!Object.values(retention).some(Boolean)) return [];
    const run = async (signal: AbortSignal): Promise<void> =>
      (await import('./retention.ts')).applyRetention(site, retention, signal);
    return [{ name: 'retention', everyMs: 86_400_000, onTheClock: true, run }];
  },
};
