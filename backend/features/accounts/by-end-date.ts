// Reads accounts in the order of their end dates. LDAP does not sort, so it narrows the range until an answer fits.
import { filters } from '../../directory/filters.ts';
import type { Account, Guests } from './guests.ts';

export interface Walk {
  filter: string;
  /** The first day, from which it goes forward or back. */
  from: number;
  direction: 1 | -1;
  /** The most accounts to read at once, unless more end on one day. */
  size: number;
}

export function inOrder(accounts: Account[], direction: 1 | -1): Account[] {
  return accounts.toSorted((a, b) => direction * (a.endDay - b.endDay) || (a.login < b.login ? -1 : 1));
}

/** Each list is sorted, and has all the accounts of its days. */
export async function* byEndDate(guests: Guests, { filter, from, direction, size }: Walk): AsyncGenerator<Account[]> {
  const range = await guests.endRange();
  /** How far each day is along the walk. */
  const distanceOf = ({ endDay }: Account): number => direction * (endDay - from);
  // The ends of the stretches that are left, the nearest last.
  const ends = [direction > 0 ? Infinity : from];

  for (let start = 0; ends.length > 0;) {
    const end = ends.at(-1)!;
    const [first, last] = [start, end].map((distance) => from + direction * distance).sort((a, b) => a - b);
    const stretch = filters.and([filter, range.between(first, last)]);
    const isWithin = (one: Account): boolean =>
      one.endDay < Infinity && distanceOf(one) >= start && distanceOf(one) <= end;

    const some = range.isOrdered && start < end ? await guests.findSome(stretch, size) : undefined;
    if (some?.truncated && some.accounts.some(({ endDay }) => endDay < Infinity)) {
      const distances = some.accounts
        .filter(isWithin)
        .map(distanceOf)
        .sort((a, b) => a - b);
      ends.push(Math.min(distances[Math.floor(distances.length / 4)] ?? start, end - 1));
      continue;
    }
    const accounts = some && !some.truncated ? some.accounts : await guests.find(stretch);
    yield inOrder(accounts.filter(isWithin), direction);
    start = ends.pop()! + 1;
  }
}
