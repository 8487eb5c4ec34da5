// Who reads which language. `various.lang` is that of the first form. The applicant may have another: a sponsor can
// fill that form in for them, and say theirs in `preferredLanguage`.
import type { Values } from '../../elements/model/index.ts';
import { offeredLanguage } from '../language.ts';
import { addressesIn } from '../mail/address.ts';
import { langOf, loginsOf, variousOf, without } from '../values.ts';
import { isModerated } from './changes.ts';
import { evidenceOf } from './extension.ts';
import type { Site } from './site.ts';
import { bareAddress } from './typed.ts';
import type { Visit } from './visit.ts';

function ownLanguage(site: Site, v: Values): string | undefined {
  return offeredLanguage(site, variousOf(v).applicantLang) ?? offeredLanguage(site, [v.preferredLanguage].flat()[0]);
}

/** Whether one of these addresses is the applicant's. Any may be, when the values name none. */
export function includesApplicant({ addressAttrs }: Site, v: Values, addresses: unknown): boolean {
  const own = ['mail', ...addressAttrs].flatMap((name) => addressesIn(v[name])).map(bareAddress);
  return own.length === 0 || addressesIn(addresses).some((address) => own.includes(bareAddress(address)));
}

/** The language of a mail to these recipients. `formLang` stands for that of the first form until it is saved. */
export function languageFor(site: Site, v: Values, to: unknown, formLang: string): string {
  const own = ownLanguage(site, v);
  return own && includesApplicant(site, v, to) ? own : langOf(v, formLang);
}

/** The mail is in the sponsor's language for want of its reader's, whose browser is then the better guide. */
export function isLanguageGuessed(site: Site, v: Values, to: unknown): boolean {
  return variousOf(v).langIsSponsors === true && !ownLanguage(site, v) && includesApplicant(site, v, to);
}

function isStartedForSomeoneElse(site: Site, { step, stored, caller: { user } }: Visit, v: Values): boolean {
  if (stored || !step.acls || !user) return false;
  return !includesApplicant(site, v, user.mail) && !loginsOf(v).includes(user.id);
}

/** A step without `acls` may also be a moderator's or a sponsor's, who was mailed its link. */
function isFilledByApplicant(site: Site, visit: Visit): boolean {
  const { step, stored, caller, v, history } = visit;
  const confirmed = evidenceOf(site, visit, 'confirmedAddresses');
  if (confirmed.length > 0) return includesApplicant(site, v, confirmed);
  if (!stored) return false;
  if (stored.returnedFrom) return !site.steps.get(history.at(-1)?.step ?? '')?.notify_applicant?.to;
  return !isModerated(step) && !step.notify && (!caller.user || includesApplicant(site, v, caller.user.mail));
}

/** Notes the applicant's language beside the accepted values, since a later step may not keep the attr. */
export function withApplicantLanguage(site: Site, visit: Visit, accepted: Values): Values {
  const various = without(variousOf(accepted), ['applicantLang']);
  const isChosen = Object.hasOwn(various.diff ?? {}, 'preferredLanguage');
  const chosen = isChosen ? offeredLanguage(site, accepted.preferredLanguage) : undefined;
  const used = isFilledByApplicant(site, visit) ? visit.caller.texts.lang : undefined;
  const earlier = isChosen ? undefined : (ownLanguage(site, accepted) ?? ownLanguage(site, visit.v));
  const lang = chosen ?? used ?? earlier;
  if (isStartedForSomeoneElse(site, visit, accepted)) various.langIsSponsors = true;
  const isImplied = lang === langOf(accepted, visit.lang) && !accepted.preferredLanguage && !various.langIsSponsors;
  return { ...accepted, various: lang && !isImplied ? { ...various, applicantLang: lang } : various };
}
