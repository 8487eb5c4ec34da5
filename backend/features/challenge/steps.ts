// Which guards a step has.
import { stepsOpenedBy, type Caller, type Site, type SiteStep } from '../../workflow/site.ts';

/** The step whose `key` applies. `guest:short` can submit what waits at `guest`, so it has its guards unless it sets its own. */
export function stepThatSets(
  site: Site,
  stepName: string,
  key: 'challenge' | 'submits_per_hour',
): SiteStep | undefined {
  if (!site.steps.has(stepName)) return undefined;
  return stepsOpenedBy(stepName)
    .map((name) => site.steps.get(name))
    .find((step) => step?.[key] !== undefined);
}

/** A step with ACLs has none: it asks a stranger to sign in. */
export function hasChallenge(site: Site, stepName: string): boolean {
  return Boolean(stepThatSets(site, stepName, 'challenge')?.challenge) && !site.steps.get(stepName)?.acls;
}

export function isChallenged(site: Site, caller: Caller, stepName: string): boolean {
  return !caller.user && hasChallenge(site, stepName);
}
