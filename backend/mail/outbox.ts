// What an operator can see of, and do with, the mails and webhooks that have not left.
import { createHash } from 'node:crypto';
import type { Instant, QueuedMail, RequestStore } from '../store/store.ts';
import { updateOutbox } from './queued-mail.ts';
import { isWebhook } from '../store/outgoing.ts';
import { recipientsOf } from './transport.ts';

/** Holds no body, and not the whole of the request's id: either can be a key. */
export interface OutboxEntry {
  id: string;
  /** The start of the request's id, as the log gives it. */
  request: string;
  messageId: string;
  kind: 'mail' | 'webhook';
  state: 'waiting' | 'sending' | 'given up';
  to: string[];
  /** Absent for a webhook, and for a mail that waits encrypted. */
  subject?: string;
  attempts: number;
  due: Instant | null;
  lastError?: string;
}

export type Choice = (entry: OutboxEntry) => boolean;

function entryOf(requestId: string, { mail, attempts, due, lease, lastError }: QueuedMail): OutboxEntry {
  const to = isWebhook(mail) ? [mail.origin] : recipientsOf(mail);
  return {
    // A mail that was put off for some recipients and given up for others is two entries.
    id: createHash('sha256')
      .update([mail.messageId, ...to].join('\n'))
      .digest('hex')
      .slice(0, 10),
    request: requestId.slice(0, 8),
    messageId: mail.messageId,
    kind: isWebhook(mail) ? 'webhook' : 'mail',
    state: due === null ? 'given up' : lease && Date.parse(due) > Date.now() ? 'sending' : 'waiting',
    to,
    subject: isWebhook(mail) || mail.sealed ? undefined : mail.subject,
    attempts,
    due,
    lastError,
  };
}

/** Those that are given up come first. */
export async function listOutbox(store: RequestStore): Promise<OutboxEntry[]> {
  const entries: OutboxEntry[] = [];
  for (const id of await store.listOutboxIds()) {
    for (const queued of (await store.peek(id))?.outbox ?? []) entries.push(entryOf(id, queued));
  }
  return entries.sort((a, b) => (a.due ?? '').localeCompare(b.due ?? ''));
}

/** Makes the chosen entries due now, with all their tries ahead of them. Answers what they were. */
export function retryOutbox(store: RequestStore, isChosen: Choice): Promise<OutboxEntry[]> {
  return rewrite(store, isChosen, ({ lease, mail, ...queued }) => {
    const afresh = isWebhook(mail) ? mail : { ...mail, unanswered: undefined };
    return [{ ...queued, mail: afresh, attempts: 0, due: new Date().toISOString() }];
  });
}

export function dropOutbox(store: RequestStore, isChosen: Choice): Promise<OutboxEntry[]> {
  return rewrite(store, isChosen, () => []);
}

/** Leaves alone what an instance is sending: taking its lease away would send it twice. */
async function rewrite(
  store: RequestStore,
  isChosen: Choice,
  change: (queued: QueuedMail) => QueuedMail[],
): Promise<OutboxEntry[]> {
  const changed: OutboxEntry[] = [];
  for (const id of await store.listOutboxIds()) {
    let chosen: OutboxEntry[] = [];
    const written = await updateOutbox(store, id, (current) => {
      chosen = [];
      const outbox = current.flatMap((queued) => {
        const entry = entryOf(id, queued);
        if (entry.state === 'sending' || !isChosen(entry)) return queued;
        chosen.push(entry);
        return change(queued);
      });
      return chosen.length > 0 ? outbox : undefined;
    });
    if (written) changed.push(...chosen);
  }
  return changed;
}
