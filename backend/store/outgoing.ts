// What waits in a request's outbox. mail/ sends it, and the store keeps it and lists what is due.

/** A mail that is ready to leave. It is plain JSON, since it waits in the store. */
export interface Mail {
  /** Stays the same over retries, so that a mailbox can tell a repeat. */
  messageId: string;
  from: string;
  to: string[];
  cc: string[];
  /** The signed-in person who caused it. Kept only when `mail.intercept` sends them their mails. */
  actor?: string;
  /** The recipients still to be served, once the server has taken the mail for the others. */
  remaining?: string[];
  subject: string;
  html: string;
  text: string;
  /** For a confidential mail while it waits: its subject, html and text, encrypted. Those three are then empty. */
  sealed?: string;
  /** It holds a link or a code that someone is waiting for, and leaves before the others. */
  awaited?: true;
  /** Marks a mail that the status page reports on: the length of the request's history once the mail is saved. */
  turn?: number;
  /** The recipients whom an anonymous caller named, and nobody has confirmed. Each gets a few mails an hour. */
  unconfirmed?: string[];
  /** When an unconfirmed recipient is over that limit, this mail is dropped for them. Any other is postponed. */
  expendable?: true;
  /** Marks a notice to moderators, which a digest may replace: its event, and its step's title as HTML. */
  digest?: { event: 'added' | 'accepted' | 'rejected' | 'reminder'; stepTitle: string };
  /** Makes this entry a count of held-back notices, not a mail. When it is due, digests are written from it. */
  tally?: Tally;
  /** How many times the mail was handed over with no answer. Each may have delivered a copy. */
  unanswered?: number;
}

export interface Tally {
  /** One for each set of recipients and kind of notice. */
  lines: (NonNullable<Mail['digest']> & { recipients: string[]; count: number })[];
  /** Short hashes of the last notices, so that one that is tried again is not added twice. */
  added: string[];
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
