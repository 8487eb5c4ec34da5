// The logins that Comptex has given. Mailboxes, files and other services' rights outlive an entry, so these are kept for good.
import { createHash } from 'node:crypto';
import type { Logger } from 'pino';
import { requestMark } from '../../directory/account.ts';
import { filters } from '../../directory/filters.ts';
import type { People } from '../../directory/people.ts';
import { foldText, textValues } from '../../directory/text.ts';
import type { ExpiringRecords } from '../../store/store.ts';

const never = '9999-12-31T00:00:00.000Z';
const earlierKey = 'logins-of-format-1';
const markPrefix = requestMark('').replace(/[\da-f]+$/, '');
const entriesPerSearch = 500;

/** Not keyed by the site's secret, which can change. */
const keyOf = (login: string): string => `login:${createHash('sha256').update(foldText(login)).digest('hex')}`;

/** The mark of the request that got this login. Undefined when none did. */
export function holderOfLogin(records: ExpiringRecords, login: string): Promise<string | undefined> {
  return records.get(keyOf(login));
}

export function recordLogin(records: ExpiringRecords, login: string, mark = 'no request'): Promise<void> {
  return records.put(keyOf(login), mark, never);
}

/** Format 1 kept no logins, but its accounts carry their request's mark. Once for a store, in the background. */
export function recordEarlierLogins(
  records: ExpiringRecords,
  people: People,
  markAttribute: string,
  log: Logger,
): { close(): Promise<void> } {
  const loginAttribute = people.attributeOf('uid');
  let closed = false;
  let storing: Promise<unknown> = Promise.resolve();

  function withStore<T>(use: () => Promise<T>): Promise<T> {
    const used = closed ? Promise.reject(new Error('Comptex is stopping.')) : use();
    storing = used.catch(() => {});
    return used;
  }

  /** A mark is hexadecimal, so an answer that the server cuts short splits into sixteen. */
  async function recordMarked(start: string): Promise<void> {
    const { entries, truncated } = await people.directory.search({
      base: people.base.root,
      filter: filters.startsWith(markAttribute, start),
      attributes: [loginAttribute, markAttribute],
      limit: entriesPerSearch,
    });
    if (truncated && entries.length === 0)
      throw new Error('The directory refuses to search for the marks of requests.');
    if (truncated) {
      for (const digit of closed ? '' : '0123456789abcdef') await recordMarked(start + digit);
      return;
    }
    for (const { attributes } of entries) {
      const mark = textValues(attributes[markAttribute]).find((value) => value.startsWith(start));
      for (const login of textValues(attributes[loginAttribute])) {
        await withStore(() => recordLogin(records, login, mark));
      }
    }
  }

  async function run(): Promise<void> {
    if (await withStore(() => records.get(earlierKey))) return;
    await recordMarked(markPrefix);
    await withStore(() => records.put(earlierKey, 'recorded', never));
  }

  run().catch((err: unknown) => {
    if (!closed) log.warn({ err }, 'The logins of earlier accounts are not recorded yet. The next start tries again');
  });
  return {
    // A search may hang on a directory that is down: only the store is waited for.
    async close() {
      closed = true;
      await storing;
    },
  };
}
