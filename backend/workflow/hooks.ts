// Runs a workflow author's functions, and names the one that answers something unusable.
import { attrNames, findAttrProblems, type Attrs, type Texts, type Values } from '../../elements/model/index.ts';
import { withOverride } from './attrs.ts';
import { isPublicInfo, withPublicInfo } from './public-info.ts';
import { refusal } from './refusals.ts';
import { prepareAttrs, type Site, type SiteStep } from './site.ts';
import type { HookRequest, HookResult, Step, Sv } from '../step.ts';
import { isPlainObject, without } from '../values.ts';

function misbehaves(step: SiteStep, key: keyof Step, problem: string): Error {
  return new Error(`steps.${step.name}.${key} ${problem}`);
}

export async function runActionPre(
  step: SiteStep,
  req: HookRequest,
  sv: Sv,
  name: 'action_pre' | 'action_pre_v_ldap' = 'action_pre',
): Promise<Values> {
  const v = step[name] ? await step[name](req, sv) : sv.v;
  if (!isPlainObject(v)) throw misbehaves(step, name, 'must return the values, as a plain object.');
  if (
    isPlainObject(v.v) &&
    Object.keys(without(v, ['v', 'response'])).length === 0 &&
    !attrNames(step.attrs).includes('v')
  ) {
    throw misbehaves(step, name, 'must return the values themselves, not { v } as the other hooks do.');
  }
  return v;
}

export async function runAttrsOverride(site: Site, step: SiteStep, req: HookRequest, sv: Sv): Promise<Attrs> {
  const override = (await step.attrs_override?.(req, sv)) ?? {};
  if (!isPlainObject(override)) throw misbehaves(step, 'attrs_override', 'must return options by attr name.');
  if (Object.keys(override).length === 0) return step.attrs;

  const attrs = prepareAttrs(withOverride(step.writtenAttrs, override), site.shared, site.prepareAttr);
  const [problem] = findAttrProblems(attrs, site.attrOptions);
  if (problem) throw misbehaves(step, 'attrs_override', `gives a wrong ${problem.path}: ${problem.message}`);
  return attrs;
}

export async function runAction(
  step: SiteStep,
  name: 'action_post' | 'action_pre_before_save' | 'action_rejected',
  req: HookRequest,
  sv: Sv,
): Promise<HookResult> {
  const result = step[name] ? await step[name](req, sv) : { v: sv.v };
  if (!isPlainObject(result?.v)) throw misbehaves(step, name, 'must return { v, response? }.');
  if (result.response != null && !isPlainObject(result.response)) {
    throw misbehaves(step, name, 'must give its response as a plain object.');
  }
  const info = result.additional_public_info ?? result.response?.additional_public_info;
  if (isPublicInfo(info)) return { ...result, v: withPublicInfo(result.v, info) };
  if (result.additional_public_info != null) {
    throw misbehaves(step, name, 'must give additional_public_info as { title_in_list, description }, in HTML.');
  }
  return result;
}

type Choice = 'next' | 'next_after_correction' | 'nextBrowserStep';

async function choose(step: SiteStep, key: Choice, v: Values): Promise<string | undefined> {
  const choice = step[key];
  const chosen = typeof choice === 'function' ? await choice(v) : choice;
  if (chosen && typeof chosen !== 'string') throw misbehaves(step, key, 'must return a string, or nothing.');
  return chosen || undefined;
}

async function chooseStep(site: Site, step: SiteStep, key: Choice, v: Values): Promise<SiteStep | undefined> {
  const name = await choose(step, key, v);
  if (name && !site.steps.has(name)) throw misbehaves(step, key, `returned "${name}", which is not a step.`);
  return name ? site.steps.get(name) : undefined;
}

/** Where a request goes. `isSavedAgain`: its hook keeps it at this same step, so it does not arrive there. */
export interface Route {
  next?: SiteStep;
  isSavedAgain?: boolean;
}

/** By `next`, or else by the `step` of the hook's response. */
export async function chooseNext(site: Site, step: SiteStep, result: HookResult, texts: Texts): Promise<Route> {
  const { v, needsNext, skipsNext, response } = result;
  const isDone = needsNext === false && (skipsNext || typeof step.next === 'string');
  const chosen = isDone ? undefined : await chooseStep(site, step, 'next', v);
  if (chosen) return { next: chosen };

  const asked = response?.step;
  const next = typeof asked === 'string' ? site.steps.get(asked) : undefined;
  if (next) return { next, isSavedAgain: next === step };
  if (needsNext) {
    site.log.error(`steps.${step.name}.next gave no step, but action_post needs one`);
    throw refusal(texts, 'noNextStep');
  }
  // Not an error: a response may use that key for something else.
  if (asked && typeof asked === 'string') {
    site.log.warn(`steps.${step.name}.action_post: its response.step is not the name of a step, so the request ends`);
  }
  return {};
}

/** A corrected request goes back to where it was returned from, unless someone earlier must agree again. */
export async function stepAfterCorrection(site: Site, step: SiteStep, v: Values, from: string): Promise<SiteStep> {
  const next = (await chooseStep(site, step, 'next_after_correction', v)) ?? site.steps.get(from);
  if (!next) throw new Error(`This request was returned from the step "${from}", which the config no longer has.`);
  return next;
}

/** A step's name stands for its path: `name?a=b` is `/name?a=b`. */
export function withStepPath(url: string, isStep: (name: string) => boolean): string {
  return isStep(/^[^/?#]*/.exec(url)![0]) ? `/${url}` : url;
}

export async function chooseNextPage(step: SiteStep, v: Values, id: string): Promise<string | undefined> {
  return (await choose(step, 'nextBrowserStep', v))?.replaceAll('{{id}}', id);
}
