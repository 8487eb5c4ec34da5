import type { Logger } from 'pino';
import type { Translations } from '../../elements/model/index.ts';
import { ServiceDownError } from '../errors.ts';
import type { Instant, OwedMail, RequestStore } from '../store/store.ts';
import type { Keys } from '../workflow/keys.ts';
import { attemptMail, defaultPace, type Pace } from './attempt.ts';
import type { Composer } from './compose.ts';
import { sendUnsealed } from './sealed.ts';
import { isWebhook, type MailTransport, type Outgoing, type Refusal } from './transport.ts';
import { createWebhookSender } from './webhook.ts';

export interface Delivery {
  /** Says that a mail is due, so that it leaves without waiting for the next look at the store. */
  wake(): void;
  /** Lets the mail in hand finish. The others stay in the store for the next start. */
  close(): Promise<void>;
}

export interface DeliveryOptions {
  store: RequestStore;
  transport: MailTransport;
  /** Opens what waits encrypted. */
  keys: Keys;
  log: Logger;
  /** What a moderator's digest is written with. */
  digests?: { composer: Composer; locale: string; translations?: Translations };
  pace?: Partial<Pace>;
}

const requestsPerRead = 10;
/** While mails cannot leave, how far down the queue each round looks for webhooks. */
const requestsPastOutage = 100;

/** The entry to put in a request's `outbox`. */
export function owe(mail: Outgoing, now: Instant | Date): OwedMail {
  return { mail, attempts: 0, due: new Date(now).toISOString() };
}

/** Sends the mails and webhooks that requests owe, one at a time. Any number of instances may run it on one store. */
export function startDelivery({ store, transport, keys, log, ...options }: DeliveryOptions): Delivery {
  const pace = { ...defaultPace, ...options.pace };
  const sendWebhook = createWebhookSender(keys);
  let closed = false;
  let woken = false;
  let endPause = (): void => {};

  function send(outgoing: Outgoing): Promise<Refusal[]> {
    return isWebhook(outgoing) ? sendWebhook(outgoing) : sendUnsealed(transport, keys, outgoing);
  }

  async function attemptEach(requestId: string, owed: OwedMail[], horizon: Instant): Promise<void> {
    for (const { mail } of dueBy(horizon, owed)) {
      if (!closed) await attemptMail({ store, send, log, pace }, { requestId, messageId: mail.messageId, horizon });
    }
  }

  async function sendWebhooksAlone(): Promise<void> {
    const now = new Date().toISOString();
    for (const { id, outbox } of await store.listOwingMail(now, requestsPastOutage)) {
      await attemptEach(
        id,
        outbox.filter(({ mail }) => isWebhook(mail)),
        now,
      );
    }
  }

  async function sendDue(horizon: Instant): Promise<void> {
    const seen = new Set<string>();
    let limit = requestsPerRead;
    while (!closed) {
      const listed = await store.listOwingMail(horizon, limit);
      const unseen = listed.filter(({ id }) => !seen.has(id));
      for (const { id, outbox } of unseen) {
        seen.add(id);
        await attemptEach(id, outbox, horizon);
      }
      if (listed.length < limit) return;
      // Requests that are still listed after their turn must not hide those behind them.
      limit = requestsPerRead + listed.length - unseen.length;
    }
  }

  function pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms).unref();
      endPause = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  async function run(): Promise<void> {
    // A restart often follows a repair, so the first round also takes the mails that are waiting out a delay.
    let lookAheadMs = pace.longestRetryMs;
    let failures = 0;
    while (!closed) {
      woken = false;
      try {
        await sendDue(new Date(Date.now() + lookAheadMs).toISOString());
        if (failures) log.info('Mail delivery works again.');
        lookAheadMs = failures = 0;
      } catch (error) {
        // One line for the 1st, 2nd, 4th, 8th… failure: a long outage stays visible without flooding the log.
        if (Number.isInteger(Math.log2(++failures))) log.warn({ err: error, failures }, 'Mails cannot leave for now.');
        // If this fails too, the store is down, which the line above tells.
        if (error instanceof ServiceDownError && error.service === 'mail') await sendWebhooksAlone().catch(() => {});
      }
      const outageMs = Math.min(pace.firstOutageMs * 2 ** (failures - 1), pace.longestOutageMs);
      if (!woken && !closed) await pause(failures ? outageMs : pace.pollMs);
    }
  }

  const running = run();
  return {
    wake() {
      woken = true;
      endPause();
    },
    close() {
      closed = true;
      endPause();
      return running;
    },
  };
}

function dueBy(horizon: Instant, outbox: OwedMail[]): OwedMail[] {
  return outbox
    .filter(({ due }) => due !== null && due <= horizon)
    .sort((a, b) => Date.parse(a.due!) - Date.parse(b.due!));
}
