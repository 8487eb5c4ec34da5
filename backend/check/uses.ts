// Which values a step makes use of, other than by passing them on.
import type { WelcomeOptions } from '../features/proofs/welcome.ts';
import { everyAclOf, type Acl, type Step } from '../step.ts';
import { accountWriteOf, proofSentBy, runs, type HookCall } from './hooks.ts';
import { readSource, type Source } from './source.ts';
import type { StepNode } from './workflow.ts';

export interface Uses {
  /** The values that it surely reads. */
  reads: string[];
  /** Those that it may read. */
  mentions?: string[];
  /** It may read any. */
  opaque?: boolean;
}

export interface SiteFacts {
  /** The attrs that have a place in a directory entry. */
  mapped: string[];
  /** The one that holds an account's end. */
  endAttrName?: string;
  /** Those that may hold the applicant's address. */
  addressAttrs: readonly string[];
  /** The names that a mail template reads in `v`, given its file's name or its text. */
  valuesInMail(template: string): string[];
  /** Whether it prints all the values, as `summary` does. */
  listsValues(template: string): boolean;
  /** The bare names that it reads, as in `{{comment}}`. */
  variablesInMail(template: string): string[];
}

export function mayUse(all: Uses[], name: string): boolean {
  return all.some(({ reads, mentions, opaque }) => opaque || reads.includes(name) || mentions?.includes(name));
}

function bySource({ reads, words, passesValuesOn, picksValues }: Source): Uses {
  return { reads, mentions: [...words], opaque: passesValuesOn || picksValues };
}

export function byFunctions(...options: unknown[]): Uses[] {
  return options.filter((option) => typeof option === 'function').map((option) => bySource(readSource(option)));
}

function byHookCall(hookCall: HookCall, site: SiteFacts): Uses {
  const { name, source, args } = hookCall;
  if (source) return bySource(source);
  const proof = proofSentBy(hookCall);
  if (proof || name === 'sendMail') {
    const template = (proof as WelcomeOptions | undefined)?.template ?? (args[0] as string);
    const inMail = site.valuesInMail(template);
    const address = name === 'forgottenPassword' ? 'login' : proof?.mailAttr;
    const addresses = address ? [address] : site.addressAttrs;
    // Password mails take their address and some values from the directory.
    if (proof && name !== 'sendValidationEmail') return { reads: [], mentions: [...addresses, 'uid', ...inMail] };
    const opaque = name === 'sendMail' && site.listsValues(template);
    return { reads: Object(args[1]).to ? inMail : [...addresses, ...inMail], opaque };
  }
  if (name === 'webhook') {
    const { attrs } = args[0] as { attrs?: string[] };
    return { reads: attrs ?? [], opaque: !attrs };
  }
  if (name === 'addProfileAttrs') return { reads: [String(args[1] ?? 'profilename')] };
  if (name === 'endAfter') return { reads: [String(args[0])] };
  if (name === 'genLogin') return { reads: [], mentions: ['givenName', 'sn', 'uid'] };
  if (name === 'requireCode') return { reads: ['code'] };
  if (name === 'checkPassword') return { reads: ['currentPassword'] };
  if (name === 'setPassword') return { reads: ['userPassword'] };
  return { reads: [], mentions: savesValues(hookCall) ? [...site.mapped, 'userPassword'] : [] };
}

function byAcl({ scopedBy, v_to_moderators_ldap_filter }: Acl): Uses {
  return scopedBy ? { reads: scopedBy } : bySource(readSource(v_to_moderators_ldap_filter));
}

/** It writes the request's values to an account. */
export function savesValues(hookCall: HookCall): boolean {
  return Boolean(accountWriteOf(hookCall)) && !runs(hookCall, 'expireAccount', 'setPassword');
}

/** What reads the values that a submit of this step has accepted. */
export function usesOnLeaving({ step, hooks }: StepNode, site: SiteFacts): Uses[] {
  return [
    ...hooks.action_post.hookCalls.map((hookCall) => byHookCall(hookCall, site)),
    ...byFunctions(step.next, step.next_after_correction, step.nextBrowserStep, step.account?.login),
    { reads: step.notify?.accepted ? site.valuesInMail(step.notify.accepted) : [] },
  ];
}

/** What reads a request's values as it arrives and waits at this step, whether or not the step declares them. */
export function usesOnArrival({ step, hooks }: StepNode, site: SiteFacts): Uses[] {
  const hookCalls = [hooks.action_pre, hooks.action_pre_before_save, hooks.action_rejected].flatMap(
    (one) => one.hookCalls,
  );
  const mails = mailsOf(step).filter(([path]) => path !== 'notify.accepted');
  return [
    ...hookCalls.map((hookCall) => byHookCall(hookCall, site)),
    ...mails.map(([, template]) => ({ reads: site.valuesInMail(template) })),
    ...everyAclOf(step).map(byAcl),
    ...byFunctions(step.notify_applicant?.to),
    { reads: step.notify_applicant && !step.notify_applicant.to ? [...site.addressAttrs] : [] },
  ];
}

/** The templates of a step's own mails, by path from the step. */
export function mailsOf(step: Step): [string, string][] {
  return (['notify', 'notify_applicant'] as const).flatMap((key) =>
    Object.entries(step[key] ?? {}).flatMap(([event, template]): [string, string][] =>
      typeof template === 'string' ? [[`${key}.${event}`, template]] : [],
    ),
  );
}
