// Past a few notices an hour, a moderator's notices are added to a tally, which later makes way for digests.
// Tallies and digests wait in the outbox of requests made for them, so they survive a kill as any mail does.
import { createTexts, type Translations } from '../../elements/model/index.ts';
import type { OwedMail, RequestStore, StoredRequest } from '../store/store.ts';
import type { Keys } from '../workflow/keys.ts';
import { canonicalAddress } from './address.ts';
import type { Composer } from './compose.ts';
import { fromNow } from './owed.ts';
import type { Pace } from './pace.ts';
import type { Mail, Tally } from './transport.ts';

export interface DigestOptions {
  composer: Composer;
  locale: string;
  translations?: Translations;
  /** How many notices an hour each recipient gets as they are. False is all of them. */
  after?: number | false;
}

export interface Digests {
  /** Adds a notice to the tally for those who have had their share this hour, and answers who they are. */
  absorb(notice: Mail & Required<Pick<Mail, 'digest'>>, recipients: string[]): Promise<string[]>;
  /** Queues the digests of a tally. A second run after a kill adds none that still waits. */
  issue(tallyId: string, tally: Tally): Promise<void>;
}

export const digestTemplate = 'moderation_digest.html';
const defaultNoticesPerHour = 10;
const countsAtOnce = 100;
const noticesRemembered = 1000;

export function createDigests(store: RequestStore, keys: Keys, pace: Pace, options: DigestOptions): Digests {
  const { composer, locale, translations, after = defaultNoticesPerHour } = options;
  const idOf = (...parts: unknown[]): string => keys.digest('digest', ...parts).slice(0, 24);
  // Spares the store a count for each moderator and each notice of a flood.
  const flooded = { recipients: new Set<string>(), until: 0 };

  async function isFlooded(recipient: string, limit: number): Promise<boolean> {
    if (Date.now() > flooded.until) {
      Object.assign(flooded, { recipients: new Set(), until: Date.now() + pace.hourMs / 60 });
    }
    if (flooded.recipients.has(recipient)) return true;
    const key = `notices:${keys.digest('notices', canonicalAddress(recipient))}`;
    if ((await store.expiring.count(key, fromNow(pace.hourMs))) <= limit) return false;
    flooded.recipients.add(recipient);
    return true;
  }

  async function add(notice: Mail & Required<Pick<Mail, 'digest'>>, recipients: string[]): Promise<void> {
    const id = idOf('tally');
    const mark = keys.digest(notice.messageId, recipients).slice(0, 12);
    const tallyOf = ({ mail }: OwedMail): Tally => (mail as Mail).tally!;
    for (;;) {
      const stored = await store.get(id);
      const outbox = stored?.outbox ?? [];
      if (outbox.some((owed) => tallyOf(owed).added.includes(mark))) return;
      // Once it is due, a tally may have given some of its digests, and must stay as it is.
      const open = outbox.find(({ due, lease, lastError }) => !lease && !lastError && due && due > fromNow(0));
      const tally = withNotice(open ? tallyOf(open) : { lines: [], added: [] }, notice.digest, recipients, mark);
      const mail: Mail = {
        ...{ messageId: open?.mail.messageId ?? crypto.randomUUID(), from: notice.from, html: '', text: '', cc: [] },
        to: [...new Set(tally.lines.flatMap((line) => line.recipients))],
        subject: `Notices for the next digest: ${tally.lines.reduce((sum, { count }) => sum + count, 0)}`,
        tally,
      };
      const entry = { mail, attempts: 0, due: open?.due ?? fromNow(pace.digestMs) };
      const request = carrier(id, [...outbox.filter((owed) => owed !== open), entry]);
      if (await (stored ? store.replace({ ...request, revision: stored.revision + 1 }) : store.insert(request))) return;
    }
  }

  return {
    async absorb(notice, recipients) {
      if (after === false) return [];
      const absorbed: string[] = [];
      for (let at = 0; at < recipients.length; at += countsAtOnce) {
        const some = recipients.slice(at, at + countsAtOnce);
        const verdicts = await Promise.all(some.map((recipient) => isFlooded(recipient, after)));
        absorbed.push(...some.filter((_, index) => verdicts[index]));
      }
      if (absorbed.length > 0) await add(notice, absorbed);
      return absorbed;
    },
    async issue(tallyId, tally) {
      const { translate } = createTexts(locale, translations);
      for (const [index, { to, lines }] of audiencesOf(tally).entries()) {
        const variables = variablesOf(lines, composer.plainText);
        const mail = await composer.compose({ to, template: digestTemplate, variables, lang: locale, translate });
        if (!mail) continue;
        const id = idOf(tallyId, index);
        const messageId = `<${id}${mail.messageId.slice(mail.messageId.indexOf('@'))}`;
        await store.insert(carrier(id, [{ mail: { ...mail, messageId }, attempts: 0, due: fromNow(0) }]));
      }
    },
  };
}

function carrier(id: string, outbox: OwedMail[]): StoredRequest {
  const blank = { step: '', v: {}, history: [], receipts: [] };
  return { ...blank, id, revision: 1, status: 'finished', modifyTimestamp: fromNow(0), outbox };
}

function withNotice(tally: Tally, about: NonNullable<Mail['digest']>, recipients: string[], mark: string): Tally {
  const same = tally.lines.find(
    (line) =>
      line.event === about.event &&
      line.stepTitle === about.stepTitle &&
      line.recipients.length === recipients.length &&
      line.recipients.every((recipient, at) => recipient === recipients[at]),
  );
  return {
    lines: same
      ? tally.lines.map((line) => (line === same ? { ...line, count: line.count + 1 } : line))
      : [...tally.lines, { ...about, recipients, count: 1 }],
    added: [...tally.added, mark].slice(-noticesRemembered),
  };
}

/** Each recipient is in one audience, with those who missed the very same notices. */
function audiencesOf({ lines }: Tally): { to: string[]; lines: Tally['lines'] }[] {
  const people = new Map<string, { recipient: string; indexes: number[] }>();
  for (const [index, { recipients }] of lines.entries()) {
    for (const recipient of recipients) {
      const address = canonicalAddress(recipient);
      if (!people.has(address)) people.set(address, { recipient, indexes: [] });
      people.get(address)!.indexes.push(index);
    }
  }
  const audiences = new Map<string, { to: string[]; lines: Tally['lines'] }>();
  for (const { recipient, indexes } of people.values()) {
    const key = indexes.join();
    if (!audiences.has(key)) audiences.set(key, { to: [], lines: indexes.map((index) => lines[index]!) });
    audiences.get(key)!.to.push(recipient);
  }
  return [...audiences.values()];
}

function variablesOf(lines: Tally['lines'], plainText: (html: string) => string): Record<string, unknown> {
  const steps = new Map<string, Record<Tally['lines'][number]['event'], number>>();
  for (const { stepTitle, event, count } of lines) {
    if (!steps.has(stepTitle)) steps.set(stepTitle, { added: 0, reminder: 0, accepted: 0, rejected: 0 });
    steps.get(stepTitle)![event] += count;
  }
  return {
    total: lines.reduce((sum, { count }) => sum + count, 0),
    steps: [...steps].map(([title, counts]) => ({ title: plainText(title), ...counts })),
  };
}
