// What happens to a request that waits too long: a reminder, then expiry.
import { createTexts } from '../../../elements/model/index.ts';
import { ServiceDownError } from '../../errors.ts';
import { toQueuedMail } from '../../mail/delivery.ts';
import type { Mail } from '../../store/outgoing.ts';
import { MissingValueError } from '../../store/placeholder.ts';
import type { StoredRequest } from '../../store/store.ts';
import { updateRequest } from '../../store/update.ts';
import { holderOf, takeClaim } from '../../workflow/claim.ts';
import { ended, recorded } from '../../workflow/decision.ts';
import { amendmentOf, decisionSaved, dropped } from '../../workflow/extension.ts';
import { correctionUrl } from '../../workflow/links.ts';
import { notifyApplicant, notifyModerators, type MailCause } from '../../workflow/mails.ts';
import { outlineOf } from '../../workflow/outline.ts';
import type { Site, SiteStep } from '../../workflow/site.ts';
import { typedIn } from '../../workflow/typed.ts';
import { langOf, only } from '../../values.ts';

export interface UpkeepSite extends Site {
  /** How long a request may wait at one step. */
  ttlDays?: number;
}

export const dayMs = 86_400_000;

/** When a request will have waited this long at its step, in milliseconds since 1970. */
export const afterWaiting = ({ modifyTimestamp }: Pick<StoredRequest, 'modifyTimestamp'>, ms: number): number =>
  Date.parse(modifyTimestamp) + ms;

/** It may have passed its expiry since the round looked for such requests. */
export function isPastExpiry({ ttlDays }: UpkeepSite, request: StoredRequest): boolean {
  return !!ttlDays && afterWaiting(request, ttlDays * dayMs) <= Date.now();
}

/** One reminder stands for all the delays that have passed by then. */
export async function remind(site: UpkeepSite, step: SiteStep, seen: StoredRequest, delayMs: number): Promise<void> {
  const due = new Date(afterWaiting(seen, delayMs)).toISOString();
  const isDue = (request: StoredRequest): boolean => isStillWaiting(request, seen) && (request.remindedAt ?? '') < due;
  if (!isDue(seen) || isPastExpiry(site, seen)) return;

  const mails = await unlessFaulty(site, seen, reminder(site, step, seen));
  if (mails.length === 0) return;
  const saved = await updateRequest(site.store, seen.id, (current) => {
    const now = new Date().toISOString();
    const outbox = [...current.outbox, ...mails.map((mail) => toQueuedMail(mail, now))];
    return isDue(current) ? { ...current, remindedAt: now, outbox } : undefined;
  });
  if (saved) report(site, seen, 'Request reminded');
}

/** A request that someone is deciding is left for a later round. Answers `kept` when its step's hook has thrown. */
export async function expire(site: UpkeepSite, seen: StoredRequest): Promise<'kept' | undefined> {
  const mails = await unlessFaulty(site, seen, expiryNotice(site, seen));
  const amend = await amendmentOf(site, seen);
  const expired = (current: StoredRequest): StoredRequest =>
    amend(recorded(ended(current, 'expired'), { step: current.step, action: 'expired' }, mails));
  const step = site.steps.get(seen.step);
  const isFree = (current: StoredRequest): boolean => isStillWaiting(current, seen) && holderOf(current) === undefined;
  const outcome = step?.action_before_purge
    ? await afterPurgeHook(site, step, seen, expired)
    : await updateRequest(site.store, seen.id, (current) => (isFree(current) ? expired(current) : undefined));
  if (outcome === 'kept') return outcome;
  if (!outcome) return;
  report(site, seen, 'Request expired');
  decisionSaved(site, seen.step, 'expired');
  await dropped(site, seen);
}

/** Under the claim, so that the hook cannot undo what a moderator is approving. Answers whether the write was saved. */
async function afterPurgeHook(
  site: UpkeepSite,
  { name, attrs, action_before_purge }: SiteStep,
  seen: StoredRequest,
  expired: (current: StoredRequest) => StoredRequest,
): Promise<boolean | 'kept'> {
  const claim = await takeClaim(site, seen, 'expiry');
  if (!claim) return false;
  const { id, history } = seen;
  try {
    const v = await site.store.whole(id, seen.v);
    await action_before_purge!({ id, step: name, v, attrs, history: structuredClone(history) });
  } catch (err) {
    await claim.release();
    if (err instanceof ServiceDownError) throw err;
    site.log.warn({ err, request: id.slice(0, 8), step: name }, 'action_before_purge threw, so the request is kept');
    return 'kept';
  }
  return claim.commit(expired);
}

/** To whoever must act: the step's moderators, or the applicant of a returned request. */
async function reminder(site: UpkeepSite, step: SiteStep, seen: StoredRequest): Promise<Mail[]> {
  const from = returningStep(site, seen);
  if (!from) return overdueNotice(site, step, seen, 'reminder');

  const request = await forMail(site, seen, await applicantLang(site, seen));
  const { id, v, history } = request;
  const cause = causeOf(site, from, request);
  const sv_url = correctionUrl(site, step.name, { id, turn: history.length });
  const variables = { ...dates(site, request), comment: history.at(-1)?.comment, sv_url };
  return notifyApplicant(site, cause, 'returned', { id, step: from, v, variables });
}

export async function overdueNotice(
  site: UpkeepSite,
  step: SiteStep,
  seen: StoredRequest,
  event: 'reminder' | 'escalated',
): Promise<Mail[]> {
  const request = await forMail(site, seen, site.locale);
  const subject = { id: request.id, step, v: request.v, variables: dates(site, request) };
  return notifyModerators(site, causeOf(site, step, request), event, subject);
}

async function expiryNotice(site: UpkeepSite, seen: StoredRequest): Promise<Mail[]> {
  const step = returningStep(site, seen) ?? site.steps.get(seen.step);
  if (!step?.notify_applicant?.expired) return [];
  const request = await forMail(site, seen, await applicantLang(site, seen));
  return notifyApplicant(site, causeOf(site, step, request), 'expired', { id: request.id, step, v: request.v });
}

/** A listed request with the values that a mail can quote: of a file, only its kind and size. */
async function forMail(site: UpkeepSite, seen: StoredRequest, lang: string): Promise<StoredRequest> {
  return { ...seen, v: await outlineOf(site, seen, createTexts(lang, site.translations)) };
}

async function applicantLang(site: UpkeepSite, seen: StoredRequest): Promise<string> {
  const { v } = await forMail(site, { ...seen, v: only(seen.v, ['various']) }, site.locale);
  return langOf(v, site.locale);
}

function dates({ ttlDays }: UpkeepSite, request: StoredRequest): { since: Date; expires?: Date } {
  const after = (days: number): Date => new Date(afterWaiting(request, days * dayMs));
  return { since: after(0), expires: ttlDays ? after(ttlDays) : undefined };
}

/** The step through which the request was returned, which may be `moderate:other`. */
function returningStep({ steps }: Site, { returnedFrom, history }: StoredRequest): SiteStep | undefined {
  return returnedFrom ? (steps.get(history.at(-1)?.step ?? '') ?? steps.get(returnedFrom)) : undefined;
}

function causeOf(site: UpkeepSite, { attrs }: SiteStep, request: StoredRequest): MailCause {
  const { v, history } = request;
  return {
    attrs,
    history,
    stored: request,
    sealedNames: [],
    typed: typedIn(site, request),
    lang: langOf(v, site.locale),
  };
}

export function isStillWaiting(current: StoredRequest, seen: StoredRequest): boolean {
  return current.status === 'pending' && current.history.length === seen.history.length;
}

/** An outage ends the round. Any other fault is this request's own, and must not hold up those behind it. */
export async function unlessFaulty(site: UpkeepSite, seen: StoredRequest, mails: Promise<Mail[]>): Promise<Mail[]> {
  try {
    return await mails;
  } catch (err) {
    if (err instanceof ServiceDownError) throw err;
    const { id, step } = seen;
    // It was decided while its values were being read.
    if (err instanceof MissingValueError && (await site.store.peek(id))?.revision !== seen.revision) return [];
    site.log.error({ err, request: id.slice(0, 8), step }, 'A mail about an overdue request could not be composed');
    return [];
  }
}

export function report(site: UpkeepSite, { id, step }: StoredRequest, event: string): void {
  site.log.info({ request: id.slice(0, 8), step }, event);
  site.delivery.wake();
}
