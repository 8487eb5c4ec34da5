// The step keys `challenge` and `submits_per_hour`, against floods of submits. docs/abuse.md describes them.
import type { Extension } from '../../workflow/extension.ts';
import type { Feature } from '../feature.ts';
import { requireUnchallenged } from './challenge.ts';
import { guardSubmit } from './guard.ts';
import { challengeRoutes } from './routes.ts';
import { isChallenged } from './steps.ts';

const extension: Extension = {
  aroundSubmit: guardSubmit,
  beforeBatch: requireUnchallenged,
  answer(site, { caller, step }, answer) {
    if (!isChallenged(site, caller, step.name)) return answer;
    // Whoever must solve a challenge cannot import.
    return { ...answer, challenge: true, step: { ...answer.step, allow_many: undefined } };
  },
};

export const challenge: Feature = { api: challengeRoutes, extension: () => extension };
