// The life of a request: open a step, submit it, reject it, return it, withdraw it. Start reading here.
//
// A decision happens once, whatever the double clicks, retries, instances and crashes:
// 1. attempt.ts: a submit that is repeated with its idempotency key gets the first answer, and runs nothing.
// 2. claim.ts: hooks run only under the request's claim, a lease that one caller wins by compare-and-set.
// 3. decision.ts: a holder whose lease has run out is fenced off from the directory, and cannot save.
// 4. decision.ts: one write saves the new state, the history, the answer and the mails to send (the outbox).
import { acceptSubmission, attrNames } from '../../elements/model/index.ts';
import type { StepAnswer, SubmitAnswer, Values } from '../../elements/model/index.ts';
import type { HookResult } from '../step.ts';
import type { Outgoing } from '../store/outgoing.ts';
import { stepAnswer, submitAnswer } from './answers.ts';
import { createAttempt, type Attempt } from './attempt.ts';
import { changesOf } from './changes.ts';
import { decide, type Decision } from './decision.ts';
import { acceptAddress, type Declined } from './decline-preview.ts';
import { withCurrentValues } from './edited.ts';
import { dropped, evidenceOf, failureNotes, wrapped } from './extension.ts';
import { requireRoomInHistory } from './history-limit.ts';
import { chooseNext, runAction, stepAfterCorrection, type Route } from './hooks.ts';
import { withApplicantLanguage } from './languages.ts';
import { correctionUrl } from './links.ts';
import { notifyApplicant, notifyModerators, ordered } from './mails.ts';
import { invalidValues, refusal } from './refusals.ts';
import { afterEdit, isRestricted, requireStillInScope } from './rights.ts';
import { hideSecretsFromLog } from './secrets.ts';
import { checkContext, type Caller, type Site, type Target } from './site.ts';
import { typedAfter, withoutAddresses, withTypedLogin } from './typed.ts';
import { accountOf, without } from '../values.ts';
import { enter, enterToDecline, type Visit } from './visit.ts';
import { isByApplicant, withdraw } from './withdrawal.ts';

export interface Submission {
  body: Values;
  /** The attrs that the person changed. When it is given, the others take their current values. */
  edited?: string[];
  idempotencyKey?: string;
  /** In place of `idempotencyKey`, for a caller that has its own idea of which submits are the same. */
  attempt?: Attempt;
  /** Gets what this caller must be told beside the error, before a failed decision throws it. */
  onFailure?(notes: string[]): void;
}

/** What comes with a rejection or a return. */
export interface Decline {
  comment?: string;
  /** The applicant's address, as the moderator has corrected it. */
  address?: string;
}

type Submitted = Decision & { answer: SubmitAnswer };

export async function open(site: Site, caller: Caller, target: Target): Promise<StepAnswer> {
  return stepAnswer(site, await enter(site, caller, target), target);
}

export function submit(site: Site, caller: Caller, target: Target, submission: Submission): Promise<SubmitAnswer> {
  const { body, edited, idempotencyKey } = submission;
  const attempt =
    submission.attempt ?? (idempotencyKey ? createAttempt(site, caller, target, body, idempotencyKey) : undefined);

  async function run(): Promise<SubmitAnswer> {
    const visit = await enter(site, caller, target);
    requireRoomInHistory(visit);
    // Checked before the claim, so that a wrong value keeps nobody else waiting.
    const v = await check(site, visit, edited ? withCurrentValues(site, visit, body, edited) : body);

    const decideSubmit = (): Promise<Submitted> =>
      decide(site, visit, attempt, async (id) => {
        for (const extension of site.extensions ?? []) await extension.afterClaim?.(visit);
        return advance(site, visit, id, v, attempt);
      });
    try {
      return (await wrapped(site, (extension, next) => extension.aroundDecision?.(visit, next), decideSubmit)).answer;
    } catch (thrown) {
      submission.onFailure?.(await failureNotes(site, visit, thrown));
      throw thrown;
    }
  }

  const extended = (): Promise<SubmitAnswer> =>
    wrapped(site, (extension, next) => extension.aroundSubmit?.(site, caller, target.stepName, next), run);
  return attempt ? attempt.once(extended) : extended();
}

/** By the holder of a correction link, it is a withdrawal. */
export async function reject(site: Site, caller: Caller, target: Target, decline: Decline = {}): Promise<SubmitAnswer> {
  const { comment } = decline;
  const { visit, changed } = await enterWithAddress(site, caller, target, 'rejected', decline);
  const { step, attrs, history, req } = visit;
  if (comment && !step.reject_reason) throw refusal(caller.texts, 'reasonNotTaken');
  if (!comment && step.reject_reason === 'required') throw refusal(caller.texts, 'reasonNeeded');
  if (isByApplicant(visit)) return withdraw(site, visit, comment);

  await decide(site, visit, undefined, async (id) => {
    const sv = { id, step: step.name, v: { ...visit.v }, attrs, history, comment };
    const subject = { ...(await runAction(step, 'action_rejected', req, sv)), id, step, variables: { comment } };
    const mails = await ordered(site, visit, subject);
    mails.push(...(await notifyApplicant(site, visit, 'rejected', { ...subject, v: { ...visit.v, ...subject.v } })));
    mails.push(...(await notifyModerators(site, visit, 'rejected', subject, visit.v)));
    return { action: 'rejected', comment, changed, mails };
  });
  return { ...(await dropped(site, visit.stored!, visit)), success: true };
}

/** Sends the request to its applicant, as it is. Their submit of the `return_to` step brings it back. */
export async function returnForCorrection(
  site: Site,
  caller: Caller,
  target: Target,
  decline: Decline = {},
): Promise<void> {
  const { comment } = decline;
  const { visit, edit, changed } = await enterWithAddress(site, caller, target, 'returned', decline);
  requireRoomInHistory(visit);
  const { step, v, history, stored } = visit;
  const returnTo = step.return_to;
  if (!returnTo || stored?.returnedFrom) throw refusal(caller.texts, 'notReturnable');
  if (!comment) throw refusal(caller.texts, 'commentNeeded');

  await decide(site, visit, undefined, async (id) => {
    const sv_url = correctionUrl(site, returnTo, { id, turn: history.length + 1 });
    const mails = await notifyApplicant(site, visit, 'returned', { id, step, v, variables: { comment, sv_url } });
    if (mails.length === 0) throw refusal(caller.texts, 'noApplicantAddress');
    return { action: 'returned', comment, changed, returnTo, edit, mails };
  });
}

/** Only the check of a corrected address needs the step's form, and so runs the hooks that open it. */
async function enterWithAddress(
  site: Site,
  caller: Caller,
  target: Target,
  how: Declined,
  { address }: Decline,
): Promise<{ visit: Visit; edit?: Values; changed?: string[] }> {
  const visit = await enterToDecline(site, caller, target);
  if (!address) return { visit };
  const edit = await acceptAddress(site, await enter(site, caller, target), how, address);
  const changed = Object.keys(edit);
  visit.v = { ...visit.v, ...edit };
  return changed.length > 0 ? { visit, edit, changed } : { visit };
}

/** The values that go on: those that the attrs accept, provided that the ACLs still give them to this caller. */
export async function check(site: Site, visit: Visit, body: Values): Promise<Values> {
  const { caller, step, attrs, v: opened } = visit;
  hideSecretsFromLog(site, visit, body);
  const { v, errors } = await acceptSubmission(attrs, opened, body, checkContext(site, caller.texts));
  if (errors[0]) throw invalidValues(errors[0], errors);
  if (isRestricted(step)) await requireStillInScope(site, caller, step, { opened, accepted: v });
  // A correction is about its own attrs: what other steps added to the request stays.
  let all = visit.stored?.returnedFrom ? { ...without(opened, attrNames(attrs)), ...v } : v;
  for (const extension of site.extensions ?? []) all = (await extension.accept?.(visit, all, body)) ?? all;
  return withApplicantLanguage(site, visit, all);
}

/** Leaves this step, then arrives at the next one if there is one. */
async function advance(site: Site, visit: Visit, id: string, accepted: Values, attempt?: Attempt): Promise<Submitted> {
  const { step, attrs, history, req } = visit;
  const changes = changesOf(visit, accepted, evidenceOf(site, visit, 'confirmedAddresses'));
  const returnedFrom = visit.stored?.returnedFrom;
  const scope = step.acls && afterEdit(visit.v, accepted);
  visit.typed = typedAfter(visit, accepted, evidenceOf(site, visit, 'typedEarlier'));

  let v = withTypedLogin(attrNames(attrs).includes('id') ? accepted : { id, ...accepted }, visit.typed);
  const left = await runAction(step, 'action_post', req, { id, step: step.name, v, attrs, history });
  v = left.v;
  visit.typed = withoutAddresses(visit.typed, evidenceOf(site, visit, 'confirmedAddresses'));
  hideSecretsFromLog(site, visit, v);
  let response = { ...left.response };
  const mails: Outgoing[] = await notifyModerators(site, visit, 'accepted', { id, step, v, response }, scope);

  const { next, isSavedAgain }: Route = returnedFrom
    ? { next: await stepAfterCorrection(site, step, v, returnedFrom) }
    : await chooseNext(site, step, left, visit.caller.texts);
  mails.push(...(await ordered(site, visit, { id, step: next ?? step, v, response })));

  if (next) {
    const sv = { id, step: next.name, v, attrs: next.attrs, history };
    const arrived: HookResult = isSavedAgain ? { v } : await runAction(next, 'action_pre_before_save', req, sv);
    v = arrived.v;
    response = { ...response, ...arrived.response };
    mails.push(...(await ordered(site, visit, { id, step: next, v, response })));
    mails.push(...(await notifyModerators(site, visit, 'added', { id, step: next, v, response })));
    mails.push(...(await notifyApplicant(site, visit, 'added', { id, step: next, v, response })));
  }

  const answer = await submitAnswer(site, visit, { id, next, v, response, hasMails: mails.length > 0 });
  return {
    action: returnedFrom ? 'corrected' : visit.stored && step.acls ? 'accepted' : 'submitted',
    ...changes,
    next: next && { step: next, v },
    account: visit.stored && !next ? accountOf(v) : undefined,
    mails,
    receipt: attempt?.receipt(answer),
    answer,
  };
}
