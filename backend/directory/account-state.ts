// Whether an account may be used, as its entry says. The `pwd…` attributes are those of slapo-ppolicy(5).
import { ServiceDownError } from '../errors.ts';
import { converters } from './converters.ts';
import { isRefusal, resultCodes, type Directory, type Entry } from './directory.ts';
import {
  domainAccess,
  domainAccessAttributes,
  domainPassword,
  domainPasswordAttributes,
  readPasswordFacts,
} from './domain-state.ts';
import { hasEndLock, policyLock } from './end-lock.ts';
import { everything, filters } from './filters.ts';
import type { People } from './people.ts';
import { readEntry, readTexts } from './read-entry.ts';
import { textValues } from './text.ts';

export interface AccountState {
  dn: string;
  /** Stays with the entry for life. A later entry of the same name has another. */
  entryId: string;
  /** In milliseconds, where the directory keeps them. */
  createdAt?: number;
  passwordChangedAt?: number;
  passwordExpiresAt?: number;
  /** By an administrator. */
  locked: boolean;
  /** That lock is one which the directory drops when the password changes. */
  lockEndsWithPassword: boolean;
  /** By wrong passwords, which anyone can type. */
  lockedOut: boolean;
  /** Past its end date. */
  ended: boolean;
  /** The first day without access, or the first instant. */
  endDate?: string;
  mustChangePassword: boolean;
}

/**
 * An entry's id in OpenLDAP (RFC 4530), 389 Directory Server and Active Directory, then a fallback that any server
 * has.
 */
const idAttributes = ['entryUUID', 'nsUniqueId', 'objectGUID', 'createTimestamp'];
const stateAttributes = `pwdAccountLockedTime pwdFailureTime pwdStartTime pwdEndTime pwdReset pwdChangedTime
  pwdPolicySubentry nsAccountLock ds-pwp-account-disabled`.split(/\s+/);
/** Wrong passwords, as Active Directory and 389 Directory Server count them. */
const failureCounts = ['badPwdCount', 'passwordRetryCount'];

const valuesOf = ({ attributes }: Entry, name: string): string[] => textValues(attributes[name]);
const isTrue = (entry: Entry, name: string): boolean => valuesOf(entry, name).some((value) => /^true$/i.test(value));
/** An administrator's lock has the time 000001010000Z. */
const isPermanentLock = (time: string): boolean => time.startsWith('0000');

/** NaN for a value that is not a time. */
function timesOf(entry: Entry, name: string): number[] {
  return valuesOf(entry, name).map((value) => Date.parse(String(converters.datetime.fromLdap(value))));
}

/** Nothing when no entry has this login, or when two have. `today` is the site's, like 2026-06-15. */
export function accountStateOfLogin(people: People, login: string, today: string): Promise<AccountState | undefined> {
  return readAccountState(people, { base: people.base.people, filter: people.idFilter(login) }, today);
}

export function accountStateOfDn(people: People, dn: string, today: string): Promise<AccountState | undefined> {
  return readAccountState(people, { base: dn, scope: 'base', filter: everything }, today);
}

export async function isLockedForGood(directory: Directory, dn: string): Promise<boolean> {
  const times = await readTexts(directory, dn, 'pwdAccountLockedTime').catch((error: unknown) => {
    // A typed name can make a DN that the server does not take.
    if (isRefusal(error, resultCodes.invalidDn)) return [];
    throw error;
  });
  return times.some(isPermanentLock);
}

const endAttributeOf = (people: People): string | undefined =>
  people.endAttrName && people.attributeOf(people.endAttrName);

/** The attributes that `lockedOrEnded` and the rest of an `AccountState` are read from. */
export function accountStateAttributes(people: People): string[] {
  return [...stateAttributes, ...domainAccessAttributes, ...people.attributesToRead([people.endAttrName ?? []].flat())];
}

/** From the entry alone. A lock with a date needs the password policy too, so it does not count here. */
export function lockedOrEnded(people: People, entry: Entry, today: string): Pick<AccountState, 'locked' | 'ended'> {
  const [now, endAttribute] = [Date.now(), endAttributeOf(people)];
  const { endsAt = Infinity } = domainAccess(entry);
  return {
    locked: valuesOf(entry, 'pwdAccountLockedTime').some(isPermanentLock) || isDisabled(entry, now, endAttribute),
    ended:
      hasCome(endDateOf(people, entry), today) || (isEndTime(endAttribute) && hasPassed(entry, now)) || endsAt <= now,
  };
}

async function readAccountState(
  people: People,
  where: { base: string; scope?: 'base'; filter: string },
  today: string,
): Promise<AccountState | undefined> {
  const attributes = [...new Set([...idAttributes, ...accountStateAttributes(people), ...domainPasswordAttributes])];
  const { entries, truncated } = await people.directory.search({ ...where, attributes });
  const [entry] = entries;
  if (!entry || entries.length > 1 || truncated) return undefined;

  const now = Date.now();
  const isForGood = valuesOf(entry, 'pwdAccountLockedTime').some(isPermanentLock);
  const [lockedAt] = isForGood ? [] : timesOf(entry, 'pwdAccountLockedTime');
  const isReset = isTrue(entry, 'pwdReset');
  const policies = lockedAt !== undefined || isReset ? await policiesFor(people, entry) : [];
  // The directory does not say which policy is the default, so the account is free only if every policy says so.
  const allSay = (test: (policy: Entry) => boolean): boolean => policies.length > 0 && policies.every(test);
  const isInForce = lockedAt !== undefined && !allSay((policy) => lockoutEnd(policy, lockedAt) <= now);
  // A lockout has the time of the failure that caused it. A lock with any other time was set by an administrator.
  const isByFailures = timesOf(entry, 'pwdFailureTime').some((time) => Math.abs(time - Number(lockedAt)) < 2000);
  const lockEndsWithPassword = isForGood || (isInForce && !isByFailures);
  const { locked, ended } = lockedOrEnded(people, entry, today);
  const domain = domainPassword(entry);

  return {
    dn: entry.dn,
    entryId: idOf(entry),
    createdAt: timesOf(entry, 'createTimestamp')[0] || undefined,
    passwordChangedAt: timesOf(entry, 'pwdChangedTime')[0] || domain.setAt,
    passwordExpiresAt: domain.expiresAt,
    locked: lockEndsWithPassword || locked,
    lockEndsWithPassword,
    lockedOut: (isInForce && isByFailures) || domain.isLockedOut,
    ended,
    endDate: endDateOf(people, entry),
    mustChangePassword: (isReset && !allSay((policy) => !isTrue(policy, 'pwdMustChange'))) || domain.mustChange,
  };
}

function idOf({ dn, attributes }: Entry): string {
  const name = idAttributes.find((one) => attributes[one]?.length);
  if (name) return `${name}:${Buffer.from(attributes[name]![0]!).toString('base64url')}`;
  // If the service account cannot read these, it most likely cannot see the account's locks either.
  const reason = `The service account can read none of ${idAttributes.join(', ')} on ${dn}. Let it read operational attributes.`;
  throw new ServiceDownError('directory', new Error(reason));
}

const isEndTime = (attribute = ''): boolean => attribute.toLowerCase() === 'pwdendtime';
const hasPassed = (entry: Entry, now: number): boolean => timesOf(entry, 'pwdEndTime').some((end) => !(end > now));

/** A site may keep its end dates in `pwdEndTime`, which is then no lock. Nor is the one that only follows the end date. */
function isDisabled(entry: Entry, now: number, endAttribute: string | undefined): boolean {
  return (
    timesOf(entry, 'pwdStartTime').some((start) => !(start <= now)) ||
    (!isEndTime(endAttribute) && hasPassed(entry, now) && !hasEndLock(entry, policyLock)) ||
    isTrue(entry, 'nsAccountLock') ||
    isTrue(entry, 'ds-pwp-account-disabled') ||
    domainAccess(entry).isDisabled
  );
}

const isInstant = (text: string): boolean => /^\d{4}-\d\d-\d\dT/.test(text);

/** The site's own, unless the site keeps it elsewhere than in `accountExpires`, and that comes first. */
function endDateOf(people: People, entry: Entry): string | undefined {
  const [own, { endsAt }] = [ownEndDateOf(people, entry), domainAccess(entry)];
  if (endsAt === undefined || endAttributeOf(people)?.toLowerCase() === 'accountexpires') return own;
  return own !== undefined && Date.parse(own) <= endsAt ? own : new Date(endsAt).toISOString();
}

/** That of the site's own attr: the first day without access, or the first instant. */
export function ownEndDateOf(people: People, entry: Entry): string | undefined {
  const [held] = people.endAttrName ? people.allValues(entry, people.endAttrName) : [];
  if (typeof held !== 'string') return undefined;
  // With no converter, a directory's date comes as 20260615000000Z.
  return isInstant(held) ? held : (converters.date.fromLdap(held) as string | undefined);
}

export function hasCome(endDate: string | undefined, today: string): boolean {
  if (endDate === undefined) return false;
  return isInstant(endDate) ? Date.parse(endDate) <= Date.now() : endDate <= today;
}

/** Whether one more wrong password leaves the account unlocked. Where no policy can be read, only a first one does. */
export async function maySurviveFailure(people: People, dn: string): Promise<boolean> {
  if (people.directory.kind === 'active-directory') {
    const facts = await readPasswordFacts(people.directory, dn);
    return facts !== undefined && facts.failures + 1 < (facts.policy?.lockoutThreshold ?? 2);
  }
  const attributes = ['pwdFailureTime', 'pwdPolicySubentry', ...failureCounts];
  const entry = await readEntry(people.directory, dn, attributes);
  if (!entry) return false;
  const counted = failureCounts.map((name) => Number(valuesOf(entry, name)[0]) || 0);
  const failures = Math.max(valuesOf(entry, 'pwdFailureTime').length, ...counted);
  const policies = await policiesFor(people, entry);
  if (policies.length === 0) return failures === 0;
  const limitOf = (policy: Entry): number =>
    (isTrue(policy, 'pwdLockout') && Number(valuesOf(policy, 'pwdMaxFailure')[0])) || Infinity;
  return policies.every((policy) => failures + 1 < limitOf(policy));
}

/** A lock that has run out stays in the entry until the next bind. Without `pwdLockout`, it stays and means nothing. */
function lockoutEnd(policy: Entry, lockedAt: number): number {
  if (!isTrue(policy, 'pwdLockout')) return lockedAt;
  return lockedAt + (Number(valuesOf(policy, 'pwdLockoutDuration')[0]) * 1000 || Infinity);
}

/** The policy that the entry names, or else each one that could be the default. */
async function policiesFor({ directory, base }: People, entry: Entry): Promise<Entry[]> {
  const [own] = valuesOf(entry, 'pwdPolicySubentry');
  const { entries, truncated } = await directory.search({
    ...(own ? { base: own, scope: 'base' } : { base: base.root }),
    filter: filters.eq('objectClass', 'pwdPolicy'),
    attributes: ['pwdLockout', 'pwdLockoutDuration', 'pwdMaxFailure', 'pwdMustChange'],
  });
  return truncated ? [] : entries;
}
