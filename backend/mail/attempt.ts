// One attempt at one queued mail: take its lease, send it, and record the result.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { ServiceDownError } from '../errors.ts';
import type { Instant, QueuedMail, RequestStore } from '../store/store.ts';
import { fromNow, updateOutbox } from './queued-mail.ts';
import type { Timings } from './timings.ts';
import { needsScreening, type Screen } from './screening.ts';
import { isWebhook, type Outgoing } from '../store/outgoing.ts';
import { recipientsOf, refusing, type Refusal } from './transport.ts';

export interface AttemptContext {
  store: RequestStore;
  screen: Screen;
  send(outgoing: Outgoing): Promise<Refusal[]>;
  log: Logger;
  timings: Timings;
}

const mailWords = { sent: 'Mail sent.', putOff: 'The mail server put a mail off.', givenUp: 'A mail is given up.' };
const webhookWords = { sent: 'Webhook sent.', putOff: 'A webhook failed.', givenUp: 'A webhook is given up.' };
const tallyWords = { sent: 'Digests queued.', putOff: 'A digest cannot be made.', givenUp: 'A digest is given up.' };
const cutShort = 'The instance that was sending this stopped, or lost the store.';
const longestReason = 500;
const mostLogged = 20;

/**
 * False when nothing was sent: another instance has the lease, or screening left no recipient.
 * Throws when the store or the mail server is down.
 */
export async function attemptMail(context: AttemptContext, requestId: string, messageId: string): Promise<boolean> {
  const { store, screen, send, timings } = context;
  const log = context.log.child({ request: requestId.slice(0, 8), messageId });
  const lease = randomUUID();

  const isFree = ({ mail, due }: QueuedMail): boolean =>
    mail.messageId === messageId && due !== null && due <= fromNow(0);
  const isHeld = (queued: QueuedMail): boolean => queued.lease === lease;
  const leased = (queued: QueuedMail): QueuedMail => ({ ...queued, lease, due: fromNow(timings.leaseMs) });

  function rewrite(matches: (queued: QueuedMail) => boolean, change: (queued: QueuedMail) => QueuedMail[]) {
    return updateOutbox(store, requestId, (outbox) => {
      const found = outbox.find(matches);
      return found && outbox.flatMap((queued) => (queued === found ? change(queued) : queued));
    });
  }

  // An expired lease counts as an attempt whose result is unknown.
  const held = (await rewrite(isFree, (free) => [leased(free.lease ? withLostTry(free) : free)]))?.find(isHeld);
  if (!held) return false;

  const renewal = setInterval(() => {
    rewrite(isHeld, (queued) => [leased(queued)]).catch((err: unknown) =>
      log.warn({ err }, 'The lease on a mail was not renewed.'),
    );
  }, timings.leaseMs / 4);
  let queued = held;
  let left: QueuedMail[];
  try {
    if (!isWebhook(queued.mail) && needsScreening(queued.mail)) {
      const { now, later } = await screen(queued.mail, log);
      const kept = now ? [{ ...queued, mail: now }] : [];
      if (!(await rewrite(isHeld, () => [...kept.map(leased), ...later])) || !kept[0]) return false;
      queued = kept[0];
    }
    const isSpent = unansweredOf(queued.mail) >= timings.mostUnanswered;
    left = isSpent
      ? [{ mail: queued.mail, attempts: queued.attempts, due: null, lastError: cutShort }]
      : leftToSend(queued, await send(await store.whole(requestId, queued.mail)), timings);
  } catch (error) {
    const { message } = ((error as Error).cause ?? error) as Error;
    const reason = String(message).slice(0, longestReason);
    if (error instanceof ServiceDownError) {
      // An outage does not count as an attempt. The mail is due again at once, behind the others.
      const release = ({ lease: _, ...entry }: QueuedMail) => [{ ...entry, due: fromNow(1), lastError: reason }];
      await rewrite(isHeld, release);
      throw error;
    }
    left = leftToSend(queued, refusing(queued.mail, { permanent: false, reason }), timings);
  } finally {
    clearInterval(renewal);
  }

  report(log, queued.mail, left);
  // A sent mail that stays in the outbox would be sent again, so this write is retried through a short outage.
  await retryWrite(() => rewrite(isHeld, () => left), timings.leaseMs / 2);
  return true;
}

const unansweredOf = (outgoing: Outgoing): number => (isWebhook(outgoing) ? 0 : (outgoing.unanswered ?? 0));

function withLostTry({ mail, attempts, ...queued }: QueuedMail): QueuedMail {
  // Screening comes before sending, so an unscreened mail has not left. A webhook's receiver drops repeats itself.
  const mayHaveLeft = !isWebhook(mail) && !needsScreening(mail);
  const counted = mayHaveLeft ? { ...mail, unanswered: unansweredOf(mail) + 1 } : mail;
  return { ...queued, mail: counted, attempts: attempts + 1, lastError: cutShort };
}

/** What stays in the outbox: one entry for the recipients to try again, and one for those given up. */
function leftToSend(queued: QueuedMail, refusals: Refusal[], timings: Timings): QueuedMail[] {
  const attempts = queued.attempts + 1;
  const isUnanswered = refusals.some((refusal) => refusal.unanswered);
  const unanswered = unansweredOf(queued.mail) + Number(isUnanswered);
  const isSpent = attempts >= timings.mostAttempts || unanswered >= timings.mostUnanswered;
  // An unanswered attempt may have delivered a copy. Those few are spread over most of an hour, to outlast a
  // relay's fault.
  const factor = Math.max(2 ** queued.attempts, isUnanswered ? 8 ** (unanswered - 1) : 0);
  const delayMs = Math.min(timings.firstRetryMs * factor, timings.longestRetryMs);

  function entry(group: Refusal[], due: Instant | null): QueuedMail[] {
    if (!group.length) return [];
    const remaining = group.map(({ recipient }) => recipient);
    const mail = { ...queued.mail, remaining, ...(unanswered > 0 && { unanswered }) };
    const lastError = [...new Set(group.map(({ reason }) => reason))].join(' ').slice(0, longestReason);
    return [{ mail, attempts, due, lastError }];
  }

  const isFinal = ({ permanent }: Refusal): boolean => permanent || isSpent;
  const putOff = refusals.filter((refusal) => !isFinal(refusal));
  return [...entry(putOff, fromNow(delayMs)), ...entry(refusals.filter(isFinal), null)];
}

function report(log: Logger, outgoing: Outgoing, left: QueuedMail[]): void {
  const words = isWebhook(outgoing) ? webhookWords : outgoing.tally ? tallyWords : mailWords;
  if (!left.length) log.info(words.sent);
  for (const { due, mail, lastError: reason } of left) {
    const all = isWebhook(mail) ? [mail.origin] : recipientsOf(mail);
    const whom = { recipients: all.slice(0, mostLogged), ...(all.length > mostLogged && { count: all.length }) };
    if (due) log.warn({ ...whom, reason, due }, words.putOff);
    else log.error({ ...whom, reason }, words.givenUp);
  }
}

async function retryWrite(write: () => Promise<unknown>, patienceMs: number): Promise<unknown> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await write();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(patienceMs / 20);
    }
  }
}
