// After a filter has said who someone is: whether their account lets them in, and to which steps.
import { todayIn } from '../../elements/model/index.ts';
import type { People } from '../directory/people.ts';
import { accountStateOfLogin, type AccountState } from '../directory/account-state.ts';
import { foldText } from '../directory/text.ts';
import type { User } from '../step.ts';
import type { HashedRecords } from './hashed-records.ts';
import { bindingTo, hasNewPassword, type Binding, type PasswordChanges } from './password-changes.ts';
import { demandOf, warningOf, type PasswordWarning } from './password-standing.ts';
import { Refusal } from './refusal.ts';
import type { Restriction, Restrictions } from './restrictions.ts';
import { valuesOf, type Claimant } from './users.ts';

export interface Admitted {
  user: User;
  /** Absent for someone who has no entry. */
  binding?: Binding;
  restriction?: Restriction;
  warning?: PasswordWarning;
}

/** Both throw `Refusal`, and `ServiceDownError` when they cannot tell. */
export interface Admission {
  /** For someone who has just proved who they are. `passwordSetAt` is the latest time that is known. */
  signIn(claimant: Claimant): Promise<Admitted & { passwordSetAt: number }>;
  /** For each call of the session that has this handle. */
  resume(claimant: Claimant, binding: Binding | undefined, handle: string): Promise<Admitted>;
}

interface Parts {
  people: People;
  records: HashedRecords;
  changes: PasswordChanges;
  restrictions: Restrictions;
  timeZone: string;
}

/** Which entry held a login when it last signed in. It shows when a login has been given to someone else. */
interface Holder {
  entryId: string;
  seenAt: number;
  /** Set when another entry had the login before: a sign-in older than this was that person's. */
  since?: number;
}

const dayMs = 86_400_000;
/** Longer than a sign-in server keeps its own session, which goes on naming a deleted account. */
const holderDays = 30;
/** For the clock of a sign-in server. */
const clockDriftMs = 5000;

/** When the server last saw the person prove who they are, if it says. */
function authenticatedAt({ attributes = {} }: User): number | undefined {
  const first = (name: string): string => valuesOf(attributes, name)[0] ?? '';
  const seconds = Number(first('auth_time') || first('iat'));
  // Apereo CAS adds the zone's name in brackets.
  const instant = (first('Shib-Authentication-Instant') || first('authenticationDate')).split('[')[0]!;
  return seconds * 1000 || Date.parse(instant) || undefined;
}

export function createAdmission({ people, records, changes, restrictions, timeZone }: Parts): Admission {
  const accountStateOf = (user: User): Promise<AccountState | undefined> =>
    accountStateOfLogin(people, user.id, todayIn(timeZone));
  const holderKey = (login: string): [string, string] => ['holder', foldText(login)];

  async function checkHolder(user: User, { entryId, createdAt }: AccountState): Promise<void> {
    const last = await records.get<Holder>(holderKey(user.id));
    const isSame = last?.entryId === entryId;
    const since = isSame ? last.since : last && (createdAt ?? last.seenAt);
    if (!isSame || last.seenAt < Date.now() - dayMs) {
      await records.put(holderKey(user.id), { entryId, seenAt: Date.now(), since }, holderDays * 24 * 60);
    }
    if (since && (authenticatedAt(user) ?? Infinity) < since - clockDriftMs) throw new Refusal(401, 'signInTooOld');
  }

  return {
    async signIn({ missingLogin, typed, ...user }) {
      if (!user.dn) {
        const wasDeleted = missingLogin !== undefined && (await records.get(holderKey(missingLogin)));
        if (wasDeleted) throw new Refusal(401, 'accountGone');
        return { user, warning: warningOf(typed), passwordSetAt: 0 };
      }
      const account = await accountStateOf(user);
      if (account?.dn !== user.dn) throw new Refusal(401, 'accountGone');
      const [change] = await Promise.all([changes.latest(account.entryId), checkHolder(user, account)]);
      if (account.locked) throw new Refusal(401, 'accountLocked');
      if (account.lockedOut) throw new Refusal(401, 'accountLockedOut');
      const passwordSetAt = Math.max(change?.at ?? 0, account.passwordChangedAt ?? 0);
      const demand = demandOf(typed, account);
      const binding = { ...bindingTo(account, change), demand };
      return {
        user,
        binding,
        restriction: restrictions(account, demand),
        warning: warningOf(typed, account),
        passwordSetAt,
      };
    },

    async resume({ missingLogin, ...user }, binding, handle) {
      if (missingLogin !== undefined) throw new Refusal(401, 'accountGone');
      if (!user.dn && !binding) return { user };
      if (!binding) throw new Refusal(401, 'sessionEnded');
      const [account, change] = await Promise.all([accountStateOf(user), changes.latest(binding.entryId)]);
      // One message for a deleted and a replaced entry: the old holder need not learn that the login was given away.
      if (account?.entryId !== binding.entryId) throw new Refusal(401, 'accountGone');
      if (account.locked) throw new Refusal(401, 'accountLocked');
      if (hasNewPassword(binding, account, change, handle)) throw new Refusal(401, 'passwordChanged');
      const hasChangedIt = change?.session === handle && change.stamp !== binding.stamp;
      const demand = hasChangedIt ? undefined : binding.demand;
      // `lockedOut` ends no session, or a stranger could sign anyone out by guessing.
      return { user: { ...user, dn: account.dn }, binding, restriction: restrictions(account, demand) };
    },
  };
}
