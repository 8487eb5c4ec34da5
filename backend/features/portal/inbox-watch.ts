// Inboxes that wait for a change. However many wait, a quiet store costs one small read for each tick.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ComptexError } from '../../errors.ts';
import type { RequestStore } from '../../store/store.ts';
import type { Inbox } from './inbox.ts';

export interface Wait {
  /** The version that the caller has. The default is that of the page as it is now. */
  seen?: string;
  /** Asked at each tick: the time is up, the caller has left, or the server stops. */
  isOver(): boolean;
}

/** True as soon as the page is not the one that was seen, and false when the wait ends first. */
export type WaitForChange = (inbox: Inbox, wait: Wait) => Promise<boolean>;

interface Waiter extends Required<Wait> {
  inbox: Inbox;
  /** The store's count of changes, from before the page was last read. */
  count: number;
  resolve(hasChanged: boolean): void;
  reject(error: unknown): void;
}

const tickMs = 500;
/** Bounds the watch's share of the time: after reading pages again, it pauses this many times as long as that took. */
const restFactor = 4;
/**
 * A limit for each person: every watched page is read again at each change, which delays the others' inboxes. Tabs on
 * the same page count once.
 */
const mostPagesPerPerson = 20;

export function watchInboxes(store: Pick<RequestStore, 'changeCount'>): WaitForChange {
  const waiters = new Set<Waiter>();
  let isWatching = false;

  async function tick(): Promise<void> {
    for (const waiter of waiters) if (waiter.isOver() && waiters.delete(waiter)) waiter.resolve(false);
    const count = await store.changeCount();
    const versions = new Map<string, string>();
    for (const waiter of [...waiters].filter((one) => one.count !== count)) {
      const { key } = waiter.inbox;
      if (!versions.has(key)) {
        versions.set(key, await versionOf(waiter.inbox));
        await nextTurn();
      }
      waiter.count = count;
      if (versions.get(key) !== waiter.seen && waiters.delete(waiter)) waiter.resolve(true);
    }
  }

  async function watch(): Promise<void> {
    isWatching = true;
    for (let busyMs = 0; waiters.size > 0;) {
      await sleep(Math.min(Math.max(tickMs, busyMs * restFactor), 10 * tickMs));
      const start = performance.now();
      await tick().catch((error: unknown) => {
        // The store is down, or closed.
        for (const waiter of waiters) waiter.reject(error);
        waiters.clear();
      });
      busyMs = performance.now() - start;
    }
    isWatching = false;
  }

  function requireRoom({ key, owner }: Inbox): void {
    const keys = new Set([key]);
    for (const { inbox, isOver } of waiters)
      if (inbox.owner.user?.id === owner.user?.id && !isOver()) keys.add(inbox.key);
    if (keys.size <= mostPagesPerPerson) return;
    const message = owner.texts.message('tooManyWaits', { limit: mostPagesPerPerson });
    throw new ComptexError(429, message, { code: 'tooManyWaits', retryAfter: 25 });
  }

  return async (inbox, { seen, isOver }) => {
    const count = await store.changeCount();
    const version = await versionOf(inbox);
    if (seen !== undefined && version !== seen) return true;
    requireRoom(inbox);
    return new Promise((resolve, reject) => {
      waiters.add({ inbox, seen: version, isOver, count, resolve, reject });
      if (!isWatching) void watch();
    });
  };
}

/** The page itself is not kept while its caller waits. */
async function versionOf(inbox: Inbox): Promise<string> {
  return (await inbox.read()).version;
}
