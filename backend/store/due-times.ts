// The order in which queued mails and webhooks are listed. Each adapter keeps an index for each of the three due times.
import { isWebhook } from './outgoing.ts';
import type { Instant, OutboxKind, QueuedMail, StoredRequest } from './store.ts';

export interface DueTimes {
  mailDue?: Instant;
  awaitedDue?: Instant;
  webhookDue?: Instant;
}

/** The first requests whose `time` has come, by that time. */
export type ListDue = (time: keyof DueTimes, limit: number) => Promise<StoredRequest[]>;

function earliest(queued: QueuedMail[]): Instant | undefined {
  return queued.flatMap(({ due }) => due ?? []).sort()[0];
}

export function dueTimes({ outbox }: StoredRequest): DueTimes {
  return {
    mailDue: earliest(outbox.filter(({ mail }) => !isWebhook(mail))),
    awaitedDue: earliest(outbox.filter(({ mail }) => !isWebhook(mail) && mail.awaited)),
    webhookDue: earliest(outbox.filter(({ mail }) => isWebhook(mail))),
  };
}

export async function listDueOutbox(listDue: ListDue, limit: number, kind?: OutboxKind): Promise<StoredRequest[]> {
  if (kind === 'webhook') return listDue('webhookDue', limit);
  const awaited = await listDue('awaitedDue', limit);
  if (awaited.length === limit) return awaited;

  const others = await listDue('mailDue', limit);
  if (!kind) {
    const dueAt = ({ outbox }: StoredRequest): number => Date.parse(earliest(outbox) ?? '') || 0;
    others.push(...(await listDue('webhookDue', limit)));
    others.sort((a, b) => dueAt(a) - dueAt(b));
  }
  return [...new Map([...awaited, ...others].map((request) => [request.id, request])).values()].slice(0, limit);
}
