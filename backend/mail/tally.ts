// The tally counts the notices that were held back from moderators. A site has one, in an outbox, until its
// digests are due.
import { randomUUID } from 'node:crypto';
import type { QueuedMail, RequestStore } from '../store/store.ts';
import type { Keys } from '../keys.ts';
import { outboxOnlyRequest, fromNow } from './queued-mail.ts';
import type { Mail, Tally } from '../store/outgoing.ts';

export type Notice = Mail & Required<Pick<Mail, 'digest'>>;

/** Resolves once the notice is in the store. */
export type TallyWriter = (notice: Notice, recipients: string[]) => Promise<void>;

interface Addition {
  notice: Notice;
  recipients: string[];
  mark: string;
}

const noticesRemembered = 1000;
const tallyOf = ({ mail }: QueuedMail): Tally => (mail as Mail).tally!;

export function createTallyWriter(store: RequestStore, keys: Keys, requestId: string, delayMs: number): TallyWriter {
  let next: { additions: Addition[]; written: Promise<void> } | undefined;
  let last: Promise<unknown> = Promise.resolve();

  async function write(additions: Addition[]): Promise<void> {
    for (;;) {
      const stored = await store.peek(requestId);
      const outbox = stored?.outbox ?? [];
      const fresh = additions.filter(({ mark }) => !outbox.some((queued) => tallyOf(queued).added.includes(mark)));
      if (!fresh[0]) return;
      // A tally that is due may have produced some of its digests, so it must not change: a new one is started.
      const open = outbox.find(({ due, lease, lastError }) => !lease && !lastError && due && due > fromNow(0));
      const tally = fresh.reduce(withNotice, open ? tallyOf(open) : { lines: [], added: [] });
      const mail: Mail = {
        messageId: open?.mail.messageId ?? randomUUID(),
        from: fresh[0].notice.from,
        to: [...new Set(tally.lines.flatMap((line) => line.recipients))],
        subject: `Notices for the next digest: ${tally.lines.reduce((sum, { count }) => sum + count, 0)}`,
        ...{ cc: [], html: '', text: '', tally },
      };
      const entry = { mail, attempts: 0, due: open?.due ?? fromNow(delayMs) };
      const request = outboxOnlyRequest(requestId, [...outbox.filter((queued) => queued !== open), entry]);
      if (await (stored ? store.replace({ ...request, revision: stored.revision + 1 }) : store.insert(request))) return;
    }
  }

  // Concurrent writes would conflict, so the notices that come during one write are batched into the next.
  return (notice, recipients) => {
    if (!next) {
      const additions: Addition[] = [];
      const written = last.then(() => {
        next = undefined;
        return write(additions);
      });
      next = { additions, written };
      last = written.catch(() => {});
    }
    next.additions.push({ notice, recipients, mark: keys.digest(notice.messageId, recipients).slice(0, 12) });
    return next.written;
  };
}

function withNotice(tally: Tally, { notice: { digest }, recipients, mark }: Addition): Tally {
  const same = tally.lines.find(
    (line) =>
      line.event === digest.event &&
      line.stepTitle === digest.stepTitle &&
      line.recipients.length === recipients.length &&
      line.recipients.every((recipient, at) => recipient === recipients[at]),
  );
  return {
    lines: same
      ? tally.lines.map((line) => (line === same ? { ...line, count: line.count + 1 } : line))
      : [...tally.lines, { ...digest, recipients, count: 1 }],
    added: [...tally.added, mark].slice(-noticesRemembered),
  };
}
