// What the workflow is given: the site once, and the caller at each call.
import type { Logger } from 'pino';
import type { Attrs, CheckContext, OwnOptions, StepLabels, Texts, Translations } from '../../elements/model/index.ts';
import { withShared } from '../../elements/model/index.ts';
import { type People, withAccountRules } from '../directory/people.ts';
import type { SitePeople } from '../directory/site-people.ts';
import type { Composer } from '../mail/compose.ts';
import type { DisplayOptions } from '../mail/display-options.ts';
import { createPace } from '../pace.ts';
import { createPatternCheck } from '../pattern-guard.ts';
import type { RequestStore, StoredRequest } from '../store/store.ts';
import { withPrepared, withReadOnlyHistory } from './attrs.ts';
import { followChoices } from './dynamic-choices.ts';
import { renderer } from './render.ts';
import { siteToday } from './today.ts';
import { passed, type Extension } from './extension.ts';
import type { Keys } from '../keys.ts';
import {
  everyAclOf,
  type HookRequest,
  type Order,
  type PrepareAttr,
  type SiteInfo,
  type Step,
  type User,
} from '../step.ts';

/** A step of the config, made ready once. */
export interface SiteStep extends Step {
  name: string;
  /** With the `shared` options. The same object until dynamic choices change, since the model keeps its plan by identity. */
  readonly attrs: Attrs;
  /** As the config has them: what `attrs_override` is laid over. */
  writtenAttrs: Attrs;
  /** The labels that need no computing. */
  fixedLabels: StepLabels;
  /** The same step, whose `acls` also have those of `escalate`. */
  onceEscalated?: SiteStep;
}

export interface Site {
  steps: ReadonlyMap<string, SiteStep>;
  shared: Attrs;
  prepareAttr?: PrepareAttr;
  attrOptions?: OwnOptions;
  /** Without a final slash. */
  mainUrl: string;
  title: string;
  locale: string;
  timeZone: string;
  country?: string;
  translations?: Translations;
  extensions?: readonly Extension[];
  store: RequestStore;
  people: SitePeople;
  /** What ACLs are given in place of `people`, so that the submits of a batch can share their searches. */
  aclPeople?: SitePeople;
  /** The call makes many submits, so nobody is waiting for the mails of one. */
  isBatch?: boolean;
  composer: Composer;
  addressAttrs: readonly string[];
  display?: DisplayOptions;
  /** Told when a write has left a mail to send. */
  delivery: { wake(): void };
  keys: Keys;
  log: Logger;
}

export interface Caller {
  user?: User;
  /** The handle of the session that names `user`. A password that this call sets leaves it open. */
  session?: string;
  query: Record<string, string>;
  /** The passwords of earlier browser steps. Only passed on to hooks. */
  carried?: Record<string, string>;
  /** Only passed on to hooks. */
  header(name: string): string | undefined;
  /** The tokens of the questions that the caller has answered yes. */
  confirmed?: string;
  /** How many decisions the request had when the caller's page opened it, if the caller says. */
  seenTurn?: string;
  clientAddress?: string;
  /** In the caller's language, with the workflow's messages. */
  texts: Texts;
}

/** What a call is about. */
export interface Target {
  stepName: string;
  /** Absent for a new request. */
  id?: string;
}

export function prepareAttrs(written: Attrs, shared: Attrs, prepareAttr?: PrepareAttr): Attrs {
  return withPrepared(withShared(withReadOnlyHistory(written), shared), prepareAttr);
}

export function prepareSteps(
  steps: Record<string, Step>,
  shared: Attrs,
  prepareAttr?: PrepareAttr,
  attrOptions?: OwnOptions,
): Map<string, SiteStep> {
  return new Map(
    Object.entries(steps).map(([name, step]) => {
      const writtenAttrs = step.attrs ?? {};
      const { description_in_list, acls, ...fixedLabels } = step.labels ?? {};
      const source = { stepName: name, written: writtenAttrs, shared, prepareAttr, attrOptions };
      const currentAttrs = followChoices(source, prepareAttrs);
      const prepared = (own: Partial<SiteStep>): SiteStep => ({
        ...step,
        ...own,
        name,
        writtenAttrs,
        fixedLabels,
        get attrs() {
          return currentAttrs();
        },
      });
      return [name, prepared(step.escalate ? { onceEscalated: prepared({ acls: everyAclOf(step) }) } : {})];
    }),
  );
}

/** A step named `moderate:other` also opens the requests that wait in `moderate`. */
export function stepsOpenedBy(stepName: string): string[] {
  const [base = stepName] = stepName.split(':');
  return base === stepName ? [stepName] : [stepName, base];
}

export function checkContext({ timeZone, country, people, attrOptions }: Site, texts: Texts): CheckContext {
  return {
    texts,
    timeZone,
    country,
    today: siteToday(timeZone),
    attrOptions,
    services: { people },
    checkPattern: createPatternCheck(),
    pace: createPace(),
  };
}

/** `req.people` and `req.directory`, as the extensions wrap them. */
export function peopleForHooks(
  site: Site,
  caller: Caller,
  given: People,
  step?: Step,
  claimed?: StoredRequest,
): Pick<HookRequest, 'people' | 'directory'> {
  const people = passed(
    site,
    (extension, inner) => extension.hookPeople?.(site, caller, inner, claimed),
    withAccountRules(given, step?.account),
  );
  return { people, directory: people.directory };
}

export function siteInfo({ mainUrl, timeZone, steps, addressAttrs, log }: Site): SiteInfo {
  return { mainUrl, timeZone, steps, addressAttrs, log };
}

/** The `req` that hooks get. The mails and webhooks that they order pile up in `orders`. */
export function hookRequest(site: Site, caller: Caller, orders: Order[] = [], step?: Step): HookRequest {
  const core: Partial<HookRequest> = {
    site: siteInfo(site),
    user: caller.user,
    query: caller.query,
    carried: caller.carried ?? {},
    header: caller.header,
    clientAddress: caller.clientAddress,
    lang: caller.texts.lang,
    translate: caller.texts.translate,
    today: siteToday(site.timeZone),
    accountsInReach: async () => false,
    accountsAllowed: async () => false,
    ...peopleForHooks(site, caller, site.people, step),
    render: renderer(site, { context: () => checkContext(site, caller.texts), user: caller.user }),
    mail: { send: (order) => void orders.push(order) },
    webhook: { send: (order) => void orders.push(order) },
  };
  return Object.assign(core, ...(site.extensions ?? []).map((extension) => extension.request?.(site, caller)));
}

/** The attr by which a step is told whom it is about, with its name. */
export function personAttrOf({ attrs }: SiteStep): [string, SiteStep['attrs'][string]] | [] {
  return Object.entries(attrs).find(([, { uiType }]) => uiType === 'queryParamForActionPre') ?? [];
}
