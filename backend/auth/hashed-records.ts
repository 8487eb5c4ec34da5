import { createHmac, randomBytes } from 'node:crypto';
import type { ExpiringRecords } from '../store/store.ts';

type Key = [kind: string, ...parts: string[]];

/**
 * The store's expiring records, under hashed keys: a copy of the store opens no session, and shows no name that
 * was tried.
 */
export interface HashedRecords {
  hash(...key: Key): string;
  get<T>(key: Key): Promise<T | undefined>;
  take<T>(key: Key): Promise<T | undefined>;
  put(key: Key, value: unknown, minutes: number): Promise<void>;
  count(key: Key, minutes: number): Promise<number>;
}

export function randomToken(): string {
  return randomBytes(32).toString('hex');
}

export function createHashedRecords(records: ExpiringRecords, secret: string | Uint8Array): HashedRecords {
  const hash = (...key: Key): string =>
    `${key[0]}:${createHmac('sha256', secret)
      .update(JSON.stringify(['sign-in', ...key]))
      .digest('base64url')}`;
  const after = (minutes: number): string => new Date(Date.now() + minutes * 60_000).toISOString();
  const parse = <T>(text: string | undefined): T | undefined => (text === undefined ? undefined : JSON.parse(text));

  return {
    hash,
    get: async (key) => parse(await records.get(hash(...key))),
    take: async (key) => parse(await records.take(hash(...key))),
    put: (key, value, minutes) => records.put(hash(...key), JSON.stringify(value), after(minutes)),
    count: (key, minutes) => records.count(hash(...key), after(minutes)),
  };
}
