// One round: it lifts locks, locks, deletes and reminds. The plan may be stale, so each account is read again in its turn.
import { inTurnFor } from '../../directory/account-turn.ts';
import { inSlices } from '../../directory/slices.ts';
import { ServiceDownError } from '../../errors.ts';
import { askOperator, countAtStake, isUnusual } from './brake.ts';
import { deletionDayOf, type Account, type Guests } from './guests.ts';
import { planRound, recentDays, remindedMark, type Plan } from './plan.ts';
import { deleting, heldCount, settledBefore } from './records.ts';
import { sendReminders } from './reminders.ts';
import { deleteAccount, lockAccount, lookBackTo, readAgain, runHook, unlockAccount } from './stages.ts';

export const accountsJobName = 'accounts';

export interface RoundOptions {
  signal?: AbortSignal;
  /** The operator agrees to the lock or deletion of this many accounts. */
  allowed?: number;
  isDryRun?: boolean;
}

export interface Round {
  /** What was done. In a dry run, and beside `held` but for `unlock`, what would be. */
  plan: Plan;
  /** Set when it has stopped: how many accounts it would lock or delete. */
  held?: number;
  failed: string[];
  /** It has left nothing undone. */
  isWhole: boolean;
}

/** Their writes to the store then share a sync. */
const accountsAtOnce = 10;

export async function playRound(guests: Guests, { signal, allowed = 0, isDryRun }: RoundOptions): Promise<Round> {
  const { people, log } = guests.site;
  guests.forget();
  const plan = await planRound(guests);
  const atStake = await countAtStake(guests, plan);
  const held = atStake > allowed && (await isUnusual(guests, atStake)) ? atStake : undefined;
  if (isDryRun) return { plan, held, failed: [], isWhole: false };
  const failed = new Set<string>();

  /** Answers the items that were acted on. An outage ends the round, and any other fault is that account's own. */
  async function each<Item>(items: Item[], loginOf: (item: Item) => string, act: (item: Item) => Promise<boolean>) {
    const done: Item[] = [];
    for await (const some of inSlices(items, accountsAtOnce)) {
      signal?.throwIfAborted();
      const outcomes = await Promise.allSettled(some.map(act));
      for (const [at, outcome] of outcomes.entries()) {
        const login = loginOf(some[at]!);
        if (outcome.status === 'fulfilled') done.push(...(outcome.value ? [some[at]!] : []));
        else if (outcome.reason instanceof ServiceDownError) throw outcome.reason;
        else {
          failed.add(login);
          log.error({ err: outcome.reason, login }, 'The next round will try this account again');
        }
      }
    }
    return done;
  }

  function eachAfresh(accounts: Account[], act: (current: Account & { isGuest: boolean }) => Promise<boolean>) {
    return each(
      accounts,
      ({ login }) => login,
      ({ login }) =>
        inTurnFor(people, login, async () => {
          const current = await readAgain(guests, login);
          return current !== undefined && act(current);
        }),
    );
  }

  const unlock = await eachAfresh(plan.unlock, (account) => unlockAccount(guests, account));
  if (held) {
    await askOperator(guests, plan, held);
    return { plan: { ...plan, unlock }, held, failed: [...failed], isWhole: false };
  }
  await heldCount(guests).remove();

  await lookBackTo(
    guests,
    plan.lock.reduce((first, { endDay }) => Math.min(first, endDay), Infinity),
  );
  const lock = await eachAfresh(plan.lock, async (account) => account.isGuest && lockAccount(guests, account));
  if (failed.size === 0) await settledBefore(guests).put(plan.today - recentDays);

  if (plan.delete.length > 0) await deleting(guests).put(plan.delete.map(({ login }) => login));
  const deleted = await eachAfresh(plan.delete, async (account) => {
    if (!account.isGuest || failed.has(account.login) || deletionDayOf(guests, account) > plan.today) return false;
    await deleteAccount(guests, account);
    return true;
  });

  const gone = new Set(deleted.map(({ dn }) => dn));
  const left = plan.delete.filter(({ dn }) => !gone.has(dn)).map(({ login }) => login);
  await (left.length > 0 ? deleting(guests).put(left) : deleting(guests).remove());
  const due = plan.remind.filter(({ account }) => !gone.has(account.dn));
  const unsent = await sendReminders(guests, due, signal);
  for (const login of unsent) failed.add(login);
  const remind = await each(
    due.filter(({ account }) => !unsent.has(account.login)),
    ({ account }) => account.login,
    async (reminder) => {
      await runHook(guests, 'on_remind', reminder.account, reminder.delay);
      await remindedMark(guests, reminder).put('sent');
      return true;
    },
  );

  const counts = { reminded: remind.length, locked: lock.length, unlocked: unlock.length, deleted: deleted.length };
  if (Object.values(counts).some(Boolean) || failed.size > 0)
    log.info({ ...counts, failed: failed.size }, 'Round of accounts');
  return { plan: { ...plan, unlock, lock, remind, delete: deleted }, failed: [...failed], isWhole: failed.size === 0 };
}
