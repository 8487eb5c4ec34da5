// What the store keeps between two rounds. The directory holds the end dates and the locks themselves.
import { hash } from 'node:crypto';
import { loginHash } from '../../directory/given-logins.ts';
import { fromNow } from '../../mail/queued-mail.ts';
import { never } from '../../store/store.ts';
import { dayMs } from './days.ts';
import type { Guests } from './guests.ts';

/** Kept from an account's lock until its renewal or deletion. */
export interface Ending {
  endDay: number;
  /** What an administrator had put in the attribute of the lock. A renewal puts it back. */
  replaced?: string;
  /** `logged` once the lock is recorded, and `done` once the site's hook has run too. */
  progress?: 'logged' | 'done';
  /** Its deletion has begun. Once out of its groups, it may no longer match the filter. */
  isLeaving?: true;
}

export interface StoredRecord<Value> {
  get(): Promise<Value | undefined>;
  put(value: Value): Promise<void>;
  remove(): Promise<unknown>;
}

function record<Value>({ site }: Guests, name: string, days?: number): StoredRecord<Value> {
  const [records, key] = [site.store.expiring, `accounts:${name}`];
  return {
    get: async () => JSON.parse((await records.get(key)) ?? 'null') ?? undefined,
    put: (value) => records.put(key, JSON.stringify(value), days ? fromNow(days * dayMs) : never),
    remove: () => records.take(key),
  };
}

export const endingOf = (guests: Guests, login: string): StoredRecord<Ending> =>
  record(guests, `ending:${loginHash(login)}`);

/** Every account that ended before this day has been dealt with. Another filter starts again from 1970. */
export const settledBefore = (guests: Guests): StoredRecord<number> =>
  record(guests, `settled:${hash('sha256', guests.options.filter).slice(0, 16)}`);

/** The logins that a round has set out to delete, until it is known to have. */
export const deleting = (guests: Guests): StoredRecord<string[]> => record(guests, 'deleting');

/** How many accounts the last round would have locked or deleted, if it stopped. */
export const heldCount = (guests: Guests): StoredRecord<number> => record(guests, 'held', 1);

/** Says that something was done. Its key names nobody. */
export const markOf = (guests: Guests, parts: unknown[], days: number): StoredRecord<string> =>
  record(guests, `mark:${guests.site.keys.digest('accounts', ...parts).slice(0, 32)}`, days);
