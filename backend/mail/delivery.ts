import { setMaxListeners } from 'node:events';
import type { Logger } from 'pino';
import type { Instant, QueuedMail, RequestStore } from '../store/store.ts';
import type { Keys } from '../keys.ts';
import { createAllowance } from './allowance.ts';
import { createDigests, type DigestOptions } from './digest.ts';
import { fromNow, updateOutbox } from './queued-mail.ts';
import { defaultTimings, type Timings } from './timings.ts';
import { startQueue } from './queue.ts';
import { createScreen } from './screening.ts';
import { sendUnsealed } from './sealed.ts';
import { isWebhook, type Outgoing } from '../store/outgoing.ts';
import type { MailTransport, Refusal } from './transport.ts';
import { createWebhookSender } from './webhook.ts';

export interface Delivery {
  /** Says that a mail is due, so that it leaves without waiting for the next look at the store. */
  wake(): void;
  /** Gives the mails being sent a few seconds to finish. The others stay in the store for the next start. */
  close(): Promise<void>;
}

export interface DeliveryOptions {
  store: RequestStore;
  transport: MailTransport;
  /** Decrypts sealed mails and webhooks. */
  keys: Keys;
  log: Logger;
  /** What a moderator's digest is written with. */
  digests?: DigestOptions;
  timings?: Partial<Timings>;
}

const webhooksAtOnce = 4;
const mostRetriedAtStart = 1000;

/** The entry to put in a request's `outbox`. */
export function toQueuedMail(mail: Outgoing, now: Instant | Date): QueuedMail {
  return { mail, attempts: 0, due: new Date(now).toISOString() };
}

/** Sends what is in the requests' outboxes. Any number of instances may run it on one store. */
export function startDelivery({ store, transport, keys, log, ...options }: DeliveryOptions): Delivery {
  const timings = { ...defaultTimings, ...options.timings };
  const sendWebhook = createWebhookSender(keys);
  const digests = options.digests && createDigests(store, keys, timings, options.digests);
  const screen = createScreen(createAllowance(store.expiring, keys, timings.hourMs), digests);
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  let closed = false;

  async function send(outgoing: Outgoing): Promise<Refusal[]> {
    if (isWebhook(outgoing)) return sendWebhook(outgoing, stop.signal);
    if (!outgoing.tally) return sendUnsealed(transport, keys, outgoing, stop.signal);
    if (!digests) throw new Error('This instance writes no digests.');
    await digests.issue(outgoing.messageId, outgoing.tally);
    return [];
  }

  /** A restart often follows a repair, so entries that wait for a retry are made due at once. */
  async function retryDelayed(): Promise<void> {
    const startedAt = fromNow(0);
    const isDelayed = ({ mail, due, lease }: QueuedMail): boolean =>
      !lease && due !== null && due > startedAt && (isWebhook(mail) || !(mail.tally ?? mail.unconfirmed));
    for (const { id, outbox } of await store.listDueOutbox(fromNow(timings.longestRetryMs), mostRetriedAtStart)) {
      const dues = new Set(outbox.filter(isDelayed).map(({ due }) => due));
      if (closed || dues.size === 0) continue;
      await updateOutbox(store, id, (current) =>
        current.map((queued) => (dues.has(queued.due) && !queued.lease ? { ...queued, due: startedAt } : queued)),
      );
      wake();
    }
  }

  // If the store is down, the queues report it, and the retries keep their times.
  const retried = retryDelayed().catch(() => {});
  const context = { store, screen, send, log, timings };
  const queues = [startQueue(context, 'mail', transport.concurrency), startQueue(context, 'webhook', webhooksAtOnce)];

  function wake(): void {
    for (const queue of queues) queue.wake();
  }

  return {
    wake,
    async close() {
      closed = true;
      const grace = setTimeout(() => stop.abort(new Error('Comptex is stopping.')), timings.graceMs);
      await Promise.all([retried, ...queues.map((queue) => queue.close())]).finally(() => clearTimeout(grace));
    },
  };
}
