// A lock by key that holds across instances: each key is a lease in the store, which runs out if its holder dies.
import { AsyncLocalStorage } from 'node:async_hooks';
import { hash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Fence } from './fence.ts';
import { createKeyedLock, type KeyedLock } from './keyed-lock.ts';

/** The part of the store's expiring records that the lock needs. */
export interface Leases {
  acquire(key: string, holder: string, until: string): Promise<boolean>;
  release(keys: string[], holder: string): Promise<void>;
}

export interface SharedLock {
  /** Work that holds a key may ask for it again. */
  inTurn: KeyedLock;
  /** Throws in work whose lease has run out, as after a stall: someone else may have had their turn since. */
  fence: Fence;
}

/** The wait for a lock was too long, or its lease has run out. Trying again is safe. */
export class LockError extends Error {
  override readonly name = 'LockError';
}

/** How long a lease outlives a process that died. */
const leaseMs = 15_000;
const renewEveryMs = 3000;
/** With this much of a lease left, a write that starts now has time to end. */
const safeMarginMs = 5000;
/** Longer than a dead holder's lease, and shorter than a browser's wait. */
const patienceMs = 17_000;
/** A hook that never ends must not block a person for ever. */
const longestHoldMs = 10 * 60_000;

interface Hold {
  keys: string[];
  outer?: Hold;
  /** Calls that the work makes at once still take turns among themselves. */
  queue: KeyedLock;
  isOver: boolean;
  requireHeld(): Promise<void>;
}

export function createSharedLock(leases: Leases): SharedLock {
  const current = new AsyncLocalStorage<Hold>();
  // Within a process, callers queue in order and only the first asks the store.
  const queue = createKeyedLock();

  /** Innermost first. What a hook has left running holds nothing once its lock is given back. */
  function holds(): Hold[] {
    const found = [];
    for (let hold = current.getStore(); hold; hold = hold.outer) if (!hold.isOver) found.push(hold);
    return found;
  }

  async function holding<Result>(keys: string[], deadline: number, work: () => Promise<Result>): Promise<Result> {
    const lease = createLease(leases, keys);
    const hold: Hold = { keys, outer: current.getStore(), queue: createKeyedLock(), isOver: false, ...lease };
    try {
      await lease.take(deadline);
      return await current.run(hold, work);
    } finally {
      hold.isOver = true;
      lease.release();
    }
  }

  function inTurn<Result>(given: string[], work: () => Promise<Result>): Promise<Result> {
    if (given.length === 0) return work();
    const keys = [...new Set(given)].map((key) => `lock:${hash('sha256', key).slice(0, 32)}`).sort();
    const outer = holds();
    const lacking = keys.filter((key) => !outer.some((hold) => hold.keys.includes(key)));
    const deadline = Date.now() + patienceMs;

    return new Promise((resolve, reject) => {
      let isLate = false;
      const timer = setTimeout(() => {
        isLate = true;
        reject(tooLong());
      }, patienceMs);
      void (outer[0]?.queue ?? queue)(keys, async () => {
        clearTimeout(timer);
        if (!isLate) await holding(lacking, deadline, work).then(resolve, reject);
      });
    });
  }

  async function fence(): Promise<void> {
    for (const hold of holds()) await hold.requireHeld();
  }

  return { inTurn, fence };
}

const tooLong = (): LockError => new LockError('Someone else has held this lock for too long.');

/** `keys` are sorted. */
function createLease(leases: Leases, keys: string[]) {
  const holder = randomUUID();
  let heldUntil = keys.length > 0 ? 0 : Infinity;
  let timer: NodeJS.Timeout | undefined;
  let renewal: Promise<void> | undefined;

  /** Asks for all keys at once, which is one round trip. Answers the place of the first that another holds, or -1. */
  async function acquire(until: number): Promise<number> {
    const instant = new Date(until).toISOString();
    // Every write ends before this does, or one could land after the release.
    const answers = await Promise.allSettled(keys.map((key) => leases.acquire(key, holder, instant)));
    for (const answer of answers) if (answer.status === 'rejected') throw answer.reason;
    return answers.findIndex((answer) => answer.status === 'fulfilled' && !answer.value);
  }

  async function take(deadline: number): Promise<void> {
    if (keys.length === 0) return;
    for (let pauseMs = 5; ; pauseMs = Math.min(2 * pauseMs, 250)) {
      const until = Date.now() + leaseMs;
      const blocked = await acquire(until);
      if (blocked < 0) {
        heldUntil = until;
        break;
      }
      if (Date.now() > deadline) throw tooLong();
      // Only keys before the awaited one are kept, so two callers never wait for each other.
      if (blocked + 1 < keys.length) await leases.release(keys.slice(blocked + 1), holder);
      await sleep(pauseMs * (0.5 + Math.random()));
    }
    const lastRenewal = Date.now() + longestHoldMs;
    // If the store is down, the fence says so.
    timer = setInterval(() => Date.now() < lastRenewal && void renew().catch(() => {}), renewEveryMs).unref();
  }

  /** A lease that has run out is not taken again, even if its keys are free: what was read under it may be stale. */
  async function prolong(): Promise<void> {
    const until = Date.now() + leaseMs;
    if (Date.now() < heldUntil && (await acquire(until)) < 0 && Date.now() < heldUntil) heldUntil = until;
    else heldUntil = 0;
  }

  const renew = (): Promise<void> => (renewal ??= prolong().finally(() => (renewal = undefined)));

  async function requireHeld(): Promise<void> {
    if (heldUntil - Date.now() < safeMarginMs) await renew();
    if (heldUntil < Date.now()) throw new LockError('The lease on this lock has run out.');
  }

  /** Nobody waits for it: an import's next row shares its write, and a lease that stays runs out by itself. */
  function release(): void {
    clearInterval(timer);
    const giveBack = (): Promise<void> => leases.release(keys, holder).catch(() => {});
    if (keys.length > 0) void (renewal ? renewal.then(giveBack, giveBack) : giveBack());
  }

  return { take, requireHeld, release };
}
