// What all instances must know of a new password: which sessions, links and lockouts it has ended.
import { randomUUID } from 'node:crypto';
import type { AccountState } from '../directory/account-state.ts';
import { foldText } from '../directory/text.ts';
import type { ExpiringRecords } from '../store/store.ts';
import type { Keys } from '../keys.ts';
import type { PasswordDemand } from './password-standing.ts';

/** Longer than any session or link. */
const changeDays = 366;

export interface PasswordChange {
  stamp: string;
  at: number;
  /** The directory's own time for this change. */
  passwordChangedAt?: number;
  /** The session that made it, which goes on. */
  session?: string;
}

/** Ties a session or a link to one entry, and to the password that it had then. */
export interface Binding {
  entryId: string;
  stamp?: string;
  passwordChangedAt?: number;
  /** What the bind said of that password, and the entry does not. */
  demand?: PasswordDemand;
}

export interface PasswordChanges {
  /** The last one that was made through Comptex. */
  latest(entryId: string): Promise<PasswordChange | undefined>;
  /** Throws if the store takes no write. */
  checkWritable(): Promise<void>;
  /** `names` are those that the owner may type to sign in. */
  record(account: AccountState, names: string[], session?: string): Promise<void>;
  /** Changes with the password, so that wrong passwords for this name are counted afresh. */
  stampOfName(name: string): Promise<string | undefined>;
}

export function bindingTo({ entryId, passwordChangedAt }: AccountState, change: PasswordChange | undefined): Binding {
  return { entryId, stamp: change?.stamp, passwordChangedAt };
}

/** Whether the password was set since, through Comptex or by another tool, and not by this `session`. */
export function hasNewPassword(
  binding: Binding,
  account: AccountState,
  change: PasswordChange | undefined,
  session?: string,
): boolean {
  const isOwn = change !== undefined && session !== undefined && change.session === session;
  const known = isOwn ? change : binding;
  // Later, and not merely different: a replica may lag.
  const isLater = (account.passwordChangedAt ?? 0) > (known.passwordChangedAt ?? 0);
  return isLater || (change !== undefined && change.stamp !== known.stamp);
}

export function passwordChanges(records: ExpiringRecords, keys: Keys): PasswordChanges {
  const keyOf = (...parts: string[]): string => `password:${keys.digest('password', ...parts)}`;
  const inDays = (days: number): string => new Date(Date.now() + days * 86_400_000).toISOString();

  return {
    async latest(entryId) {
      const text = await records.get(keyOf('entry', entryId));
      return text === undefined ? undefined : JSON.parse(text);
    },
    checkWritable: () => records.put(keyOf('probe'), randomUUID(), inDays(1)),
    async record({ entryId, passwordChangedAt }, names, session) {
      const change: PasswordChange = { stamp: randomUUID(), at: Date.now(), passwordChangedAt, session };
      await records.put(keyOf('entry', entryId), JSON.stringify(change), inDays(changeDays));
      for (const name of names) await records.put(keyOf('name', foldText(name)), change.stamp, inDays(1));
    },
    stampOfName: (name) => records.get(keyOf('name', foldText(name))),
  };
}
