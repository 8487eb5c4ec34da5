import { createTransport, type SendMailOptions, type SMTPTransportOptions } from 'nodemailer';
import { ServiceDownError } from '../errors.ts';
import { redact } from '../redact.ts';
import { canonicalAddress, parseAddress, type Address } from './address.ts';
import type { SmtpOptions } from './open.ts';
import { openConnection, timeouts, type SmtpSettings, type Transaction } from './smtp-connection.ts';
import { createPool } from './smtp-pool.ts';
import { isEnvelopeFull, isPermanent, isRefusal, type SmtpError } from './smtp-reply.ts';
import type { Mail } from '../store/outgoing.ts';
import { onlyTo, recipientsOf, refusing, type MailTransport, type Refusal } from './transport.ts';

const defaultConnections = 5;
/** What every server must take in one transaction: RFC 5321, 4.5.3.1.8. */
const recipientsPerEnvelope = 100;

/**
 * A site that asks for no TLS would send in clear to a relay that offers none, so a certificate protects nothing there,
 * and a machine's own relay seldom has a trusted one. Encrypting is still better than not (RFC 7435).
 */
function isOpportunistic({ secure, port, requireTLS, auth, tls }: SmtpOptions): boolean {
  return !(secure ?? port === 465) && !requireTLS && !auth && !tls;
}

/** `sender` is every envelope's, whatever a mail's `From`: the relay and SPF know that one, and bounces go there. */
export function openSmtp(options: SmtpOptions, sender?: string): MailTransport {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const settings = {
    ...timeouts,
    ...given,
    ...(isOpportunistic(options) && { tls: { rejectUnauthorized: false } }),
  } as SmtpSettings;
  const concurrency = settings.maxConnections ?? defaultConnections;
  const pool = createPool(concurrency, () => openConnection(settings));
  const prober = createTransport({ ...settings, pool: false } as SMTPTransportOptions);

  async function ping(): Promise<void> {
    try {
      await prober.verify();
    } catch (error) {
      // A relay that limits connections is not down when ours fill them.
      if ((error as SmtpError).responseCode !== 421 || !pool.isInUse()) throw new ServiceDownError('mail', error);
    }
  }

  async function transact(mail: Mail, recipients: string[], signal?: AbortSignal): Promise<Transaction> {
    for (;;) {
      const connection = await pool.acquire(mail.awaited === true, signal).catch((error: unknown) => {
        throw new ServiceDownError('mail', error);
      });
      const result = await connection.transact(messageOf(mail, recipients, sender), recipients.length, signal);
      const isTurnedAway = 'error' in result && result.error.responseCode === 421 && !isRefusal(result.error);
      if (!isTurnedAway || result.isHandedOver) pool.release(connection);
      else if (pool.shrink(connection)) continue;
      return result;
    }
  }

  /** Answers why the mail was not taken, or throws if no mail would have been. */
  async function explain(error: SmtpError, isHandedOver: boolean): Promise<Omit<Refusal, 'recipient'>> {
    if (isRefusal(error)) return refusalOf(error);
    const reason = redact(error.message);
    if (isHandedOver && !error.responseCode) {
      return { permanent: false, unanswered: true, reason: `No answer came after the mail was sent: ${reason}` };
    }
    if (!isHandedOver) {
      if (!mayBeThisMail(error)) throw new ServiceDownError('mail', error);
      await ping();
    }
    return { permanent: false, reason };
  }

  return {
    description: `SMTP (${options.host}${options.port ? `:${options.port}` : ''})`,
    concurrency,
    async send(mail, signal) {
      const left = [...recipientsOf(mail)];
      const isSplit = mail.to.length + mail.cc.length > recipientsPerEnvelope;
      const refusals: Refusal[] = [];
      let size = recipientsPerEnvelope;
      for (let isFirst = true; left.length > 0; isFirst = false) {
        const batch = left.slice(0, size);
        try {
          // A split mail names only this batch in To and Cc, since servers limit the size of a header too.
          const result = await transact(isSplit ? onlyTo(mail, batch) : mail, batch, signal);
          const rejected = 'error' in result ? result.error.rejectedErrors : result.rejected;
          if ('error' in result && !rejected) {
            const refusal = await explain(result.error, result.isHandedOver);
            refusals.push(...refusing({ ...mail, remaining: batch }, refusal));
            // The other batches would fare no better, and none of them has left.
            const { unanswered, ...forOthers } = refusal;
            return [...refusals, ...refusing({ ...mail, remaining: left.slice(size) }, forOthers)];
          }
          if ('error' in result && result.error.responseCode === 530) throw new ServiceDownError('mail', result.error);

          const errors = byRecipient(batch, rejected ?? []);
          const isProgress = errors.size < batch.length;
          const surplus = isProgress ? [...errors].filter(([, error]) => isEnvelopeFull(error)) : [];
          for (const [recipient] of surplus) errors.delete(recipient);
          for (const [recipient, error] of errors) refusals.push({ ...refusalOf(error), recipient });
          left.splice(0, size, ...surplus.map(([recipient]) => recipient));
          // A 452 can also be about one mailbox. A full envelope refuses the last recipient.
          if (surplus.at(-1)?.[0] === batch.at(-1)) size = batch.length - surplus.length;
        } catch (error) {
          if (isFirst) throw error;
          // Those who have the mail must not get it again.
          const reason = redact((((error as Error).cause ?? error) as Error).message);
          return [...refusals, ...refusing({ ...mail, remaining: left }, { permanent: false, reason })];
        }
      }
      return refusals;
    },
    ping,
    async close() {
      pool.close();
      prober.close();
    },
  };
}

const parsed = (texts: string[]): Address[] => texts.flatMap((text) => parseAddress(text) ?? []);

function messageOf(mail: Mail, recipients: string[], sender = mail.from): SendMailOptions {
  const [from] = parsed([mail.from]);
  return {
    messageId: mail.messageId,
    envelope: { from: parseAddress(sender)?.address, to: parsed(recipients).map(({ address }) => address) },
    from,
    to: parsed(mail.to),
    cc: parsed(mail.cc),
    subject: mail.subject,
    html: mail.html,
    text: mail.text,
    // RFC 3834: out-of-office replies leave such a mail alone.
    headers: { 'Auto-Submitted': 'auto-generated' },
    disableFileAccess: true,
    disableUrlAccess: true,
  };
}

/** The server names a bare address, whose domain nodemailer may have put in lower case or in Punycode. */
function byRecipient(recipients: string[], errors: SmtpError[]): Map<string, SmtpError> {
  const named = new Map(recipients.map((recipient) => [canonicalAddress(recipient), recipient]));
  return new Map(errors.map((error) => [named.get(canonicalAddress(error.recipient!)) ?? error.recipient!, error]));
}

/** The server went silent or hung up in mid-conversation. If a ping then works, the fault counts against this mail. */
function mayBeThisMail({ name, code, syscall, responseCode }: SmtpError): boolean {
  if (name === 'TimeoutError') return true;
  return (code === 'ECONNECTION' || (code === 'ESOCKET' && syscall !== 'connect')) && !responseCode;
}

/** Redacted, since a spam filter's reply may quote the mail's link. */
function refusalOf(error: SmtpError): Omit<Refusal, 'recipient'> {
  return { permanent: isPermanent(error), reason: redact(error.message) };
}
