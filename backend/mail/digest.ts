// Past a few notices an hour, a moderator's notices are only counted, in a tally. Digests are later written from it.
// Tallies and digests wait in the outboxes of requests made for them, so they survive a crash as any mail does.
import { createTexts, type Translations } from '../../elements/model/index.ts';
import type { RequestStore } from '../store/store.ts';
import type { Keys } from '../keys.ts';
import { canonicalAddress } from './address.ts';
import type { Composer } from './compose.ts';
import { outboxOnlyRequest, fromNow } from './queued-mail.ts';
import type { Timings } from './timings.ts';
import { createTallyWriter, type Notice } from './tally.ts';
import type { Tally } from '../store/outgoing.ts';

export interface DigestOptions {
  composer: Composer;
  locale: string;
  translations?: Translations;
  /** How many notices an hour each recipient gets one by one. False turns digests off. */
  after?: number | false;
}

export interface Digests {
  /** Counts a notice in the tally for the recipients who are over their hourly limit, and returns them. */
  absorb(notice: Notice, recipients: string[]): Promise<string[]>;
  /** Queues the digests of a tally. Run again after a crash, it does not repeat those that are still queued. */
  issue(tallyId: string, tally: Tally): Promise<void>;
}

export const digestTemplate = 'moderation_digest.html';
const defaultNoticesPerHour = 10;
const countsAtOnce = 100;

export function createDigests(store: RequestStore, keys: Keys, timings: Timings, options: DigestOptions): Digests {
  const { composer, locale, translations, after = defaultNoticesPerHour } = options;
  const idOf = (...parts: unknown[]): string => keys.digest('digest', ...parts).slice(0, 24);
  const add = createTallyWriter(store, keys, idOf('tally'), timings.digestMs);
  // Remembers for a minute who is over the limit, so that a flood does not cost a write for each notice and moderator.
  const flooded = { recipients: new Set<string>(), until: 0 };

  async function isFlooded(recipient: string, limit: number): Promise<boolean> {
    if (Date.now() > flooded.until) {
      Object.assign(flooded, { recipients: new Set(), until: Date.now() + timings.hourMs / 60 });
    }
    if (flooded.recipients.has(recipient)) return true;
    const key = `notices:${keys.digest('notices', canonicalAddress(recipient))}`;
    if ((await store.expiring.count(key, fromNow(timings.hourMs))) <= limit) return false;
    flooded.recipients.add(recipient);
    return true;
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
        const variables = await variablesOf(lines, composer.plainText);
        const wording = { template: digestTemplate, lang: locale, translate, linksFollowBrowser: true };
        const mail = await composer.compose({ to, variables, ...wording });
        if (!mail) continue;
        const id = idOf(tallyId, index);
        const messageId = `<${id}${mail.messageId.slice(mail.messageId.indexOf('@'))}`;
        await store.insert(outboxOnlyRequest(id, [{ mail: { ...mail, messageId }, attempts: 0, due: fromNow(0) }]));
      }
    },
  };
}

/** Groups the recipients who missed exactly the same notices: each group gets one digest. */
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

async function variablesOf(lines: Tally['lines'], plainText: Composer['plainText']): Promise<Record<string, unknown>> {
  const steps = new Map<string, Record<Tally['lines'][number]['event'], number>>();
  for (const { stepTitle, event, count } of lines) {
    if (!steps.has(stepTitle)) steps.set(stepTitle, { added: 0, reminder: 0, accepted: 0, rejected: 0 });
    steps.get(stepTitle)![event] += count;
  }
  return {
    total: lines.reduce((sum, { count }) => sum + count, 0),
    steps: await Promise.all([...steps].map(async ([title, counts]) => ({ title: await plainText(title), ...counts }))),
  };
}
