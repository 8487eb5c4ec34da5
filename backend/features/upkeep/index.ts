// What time does to requests: reminders, escalation, expiry, and the removal of what a crash left. docs/moderation.md describes it.
import { z } from 'zod';
import { advised } from '../../../elements/model/internal.ts';
import type { ConfigProblem } from '../../errors.ts';
import { longestDelayDays } from '../../step.ts';
import type { CoreSettings, Feature } from '../feature.ts';
import { afterWaiting, dayMs } from './overdue.ts';
import { upkeepJobs } from './upkeep.ts';

export interface UpkeepConfig {
  /** A request expires after waiting this long at one step. The default is never. */
  sv_ttl_days?: number;
}

export const upkeep: Feature<UpkeepConfig> = {
  config: { sv_ttl_days: z.number().positive().max(longestDelayDays).optional() },
  problems: (settings) => [...reminderProblems(settings), ...escalationProblems(settings)],
  extension: ({ sv_ttl_days: days }) =>
    days ? { expiry: (request) => new Date(afterWaiting(request, days * dayMs)).toISOString() } : {},
  jobs: (site, { sv_ttl_days }) => upkeepJobs({ ...site, ttlDays: sv_ttl_days }),
};

function reminderProblems({ steps, sv_ttl_days: ttl = Infinity }: CoreSettings & UpkeepConfig): ConfigProblem[] {
  return Object.entries(steps).flatMap(([name, step]) => {
    const path = `steps.${name}.remind_after_days`;
    const delays = [step.remind_after_days ?? []].flat();
    if (delays.length === 0)
      return step.notify?.reminder ? [{ path, ...advised('', 'expected with `notify.reminder`') }] : [];
    if (Math.max(...delays) >= ttl)
      return [{ path, ...advised('', `expected less than sv_ttl_days, which is ${ttl}`) }];
    const isCorrection = Object.values(steps).some(({ return_to }) => return_to === name);
    if (step.acls || step.notify?.reminder || isCorrection) return [];
    return [
      { path, ...advised('nobody would be reminded:', 'give the step `acls`, or a `notify.reminder` with a Cc: line') },
    ];
  });
}

function escalationProblems({ steps, sv_ttl_days: ttl = Infinity }: CoreSettings & UpkeepConfig): ConfigProblem[] {
  return Object.entries(steps).flatMap(([name, { escalate, notify }]) => {
    const problem = (key: string, advice: string): ConfigProblem[] => [
      { path: `steps.${name}.${key}`, ...advised('', advice) },
    ];
    if (!escalate) return notify?.escalated ? problem('escalate', 'expected with `notify.escalated`') : [];
    return escalate.after_days < ttl
      ? []
      : problem('escalate.after_days', `expected less than sv_ttl_days, which is ${ttl}`);
  });
}
