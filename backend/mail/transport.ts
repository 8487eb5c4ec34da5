/** A mail that is ready to leave. It is plain JSON, since it waits in the store. */
export interface Mail {
  /** Stays the same over retries, so that a mailbox can tell a repeat. */
  messageId: string;
  from: string;
  to: string[];
  cc: string[];
  /** Those who are still owed the mail, once the server has taken it for the others. */
  remaining?: string[];
  subject: string;
  html: string;
  text: string;
  /** For a confidential mail while it waits: its subject, html and text, encrypted. Those three are then empty. */
  sealed?: string;
  /** It holds a link or a code that someone is waiting for, and leaves before the others. */
  awaited?: true;
  /** The recipients whom an anonymous caller named, and nobody has confirmed. Each gets a few mails an hour. */
  unconfirmed?: string[];
  /** Past that allowance it is dropped for those recipients. Any other mail is put off. */
  expendable?: true;
  /** A notice to moderators, which a digest may stand for: what it tells of, and the title of its step as HTML. */
  digest?: { event: 'added' | 'accepted' | 'rejected' | 'reminder'; stepTitle: string };
}

/** A webhook's call, which waits in the outbox as a mail does. */
export interface WebhookCall {
  kind: 'webhook';
  /** Stays the same over retries, so that the receiver can tell a repeat. */
  messageId: string;
  /** For the log. The rest of the URL may hold a key. */
  origin: string;
  /** The URL, the signing secret and the body, encrypted. */
  sealed: string;
  remaining?: string[];
}

export type Outgoing = Mail | WebhookCall;

export function isWebhook(outgoing: Outgoing): outgoing is WebhookCall {
  return 'kind' in outgoing;
}

/** A recipient for whom the mail was not taken. */
export interface Refusal {
  recipient: string;
  /** Trying again cannot help (a 5xx reply). */
  permanent: boolean;
  reason: string;
}

/** The port for sending mail. Adapters: SMTP, and the embedded mailbox. */
export interface MailTransport {
  /** For the start-up log. Never holds a password. */
  readonly description: string;
  /** The mail has left for every recipient but those answered. Throws `ServiceDownError` when no mail can leave. */
  send(mail: Mail): Promise<Refusal[]>;
  ping(): Promise<void>;
  close(): Promise<void>;
}

export function recipientsOf(mail: Mail): string[] {
  return mail.remaining ?? [...new Set([...mail.to, ...mail.cc])];
}
