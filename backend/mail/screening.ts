// Applies the hourly limits before a mail's first attempt: recipients who are over theirs are taken off the mail.
import type { Logger } from 'pino';
import type { Instant, QueuedMail } from '../store/store.ts';
import { canonicalAddress } from './address.ts';
import type { Allowance } from './allowance.ts';
import type { Digests } from './digest.ts';
import type { Mail } from '../store/outgoing.ts';
import { onlyTo, recipientsOf } from './transport.ts';

export interface Screened {
  /** The mail for the recipients who may have it now. Its marks for screening are removed, so a retry skips this. */
  now?: Mail;
  later: QueuedMail[];
}

/** Throws when a count cannot be made: the mail then waits. */
export type Screen = (mail: Mail, log: Logger) => Promise<Screened>;

const lastError = 'This address is not confirmed, and has had its mails for this hour.';

export function needsScreening(mail: Mail): boolean {
  return mail.unconfirmed !== undefined || mail.digest !== undefined;
}

export function createScreen(allowance: Allowance, digests?: Digests): Screen {
  return async ({ unconfirmed = [], expendable, digest, ...mail }, log) => {
    const recipients = recipientsOf(mail);
    const marked = new Set(unconfirmed.map(canonicalAddress));
    const strangers = new Set(marked.size > 0 ? recipients.filter((one) => marked.has(canonicalAddress(one))) : []);

    // Without `to` the step has no moderators, and the link in the notice is the only way to the request.
    const known = digest && mail.to.length > 0 ? recipients.filter((one) => !strangers.has(one)) : [];
    const absorbed = (digest && (await digests?.absorb({ ...mail, digest }, known))) ?? [];
    if (absorbed.length > 0) log.info({ count: absorbed.length }, 'A notice goes into a digest for some recipients.');

    const over: string[] = [];
    const frees: Instant[] = [];
    for (const recipient of strangers) {
      const free = await allowance(recipient, mail.awaited === true);
      if (!free) continue;
      over.push(recipient);
      frees.push(free);
    }

    const later: QueuedMail[] = [];
    if (over.length > 0 && expendable) {
      log.warn({ recipients: over }, 'A mail is dropped for an unconfirmed address that has had its mails this hour.');
    } else if (over.length > 0) {
      // A postponed mail is no longer `awaited`: old links must not take the slots that are kept for a new one.
      const { awaited, ...waiting } = onlyTo(mail, over);
      const due = frees.sort()[0]!;
      later.push({ mail: { ...waiting, unconfirmed: over }, attempts: 0, due, lastError });
      log.info({ recipients: over, due }, 'A mail is put off for an unconfirmed address.');
    }

    const gone = new Set([...absorbed, ...over]);
    const left = recipients.filter((recipient) => !gone.has(recipient));
    return { now: gone.size === 0 ? mail : left.length > 0 ? onlyTo(mail, left) : undefined, later };
  };
}
