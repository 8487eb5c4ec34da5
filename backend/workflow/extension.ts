// All that the workflow knows of features: the points where one may take part in a call.
import type { StepAnswer, Values } from '../../elements/model/index.ts';
import type { People } from '../directory/people.ts';
import type { HookRequest } from '../step.ts';
import type { AuditEvent } from '../store/audit.ts';
import type { HistoryEntry, Instant, StoredRequest } from '../store/store.ts';
import type { Caller, Site, SiteStep } from './site.ts';
import type { Visit } from './visit.ts';

/** What a call has shown about values that an anonymous caller typed. `typed.ts` says why that matters. */
export interface Evidence {
  /** The attrs that were typed in an earlier request, from which this one took its values. */
  typedEarlier: string[];
  /** The addresses whose mail the caller has shown that they read. */
  confirmedAddresses: string[];
}

/** Adds to the write of a decision. It may run more than once, so it must have no side effect. */
export type Amendment = (decided: StoredRequest) => StoredRequest;

/** A hosted page of a feature. */
export interface PageLink {
  /** From the site's root. */
  path: string;
  title: string;
}

/** The points are in the order in which a call meets them. At each, extensions run in the order of their list. */
export interface Extension {
  /** May refuse, by throwing, a caller who asks to send many submits in one call. */
  beforeBatch?(site: Site, caller: Caller, stepName: string): void;
  /** Wraps a submit from its start. A repeat that already has its answer does not come here. */
  aroundSubmit?<T>(site: Site, caller: Caller, stepName: string, submit: () => Promise<T>): Promise<T>;
  /** Adds to the `req` that hooks get. */
  request?(site: Site, caller: Caller): Partial<HookRequest>;
  /** Wraps the `req.people` that hooks get. Its `directory` becomes `req.directory`. `claimed` is the waiting request that they decide. */
  hookPeople?(site: Site, caller: Caller, people: People, claimed?: StoredRequest): People;
  /** For a request that has left this step. It answers only for a caller who moderated it there, or could have. */
  lookBack?(site: Site, caller: Caller, step: SiteStep, request: StoredRequest): Promise<{ name?: string } | undefined>;
  /** Changes what the caller is told of a step that they open. */
  answer?(site: Site, visit: Visit, answer: StepAnswer): StepAnswer | Promise<StepAnswer>;
  /** Changes or refuses the values of a submit, once the attrs and the ACLs have accepted them. `body` is as sent. */
  accept?(visit: Visit, v: Values, body: Values): Promise<Values>;
  /** Wraps the decision of a submit: the claim, the hooks and the write. */
  aroundDecision?<T>(visit: Visit, decide: () => Promise<T>): Promise<T>;
  /** Sees a waiting request before any decision on it. An expiry has no visit. */
  amend?(site: Site, waiting: StoredRequest, visit?: Visit): Promise<Amendment | undefined>;
  /**
   * Wraps the hooks and the write of any decision, under its claim. It gives `decide` a function that is called between
   * the two, for what the write must also hold. The request is then saved, even if nothing else would be.
   */
  aroundSave?<T>(
    site: Site,
    visit: Visit,
    id: string,
    decide: (addition: () => Amendment | undefined) => Promise<T>,
  ): Promise<T>;
  /** Runs in the one submit that has won the claim, before its hooks. */
  afterClaim?(visit: Visit): Promise<void>;
  /** Asked before `action_post`, and again after it. */
  evidence?(visit: Visit): Evidence;
  /** Once a decision or an expiry is saved. It must not throw. */
  afterDecision?(step: string, action: HistoryEntry['action']): void;
  /** When the decision of a submit has failed: a sentence to add to the error. It must not throw. */
  afterFailure?(site: Site, visit: Visit, thrown: unknown): Promise<string | undefined>;
  /** Once a rejection, a withdrawal or an expiry is saved. It may add to a rejection's answer, and must not throw. */
  afterDrop?(site: Site, waiting: StoredRequest, visit?: Visit): Promise<Values | undefined>;
  /** Outside a submit: when a waiting request will expire, if nobody acts on it. */
  expiry?(request: Pick<StoredRequest, 'modifyTimestamp'>): Instant | undefined;
  /** Wraps work on an account whose meaning the directory's writes would not tell, such as its lock. */
  aroundAccountEvent?(
    site: Site,
    event: Pick<AuditEvent, 'account' | 'action'>,
    work: () => Promise<void>,
  ): Promise<void>;
  /** The feature's pages that this caller has a use for: those about the site, or those that take `?account=<login>`. */
  links?(site: Site, caller: Caller, about: 'site' | 'account'): Promise<PageLink[]>;
}

/** Runs `inner` inside each extension's wrapper. The first extension is the outermost. */
export function wrapped<T>(
  { extensions = [] }: Site,
  wrap: (extension: Extension, next: () => Promise<T>) => Promise<T> | undefined,
  inner: () => Promise<T>,
): Promise<T> {
  return extensions.reduceRight((next, extension) => () => wrap(extension, next) ?? next(), inner)();
}

/** Hands a value from each extension to the next. */
export function passed<T>(
  { extensions = [] }: Site,
  change: (extension: Extension, value: T) => T | undefined,
  first: T,
): T {
  return extensions.reduce((value, extension) => change(extension, value) ?? value, first);
}

/** What all the extensions add to the write that decides this request. */
export async function amendmentOf(site: Site, waiting: StoredRequest | undefined, visit?: Visit): Promise<Amendment> {
  const asked = (site.extensions ?? []).map((extension) => waiting && extension.amend?.(site, waiting, visit));
  const amendments = await Promise.all(asked);
  return (decided) => amendments.reduce((request, amend) => amend?.(request) ?? request, decided);
}

export function decisionSaved({ extensions = [] }: Site, step: string, action: HistoryEntry['action']): void {
  for (const extension of extensions) extension.afterDecision?.(step, action);
}

export async function linksFor(site: Site, caller: Caller, about: 'site' | 'account'): Promise<PageLink[]> {
  const links = await Promise.all(
    (site.extensions ?? []).map((extension) => extension.links?.(site, caller, about) ?? []),
  );
  return links.flat();
}

export async function failureNotes(site: Site, visit: Visit, thrown: unknown): Promise<string[]> {
  const notes = await Promise.all((site.extensions ?? []).map((one) => one.afterFailure?.(site, visit, thrown)));
  return notes.flatMap((note) => note ?? []);
}

/** `waiting` is the request as it was before it ended. */
export async function dropped(site: Site, waiting: StoredRequest, visit?: Visit): Promise<Values> {
  const added = await Promise.all((site.extensions ?? []).map((one) => one.afterDrop?.(site, waiting, visit)));
  return Object.assign({}, ...added);
}

export function evidenceOf({ extensions = [] }: Site, visit: Visit, kind: keyof Evidence): string[] {
  return extensions.flatMap((extension) => extension.evidence?.(visit)[kind] ?? []);
}

export function expiryOf(
  { extensions = [] }: Site,
  request: Pick<StoredRequest, 'modifyTimestamp'>,
): Instant | undefined {
  return extensions.flatMap((extension) => extension.expiry?.(request) ?? []).sort()[0];
}
