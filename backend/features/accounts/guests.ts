// The accounts that the `accounts` key is about, as the directory has them now.
import { todayIn } from '../../../elements/model/index.ts';
import { readDay } from '../../../elements/model/internal.ts';
import {
  accountStateAttributes,
  accountStateOfDn,
  hasCome,
  lockedOrEnded,
  ownEndDateOf,
} from '../../directory/account-state.ts';
import { isReference } from '../../directory/converters.ts';
import { searchAll, type Entry } from '../../directory/directory.ts';
import { endLockOf, type EndLock } from '../../directory/end-lock.ts';
import { filters } from '../../directory/filters.ts';
import { loginOf } from '../../directory/site-people.ts';
import { textValues } from '../../directory/text.ts';
import { offeredLanguage } from '../../language.ts';
import { addressesIn } from '../../mail/address.ts';
import type { Acl } from '../../step.ts';
import type { Site } from '../../workflow/site.ts';
import { siteToday } from '../../workflow/today.ts';
import { sponsorAttrOf, type AccountsOptions } from './config.ts';
import { dayNumber } from './days.ts';
import { findEndRange, unordered, type EndRange } from './end-range.ts';

/** A guest, or their sponsor. */
export interface Account {
  dn: string;
  login: string;
  name: string;
  address?: string;
  /** Their own, if the site offers it. */
  lang?: string;
  /** The first day without access. Infinity when it has no end date. */
  endDay: number;
  hasEnded: boolean;
  /** By an administrator. */
  isLocked: boolean;
  /** What it holds in the attribute of the end lock. */
  lockValue?: string;
  /** Logins or DNs. */
  sponsors: string[];
}

export interface Locking {
  /** Absent when the end date is itself the lock, or when the directory has none. */
  lock?: EndLock;
  /** The directory is known to refuse the bind of an account that has ended. */
  isEnforced: boolean;
}

export interface Guests {
  site: Site;
  options: AccountsOptions;
  sponsorAttr: string;
  /** Shortest first. */
  delays: number[];
  managers: Acl[];
  /** Any account of the directory that matches. */
  find(filter: string, base?: string): Promise<Account[]>;
  findSome(filter: string, limit: number): Promise<{ accounts: Account[]; truncated: boolean }>;
  endRange(): Promise<EndRange>;
  locking(): Promise<Locking>;
  /** Has the directory asked again what it can do. */
  forget(): void;
}

export function createGuests(site: Site, options: AccountsOptions): Guests {
  const { people, addressAttrs, timeZone } = site;
  const { directory } = people;
  const sponsorAttr = sponsorAttrOf(options, people);
  const sponsorAttribute = people.attributeOf(sponsorAttr);
  const lock = endLockOf(directory);
  const read = ['uid', 'displayName', 'cn', 'preferredLanguage', sponsorAttr, ...addressAttrs];
  const attributes = [...new Set([...people.attributesToRead(read), ...accountStateAttributes(people)])];
  const query = (filter: string, base = people.base.people) => ({
    base,
    filter: filters.and([people.personFilter, filter]),
    attributes,
  });
  let known: { range?: EndRange; locking?: Locking } = {};

  /** An account that ends within a day has that day as its last. */
  function endDayOf(end: string | undefined): number {
    if (end === undefined) return Infinity;
    if (readDay(end) === end) return dayNumber(end);
    const lastMoment = new Date(Date.parse(end) - 1);
    return Number.isNaN(lastMoment.getTime()) ? Infinity : dayNumber(todayIn(timeZone, lastMoment)) + 1;
  }

  function toAccount(entry: Entry): Account {
    const texts = (name: string): string[] => addressesIn(people.allValues(entry, name));
    const [login, end, today] = [
      loginOf(entry, people.attributeOf('uid')),
      ownEndDateOf(people, entry),
      siteToday(timeZone),
    ];
    return {
      dn: entry.dn,
      login,
      name: texts('displayName')[0] ?? texts('cn')[0] ?? login,
      address: addressAttrs.flatMap(texts)[0],
      lang: offeredLanguage(site, texts('preferredLanguage')[0]),
      endDay: endDayOf(end),
      hasEnded: hasCome(end, today),
      isLocked: lockedOrEnded(people, entry, today).locked,
      lockValue: textValues(entry.attributes[lock.attribute])[0],
      // `converters.person` would drop the DN of a sponsor in another branch.
      sponsors: isReference(sponsorAttribute) ? textValues(entry.attributes[sponsorAttribute]) : texts(sponsorAttr),
    };
  }

  /** Only the password policy tells whether a lock with a date is an administrator's, and still holds. Few have one. */
  async function toAccounts(entries: Entry[]): Promise<Account[]> {
    const accounts = entries.map(toAccount);
    for (const [at, account] of accounts.entries()) {
      if (account.isLocked || !entries[at]!.attributes.pwdAccountLockedTime) continue;
      account.isLocked = (await accountStateOfDn(people, account.dn, siteToday(timeZone)))?.locked ?? false;
    }
    return accounts;
  }

  async function findLocking(): Promise<Locking> {
    const support = (await directory.endLockSupport?.(people.base.people)) ?? 'none';
    const isEndDate = people.attributeOf(people.endAttrName!).toLowerCase() === lock.attribute.toLowerCase();
    return { lock: isEndDate || support === 'none' ? undefined : lock, isEnforced: support === 'enforced' };
  }

  return {
    site,
    options,
    sponsorAttr,
    delays: [options.remind_before_days ?? []].flat().sort((a, b) => a - b),
    managers: options.acls ?? site.steps.get(options.renew_at ?? '')?.acls ?? [],
    find: async (filter, base) => toAccounts(await searchAll(directory, query(filter, base))),
    async findSome(filter, limit) {
      const { entries, truncated } = await directory.search({ ...query(filter), limit });
      return { accounts: await toAccounts(entries), truncated };
    },
    endRange: async () => (known.range ??= await findEndRange(people, options.filter)) ?? unordered(people),
    locking: async () => (known.locking ??= await findLocking()),
    forget: () => void (known = {}),
  };
}

/** shadow(5) tools write the first days of 1970 to disable an account, which is no date to count from. */
export const firstRealDay = 365;

export function deletionDayOf({ options }: Guests, { endDay }: Account): number {
  return endDay < firstRealDay ? Infinity : endDay + (options.delete_after_days ?? Infinity);
}
