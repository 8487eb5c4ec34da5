// Hooks that change an account, in a request that nothing has tied to one.
import { listDeclarations } from '../../elements/model/internal.ts';
import { warning, type Finding } from './finding.ts';
import { runs, type ReadyName, type HookCall } from './hooks.ts';
import { hookCallsOf, isOnward, reachedFrom, type StepNode, type Workflow } from './workflow.ts';

export const openers: ReadyName[] = [
  'getExistingUser',
  'getShibUserLdapAttrs',
  'getShibOrCasAttrs',
  'openAccount',
  'createCompte',
  'createCompteSafe',
];

/** The steps that a request may have passed by the time it is at this one, itself included. */
export function stepsUpTo(workflow: Workflow, node: StepNode): StepNode[] {
  const keepsRequest = (edge: Workflow['edges'][number]): boolean => isOnward(edge) || edge.kind === 'return';
  return workflow.nodes.filter((start) => reachedFrom(workflow, [start], keepsRequest).has(node));
}

export function hasOpener(workflow: Workflow, node: StepNode, names: ReadyName[]): boolean {
  return stepsUpTo(workflow, node)
    .flatMap(hookCallsOf)
    .some((hookCall) => runs(hookCall, ...names));
}

/** The hooks that may have run before the one at this place in the step's `action_post`. */
export function hookCallsBefore(workflow: Workflow, node: StepNode, index: number): HookCall[] {
  const { action_pre, action_pre_before_save, action_post } = node.hooks;
  return [
    ...stepsUpTo(workflow, node).flatMap((one) => (one === node ? [] : hookCallsOf(one))),
    ...[action_pre.hookCalls, action_pre_before_save.hookCalls, action_post.hookCalls.slice(0, index)].flat(),
  ];
}

export function findMissingAccounts(workflow: Workflow): Finding[] {
  return workflow.nodes.flatMap((node) => {
    const { name } =
      node.hooks.action_post.hookCalls.find((one) =>
        /^((modify|expire)Account|(addTo|removeFrom)Groups)$/.test(one.name ?? ''),
      ) ?? {};
    if (!name || hasOpener(workflow, node, openers)) return [];
    const passed = stepsUpTo(workflow, node);
    // A step that nothing leads to is reported as that.
    if (!passed.some(({ step }) => step.initialStep)) return [];
    const declared = passed.flatMap(({ attrs }) => listDeclarations(attrs));
    if (declared.some(([{ uiType }]) => uiType === 'homonym')) return [];
    return warning('no-account', {
      step: node.name,
      at: 'action_post',
      message: `${name} never takes its account from v.uid, and no hook before it opens one, so each submit fails.`,
      suggestion:
        'Open it with actions_pre.getExistingUser, or vouch for it with actions_pre.openAccount((v, req) => login).',
      doubtful: passed.flatMap(hookCallsOf).some(({ source }) => source?.passesValuesOn),
    });
  });
}
