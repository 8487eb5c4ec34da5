import { type Entry, searchAll } from '../directory/directory.ts';
import { isWithin } from '../directory/dn.ts';
import { nothing } from '../directory/filters.ts';
import type { People } from '../directory/people.ts';
import type { User } from '../step.ts';

/** Rights go by the entry, never by the id: someone of another institution can have the same short name. */
export function isLocal(user: User | undefined, people: People): user is User & { dn: string } {
  return !!user?.dn && isWithin(user.dn, people.base.people);
}

/** The user's entry as it is now, if it matches the filter. */
export async function ownEntry(
  people: People,
  user: User | undefined,
  filter: string,
  attributes: string[] = [],
): Promise<Entry | undefined> {
  if (!isLocal(user, people) || filter === nothing) return undefined;
  const [entry] = await searchAll(people.directory, { base: user.dn, scope: 'base', filter, attributes });
  return entry;
}
