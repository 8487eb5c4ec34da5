// The lock of an account that has ended. Its value is a time that nobody else writes, which tells it from an administrator's.
import { converters } from './converters.ts';
import type { Entry } from './directory.ts';
import { readFileTime, toFileTime } from './flavours/active-directory-values.ts';
import type { DirectoryKind } from './flavours/flavour.ts';
import { generalizedTime, textValues } from './text.ts';

export interface EndLock {
  /** The server refuses a bind once the time in this attribute has passed. */
  attribute: string;
  value: string;
  /** Whether this value of the attribute has passed. */
  hasPassed(held: string): boolean;
  /** Matches the entries whose value has. */
  passedFilter(): string;
}

/** `unconfirmed`: the server takes the attribute, and may do nothing with it. */
export type EndLockSupport = 'enforced' | 'unconfirmed' | 'none';

const lockTime = Date.UTC(1970, 0, 2);

/** Unlike `pwdAccountLockedTime`, it needs no `pwdLockout`, and a new password leaves it in place. */
export const policyLock: EndLock = {
  attribute: 'pwdEndTime',
  value: generalizedTime(lockTime),
  hasPassed: (held) => Date.parse(String(converters.datetime.fromLdap(held))) <= Date.now(),
  passedFilter: () => `(pwdEndTime<=${generalizedTime(Date.now())})`,
};

export const domainLock: EndLock = {
  attribute: 'accountExpires',
  value: toFileTime(lockTime),
  hasPassed: (held) => (readFileTime(held) ?? Infinity) <= Date.now(),
  passedFilter: () => `(&(accountExpires>=1)(accountExpires<=${toFileTime(Date.now())}))`,
};

export const endLockOf = ({ kind }: { kind?: DirectoryKind }): EndLock =>
  kind === 'active-directory' ? domainLock : policyLock;

export function hasEndLock({ attributes }: Entry, { attribute, value }: EndLock): boolean {
  return textValues(attributes[attribute]).includes(value);
}
