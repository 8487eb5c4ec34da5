// Makes links and codes.
import { randomBytes, randomInt } from 'node:crypto';
import { z } from 'zod';
import type { Values } from '../../../elements/model/index.ts';
import { inLanguage } from '../../language.ts';
import { expiryOf } from '../../workflow/extension.ts';
import { isLanguageGuessed, languageFor } from '../../workflow/languages.ts';
import { linkDigest, noteSentProof } from '../../workflow/sent-proofs.ts';
import type { SiteStep } from '../../workflow/site.ts';
import type { IssuedProof, ProofOptions, Sv } from '../../step.ts';
import { zonedTime } from '../../zoned-time.ts';
import { fixedEndOf, lastMoment } from './account-end.ts';
import type { ProofCall } from './call.ts';
import { refusal } from './refusals.ts';
import { inMinutes, longestLifeMinutes, type Proof, type ProofName } from './records.ts';

export const linkParameter = 'proof';
export const longestCodeMinutes = 60;
export const mailsPerHour = 5;
/** An address has at most 254 characters, and a name may come with it. */
export const longestRecipient = 512;
const codeDigits = 8;

/** Throws at once, so that a wrong option stops the start and not a request. */
export function checkOptions(owner: string, options: unknown, more: z.ZodRawShape): void {
  const isCode = (options as ProofOptions | undefined)?.code === true;
  const minutes = z.number().positive();
  const { error } = z
    .strictObject({
      step: z.string().min(1),
      minutes: minutes.max(isCode ? longestCodeMinutes : longestLifeMinutes).optional(),
      code: z.boolean().optional(),
      renewAt: z.union([z.string().min(1), z.literal(false)]).optional(),
      ...more,
    })
    .safeParse(options ?? {});
  if (error) throw new TypeError(`${owner}: ${z.prettifyError(error)}`);
}

export function stepFor({ site }: ProofCall, { step: name, code, renewAt }: ProofOptions): SiteStep {
  const step = site.steps.get(name);
  if (!step) throw new Error(`A proof is asked for "${name}", which is not a step.`);
  if (code && step.initialStep) throw new Error(`A code needs a waiting request, but "${name}" is an initial step.`);
  if (renewAt && !site.steps.get(renewAt)?.initialStep) {
    throw new Error(`A proof's renewAt is "${renewAt}", which is not an initial step.`);
  }
  return step;
}

/** By default the step that sends the link, provided that its reader can go there and ask again. */
function renewalStep({ site }: ProofCall, sv: Sv, { renewAt }: ProofOptions): string | false {
  const sender = site.steps.get(sv.step);
  return renewAt ?? (!!sender?.initialStep && !sender.acls && sender.fixedLabels.title_in_list !== '' && sender.name);
}

/** `Jo+1@example.org` and `jo+2@example.org` are one mailbox on most servers, so they share one count. */
export function foldRecipient(recipient: string): string {
  return recipient
    .slice(0, longestRecipient)
    .replace(/^.*<|>.*$/gs, '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s|\+[^@]*(?=@)/g, '');
}

/** Counted by step, so that asking on one form cannot use up the mails of another. */
export async function throttleRecipient(call: ProofCall, step: string, recipient: string): Promise<void> {
  if ((await call.records.count(['mails', step, 'to', recipient], 60)) <= mailsPerHour) return;
  throw refusal(call.caller.texts, 429, 'tooManyMails', { limit: mailsPerHour });
}

export function readerLanguage({ site, caller }: ProofCall, v: Values, to: string | undefined): string {
  return languageFor(site, v, to, caller.texts.lang);
}

/** `accountEnd` is the end date of `content.account`. */
export async function issue(
  call: ProofCall,
  sv: Sv,
  options: ProofOptions,
  content: Pick<Proof, 'v' | 'typed' | 'account' | 'to'>,
  accountEnd?: string,
): Promise<IssuedProof> {
  const { site, records } = call;
  const step = stepFor(call, options);
  const id = step.initialStep ? undefined : sv.id;
  if (!step.initialStep && !id) throw new Error('A proof is made in action_post or action_pre_before_save.');

  const proof: Proof = { ...content, until: inMinutes(options.minutes ?? (options.code ? 15 : 60)), failures: 0 };
  // It opens nothing once its request has expired.
  const expiry = id && expiryOf(site, { modifyTimestamp: inMinutes(0) });
  if (expiry && expiry < proof.until) proof.until = expiry;
  const endDate = step.allow_ended ? undefined : content.account ? accountEnd : fixedEndOf(site, sv, step);
  const last = lastMoment(endDate, site.timeZone);
  const until = last && last > inMinutes(0) && last < proof.until ? last : proof.until;
  // The record stays for its whole life, so that a late reader learns why the link has ended.
  if (until !== proof.until) proof.accountEnd = { endDate: endDate!, last: until };
  const v = { ...sv.v, ...content.v };
  const lang = readerLanguage(call, v, content.to);
  const expires = zonedTime(until, lang, site.timeZone);
  const renewAt = !options.code && renewalStep(call, sv, options);
  // Hexadecimal, since mail readers leave a final "-" or "_" out of a link.
  const token = randomBytes(24).toString('hex');
  // For the status page, which must not tell whether a typed login named an account.
  if (sv.id && call.discreetSince === undefined) {
    const sent = options.code ? { kind: 'code' as const } : { kind: 'link' as const, digest: linkDigest(site, token) };
    await noteSentProof(site, sv.id, id && step.name, {
      ...sent,
      until,
      ...(renewAt && { renewAt }),
      ...(content.account && { isForPassword: true }),
    });
  }

  if (options.code) {
    const code = String(randomInt(10 ** codeDigits)).padStart(codeDigits, '0');
    await records.put(['code', step.name, id, code], proof);
    return { code, expires };
  }
  const name: ProofName = ['link', step.name, id, token];
  await records.put(name, proof);
  if (renewAt) await records.putRenewal(name, renewAt);
  const page = [site.mainUrl, encodeURI(step.name), ...(id ? [id] : [])].join('/');
  const link = `${page}?${linkParameter}=${token}`;
  return { link: isLanguageGuessed(site, v, content.to) ? link : inLanguage(site, link, lang), expires };
}
