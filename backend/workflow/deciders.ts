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

/** The history that a request brings to a step. A correction that goes back to an earlier one supersedes the agreements. */
export function historyOnArrival(stepName: string, history: HistoryEntry[], returnedFrom = stepName): HistoryEntry[] {
  if (returnedFrom === stepName) return history;
  return history.map((entry) => (entry.action === 'accepted' ? { ...entry, superseded: true } : entry));
}

/** The ids of those who may not decide here. To have returned the request here is no bar, nor is a superseded agreement. */
export function barredFrom(site: Site, step: SiteStep, history: Omit<HistoryEntry, 'when'>[]): string[] {
  if (!wantsDifferentPerson(site, step)) return [];
  const here = twinsOf(site, step);
  const bars = history.filter(
    (entry) => !here.includes(entry.step) || (entry.action !== 'returned' && !entry.superseded),
  );
  return [...new Set(bars.flatMap(({ who }) => who?.id ?? []))];
}

/** The requests that this person is not barred from. */
export function notBarredFilter(site: Site, step: SiteStep, id: string): MongoFilter | undefined {
  if (!wantsDifferentPerson(site, step)) return undefined;
  const bars = [{ step: { $nin: twinsOf(site, step) } }, { action: { $ne: 'returned' }, superseded: { $ne: true } }];
  return { $nor: bars.map((bar) => ({ history: { $elemMatch: { 'who.id': id, ...bar } } })) };
}
