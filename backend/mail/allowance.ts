// Anyone can type a stranger's address in a public form. That address gets a few mails an hour, and no more.
import type { ExpiringRecords, Instant } from '../store/store.ts';
import type { Keys } from '../keys.ts';
import { foldAddress } from './address.ts';
import { fromNow } from './queued-mail.ts';

// Each mail takes a slot for an hour. Notices cannot take the last two, so they cannot starve a link or a code.
const slotsForAwaited = [4, 3, 2, 1, 0];
const slotsForOthers = [0, 1, 2];

/** Takes a slot, or else answers when one will be free. Throws when the store is down. */
export type Allowance = (recipient: string, isAwaited: boolean) => Promise<Instant | undefined>;

export function createAllowance(records: ExpiringRecords, keys: Keys, hourMs: number): Allowance {
  return async (recipient, isAwaited) => {
    const until = fromNow(hourMs);
    const ends: Instant[] = [];
    for (const slot of isAwaited ? slotsForAwaited : slotsForOthers) {
      const key = `unconfirmed:${keys.digest('unconfirmed', foldAddress(recipient), slot)}`;
      // The atomic count decides who gets the slot. It cannot be asked for its expiry, so a second record holds that.
      const end = await records.get(`${key}:end`);
      if (!end && (await records.count(key, until)) === 1) return void (await records.put(`${key}:end`, until, until));
      ends.push(end ?? until);
    }
    return ends.sort()[0];
  };
}
