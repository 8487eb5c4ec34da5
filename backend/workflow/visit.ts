import { attrNames, type Attrs, type Values } from '../../elements/model/index.ts';
import { hideFromLog } from '../log.ts';
import type { HistoryEntry, StoredRequest } from '../store/store.ts';
import { stepFor } from './deciders.ts';
import { findStep, findWaiting, requireSameTurn } from './find.ts';
import { runActionPre, runAttrsOverride } from './hooks.ts';
import { withYeses } from './opening-questions.ts';
import { refusal } from './refusals.ts';
import { renderer } from './render.ts';
import { accountsInReach, isRestricted, requireRequestAccess, requireStartAccess } from './rights.ts';
import { checkContext, hookRequest, type Caller, type Site, type SiteStep, type Target } from './site.ts';
import type { HookRequest, Order, Sv } from '../step.ts';
import { typedIn } from './typed.ts';
import { langOf } from '../values.ts';

/** A caller who was let into a step, and the request that they found there. */
export interface Visit {
  caller: Caller;
  step: SiteStep;
  /** Absent for a new request. */
  stored?: StoredRequest;
  v: Values;
  attrs: Attrs;
  history: HistoryEntry[];
  /** The values in `v` that waited encrypted. They stay secret whatever this step's attrs say. */
  sealedNames: string[];
  /** The values that an applicant has typed, and that no moderator has approved: see typed.ts. */
  typed: Values;
  /** The applicant's language. */
  lang: string;
  req: HookRequest;
  /** The mails and webhooks that hooks have ordered through `req`, and that are not composed yet. */
  orders: Order[];
}

/**
 * How opening and submitting both begin: read the request, `action_pre`, `acls`, `attrs_override`. It writes nothing.
 */
export async function enter(site: Site, caller: Caller, { stepName, id }: Target): Promise<Visit> {
  const named = findStep(site, caller, stepName);
  if (!id && !named.initialStep) throw refusal(caller.texts, 'notInitialStep', { step: stepName });
  const stored = id ? await findWaiting(site, caller, named, id) : undefined;
  const step = stepFor(named, stored);
  const secrets = stored?.sealedSecrets ? (site.keys.unseal(stored.sealedSecrets, stored.id) as Values) : {};
  hideFromLog(site.log, Object.values(secrets));
  const visit = arrive(site, caller, step, stored);
  visit.sealedNames = Object.keys(secrets);

  const svWith = (v: Values): Sv => ({ id: stored?.id, step: step.name, history: visit.history, v });
  let v = { ...visit.v, ...secrets };
  if (step.action_pre) v = await withYeses(visit, v, (given) => runActionPre(step, visit.req, svWith(given)));
  if (stored) await requireRequestAccess(site, caller, step, v, stored);
  else if (isRestricted(step)) await requireStartAccess(site, caller, step, v);
  if (stored) requireSameTurn(caller, stored);
  if (step.attrs_override)
    visit.attrs = await withYeses(visit, v, (given) => runAttrsOverride(site, step, visit.req, svWith(given)));

  visit.v = attrNames(visit.attrs).includes('sv_history') ? { ...v, sv_history: visit.history } : v;
  return visit;
}

/** How a rejection or a return begins. Passwords stay sealed, so a lost `secret` cannot block a rejection. */
export async function enterToDecline(site: Site, caller: Caller, { stepName, id }: Target): Promise<Visit> {
  const step = findStep(site, caller, stepName);
  if (!id) throw refusal(caller.texts, 'unknownRequest');
  const stored = await findWaiting(site, caller, step, id);
  await requireRequestAccess(site, caller, step, stored.v, stored);
  requireSameTurn(caller, stored);
  return arrive(site, caller, stepFor(step, stored), stored);
}

function arrive(site: Site, caller: Caller, step: SiteStep, stored?: StoredRequest): Visit {
  const orders: Order[] = [];
  const req = hookRequest(site, caller, orders, step);
  req.accountsAllowed = () => accountsInReach(site, caller, step);
  if (step.acls) req.accountsInReach = req.accountsAllowed;
  const visit: Visit = {
    caller,
    step,
    stored,
    v: stored?.v ?? {},
    attrs: step.attrs,
    // A copy, so that a hook cannot rewrite the past.
    history: stored ? structuredClone(stored.history) : [],
    sealedNames: [],
    typed: stored ? typedIn(site, stored) : {},
    lang: stored ? langOf(stored.v, site.locale) : caller.texts.lang,
    req,
    orders,
  };
  req.render = renderer(site, {
    context: () => checkContext(site, caller.texts),
    user: caller.user,
    history: stored?.history,
    sealedNames: () => visit.sealedNames,
    attrs: () => visit.attrs,
  });
  return visit;
}
