// A claim is a lease on a request: the right to decide it, which one caller has at a time across all instances.
import { randomUUID } from 'node:crypto';
import { ServiceDownError } from '../errors.ts';
import type { RequestStore, StoredRequest } from '../store/store.ts';
import { updateRequest } from '../store/update.ts';
import type { Site } from './site.ts';

/** How long a claim outlives a process that died. */
const claimMs = 30_000;
const renewEveryMs = 10_000;
/** A hook that never ends must not block its request for ever. */
const longestHoldMs = 10 * 60_000;
/** With this much of a claim left, a write that starts now has time to end. */
const safeMarginMs = 15_000;
const releaseAgainMs = 1000;

export interface Claim {
  /** It asks the store only when the claim is near its end or past it, as after a stall. */
  isHeld(): Promise<boolean>;
  /** The decision's one write. False, and nothing written, when the claim has gone to someone else. */
  commit(decide: (current: StoredRequest) => StoredRequest): Promise<boolean>;
  /** Leaves the request as it was found. It never throws: a claim that stays runs out by itself. */
  release(): Promise<void>;
}

type Services = Pick<Site, 'store' | 'log'>;
type Lease = NonNullable<StoredRequest['claim']>;

export function blankRequest(id: string, step: string): StoredRequest {
  const modifyTimestamp = new Date().toISOString();
  return { id, revision: 0, status: 'draft', step, v: {}, history: [], modifyTimestamp, outbox: [], receipts: [] };
}

/** Who holds a claim that has not run out: the `holder` that was given to `takeClaim`. */
export function holderOf({ claim }: StoredRequest): string | undefined {
  return claim && Date.parse(claim.until) > Date.now() ? claim.token.split('.')[0] : undefined;
}

/** For a new request whose id nobody else can know: there is nobody to keep out. */
export function uncontestedClaim({ store }: Services, id: string, step: string): Claim {
  return {
    isHeld: async () => true,
    commit: async (decide) => store.insert({ ...decide(blankRequest(id, step)), revision: 1 }),
    release: async () => {},
  };
}

/** Claims a request, unless someone holds it or has decided it since it was `seen`. A blank one is inserted. */
export async function takeClaim(services: Services, seen: StoredRequest, holder: string): Promise<Claim | undefined> {
  const { store, log } = services;
  const token = `${holder}.${randomUUID()}`;
  const claim = lease(token);
  let abandoned: StoredRequest['claim'];
  try {
    const inserted = seen.status === 'draft' && (await store.insert({ ...seen, revision: 1, claim }));
    const claimed =
      inserted ||
      (await updateRequest(store, seen.id, (current) => {
        // A decision adds to the history. The revision would not tell, since mail delivery changes it too.
        const undecided = current.status === seen.status && current.history.length === seen.history.length;
        abandoned = current.claim;
        return undecided && holderOf(current) === undefined ? { ...current, claim } : undefined;
      }));
    if (!claimed) return undefined;
  } catch (error) {
    // A write that got no answer may have been applied.
    if (error instanceof ServiceDownError) void giveBack(services, seen.id, token);
    throw error;
  }
  if (abandoned) {
    const logged = { request: seen.id.slice(0, 8), step: seen.step };
    log.warn(logged, 'An earlier try at this request never ended: its hooks may have run, in whole or in part');
  }
  return hold(services, seen.id, claim);
}

function lease(token: string): Lease {
  return { token, until: new Date(Date.now() + claimMs).toISOString() };
}

function updateIfHeld(
  store: RequestStore,
  id: string,
  token: string,
  change: (current: StoredRequest) => StoredRequest,
): Promise<StoredRequest | undefined> {
  return updateRequest(store, id, ({ claim, ...current }) => (claim?.token === token ? change(current) : undefined));
}

function hold(services: Services, id: string, { token, until }: Lease): Claim {
  const { store, log } = services;
  let heldUntil = Date.parse(until);

  async function renew(): Promise<boolean> {
    const renewed = await updateIfHeld(store, id, token, (current) => ({ ...current, claim: lease(token) }));
    if (renewed?.claim) heldUntil = Math.max(heldUntil, Date.parse(renewed.claim.until));
    return renewed !== undefined;
  }

  const lastRenewal = Date.now() + longestHoldMs;
  const renewal = setInterval(() => {
    if (Date.now() > lastRenewal) return clearInterval(renewal);
    renew().catch((err: unknown) => log.warn({ err }, 'A claim could not be renewed'));
  }, renewEveryMs).unref();

  return {
    isHeld: async () => heldUntil - Date.now() > safeMarginMs || renew(),
    async commit(decide) {
      clearInterval(renewal);
      const isSaved = (await updateIfHeld(store, id, token, decide)) !== undefined;
      // The decision is saved, so work that its hooks left running may still write to the directory.
      if (isSaved) heldUntil = Infinity;
      return isSaved;
    },
    release() {
      clearInterval(renewal);
      heldUntil = 0;
      return giveBack(services, id, token);
    },
  };
}

/** Resolves after its first try. It goes on trying by itself, so that an outage blocks nobody once it is over. */
async function giveBack(services: Services, id: string, token: string, deadline = Date.now() + claimMs): Promise<void> {
  const { store, log } = services;
  try {
    const released = await updateIfHeld(store, id, token, (current) => current);
    if (released?.status === 'draft') await store.remove(id, released.revision);
  } catch (err) {
    if (Date.now() > deadline) log.warn({ err }, 'A claim could not be released, and has run out by itself');
    else setTimeout(() => void giveBack(services, id, token, deadline), releaseAgainMs).unref();
  }
}
