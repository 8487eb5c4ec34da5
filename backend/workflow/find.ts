// From the names in a call to a step and a waiting request, or to the reason why there is none.
import type { ComptexError } from '../errors.ts';
import { holdsPlaceholder, withLatest } from '../store/placeholder.ts';
import type { HistoryEntry, StoredRequest } from '../store/store.ts';
import { decidedAnswer, statusUrlAgain } from './decided.ts';
import { readCorrectionToken } from './links.ts';
import { outlineOf } from './outline.ts';
import { publicInfoOf } from './public-info.ts';
import { refusal } from './refusals.ts';
import { requireRequestAccess, requireStepAccess, requireUser } from './rights.ts';
import { holdsSentLink } from './sent-proofs.ts';
import { stepsOpenedBy, type Caller, type Site, type SiteStep } from './site.ts';

export function findStep(site: Site, caller: Caller, stepName: string): SiteStep {
  const step = site.steps.get(stepName);
  if (!step) throw refusal(caller.texts, 'unknownStep', { step: stepName });
  // No ACL admits an anonymous caller. Refusing now runs no hook, and does not tell which ids exist.
  if (step.acls) requireUser(caller);
  return step;
}

/** `given` is a request's id, or the token of a correction link. The answer has all its values, files included. */
export async function findWaiting(site: Site, caller: Caller, step: SiteStep, given: string): Promise<StoredRequest> {
  const link = readCorrectionToken(site, step.name, given);
  const id = link?.id ?? given;

  function isWaiting({ status, step: waitsAt, history, returnedFrom }: StoredRequest): boolean {
    if (status !== 'pending' || !stepsOpenedBy(step.name).includes(waitsAt)) return false;
    // A correction opens only by its mailed link, since others than the applicant know the id.
    return link ? link.turn === history.length : Boolean(step.acls) || !returnedFrom;
  }

  const request = await withLatest(
    () => site.store.peek(id),
    async (seen) => (isWaiting(seen) ? readWhole(site, caller, step, seen) : seen),
  );
  if (request && isWaiting(request)) return request;

  await requireStepAccess(site, caller, step);
  const decided = request && (link ? request.history[link.turn] : decisionAt(step, request));
  if (!decided) throw refusal(caller.texts, 'unknownRequest');
  const stale = await decidedAnswer(site, caller, step, request, decided);
  const { description } = await publicInfoOf(site, request, caller.texts);
  if (description) stale.details.public_description = description;
  const isApplicants = link ?? (step.status_link && (await holdsSentLink(site, id, step.name, caller.query)));
  if (isApplicants) stale.details.status_url = statusUrlAgain(site, request, caller.texts);
  throw stale;
}

/** No file is read for a caller whom the ACLs refuse, unless an `action_pre` may change what they are asked about. */
async function readWhole(site: Site, caller: Caller, step: SiteStep, seen: StoredRequest): Promise<StoredRequest> {
  if (step.acls && !step.action_pre && holdsPlaceholder(seen.v)) {
    await requireRequestAccess(site, caller, step, await outlineOf(site, seen, caller.texts), seen);
  }
  // The outbox is not read: only mail delivery needs it, and it can be as large as the files.
  const { v, sealedSecrets } = seen;
  return {
    ...seen,
    ...(await site.store.whole(seen.id, { v, ...(sealedSecrets !== undefined && { sealedSecrets }) })),
  };
}

/** A request can leave a step and come back corrected. A page opened before that would undo the correction. */
export function requireSameTurn({ seenTurn, texts }: Caller, { history }: StoredRequest): void {
  if (seenTurn !== undefined && seenTurn !== String(history.length)) throw refusal(texts, 'changedMeanwhile');
}

/** Why a request that was waiting when we read it is no longer ours to decide. */
export async function overtaken(
  site: Site,
  caller: Caller,
  id: string,
  seen: StoredRequest | undefined,
  step: SiteStep,
): Promise<ComptexError> {
  const request = await site.store.peek(id);
  const decided = request?.history[seen?.history.length ?? 0];
  return decided ? decidedAnswer(site, caller, step, request, decided) : refusal(caller.texts, 'beingDecided');
}

/** `moderate` and `moderate:other` are one place in a request's life. */
function decisionAt(step: SiteStep, { history, status }: StoredRequest): HistoryEntry | undefined {
  const placeOf = (stepName: string): string | undefined => stepsOpenedBy(stepName).at(-1);
  const last = history.findLast((entry) => placeOf(entry.step) === placeOf(step.name));
  // A returned request that ended without coming back is no longer being corrected.
  return last?.action === 'returned' && status !== 'pending' ? history.at(-1) : last;
}
