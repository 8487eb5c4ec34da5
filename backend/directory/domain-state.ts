// What Active Directory says of an account and its password. Other servers have none of these attributes.
import type { Entry, Searcher } from './directory.ts';
import { domainDn } from './dn.ts';
import { domainLock, hasEndLock } from './end-lock.ts';
import { accountDisabled, readFileTime } from './flavours/active-directory-values.ts';
import { readEntry } from './read-entry.ts';
import { textValues } from './text.ts';

const computedFlags = 'msDS-User-Account-Control-Computed';
const computedExpiry = 'msDS-UserPasswordExpiryTimeComputed';
const flags = { lockout: 0x10, passwordNeverExpires: 0x10000, smartcardRequired: 0x40000 };

/** For `domainAccess`. */
export const domainAccessAttributes = ['userAccountControl', 'accountExpires'];
/** For `domainPassword`, with those above. The server works two of them out at each read. */
export const domainPasswordAttributes = ['pwdLastSet', computedFlags, computedExpiry];

const valueOf = (entry: Entry | undefined, name: string): string | undefined => textValues(entry?.attributes[name])[0];
const hasFlag = (entry: Entry, name: string, bits: number): boolean => Boolean(Number(valueOf(entry, name)) & bits);

/** Times are in milliseconds. */
export function domainAccess(entry: Entry): { isDisabled: boolean; endsAt?: number } {
  return {
    isDisabled: hasFlag(entry, 'userAccountControl', accountDisabled),
    // That lock only follows an end date that the site keeps elsewhere.
    endsAt: hasEndLock(entry, domainLock) ? undefined : readFileTime(valueOf(entry, 'accountExpires')),
  };
}

export function domainPassword(entry: Entry): {
  setAt?: number;
  expiresAt?: number;
  mustChange: boolean;
  isLockedOut: boolean;
} {
  const isExempt = hasFlag(entry, 'userAccountControl', flags.passwordNeverExpires | flags.smartcardRequired);
  return {
    setAt: readFileTime(valueOf(entry, 'pwdLastSet')),
    expiresAt: readFileTime(valueOf(entry, computedExpiry)),
    mustChange: valueOf(entry, 'pwdLastSet') === '0' && !isExempt,
    // Unlike `lockoutTime`, it goes when the lockout has run out.
    isLockedOut: hasFlag(entry, computedFlags, flags.lockout),
  };
}

/** Not the unknown one of a new account, nor a temporary one. */
export async function hasChosenPassword(directory: Searcher, dn: string): Promise<boolean> {
  return readFileTime(valueOf(await readEntry(directory, dn, ['pwdLastSet']), 'pwdLastSet')) !== undefined;
}

interface DomainPolicy {
  minLength: number;
  minAgeMs: number;
  /** The count of wrong passwords that locks an account. */
  lockoutThreshold: number;
}

/** The account's fine-grained policy, which by default only administrators may read, or else the domain's. */
async function readPolicy(directory: Searcher, account: Entry): Promise<DomainPolicy | undefined> {
  const own = valueOf(account, 'msDS-ResultantPSO');
  const names = own
    ? ['msDS-MinimumPasswordLength', 'msDS-MinimumPasswordAge', 'msDS-LockoutThreshold']
    : ['minPwdLength', 'minPwdAge', 'lockoutThreshold'];
  const entry = await readEntry(directory, own ?? domainDn(account.dn), names);
  const [minLength = NaN, minAge = NaN, threshold = NaN] = names.map((name) => Number(valueOf(entry, name)));
  if (Number.isNaN(minLength + minAge + threshold)) return undefined;
  // A length of time is a negative count of 100 ns.
  return { minLength, minAgeMs: -minAge / 10_000, lockoutThreshold: threshold || Infinity };
}

export async function readPasswordFacts(
  directory: Searcher,
  dn: string,
): Promise<{ setAt?: number; failures: number; policy?: DomainPolicy } | undefined> {
  const entry = await readEntry(directory, dn, ['pwdLastSet', 'badPwdCount', 'msDS-ResultantPSO']);
  return (
    entry && {
      setAt: readFileTime(valueOf(entry, 'pwdLastSet')),
      failures: Number(valueOf(entry, 'badPwdCount')) || 0,
      policy: await readPolicy(directory, entry),
    }
  );
}
