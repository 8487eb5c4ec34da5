// Works through the queued mails, or webhooks, several at once. Awaited mails have slots of their own.
import type { Instant, OutboxKind, StoredRequest } from '../store/store.ts';
import { attemptMail, type AttemptContext } from './attempt.ts';
import { fromNow } from './queued-mail.ts';
import { isWebhook } from '../store/outgoing.ts';

export interface Queue {
  wake(): void;
  /** Starts nothing more, and resolves when the running sends have ended. */
  close(): Promise<void>;
}

interface Job {
  /** Jobs of one key run one after the other. */
  key: string;
  requestId: string;
  messageId: string;
  isAwaited: boolean;
  due: Instant;
}

const requestsPerRead = 25;
const wordsByKind = {
  mail: { down: 'Mails cannot leave for now.', up: 'Mail delivery works again.' },
  webhook: { down: 'Webhooks cannot leave for now.', up: 'Webhook delivery works again.' },
};

/** `concurrency` counts awaited mails and others separately, so that sends that hang keep no link waiting. */
export function startQueue(context: AttemptContext, kind: OutboxKind, concurrency: number): Queue {
  const { store, log, timings } = context;
  const running = new Map<string, { isAwaited: boolean; done: Promise<void> }>();
  let waiting: Job[] = [];
  let closed = false;
  let nextReadAt = 0;
  let failures = 0;
  let restUntil = 0;
  let endPause = (): void => {};

  function onFailure(error: unknown): void {
    // Sends that fail together are one failure.
    if (Date.now() < restUntil) return;
    // One line for the 1st, 2nd, 4th, 8th… failure: a long outage stays visible without flooding the log.
    if (Number.isInteger(Math.log2(++failures))) log.warn({ err: error, failures }, wordsByKind[kind].down);
    restUntil = Date.now() + Math.min(timings.firstOutageMs * 2 ** (failures - 1), timings.longestOutageMs);
    waiting = [];
    nextReadAt = 0;
  }

  function onSuccess(): void {
    if (failures) log.info(wordsByKind[kind].up);
    failures = restUntil = 0;
  }

  async function read(): Promise<void> {
    nextReadAt = Date.now() + timings.pollMs;
    const now = fromNow(0);
    waiting = jobsOf(await store.listDueOutbox(now, requestsPerRead + running.size, kind), kind, now);
    if (waiting.length === 0 && running.size === 0) onSuccess();
  }

  function hasRoom({ key, isAwaited }: Job): boolean {
    return !running.has(key) && [...running.values()].filter((one) => one.isAwaited === isAwaited).length < concurrency;
  }

  function start({ key, requestId, messageId, isAwaited }: Job): void {
    const done = attemptMail(context, requestId, messageId)
      .then((wasSent) => (wasSent ? onSuccess() : undefined), onFailure)
      .finally(() => {
        running.delete(key);
        // Reads the store again if no waiting job can take the free slot.
        if (!waiting.some((job) => job.isAwaited === isAwaited && hasRoom(job))) nextReadAt = 0;
        endPause();
      });
    running.set(key, { isAwaited, done });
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
    const isResting = (): boolean => Date.now() < restUntil;
    while (!closed) {
      if (!isResting() && Date.now() >= nextReadAt) await read().catch(onFailure);
      if (closed) break;
      for (const job of isResting() ? [] : waiting.splice(0)) {
        if (hasRoom(job)) start(job);
        else waiting.push(job);
      }
      await pause(Math.max(0, (isResting() ? restUntil : nextReadAt) - Date.now()));
    }
    await Promise.all([...running.values()].map(({ done }) => done));
  }

  const ended = run();
  return {
    wake() {
      nextReadAt = 0;
      endPause();
    },
    close() {
      closed = true;
      endPause();
      return ended;
    },
  };
}

function jobsOf(requests: StoredRequest[], kind: OutboxKind, now: Instant): Job[] {
  const jobs = requests.flatMap(({ id: requestId, outbox }) =>
    outbox.flatMap(({ mail, due }): Job[] => {
      if (due === null || due > now || isWebhook(mail) !== (kind === 'webhook')) return [];
      const { messageId } = mail;
      // A request's webhooks keep their order, as long as none fails.
      const key = isWebhook(mail) ? requestId : `${requestId} ${messageId}`;
      return [{ key, requestId, messageId, isAwaited: !isWebhook(mail) && mail.awaited === true, due }];
    }),
  );
  return jobs.sort((a, b) => Number(b.isAwaited) - Number(a.isAwaited) || Date.parse(a.due) - Date.parse(b.due));
}
