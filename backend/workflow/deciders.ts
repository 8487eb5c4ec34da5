// How a request's past changes who may decide it: `escalate` adds people, and `different_person` removes some.
// Each rule stands here as a test and as a store filter, side by side, so that rights, mails and the inbox agree.
import type { HistoryEntry, MongoFilter, StoredRequest } from '../store/store.ts';
import { stepsOpenedBy, type Site, type SiteStep } from './site.ts';

/** The step with the ACLs that hold for this request. */
export function stepFor(step: SiteStep, request?: Pick<StoredRequest, 'escalated'>): SiteStep {
  return (request?.escalated?.includes(step.name) && step.onceEscalated) || step;
}

export const escalatedFilter = ({ name }: SiteStep): MongoFilter => ({ escalated: name });

/** `moderate:other` decides what waits at `moderate`, so it must not be a way round that step's rule. */
function wantsDifferentPerson({ steps }: Site, { name }: SiteStep): boolean {
  return stepsOpenedBy(name).some((opened) => steps.get(opened)?.different_person);
}

/** The steps that decide the same requests as this one. */
function twinsOf({ steps }: Site, { name }: SiteStep): string[] {
  const base = (stepName: string): string | undefined => stepsOpenedBy(stepName).at(-1);
  return [...steps.keys()].filter((other) => base(other) === base(name));
}

/** The ids of those who may not decide here. Asking here for a correction is no bar to deciding on it. */
export function barredFrom(site: Site, step: SiteStep, history: Omit<HistoryEntry, 'when'>[]): string[] {
  if (!wantsDifferentPerson(site, step)) return [];
  const here = twinsOf(site, step);
  const earlier = history.filter((entry) => entry.action !== 'returned' || !here.includes(entry.step));
  return [...new Set(earlier.flatMap(({ who }) => who?.id ?? []))];
}

/** The requests that this person is not barred from. `hasLeft` is for those that no longer wait here: their own decision is no bar. */
export function notBarredFilter(site: Site, step: SiteStep, id: string, hasLeft: boolean): MongoFilter | undefined {
  if (!wantsDifferentPerson(site, step)) return undefined;
  const elsewhere = { step: { $nin: twinsOf(site, step) } };
  const bars = [elsewhere, { action: hasLeft ? 'submitted' : { $ne: 'returned' } }];
  return { $nor: bars.map((bar) => ({ history: { $elemMatch: { 'who.id': id, ...bar } } })) };
}
