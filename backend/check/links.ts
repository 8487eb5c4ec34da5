// Names of steps that start-up cannot see: those that a function returns, and those that a mailed proof opens.
import { nextPageProblems } from '../config/check-steps.ts';
import { didYouMean } from '../config/parse.ts';
import { passwordSteps } from '../features/proofs/steps.ts';
import type { ProofOptions } from '../step.ts';
import { error, warning, type Finding } from './finding.ts';
import { proofSentBy, runs } from './hooks.ts';
import { fromProblem } from './start-up.ts';
import { hookKeys, isOnward, openersOf, textsOf, type HookKey, type StepNode, type Workflow } from './workflow.ts';

export function findBrokenLinks(workflow: Workflow): Finding[] {
  const names = workflow.nodes.map(({ name }) => name);
  return workflow.nodes.flatMap((node) => [
    ...returnedNames(node, names),
    ...doubtfulNames(node, names),
    ...hookKeys.flatMap((key) =>
      node.hooks[key].hookCalls.flatMap((hookCall) => {
        const proof = proofSentBy(hookCall);
        return proof ? [...proofFindings(workflow, node, key, proof)] : [];
      }),
    ),
  ]);
}

function* returnedNames({ name, step }: StepNode, names: string[]): Generator<Finding> {
  const { nextBrowserStep } = step;
  for (const key of ['next', 'next_after_correction'] as const) {
    for (const target of typeof step[key] === 'function' ? textsOf(step[key]) : []) {
      if (names.includes(target)) continue;
      const message = `It can return "${target}", which is not a step.`;
      yield error('broken-link', `steps.${name}.${key}`, message, didYouMean(target, names));
    }
  }
  for (const url of typeof nextBrowserStep === 'function' ? textsOf(nextBrowserStep) : []) {
    for (const problem of nextPageProblems({ nextBrowserStep: url }, names)) {
      yield fromProblem({ ...problem, path: `steps.${name}.${problem.path}` });
    }
  }
}

/** Not errors, since a response's `step` may mean something else, and a page's address may be relative. */
function* doubtfulNames(
  { name: step, step: { nextBrowserStep }, responded }: StepNode,
  names: string[],
): Generator<Finding> {
  const unknown = (at: string, subject: string, message: string, otherwise: string): Finding =>
    warning('unknown-step', { step, at, subject, message, suggestion: `${didYouMean(subject, names)} ${otherwise}` });
  for (const target of responded.flatMap(({ exact }) => exact)) {
    if (names.includes(target)) continue;
    const message = `It answers response.step: "${target}", which is not a step, so the request waits nowhere.`;
    yield unknown('action_post', target, message, 'For other data, use another key.');
  }
  for (const url of textsOf(nextBrowserStep)) {
    const [, word] = /^([\p{L}\p{N}_-]+)([?#]|$)/u.exec(url) ?? [];
    if (!word || names.includes(word)) continue;
    const message = `"${word}" is not a step, so the browser loads a page of that name, and no value goes along.`;
    yield unknown('nextBrowserStep', word, message, 'For another page, give its full URL.');
  }
}

function* proofFindings(workflow: Workflow, sender: StepNode, key: HookKey, proof: ProofOptions): Generator<Finding> {
  const { nodes, edges } = workflow;
  const { step, code, renewAt } = proof;
  const what = code ? 'code' : 'link';
  const broken = (message: string, suggestion: string): Finding =>
    error('broken-link', `steps.${sender.name}.${key}`, message, suggestion);

  const initialNames = nodes.filter((node) => node.step.initialStep).map(({ name }) => name);
  const advice = (name: string, names: string[]): string =>
    name in passwordSteps() ? 'Add ...passwordSteps() to steps.' : didYouMean(name, names);
  if (renewAt && !initialNames.includes(renewAt)) {
    yield broken(`renewAt is "${renewAt}", which is not an initial step.`, advice(renewAt, initialNames));
  }
  const target = nodes.find(({ name }) => name === step);
  if (!target) {
    const names = nodes.map(({ name }) => name);
    return yield broken(`It mails a ${what} for "${step}", which is not a step.`, advice(step, names));
  }
  if (code && target.step.initialStep) {
    return yield broken(
      `A code needs a waiting request, but "${step}" is an initial step.`,
      'Send a link, or remove its initialStep.',
    );
  }

  const onward = edges.filter((edge) => edge.from === sender && isOnward(edge)).map(({ to }) => to);
  const places = key === 'action_pre_before_save' ? [sender] : key === 'action_post' ? onward : [];
  // A corrected request goes back to its moderator, whatever `next` says.
  const mayGoAnywhere = sender.hasOpaqueNext || edges.some(({ to, kind }) => to === sender && kind === 'return');
  const isAhead =
    edges.some((edge) => edge.to === target && isOnward(edge)) && onward.length > 0 && key === 'action_post';
  const waitsThere = places.some((place) => openersOf(workflow, place).includes(target));
  if (!target.step.initialStep && !waitsThere && !mayGoAnywhere && !isAhead) {
    yield broken(
      `It mails a ${what} for "${step}", where the request will not be waiting.`,
      `Add next: '${step}', or make "${step}" an initial step.`,
    );
  }

  const [hook, checker] = code ? (['action_post', 'requireCode'] as const) : (['action_pre', 'requireLink'] as const);
  const { hookCalls } = target.hooks[hook];
  if (hookCalls.some((hookCall) => runs(hookCall, checker))) return;
  yield warning('unchecked-proof', {
    step,
    at: hook,
    message: `"${sender.name}" mails a ${what} for this step, which never checks it.`,
    suggestion: code ? 'Put actions.requireCode first in action_post.' : 'Add action_pre: actions_pre.requireLink.',
    doubtful: hookCalls.some(({ source }) => source?.passesValuesOn),
  });
}
