// Groups, numbers and a step's `account` key, in a place where they do not reach the account.
import { findEarlyLogins } from './early-login.ts';
import { maySave } from './end-date.ts';
import { warning, type Finding } from './finding.ts';
import { accountWriteOf, groupWriters, makesAccount, runs, type HookCall } from './hooks.ts';
import { openers, hookCallsBefore } from './openers.ts';
import { hookCallsOf, isOnward, reachedFrom, type StepNode, type Workflow } from './workflow.ts';

const stepsAfter = (workflow: Workflow, node: StepNode): StepNode[] =>
  [...reachedFrom(workflow, [node], isOnward)].slice(1);

function findLateNumbers(workflow: Workflow, node: StepNode): Finding[] {
  const { hookCalls } = node.hooks.action_post;
  const later = stepsAfter(workflow, node).flatMap(hookCallsOf);
  return hookCalls.flatMap(({ name, args: [attrName] }, index) => {
    if (name !== 'allocateNumber' || [...hookCalls.slice(index), ...later].some(maySave)) return [];
    return warning('idle-hook', {
      ...{ step: node.name, at: 'action_post', subject: 'allocateNumber' },
      message: `allocateNumber takes a number, but no hook after it writes the account, which never gets its ${attrName}.`,
      suggestion: 'Put it before createCompte or modifyAccount.',
    });
  });
}

/** A request in which no hook at all opens an account is for `openers.ts`. */
function findEarlyGroups(workflow: Workflow, node: StepNode): Finding[] {
  const { action_post } = node.hooks;
  const index = action_post.hookCalls.findIndex(({ name }) => name && groupWriters.includes(name));
  const opens = (hookCall: HookCall): boolean => runs(hookCall, ...openers);
  if (index < 0 || !action_post.hookCalls.slice(index).some(opens)) return [];
  const earlier = hookCallsBefore(workflow, node, index);
  if (earlier.some(opens)) return [];
  return [
    warning('no-account', {
      ...{ step: node.name, at: 'action_post' },
      message: `${action_post.hookCalls[index]!.name} comes before the hook that makes or opens the account, so it fails.`,
      suggestion: 'Put it after that hook.',
      doubtful: earlier.some(({ source }) => source?.passesValuesOn),
    }),
  ];
}

function findIdleRules(node: StepNode): Finding[] {
  const hookCalls = hookCallsOf(node);
  const follows = (one: HookCall): boolean =>
    runs(one, 'genLogin') || makesAccount(one) || (Boolean(accountWriteOf(one)) && one.name !== 'setPassword');
  if (!node.step.account || hookCalls.some(follows)) return [];
  return [
    warning('idle-hook', {
      ...{ step: node.name, at: 'account', subject: 'account' },
      message:
        'This step neither generates a login nor makes or changes an account, and the key holds for no other step.',
      suggestion: 'Move it to the step that runs createCompte.',
      doubtful: hookCalls.some(({ source }) => source?.calls.length),
    }),
  ];
}

function findOtherLoginRule(workflow: Workflow, node: StepNode): Finding[] {
  const hookCalls = hookCallsOf(node);
  if (node.step.account?.login || !hookCalls.some((one) => runs(one, 'genLogin')) || hookCalls.some(makesAccount))
    return [];
  const maker = stepsAfter(workflow, node).find(
    (one) => one.step.account?.login && hookCallsOf(one).some(makesAccount),
  );
  if (!maker) return [];
  return [
    warning('login-rule', {
      ...{ step: node.name, at: 'account' },
      message: `genLogin gives the usual login here, and not the one that account.login of "${maker.name}" asks for.`,
      suggestion: 'Give this step the same account.login.',
    }),
  ];
}

export function findProvisioningMistakes(workflow: Workflow): Finding[] {
  return workflow.nodes.flatMap((node) => [
    ...findLateNumbers(workflow, node),
    ...findEarlyGroups(workflow, node),
    ...findEarlyLogins(workflow, node),
    ...findIdleRules(node),
    ...findOtherLoginRule(workflow, node),
  ]);
}
