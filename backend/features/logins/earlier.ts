// Finds the logins that were given before the store kept them.
import { once } from 'node:events';
import { requestMark } from '../../directory/account.ts';
import { filters } from '../../directory/filters.ts';
import { recordLogin } from '../../directory/given-logins.ts';
import type { People } from '../../directory/people.ts';
import { textValues } from '../../directory/text.ts';
import { type ExpiringRecords, never } from '../../store/store.ts';

const earlierKey = 'logins-of-format-1';
const markPrefix = requestMark('').replace(/[\da-f]+$/, '');
const entriesPerSearch = 500;

/** Format 1 kept no logins, but its accounts carry their request's mark. This reads them, once for a store. */
export async function recordEarlierLogins(
  records: ExpiringRecords,
  people: People,
  markAttribute: string,
  signal: AbortSignal,
): Promise<void> {
  const loginAttribute = people.attributeOf('uid');
  const stopped = once(signal, 'abort').then(() => undefined);

  /** A mark is hexadecimal, so an answer that the server cuts short splits into sixteen. */
  async function recordMarked(start: string): Promise<void> {
    signal.throwIfAborted();
    const search = people.directory.search({
      base: people.base.root,
      filter: filters.startsWith(markAttribute, start),
      attributes: [loginAttribute, markAttribute],
      limit: entriesPerSearch,
    });
    // A search can hang on a directory that is down, and must not hold up the server's stop.
    const found = await Promise.race([search, stopped]);
    if (!found) throw signal.reason;
    const { entries, truncated } = found;
    if (truncated && entries.length === 0)
      throw new Error('The directory refuses to search for the marks of requests.');
    if (truncated) {
      for (const digit of '0123456789abcdef') await recordMarked(start + digit);
      return;
    }
    for (const { attributes } of entries) {
      const mark = textValues(attributes[markAttribute]).find((value) => value.startsWith(start));
      for (const login of textValues(attributes[loginAttribute])) {
        signal.throwIfAborted();
        await recordLogin(records, login, mark);
      }
    }
  }

  if (await records.get(earlierKey)) return;
  await recordMarked(markPrefix);
  await records.put(earlierKey, 'recorded', never);
}
