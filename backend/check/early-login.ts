// A hook that makes a value of `v.uid` before the request has a login, as in `/home/undefined`.
import type { AnyNode } from 'acorn';
import { isPlainObject } from '../values.ts';
import { collects, declarationsOf } from './carried.ts';
import { warning, type Finding } from './finding.ts';
import { makesAccount, runs, type HookCall } from './hooks.ts';
import { openers, stepsUpTo, hookCallsBefore } from './openers.ts';
import { dotted, spellsItsKeys, type Source } from './source.ts';
import { hookCallsOf, isOnward, reachedFrom, type StepNode, type Workflow } from './workflow.ts';

function partsOfValue(node: AnyNode): AnyNode[] {
  if (node.type === 'TemplateLiteral') return node.expressions;
  if (node.type === 'BinaryExpression' && node.operator === '+') return [node.left, node.right];
  if (node.type === 'AssignmentExpression') return [node.right];
  return node.type === 'Property' ? [node.value] : [];
}

/** Any other use, such as a test, shows that the function expects a request without a login. */
function takesLoginForGranted({ nodes }: Source): boolean {
  const reads = nodes.filter((node) => /(^|\.)v\d*\.uid$/.test(dotted(node)));
  const parts = nodes.flatMap(partsOfValue);
  return reads.length > 0 && reads.every((node) => parts.includes(node));
}

const namesLogin = (given: unknown): boolean =>
  given === 'uid' || (isPlainObject(given) && ('uid' in given || Object.values(given).some(namesLogin)));

const givesLogin = (hookCall: HookCall): boolean => runs(hookCall, 'genLogin') || makesAccount(hookCall);

const mayGiveLogin = (hookCall: HookCall): boolean =>
  givesLogin(hookCall) ||
  runs(hookCall, ...openers, 'getShibAttrs', 'getOidcAttrs', 'requireLink', 'requireCode') ||
  hookCall.args.some(namesLogin) ||
  Boolean(hookCall.source?.words.has('uid'));

export function findEarlyLogins(workflow: Workflow, node: StepNode): Finding[] {
  const { action_post } = node.hooks;
  const index = action_post.hookCalls.findIndex(mayGiveLogin);
  const reader = action_post.hookCalls[index];
  if (!reader?.source || givesLogin(reader) || !takesLoginForGranted(reader.source)) return [];

  const passed = stepsUpTo(workflow, node);
  const asksLogin = (one: StepNode): boolean =>
    collects(one, 'uid') || declarationsOf(one, 'uid').some((attr) => attr.default !== undefined);
  const earlier = hookCallsBefore(workflow, node, index);
  const later = [...reachedFrom(workflow, [node], isOnward)].flatMap(hookCallsOf);
  if (passed.some(asksLogin) || earlier.some(mayGiveLogin) || !later.some(givesLogin)) return [];
  return [
    warning('early-login', {
      ...{ step: node.name, at: 'action_post' },
      message: 'A hook makes a value of v.uid before anything has set it, so it gets undefined.',
      suggestion: 'Put actions.genLogin before that hook.',
      doubtful: earlier.some(
        ({ source }) => source && (source.passesValuesOn || (source.calls.length > 0 && !spellsItsKeys(source))),
      ),
    }),
  ];
}
