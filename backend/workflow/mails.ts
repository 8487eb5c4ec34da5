// The mails and webhooks of a decision. They are saved with it, in the request's outbox, and sent afterwards.
import { createTexts, todayIn, type Values } from '../../elements/model/index.ts';
import { moderatorAddresses } from '../acl/access.ts';
import type { Mail, Outgoing, WebhookCall } from '../store/outgoing.ts';
import { addressesIn, applicantAddresses } from '../mail/address.ts';
import { noRecipient } from '../mail/compose.ts';
import { sealWebhook } from '../mail/webhook.ts';
import { compose, type MailSubject, type MailCause } from './compose.ts';
import { barredFrom, historyOnArrival, stepFor } from './deciders.ts';
import { secretsOf } from './secrets.ts';
import { includesApplicant, isLanguageGuessed, languageFor } from './languages.ts';
import { statusUrl } from './links.ts';
import type { Site, SiteStep } from './site.ts';
import { firstStepOf } from './timeline.ts';
import type { MailOrder, WebhookOrder } from '../step.ts';
import { isPlainObject, without } from '../values.ts';
import type { Visit } from './visit.ts';

export type { MailCause } from './compose.ts';

/** The `notify` mail to the step's moderators, in the site's language. `scope` is what the ACLs read. */
export async function notifyModerators(
  site: Site,
  cause: MailCause,
  event: 'added' | 'accepted' | 'rejected' | 'reminder' | 'escalated',
  subject: MailSubject,
  scope: Values = subject.v,
): Promise<Mail[]> {
  const { name, notify = {}, attrs, allow_ended, escalate } = subject.step;
  const isOverdue = event === 'reminder' || event === 'escalated';
  const template = notify[event] ?? (isOverdue ? `moderation_${event}.html` : undefined);
  if (!template) return [];

  const acls = event === 'escalated' ? escalate?.acls : stepFor(subject.step, cause.stored).acls;
  // The decision that brings the request here is not in the history yet.
  const arrival = event === 'added' ? [{ step: name, action: 'submitted' as const, who: cause.caller?.user }] : [];
  const past = event === 'added' ? historyOnArrival(name, cause.history, cause.stored?.returnedFrom) : cause.history;
  const except = barredFrom(site, subject.step, [...past, ...arrival]);
  const { preferNonPeopleMailAddresses } = notify;
  const options = { preferNonPeopleMailAddresses, allowEnded: allow_ended, today: todayIn(site.timeZone), except };
  const to = acls ? await moderatorAddresses(acls, scope, site.people, options) : [];
  if (acls && to.length === 0) site.log.warn(`steps.${name}.notify.${event}: no moderator with a mail address matches`);
  const shown = event === 'added' ? attrs : cause.attrs;
  const toAnyReader = { ...subject, linksFollowBrowser: true };
  const mails = await compose(site, cause, { to, template, confirmed: true }, toAnyReader, shown, site.locale);
  // An escalation is told once, and a digest would make it a number.
  if (event === 'escalated') return mails;
  const stepTitle = createTexts(site.locale, site.translations).translate(subject.step.fixedLabels.title ?? name);
  // Without moderators, the notice holds the only link to the request.
  const followed = !acls && event === 'added' ? withTurn(cause, mails) : mails;
  return followed.map((mail) => ({ ...mail, digest: { event, stepTitle } }));
}

type ApplicantEvent = 'added' | 'rejected' | 'returned' | 'expired';

/** Undefined when the applicant is not told of this event. */
export function applicantTemplate(
  { notify_applicant, reject_reason }: SiteStep,
  event: ApplicantEvent,
): string | undefined {
  const isDefault = event === 'returned' || (event === 'rejected' && reject_reason);
  return notify_applicant?.[event] ?? (isDefault ? `request_${event}.html` : undefined);
}

export async function applicantRecipients(site: Site, { notify_applicant }: SiteStep, v: Values): Promise<string[]> {
  return notify_applicant?.to ? addressesIn(await notify_applicant.to(v)) : applicantAddresses(v, site.addressAttrs);
}

/** The `notify_applicant` mail. Its `sv_url` is the status page, unless the subject gives another link. */
export async function notifyApplicant(
  site: Site,
  cause: MailCause,
  event: ApplicantEvent,
  subject: MailSubject,
): Promise<Mail[]> {
  const { id, step, v, variables } = subject;
  const template = applicantTemplate(step, event);
  if (!template) return [];

  const to = await applicantRecipients(site, step, v);
  if (to.length === 0) {
    site.log.warn(
      `${noRecipient(`steps.${step.name}.notify_applicant.${event}`, template)}: the request has no mail address`,
    );
    return [];
  }
  const can_withdraw = event === 'returned' && site.steps.get(step.return_to ?? '')?.fixedLabels.cancelButton !== '';
  const order = {
    to,
    template,
    variables: { sv_url: statusUrl(site, id), can_withdraw, ...variables },
    confidential: event === 'returned',
  };
  return withTurn(cause, await composeForApplicant(site, cause, order, subject));
}

/** In their language, and under the title of the form that they know: a later step's is written for its moderators. */
function composeForApplicant(site: Site, cause: MailCause, order: MailOrder, subject: MailSubject): Promise<Mail[]> {
  const lang = languageFor(site, subject.v, order.to, cause.lang);
  const first = cause.history.length > 0 ? firstStepOf(site, cause.history) : cause.step;
  const step_title = createTexts(lang, site.translations).translate(first?.fixedLabels.title ?? '');
  const linksFollowBrowser = isLanguageGuessed(site, subject.v, order.to);
  const titled = { ...subject, linksFollowBrowser, variables: { step_title, ...subject.variables } };
  return compose(site, cause, order, titled, cause.attrs, lang);
}

/** Lets the status page tell that these mails have not arrived. A decision's own entry is not in the history yet. */
function withTurn({ history, caller }: MailCause, mails: Mail[]): Mail[] {
  return mails.map((mail) => ({ ...mail, turn: history.length + (caller ? 1 : 0) }));
}

/** What hooks have ordered since the last call. */
export async function ordered(site: Site, visit: Visit, subject: MailSubject): Promise<Outgoing[]> {
  const outgoing: Outgoing[] = [];
  for (const order of visit.orders.splice(0)) {
    if ('template' in order) {
      const v = isPlainObject(order.variables?.v) ? order.variables.v : subject.v;
      const mails = await composeForApplicant(site, visit, order, { ...subject, v });
      // That a mail went to an account which the caller only named would tell that the account exists.
      const isDiscreet = order.confirmed === true && v !== subject.v;
      const isFollowed = !isDiscreet && (order.confidential || includesApplicant(site, v, order.to));
      outgoing.push(...(isFollowed ? withTurn(visit, mails) : mails));
    } else {
      outgoing.push(webhookCall(site, visit, order, subject));
    }
  }
  return outgoing;
}

function webhookCall(site: Site, visit: Visit, order: WebhookOrder, subject: MailSubject): WebhookCall {
  const { url, secret, type } = order;
  const data = {
    id: subject.id,
    step: visit.step.name,
    user: visit.caller.user?.id,
    comment: subject.variables?.comment,
    withdrawn: subject.variables?.withdrawn,
    v: without(order.v, ['various', ...secretsOf(visit, subject.step)]),
  };
  const body = JSON.stringify({ type, timestamp: new Date().toISOString(), data });
  return sealWebhook(site.keys, { url, secret, body });
}
