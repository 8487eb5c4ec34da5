// A decision is one write: the new state, the history and the mails to send are saved together, or not at all.
import { randomUUID } from 'node:crypto';
import type { Values } from '../../elements/model/index.ts';
import { ServiceDownError } from '../errors.ts';
import { toQueuedMail } from '../mail/delivery.ts';
import type { Outgoing } from '../store/outgoing.ts';
import type { HistoryEntry, Receipt, StoredRequest } from '../store/store.ts';
import type { Attempt } from './attempt.ts';
import { blankRequest, takeClaim, uncontestedClaim, type Claim } from './claim.ts';
import { historyOnArrival } from './deciders.ts';
import { amendmentOf, decisionSaved, wrapped, type Amendment } from './extension.ts';
import { overtaken } from './find.ts';
import { secretsOf } from './secrets.ts';
import { peopleForHooks, type Site, type SiteStep } from './site.ts';
import { typedNames } from './typed.ts';
import { accountOf, only, variousOf, withoutSecrets, withoutUnsaved } from '../values.ts';
import type { Visit } from './visit.ts';

export interface Decision extends Omit<HistoryEntry, 'when' | 'step' | 'who'> {
  /** Where the request waits now, and with what. Without it or `returnTo`, the request is over. */
  next?: { step: SiteStep; v: Values };
  /** Where it waits for its applicant's correction. */
  returnTo?: string;
  /** With `returnTo`: the only values that change. */
  edit?: Values;
  account?: StoredRequest['account'];
  /** Webhooks too. */
  mails: Outgoing[];
  receipt?: Receipt;
}

/**
 * Claims the request, runs `work`, and saves what it decided.
 * Of several callers at once, `work` runs for one; the others get a 409. If it throws, nothing is saved.
 */
export async function decide<Made extends Decision>(
  site: Site,
  visit: Visit,
  attempt: Attempt | undefined,
  work: (id: string) => Promise<Made>,
): Promise<Made> {
  const { caller, stored, step } = visit;
  const id = stored?.id ?? attempt?.requestId ?? randomUUID();
  const amend = await amendmentOf(site, stored, visit);
  // Nobody else can know the id of a new request that has no key.
  const needsClaim = stored !== undefined || attempt !== undefined;
  const claim = needsClaim ? await claimFor(site, visit, id, attempt) : uncontestedClaim(site, id, step.name);
  if (!claim) throw await overtaken(site, caller, id, stored, step);

  // Only the start of the id: the whole of it can be the key to a step.
  const logged = (next?: string) => ({ request: id.slice(0, 8), step: step.name, user: caller.user?.id, next });
  async function abandon(): Promise<never> {
    site.log.error(logged(), 'The hooks ran, but their claim had gone to someone else: this decision is not saved');
    throw await overtaken(site, caller, id, stored, step);
  }

  const additions: (() => Amendment | undefined)[] = [];
  async function workAndSave({ commit }: Claim): Promise<Made> {
    const decision = await work(id);
    const added = additions.flatMap((addition) => addition() ?? []);
    const isWorthKeeping = needsClaim || decision.next !== undefined || decision.mails.length + added.length > 0;
    const decided = (current: StoredRequest): StoredRequest =>
      added.reduce((request, add) => add(request), amend(applied(site, visit, decision, current)));
    if (isWorthKeeping && !(await commit(decided))) await abandon();
    return decision;
  }

  try {
    // Fencing: a holder may stall past its lease and wake in a hook, so each write to the directory checks first.
    if (needsClaim) {
      const fenced = site.people.fencedBy(async () => void ((await claim.isHeld()) || (await abandon())));
      Object.assign(visit.req, peopleForHooks(site, caller, fenced, step, stored));
    }
    const decision = await wrapped(
      site,
      (extension, next) => extension.aroundSave?.(site, visit, id, (addition) => (additions.push(addition), next())),
      () => workAndSave(claim),
    );
    if (decision.mails.length > 0) site.delivery.wake();
    site.log.info(logged(decision.next?.step.name), `Request ${decision.action}`);
    decisionSaved(site, step.name, decision.action);
    return decision;
  } catch (error) {
    const released = claim.release();
    // When the store is down, waiting for the release too would double the time before the caller gets the 503.
    if (!(error instanceof ServiceDownError && error.service === 'store')) await released;
    throw error;
  }
}

async function claimFor(
  site: Site,
  { stored, step }: Visit,
  id: string,
  attempt?: Attempt,
): Promise<Claim | undefined> {
  if (attempt?.claim) return attempt.claim;
  return takeClaim(site, stored ?? blankRequest(id, step.name), attempt?.key ?? 'once');
}

export function authorOf({ caller: { user } }: Visit): HistoryEntry['who'] {
  return user && { id: user.id, ...(user.displayName && { name: user.displayName }) };
}

function applied(site: Site, visit: Visit, decision: Decision, current: StoredRequest): StoredRequest {
  const { action, comment, changed, withdrawn, confirmedAddress, next, returnTo, edit, mails, receipt } = decision;
  const who = authorOf(visit);
  const moved = returnTo
    ? { ...current, step: returnTo, returnedFrom: current.step, v: { ...current.v, ...edit } }
    : {
        ...ended(current, action === 'rejected' ? action : 'finished'),
        ...(next && waiting(site, visit, next, current.id)),
        ...(decision.account && { account: decision.account }),
        ...(next && { history: historyOnArrival(next.step.name, current.history, current.returnedFrom) }),
      };
  const entry = {
    step: visit.step.name,
    action,
    ...(who && { who }),
    ...(comment && { comment }),
    ...(changed && { changed }),
    ...(withdrawn && { withdrawn }),
    ...(confirmedAddress && { confirmedAddress }),
  };
  return { ...recorded(moved, entry, mails), receipts: receipt ? [...current.receipts, receipt] : current.receipts };
}

/** A request that is over keeps its history and loses its values. */
export function ended(current: StoredRequest, status: 'finished' | 'rejected' | 'expired'): StoredRequest {
  const { sealedSecrets, typed, returnedFrom, remindedAt, claim, ...request } = current;
  const about = status !== 'finished' && accountOf(current.v)?.login;
  return { ...request, status, v: {}, ...(about && { about }) };
}

export function recorded(request: StoredRequest, entry: Omit<HistoryEntry, 'when'>, mails: Outgoing[]): StoredRequest {
  const now = new Date().toISOString();
  return {
    ...request,
    history: [...request.history, { when: now, ...entry }],
    modifyTimestamp: now,
    outbox: [...request.outbox, ...mails.map((mail) => toQueuedMail(mail, now))],
  };
}

function waiting(
  site: Site,
  visit: Visit,
  { step, v }: { step: SiteStep; v: Values },
  id: string,
): Pick<StoredRequest, 'status' | 'step' | 'v' | 'typed' | 'sealedSecrets'> {
  const names = secretsOf(visit, step);
  const secrets = only(v, names);
  const clear = withoutUnsaved(withoutSecrets(v, names));
  return {
    status: 'pending',
    step: step.name,
    v: { ...clear, various: { lang: visit.lang, ...variousOf(clear) } },
    typed: typedNames(visit.typed, clear),
    ...(Object.keys(secrets).length > 0 && { sealedSecrets: site.keys.seal(secrets, id) }),
  };
}
