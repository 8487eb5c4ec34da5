// What the password that someone has just typed demands of them, or will soon.
import type { AccountState } from '../directory/account-state.ts';
import type { RightPassword } from '../directory/directory.ts';
import { Refusal } from './refusal.ts';

export interface TypedPassword extends RightPassword {
  /** It is not that of an account here, so no step of this site can change it. */
  isElsewhere?: boolean;
}

export type PasswordWarning = Pick<TypedPassword, 'graceLogins' | 'expiresAt' | 'isElsewhere'>;

/** Why a password must be changed before anything else. */
export type PasswordDemand = 'expired' | 'reset';

/** Active Directory gives no warning of its own. */
const warningMs = 7 * 86_400_000;

/** For a password that no step here can change, and that its server has refused. */
export function refusalElsewhere({ obstacle }: RightPassword): Refusal {
  return new Refusal(401, obstacle === 'ended' ? 'accountEnded' : 'passwordExpiredElsewhere');
}

/** What the bind has shown, beyond the entry's `mustChangePassword`. */
export function demandOf(typed: TypedPassword | undefined, account: AccountState): PasswordDemand | undefined {
  if (!typed || typed.isElsewhere || account.mustChangePassword) return undefined;
  if (typed.obstacle !== 'ended') return typed.obstacle;
  // The entry may be a replica's, or hide its end date.
  if (!account.ended) throw new Refusal(401, 'accountEnded');
  // A domain controller names only the first obstacle.
  return (account.passwordExpiresAt ?? Infinity) <= Date.now() ? 'expired' : undefined;
}

export function warningOf(typed: TypedPassword | undefined, account?: AccountState): PasswordWarning | undefined {
  if (!typed) return undefined;
  const { graceLogins, isElsewhere } = typed;
  const known = isElsewhere ? undefined : account?.passwordExpiresAt;
  const isNear = known !== undefined && known > Date.now() && known < Date.now() + warningMs;
  const expiresAt = typed.expiresAt ?? (isNear ? known : undefined);
  return (graceLogins ?? expiresAt) === undefined ? undefined : { graceLogins, expiresAt, isElsewhere };
}
