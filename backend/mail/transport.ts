import { isWebhook, type Mail, type Outgoing } from '../store/outgoing.ts';

/** A recipient for whom the mail was not taken. */
export interface Refusal {
  recipient: string;
  /** Trying again cannot help (a 5xx reply about the recipient or the content). */
  permanent: boolean;
  /** The server was given the mail and did not answer, so it may have delivered it. */
  unanswered?: true;
  reason: string;
}

/** The port for sending mail. Adapters: SMTP, and the embedded mailbox. */
export interface MailTransport {
  /** For the start-up log. Never holds a password. */
  readonly description: string;
  /** How many mails are worth sending at once. */
  readonly concurrency: number;
  /** The mail has left for every recipient but those answered. Throws `ServiceDownError` when no mail can leave. */
  send(mail: Mail, signal?: AbortSignal): Promise<Refusal[]>;
  ping(): Promise<void>;
  close(): Promise<void>;
}

export function recipientsOf(mail: Mail): string[] {
  return mail.remaining ?? [...new Set([...mail.to, ...mail.cc])];
}

export function refusing(outgoing: Outgoing, refusal: Omit<Refusal, 'recipient'>): Refusal[] {
  const recipients = isWebhook(outgoing) ? [outgoing.origin] : recipientsOf(outgoing);
  return recipients.map((recipient) => ({ ...refusal, recipient }));
}

/** The mail as if it had been written to these recipients alone. */
export function onlyTo({ remaining, ...mail }: Mail, recipients: string[]): Mail {
  const kept = new Set(recipients);
  return { ...mail, to: mail.to.filter((one) => kept.has(one)), cc: mail.cc.filter((one) => kept.has(one)) };
}
