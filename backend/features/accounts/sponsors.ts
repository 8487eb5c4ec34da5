// Who answers for a guest: their sponsors, or the managers once none is left.
import { moderatorAddresses } from '../../acl/access.ts';
import { isDn, namedFilter } from '../../acl/named-in.ts';
import { normalizeDn } from '../../directory/dn.ts';
import { filters } from '../../directory/filters.ts';
import { inSlices } from '../../directory/slices.ts';
import { foldText } from '../../directory/text.ts';
import type { User } from '../../step.ts';
import { siteToday } from '../../workflow/today.ts';
import type { Account, Guests } from './guests.ts';

export interface Sponsor {
  /** What the guest's account holds: a login or a DN. */
  reference: string;
  account?: Account;
  hasLeft: boolean;
}

export type SponsorsOf = (guest: Account) => Sponsor[];

const sponsorsAtOnce = 100;

const keyOf = (reference: string): string => (isDn(reference) && normalizeDn(reference)) || foldText(reference);

/** Reads the sponsors of these guests, each once. A caller with several lists gives the same `found` for all. */
export async function readSponsors(
  guests: Guests,
  accounts: Account[],
  found = new Map<string, Account>(),
): Promise<SponsorsOf> {
  const { people } = guests.site;
  const unread = accounts.flatMap(({ sponsors }) => sponsors).filter((one) => !found.has(keyOf(one)));
  for await (const some of inSlices(new Set(unread), sponsorsAtOnce)) {
    for (const one of await guests.find(namedFilter(people, some)))
      found.set(keyOf(one.login), one).set(keyOf(one.dn), one);
    // Staff may be in another branch than the guests.
    const elsewhere = some.filter((one) => isDn(one) && !found.has(keyOf(one)));
    for (const one of elsewhere.length > 0 ? await guests.find(namedFilter(people, elsewhere), people.base.root) : [])
      found.set(keyOf(one.dn), one);
    // An account may have several logins, and is known above by one.
    for (const alias of some.filter((one) => !isDn(one) && !found.has(keyOf(one)))) {
      const [one] = await guests.find(people.idFilter(alias));
      if (one) found.set(keyOf(alias), one);
    }
  }
  return ({ sponsors }) =>
    sponsors.map((reference) => {
      const account = found.get(keyOf(reference));
      return { reference, account, hasLeft: !account || account.hasEnded || account.isLocked };
    });
}

export const isUnsponsored = (sponsors: Sponsor[]): boolean => sponsors.every(({ hasLeft }) => hasLeft);

export const sponsorName = ({ account, reference }: Sponsor): string => account?.name ?? reference;

/** Matches the accounts whose sponsor this person is. */
export function sponsoredBy({ site: { people }, sponsorAttr }: Guests, { id, dn }: User): string {
  return filters.or(dn ? [id, dn].map((reference) => people.attrFilter(sponsorAttr, reference)) : []);
}

/** The ACLs may choose them by any attr of the account, such as its department. */
export async function managersOf(
  { site: { people, timeZone }, managers }: Guests,
  { login }: Account,
  sponsors: Sponsor[],
): Promise<string[]> {
  if (managers.length === 0) return [];
  const v = (await people.get(login, people.mappedAttrNames))?.v ?? {};
  const except = [login, ...sponsors.flatMap(({ account, hasLeft }) => (account && hasLeft ? account.login : []))];
  return moderatorAddresses(managers, v, people, { today: siteToday(timeZone), except });
}
