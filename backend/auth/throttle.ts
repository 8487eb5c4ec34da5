import { foldAccents } from '../../elements/model/internal.ts';
import { foldText } from '../directory/text.ts';
import { ServiceDownError } from '../errors.ts';
import { networkOf } from './addresses.ts';
import type { MayTry } from './filter.ts';
import type { HashedRecords } from './hashed-records.ts';
import { Refusal } from './refusal.ts';

/** How long failures are counted. */
export const minutes = 15;

/** Runs `check` unless too many have failed. Undefined from `check` is a failure; an outage is not. */
export type Throttle = <T>(name: string, ip: string, check: Check<T>) => Promise<T | undefined>;

type Check<T> = (mayTry: MayTry) => Promise<T | undefined>;

/** A directory takes `Jo`, ` jo` and `ｊｏ` for one name, so they share one count. */
function foldName(name: string): string {
  return foldAccents(name).replace(/[^\p{L}\p{N}]/gu, '');
}

/** `stampOf` changes with a name's password, and the counts of that name start again with it. */
export function createThrottle(
  records: HashedRecords,
  maxFailures: number,
  stampOf: (name: string) => Promise<string | undefined>,
): Throttle {
  const lastInLine = new Map<string, Promise<unknown>>();

  /** Otherwise a burst of guesses would all start before the first failure is counted. */
  function oneAtATime<T>(key: string, task: () => Promise<T>): Promise<T> {
    // An outage fails all the attempts queued behind it, or each would wait for a time-out of its own.
    const afterError = (error: unknown): Promise<T> =>
      error instanceof ServiceDownError ? Promise.reject(error) : task();
    const result = (lastInLine.get(key) ?? Promise.resolve()).then(task, afterError);
    lastInLine.set(key, result);
    return result.finally(() => {
      if (lastInLine.get(key) === result) lastInLine.delete(key);
    });
  }

  async function attempt<T>(
    name: string,
    network: string,
    check: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const pair = { key: ['pair', name, network], limit: maxFailures };
    const wider = [
      // Higher limits, so that one stranger cannot lock a person out, and a class behind one address does not
      // lock itself out.
      { key: ['name', name], limit: maxFailures * 10 },
      { key: ['network', network], limit: maxFailures * 50 },
    ];
    const scopes = [pair, ...wider];
    const locks = await Promise.all(scopes.map(({ key }) => records.get(['lock', ...key])));
    const locked = scopes.find((_, index) => locks[index]);
    if (locked) throw new Refusal(429, 'tooManyFailures', { limit: locked.limit, minutes });

    // Counted as a failure until it proves right: a store that takes no write must let no password be tried.
    const counted = await records.count(['failures', ...pair.key], minutes);
    // A count cannot be decreased, so attempts that ended in an error are counted separately, and subtracted.
    const undecided = counted > 1 ? ((await records.get<number>(['undecided', ...pair.key])) ?? 0) : 0;
    if (counted - undecided > pair.limit) throw new Refusal(429, 'tooManyFailures', { limit: pair.limit, minutes });

    const answer = await check().catch(async (error: unknown) => {
      await (counted > 1
        ? records.count(['undecided', ...pair.key], minutes)
        : records.take(['failures', ...pair.key]));
      throw error;
    });
    if (answer) {
      await records.take(['failures', ...pair.key]);
      return answer;
    }
    // A new period starts: the errors of the last one must not be subtracted from it.
    if (counted === 1) await records.take(['undecided', ...pair.key]);
    if (counted - undecided >= pair.limit) await records.put(['lock', ...pair.key], true, minutes);
    for (const { key, limit } of wider) {
      if ((await records.count(['failures', ...key], minutes)) >= limit)
        await records.put(['lock', ...key], true, minutes);
    }
    return undefined;
  }

  async function stamped(name: string, fold: (name: string) => string): Promise<string> {
    const stamp = await stampOf(name);
    return stamp ? `${fold(name)} ${stamp}` : fold(name);
  }

  /**
   * An account has the same limits over all its names. Reaching them gives no 429, only failures: a 429 for an
   * address, after guesses at a login, would tell that the two are one account.
   */
  async function byAccount<T>(network: string, check: Check<T>): Promise<T | undefined> {
    const tried = new Map<string, number>();
    const answer = await check(async (login) => {
      const account = await stamped(login, foldText);
      const [here = 0, anywhere = 0] = await Promise.all([
        records.get<number>(['failures', 'account', account, network]),
        records.get<number>(['failures', 'account', account]),
      ]);
      tried.set(account, here);
      return here < maxFailures && anywhere < maxFailures * 10;
    });
    for (const [account, failures] of tried) {
      if (answer && failures > 0) await records.take(['failures', 'account', account, network]);
      if (answer) continue;
      await records.count(['failures', 'account', account, network], minutes);
      await records.count(['failures', 'account', account], minutes);
    }
    return answer;
  }

  return function throttle(name, ip, check) {
    const network = networkOf(ip);
    return oneAtATime(foldName(name), async () =>
      attempt(await stamped(name, foldName), network, () => byAccount(network, check)),
    );
  };
}
