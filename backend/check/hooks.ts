// What a hook does, seen through the ready-made hooks that it is built from.
import type { actions_pre } from '../all-actions-pre.ts';
import type { actions } from '../all-actions.ts';
import { modelOf, originOf } from '../hook-tags.ts';
import type { ProofMailOptions } from '../features/proofs/send.ts';
import { welcomeOptions, type WelcomeOptions } from '../features/proofs/welcome.ts';
import { readSource, type Source } from './source.ts';

export type ReadyName = keyof typeof actions | keyof typeof actions_pre;

/** One hook that is not made of others. */
export interface HookCall {
  /** A ready-made hook's name. */
  name?: ReadyName;
  /** For a function of the site's own, be it a hook or what a ready-made one was given. */
  source?: Source;
  args: unknown[];
  /** It only `actsLike` the ready-made hook, and may do more. */
  isWrapped?: boolean;
  /** On every branch, an earlier hook of the chain has asked for a proof or a sign-in. */
  afterGuard: boolean;
}

export interface HookSummary {
  hookCalls: HookCall[];
  /** It cannot succeed without a proof or a sign-in. */
  guards: boolean;
}

const writers: string[] = [
  'createCompte',
  'createCompteSafe',
  'modifyAccount',
  'expireAccount',
  'setPassword',
] satisfies ReadyName[];
export const groupWriters: ReadyName[] = ['addToGroups', 'removeFromGroups'];
const senders: string[] = ['sendValidationEmail', 'sendPasswordLink', 'forgottenPassword'] satisfies ReadyName[];
const guards: string[] = [
  'requireLink',
  'requireCode',
  'checkPassword',
  'getExistingUser',
  'getShibAttrs',
  'getOidcAttrs',
  'getShibUserLdapAttrs',
  'getShibOrCasAttrs',
] satisfies ReadyName[];

const directoryWrite = /^(people\d*\.(create|update)|directory\d*\.(add|modify|remove|setPassword))$/;

/** The names of the ready-made hooks that it is or, for a function of the site's, that it calls. */
function namesOf({ name, source }: Pick<HookCall, 'name' | 'source'>): string[] {
  // `directory.checkPassword` and its like only share a name with a hook.
  const calls = source?.calls.filter((call) => !/^(people|directory)\d*\./.test(call)) ?? [];
  return name ? [name] : calls.map((call) => call.split('.').at(-1)!);
}

export const runs = (hookCall: HookCall, ...names: ReadyName[]): boolean =>
  namesOf(hookCall).some((name) => (names as string[]).includes(name));

export const makesAccount = (hookCall: HookCall): boolean =>
  runs(hookCall, 'createCompte', 'createCompteSafe') ||
  Boolean(hookCall.source?.calls.some((call) => /^(people|accounts)\d*\.create$/.test(call)));

/** The call by which it writes to the directory, if it does. */
export function writeOf(hookCall: HookCall): string | undefined {
  if (hookCall.name === 'allocateNumber' && Object(hookCall.args[1]).counter) return hookCall.name;
  return accountWriteOf(hookCall) ?? namesOf(hookCall).find((name) => (groupWriters as string[]).includes(name));
}

/** The same, but for the ready-made hooks that write only a group or a counter. */
export function accountWriteOf(hookCall: HookCall): string | undefined {
  return (
    namesOf(hookCall).find((name) => writers.includes(name)) ??
    hookCall.source?.calls.find((call) => directoryWrite.test(call))
  );
}

/** The options of a ready-made hook that mails a link or a code. */
export function proofSentBy({ name, args }: HookCall): ProofMailOptions | undefined {
  if (name === 'sendWelcome') return welcomeOptions(args[0] as WelcomeOptions);
  return name && senders.includes(name) ? (args[1] as ProofMailOptions) : undefined;
}

function isGuard(hookCall: Pick<HookCall, 'name' | 'source'>): boolean {
  const refuses = ['Unauthorized', 'Forbidden'].some((text) => hookCall.source?.texts.has(text));
  return refuses || namesOf(hookCall).some((name) => guards.includes(name));
}

/** The functions among a ready-made hook's arguments, such as the `to` of `sendMail`. */
function functionsIn(args: unknown[]): unknown[] {
  return args.flatMap((arg) => [arg, ...Object.values(Object(arg))]).filter((one) => typeof one === 'function');
}

export function summarizeHook(hook: unknown): HookSummary {
  const hookCalls: HookCall[] = [];

  /** Answers whether a proof or a sign-in has been required by the time this hook succeeds. */
  function follow(one: unknown, afterGuard: boolean): boolean {
    if (typeof one !== 'function') return afterGuard;
    const origin = originOf(one);
    if (!origin) {
      const source = readSource(one);
      const guarded = afterGuard || isGuard({ source });
      hookCalls.push({ source, args: [], afterGuard: guarded });
      return guarded;
    }

    const { args } = origin;
    const name = origin.name as ReadyName;
    if (name === 'chain')
      return (args[0] as unknown[]).reduce<boolean>((state, link) => follow(link, state), afterGuard);
    if (name === 'if_v') {
      const tested = follow(args[0], afterGuard);
      return [follow(args[1], tested), follow(args[2], tested)].every(Boolean);
    }
    if (name === 'handle_exception') {
      const guarded = follow(args[0], afterGuard);
      const handled = follow(args[1], afterGuard);
      // A handler that answers lets through whomever the hook refused.
      return guarded && (handled || readSource(args[1]).results?.length === 0);
    }
    hookCalls.push({ name, args, afterGuard, isWrapped: modelOf(one) !== one });
    return functionsIn(args).reduce<boolean>((state, given) => follow(given, state), afterGuard || isGuard({ name }));
  }

  return { hookCalls, guards: follow(hook, false) };
}
