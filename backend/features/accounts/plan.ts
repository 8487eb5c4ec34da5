// What a round would do now. It writes nothing.
import { filters } from '../../directory/filters.ts';
import { inSlices } from '../../directory/slices.ts';
import { foldText } from '../../directory/text.ts';
import type { StoredRequest } from '../../store/store.ts';
import { accountOf } from '../../values.ts';
import { todayAt } from './days.ts';
import { deletionDayOf, firstRealDay, type Account, type Guests } from './guests.ts';
import { deleting, endingOf, markOf, settledBefore, type StoredRecord } from './records.ts';
import { needsLock, readAgain, SharedLoginError } from './stages.ts';

export interface Reminder {
  account: Account;
  delay: number;
}

export interface Plan {
  today: number;
  unlock: Account[];
  remind: Reminder[];
  lock: Account[];
  delete: Account[];
  /** They are due for deletion, but a request about them waits. */
  spare: Account[];
}

/** For how long an account that has ended is still read, and may still be told of it. */
export const recentDays = 7;
const readsAtOnce = 50;

export async function filterAsync<Item>(items: Item[], test: (item: Item) => Promise<boolean>): Promise<Item[]> {
  const kept: Item[] = [];
  for await (const some of inSlices(items, readsAtOnce)) {
    const verdicts = await Promise.all(some.map(test));
    kept.push(...some.filter((_, at) => verdicts[at]));
  }
  return kept;
}

/** One reminder stands for all the delays that have passed. */
function delayDue({ delays }: Guests, { endDay, hasEnded }: Account, today: number): number | undefined {
  if (hasEnded) return delays.includes(0) && today - endDay < recentDays ? 0 : undefined;
  return delays.find((delay) => endDay - today <= delay);
}

/** A new end date has its own reminders, and so has a new sponsor. */
export function remindedMark(guests: Guests, { account, delay }: Reminder): StoredRecord<string> {
  const { login, endDay, sponsors } = account;
  return markOf(guests, ['reminded', login, endDay, delay, sponsors], delay + recentDays + 1);
}

/** The logins of the accounts that waiting requests are about, such as for a renewal. */
async function loginsInRequests({ site }: Guests): Promise<Set<string>> {
  const logins = new Set<string>();
  const query = { filter: { 'v.various.account.login': { $exists: true } }, limit: 100 };
  for (let after: StoredRequest | undefined; ;) {
    const requests = await site.store.listPending({ ...query, after });
    for (const { id, v } of requests) {
      const { various } = await site.store.whole(id, { various: v.various });
      logins.add(foldText(accountOf({ various })?.login ?? ''));
    }
    if (requests.length < query.limit) return logins;
    after = requests.at(-1);
  }
}

export async function planRound(guests: Guests): Promise<Plan> {
  const { site, options, delays } = guests;
  const [today, range, locking] = [todayAt(site), await guests.endRange(), await guests.locking()];
  const { lock } = locking;
  const since = Math.min((await settledBefore(guests).get()) ?? 0, today - recentDays);
  const due = [range.between(since, today + Math.max(1, ...delays))];
  // Whenever it ended, an account that can still bind is due.
  if (lock) due.push(filters.and([range.between(0, today), filters.not(lock.passedFilter())]));
  if (options.delete_after_days) due.push(range.between(firstRealDay, today - options.delete_after_days));
  const found = await guests.find(filters.and([options.filter, filters.or(due)]));

  const known = new Set(found.map(({ login }) => login));
  for (const login of ((await deleting(guests).get()) ?? []).filter((one) => !known.has(one))) {
    const account = await readAgain(guests, login).catch((error: unknown) =>
      error instanceof SharedLoginError ? undefined : Promise.reject(error),
    );
    if (account?.isGuest) found.push(account);
  }

  // Its own lock is lifted even from an account that has left the filter since.
  const isPast = range.isOrdered ? [filters.not(range.between(0, today - 3))] : [];
  const withLock = lock ? await guests.find(filters.and([filters.eq(lock.attribute, lock.value), ...isPast])) : [];

  const reminders = found.flatMap((account) => {
    const delay = delayDue(guests, account, today);
    return delay === undefined ? [] : { account, delay };
  });
  const ended = found.filter(({ hasEnded }) => hasEnded);
  const old = ended.filter((account) => deletionDayOf(guests, account) <= today);
  const awaited = old.length > 0 ? await loginsInRequests(guests) : new Set();
  const isAwaited = ({ login }: Account): boolean => awaited.has(foldText(login));
  return {
    today,
    unlock: withLock.filter(({ hasEnded }) => !hasEnded),
    remind: await filterAsync(reminders, async (reminder) => !(await remindedMark(guests, reminder).get())),
    lock: await filterAsync(ended, async (one) => needsLock(locking, one, await endingOf(guests, one.login).get())),
    delete: old.filter((account) => !isAwaited(account)),
    spare: old.filter(isAwaited),
  };
}
