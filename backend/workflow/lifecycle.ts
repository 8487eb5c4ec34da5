// The life of a request: open a step, submit it, reject it, return it. Start reading here.
import { acceptSubmission, attrNames } from '../../elements/model/index.ts';
import type { StepAnswer, SubmitAnswer, Values } from '../../elements/model/index.ts';
import { guardSubmit } from '../features/challenge/guard.ts';
import { withChosenDuplicate } from '../features/homonyms/choice.ts';
import { hideFromLog } from '../log.ts';
import type { Outgoing } from '../store/outgoing.ts';
import { withProofs } from '../features/proofs/spend.ts';
import { passTypedToLinks, provedRecipients, typedBeforeLink } from '../features/proofs/vouching.ts';
import { stepAnswer, submitAnswer } from './answers.ts';
import { createAttempt, type Attempt } from './attempt.ts';
import { correctedNames } from './correction.ts';
import { decide, secretsOf, type Decision } from './decision.ts';
import { withCurrentValues } from './edited.ts';
import { requireRoomInHistory } from './history-limit.ts';
import { chooseNext, runAction, stepToGoBackTo } from './hooks.ts';
import { correctionUrl } from './links.ts';
import { notifyApplicant, notifyModerators, ordered } from './mails.ts';
import { invalidValues, refusal } from './refusals.ts';
import { afterEdit, isRestricted, requireStillInScope } from './rights.ts';
import { checkContext, type Caller, type Site, type Target } from './site.ts';
import { typedAfter, withoutAddresses, withTypedLogin } from './typed.ts';
import { without } from '../values.ts';
import { enter, enterToDecline, type Visit } from './visit.ts';

export interface Submission {
  body: Values;
  idempotencyKey?: string;
  /** In place of the key's: an import's row is the same attempt whoever sends it. */
  attempt?: Attempt;
}

export async function open(site: Site, caller: Caller, target: Target): Promise<StepAnswer> {
  return stepAnswer(site, await enter(site, caller, target), target);
}

export function submit(site: Site, caller: Caller, target: Target, submission: Submission): Promise<SubmitAnswer> {
  const { body, idempotencyKey } = submission;
  const attempt =
    submission.attempt ?? (idempotencyKey ? createAttempt(site, caller, target, body, idempotencyKey) : undefined);

  async function run(): Promise<SubmitAnswer> {
    const visit = await enter(site, caller, target);
    requireRoomInHistory(visit);
    // Checked before the claim, so that a wrong value keeps nobody else waiting.
    const v = await check(site, visit, withCurrentValues(site, visit, body));
    const { answer } = await withProofs(visit.req, (spendProofs) =>
      decide(site, visit, attempt, async (id) => {
        await spendProofs();
        return advance(site, visit, id, v, attempt);
      }),
    );
    return answer;
  }

  // Inside the attempt, so that a repeat gets its first answer without a second proof of work.
  const guarded = (): Promise<SubmitAnswer> => guardSubmit(site, caller, target.stepName, run);
  return attempt ? attempt.once(guarded) : guarded();
}

export async function reject(site: Site, caller: Caller, target: Target, comment?: string): Promise<void> {
  const visit = await enterToDecline(site, caller, target);
  const { step, attrs, history, req } = visit;
  if (comment && !step.reject_reason) throw refusal(caller.texts, 'reasonNotTaken');
  if (!comment && step.reject_reason === 'required') throw refusal(caller.texts, 'reasonNeeded');

  await decide(site, visit, undefined, async (id) => {
    const sv = { id, step: step.name, v: { ...visit.v }, attrs, history, comment };
    const subject = { ...(await runAction(step, 'action_rejected', req, sv)), id, step, variables: { comment } };
    const mails = await ordered(site, visit, subject);
    mails.push(...(await notifyApplicant(site, visit, 'rejected', { ...subject, v: { ...visit.v, ...subject.v } })));
    mails.push(...(await notifyModerators(site, visit, 'rejected', subject, visit.v)));
    return { action: 'rejected', comment, mails };
  });
}

/** Sends the request to its applicant, as it is. Their submit of the `return_to` step brings it back. */
export async function returnForCorrection(site: Site, caller: Caller, target: Target, comment?: string): Promise<void> {
  const visit = await enterToDecline(site, caller, target);
  requireRoomInHistory(visit);
  const { step, v, history, stored } = visit;
  const returnTo = step.return_to;
  if (!returnTo || stored?.returnedFrom) throw refusal(caller.texts, 'notReturnable');
  if (!comment) throw refusal(caller.texts, 'commentNeeded');

  await decide(site, visit, undefined, async (id) => {
    const sv_url = correctionUrl(site, returnTo, { id, turn: history.length + 1 });
    const mails = await notifyApplicant(site, visit, 'returned', { id, step, v, variables: { comment, sv_url } });
    if (mails.length === 0) throw refusal(caller.texts, 'noApplicantAddress');
    return { action: 'returned', comment, returnTo, mails };
  });
}

/** The values that go on: those that the attrs accept, provided that the ACLs still give them to this caller. */
export async function check(site: Site, visit: Visit, body: Values): Promise<Values> {
  const { caller, step, attrs, v: opened } = visit;
  hideSecrets(site, visit, body);
  const { v, errors } = await acceptSubmission(attrs, opened, body, checkContext(site, caller.texts));
  if (errors[0]) throw invalidValues(errors[0], errors);
  if (isRestricted(step)) await requireStillInScope(site, caller, step, { opened, accepted: v });
  // A correction is about its own attrs: what other steps added to the request stays.
  const all = visit.stored?.returnedFrom ? { ...without(opened, attrNames(attrs)), ...v } : v;
  return withChosenDuplicate(visit.req, attrs, opened, all);
}

/** A hook's error may quote a password, typed or generated. */
function hideSecrets(site: Site, visit: Visit, v: Values): void {
  hideFromLog(
    site.log,
    secretsOf(visit).map((name) => v[name]),
  );
}

/** Leaves this step, then arrives at the next one if there is one. */
async function advance(
  site: Site,
  visit: Visit,
  id: string,
  accepted: Values,
  attempt?: Attempt,
): Promise<Decision & { answer: SubmitAnswer }> {
  const { step, attrs, history, req } = visit;
  const changed = correctedNames(visit, accepted);
  const returnedFrom = visit.stored?.returnedFrom;
  const scope = step.acls && afterEdit(visit.v, accepted);
  const typed = typedAfter(visit, accepted, typedBeforeLink(req));
  passTypedToLinks(req, typed);

  let v = withTypedLogin(attrNames(attrs).includes('id') ? accepted : { id, ...accepted }, typed);
  const left = await runAction(step, 'action_post', req, { id, step: step.name, v, attrs, history });
  v = left.v;
  visit.typed = withoutAddresses(typed, provedRecipients(req));
  hideSecrets(site, visit, v);
  let response = { ...left.response };
  const mails: Outgoing[] = await notifyModerators(site, visit, 'accepted', { id, step, v, response }, scope);

  const next = returnedFrom
    ? stepToGoBackTo(site, returnedFrom)
    : await chooseNext(site, step, left, visit.caller.texts);
  mails.push(...(await ordered(site, visit, { id, step: next ?? step, v, response })));

  if (next) {
    const sv = { id, step: next.name, v, attrs: next.attrs, history };
    const arrived = await runAction(next, 'action_pre_before_save', req, sv);
    v = arrived.v;
    response = { ...response, ...arrived.response };
    mails.push(...(await ordered(site, visit, { id, step: next, v, response })));
    mails.push(...(await notifyModerators(site, visit, 'added', { id, step: next, v, response })));
    mails.push(...(await notifyApplicant(site, visit, 'added', { id, step: next, v, response })));
  }

  const answer = await submitAnswer(site, visit, { id, next, v, response });
  return {
    action: returnedFrom ? 'corrected' : visit.stored && step.acls ? 'accepted' : 'submitted',
    changed,
    next: next && { step: next, v },
    mails,
    receipt: attempt?.receipt(answer),
    answer,
  };
}
