// Gives a step's functions the original's reading: what they get, and what their answers mean.
import type * as comptex from '../index.ts';
import { actions, actsLike, type Acl, type HookRequest, type HookResult, type Values } from '../index.ts';
import { toOriginalHistory } from './history.ts';
import type { Within } from './running.ts';
import type { Awaitable, Hook, Step, Sv } from './types.ts';
import { isRecord, toOriginal, toOurs } from './values.ts';
import { withComptexNotes, withUnsavedVarious } from './various.ts';

function toOriginalSv(sv: comptex.Sv): Sv {
  return { ...sv, v: toOriginal(sv.v, sv.attrs), history: toOriginalHistory(sv.history) };
}

// These pass a wrong answer on as it is: the core names the hook that gave it.

function readValues(v: Values, sv: comptex.Sv): Values {
  return isRecord(v) ? withUnsavedVarious(withComptexNotes(sv.v, toOurs(v, sv.attrs))) : v;
}

function readResult(result: HookResult, sv: comptex.Sv): HookResult {
  return isRecord(result?.v) ? { ...result, v: readValues(result.v, sv) } : result;
}

function readSubmitResult(result: HookResult, sv: comptex.Sv, { site }: HookRequest, { next }: Step): HookResult {
  if (!isRecord(result?.v)) return result;
  const { step } = result.response ?? {};
  // `comptex` would end the request, and its values would be lost.
  const isDecided = typeof next === 'string' && result.needsNext !== false;
  if (step && !isDecided && !site.steps.has(step as string)) {
    throw new Error(`steps.${sv.step}.action_post: response.step is "${String(step)}", which is not a step.`);
  }
  return readResult({ ...result, v: { ...result.v, prevStep: sv.step } }, sv);
}

/** In an override, `undefined` removes an attr as `null` does, in a tab or among a row's columns too. */
function readOverride(override: unknown): comptex.AttrsOverride {
  function readAttr(attr: unknown): unknown {
    if (!isRecord(attr)) return attr ?? null;
    const { properties, items } = attr;
    return {
      ...attr,
      ...(isRecord(properties) && { properties: readOverride(properties) }),
      ...(isRecord(items) && { items: readAttr(items) }),
    };
  }
  if (!isRecord(override)) return override as comptex.AttrsOverride;
  return Object.fromEntries(
    Object.entries(override).map(([name, attr]) => [name, readAttr(attr)]),
  ) as comptex.AttrsOverride;
}

export function readStep(step: Step, within: Within): comptex.Step {
  function ofRequest<Given, Answer>(
    hook: (req: HookRequest, sv: Sv) => Awaitable<Given>,
    read: (given: Given, sv: comptex.Sv, req: HookRequest) => Answer,
  ): (req: HookRequest, sv: comptex.Sv) => Promise<Answer> {
    async function run(req: HookRequest, sv: comptex.Sv): Promise<Answer> {
      // `action_pre` gets no attrs, yet its dates are for this step's fields.
      const attrs = sv.attrs ?? req.site.steps.get(sv.step)?.attrs;
      return read(await hook(req, toOriginalSv(sv)), { ...sv, attrs }, req);
    }
    return actsLike((req, sv) => within(() => run(req, sv)), hook);
  }

  function ofValues<Answer>(choose: (v: Values) => Answer): (v: Values) => Answer {
    return actsLike((v) => within(() => choose(toOriginal(v))), choose);
  }

  /** It inherits from the ACL, so that `comptex check` still finds what that one says of itself. */
  function readAcl(acl: Acl): Acl {
    const toModerators: Acl['v_to_moderators_ldap_filter'] = (v, people) =>
      within(() => acl.v_to_moderators_ldap_filter(toOriginal(v), people));
    const functions: Acl = {
      v_to_moderators_ldap_filter: actsLike(toModerators, acl.v_to_moderators_ldap_filter),
      loggedUser_to_ldap_filter: (user, people) => within(() => acl.loggedUser_to_ldap_filter(user, people)),
      loggedUser_to_mongo_filter: (user, people) => within(() => acl.loggedUser_to_mongo_filter(user, people)),
    };
    return Object.create(acl, Object.getOwnPropertyDescriptors(functions)) as Acl;
  }

  const { action_pre, action_pre_v_ldap, action_pre_before_save, action_rejected, action_before_purge } = step;
  const { attrs_override, acls, escalate, next, next_after_correction, nextBrowserStep, notify_applicant } = step;
  // Every step needs one, for `prevStep`. One that is written as `undefined` stays so, for `comptex check` to report.
  const action_post = 'action_post' in step ? step.action_post : (actions.chain([]) as unknown as Hook);
  return {
    ...(step as comptex.Step),
    ...(action_pre && { action_pre: ofRequest(action_pre, readValues) }),
    ...(action_pre_v_ldap && { action_pre_v_ldap: ofRequest(action_pre_v_ldap, readValues) }),
    ...(action_post && { action_post: ofRequest(action_post, (...given) => readSubmitResult(...given, step)) }),
    ...(action_pre_before_save && { action_pre_before_save: ofRequest(action_pre_before_save, readResult) }),
    ...(action_rejected && { action_rejected: ofRequest(action_rejected, readResult) }),
    ...(action_before_purge && { action_before_purge: (sv) => within(() => action_before_purge(toOriginalSv(sv))) }),
    ...(attrs_override && { attrs_override: ofRequest(attrs_override, readOverride) }),
    ...(typeof next === 'function' && { next: ofValues(next) }),
    ...(typeof next_after_correction === 'function' && { next_after_correction: ofValues(next_after_correction) }),
    ...(typeof nextBrowserStep === 'function' && { nextBrowserStep: ofValues(nextBrowserStep) }),
    ...(notify_applicant?.to && { notify_applicant: { ...notify_applicant, to: ofValues(notify_applicant.to) } }),
    ...(acls && { acls: acls.map(readAcl) }),
    ...(escalate?.acls && { escalate: { ...escalate, acls: escalate.acls.map(readAcl) } }),
  };
}
