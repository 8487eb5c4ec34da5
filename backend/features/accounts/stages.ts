// What happens to one account: its lock, the lifting of that lock, and its deletion. Each is safe to do again.
import { atMost } from '../../at-most.ts';
import { filters } from '../../directory/filters.ts';
import { removeAccount } from '../../directory/removal.ts';
import { ServiceDownError } from '../../errors.ts';
import type { AuditEvent } from '../../store/audit.ts';
import { wrapped } from '../../workflow/extension.ts';
import { siteInfo } from '../../workflow/site.ts';
import type { Account, Guests, Locking } from './guests.ts';
import { endingOf, settledBefore, type Ending } from './records.ts';

type HookName = 'on_remind' | 'on_lock' | 'on_unlock' | 'on_delete';

/** A hook that never ends must not keep every other account open. */
const hookPatienceMs = 60_000;

export class HookError extends Error {}
export class SharedLoginError extends Error {}

/** With `isGuest`, it matches the `filter` of the config, or did when its deletion began. */
export async function readAgain(guests: Guests, login: string): Promise<(Account & { isGuest: boolean }) | undefined> {
  const own = guests.site.people.idFilter(login);
  const [asGuest] = await guests.find(filters.and([own, guests.options.filter]));
  const found = await guests.find(own);
  if (found.length > 1)
    throw new SharedLoginError(`${found.length} entries have the login ${login}, so none is touched.`);
  if (!found[0]) return undefined;
  const ending = asGuest ? undefined : await endingOf(guests, login).get();
  return {
    ...found[0],
    isGuest: asGuest !== undefined || (ending?.isLeaving === true && ending.endDay === found[0].endDay),
  };
}

export async function runHook(
  { site, options }: Guests,
  name: HookName,
  account: Account,
  delay?: number,
): Promise<void> {
  const hook = options[name];
  if (!hook) return;
  const { people } = site;
  const { login, dn } = account;
  const v = (await people.get(login, people.mappedAttrNames))?.v ?? {};
  const tooLate = () => Promise.reject(new Error(`It took more than ${hookPatienceMs / 1000} seconds.`));
  try {
    const given = { login, dn, v, ...(delay !== undefined && { delay }) };
    await atMost(hookPatienceMs, hook(given, { ...siteInfo(site), people }), tooLate);
  } catch (cause) {
    throw cause instanceof ServiceDownError ? cause : new HookError(`accounts.${name} failed.`, { cause });
  }
}

function asEvent({ site }: Guests, { login }: Account, action: AuditEvent['action'], work: () => Promise<void>) {
  return wrapped(
    site,
    (extension, next) => extension.aroundAccountEvent?.(site, { account: login, action }, next),
    work,
  );
}

/** An administrator's end that has passed refuses the bind already, and stays theirs. */
const lacksLock = ({ lock }: Locking, { lockValue = '' }: Account): boolean =>
  lock !== undefined && !(lockValue && lock.hasPassed(lockValue));

export function needsLock(locking: Locking, account: Account, ending: Ending | undefined): boolean {
  const isDone = ending?.endDay === account.endDay && ending.progress === 'done';
  return account.hasEnded && (!isDone || lacksLock(locking, account));
}

/** The lock comes before the hook, so that a hook that fails leaves no account open. */
export async function lockAccount(guests: Guests, account: Account): Promise<boolean> {
  const { dn, login, endDay, lockValue } = account;
  const [locking, record] = [await guests.locking(), endingOf(guests, login)];
  const earlier = await record.get();
  if (!needsLock(locking, account, earlier)) return false;

  const lock = lacksLock(locking, account) ? locking.lock : undefined;
  const ending = { endDay, replaced: lock ? lockValue : earlier?.replaced };
  if (lock || earlier?.endDay !== endDay || !earlier.progress) {
    if (lock && (lockValue || earlier)) await record.put(ending);
    await asEvent(guests, account, locking.isEnforced ? 'locked' : 'ended', async () => {
      if (!lock) return;
      // Not a replace: a value that someone has written meanwhile makes it fail.
      const change = { delete: lockValue ? [lockValue] : [], add: [lock.value] };
      await guests.site.people.directory.modify(dn, { [lock.attribute]: change });
    });
    guests.site.log.info({ login }, locking.isEnforced ? 'Account locked' : 'Account ended');
    if (guests.options.on_lock) await record.put({ ...ending, progress: 'logged' });
  }
  await runHook(guests, 'on_lock', account);
  await record.put({ ...ending, progress: 'done' });
  return true;
}

/** The hook comes first: once the lock is gone, no round would find the account to run it again. */
export async function unlockAccount(guests: Guests, account: Account): Promise<boolean> {
  const { dn, login, lockValue, hasEnded, isLocked } = account;
  const [{ lock, isEnforced }, record] = [await guests.locking(), endingOf(guests, login)];
  const ending = await record.get();
  const own = lockValue === lock?.value ? lock : undefined;
  if (hasEnded || !(own || ending)) return false;

  await runHook(guests, 'on_unlock', account);
  const lift = async (): Promise<void> => {
    const change = { delete: [own?.value ?? ''], add: ending?.replaced ? [ending.replaced] : [] };
    if (own) await guests.site.people.directory.modify(dn, { [own.attribute]: change });
  };
  // With an administrator's lock, "unlocked" would not be true.
  await (isEnforced && !isLocked ? asEvent(guests, account, 'unlocked', lift) : lift());
  await record.remove();
  guests.site.log.info({ login }, 'The lock of an ended account is lifted');
  return true;
}

export async function deleteAccount(guests: Guests, account: Account): Promise<void> {
  const { people, store, log } = guests.site;
  await runHook(guests, 'on_delete', account);
  const record = endingOf(guests, account.login);
  // Leaving its groups may take the account out of such a filter, and a later round must still finish.
  if (/memberOf/i.test(guests.options.filter)) {
    await record.put({ endDay: account.endDay, ...(await record.get()), isLeaving: true });
  }
  await removeAccount(people, store.expiring, account.dn);
  await record.remove();
  log.info({ login: account.login }, 'Account deleted');
}

/** Has the rounds read the accounts that have ended since this day, until one of them ends well. */
export async function lookBackTo(guests: Guests, day: number): Promise<void> {
  const settled = settledBefore(guests);
  if (day < ((await settled.get()) ?? 0)) await settled.put(day);
}
