// `different_person` can bar only those whose name is in the request's history.
import { quoted, warning, type Finding } from './finding.ts';
import { isOnward, reachedFrom, type StepNode, type Workflow } from './workflow.ts';
import { runs } from './hooks.ts';

/** A mailed link guards a step too, but names nobody. */
function needsSignIn({ step, hooks }: StepNode): boolean {
  const isLinkOnly = hooks.action_pre.hookCalls.every((hookCall) => runs(hookCall, 'requireLink'));
  return Boolean(step.acls) || (hooks.action_pre.guards && !isLinkOnly);
}

export function findUnknownSenders(workflow: Workflow): Finding[] {
  const reachedUnnamed = (start: StepNode): Set<StepNode> =>
    reachedFrom(workflow, [start], (edge) => isOnward(edge) && !needsSignIn(edge.from));
  const starts = workflow.nodes.filter((node) => node.step.initialStep && !needsSignIn(node));

  return workflow.nodes.flatMap((node) => {
    const open = node.step.different_person ? starts.filter((start) => reachedUnnamed(start).has(node)) : [];
    if (open.length === 0) return [];
    return warning('unknown-sender', {
      step: node.name,
      at: 'different_person',
      message: `Nobody signs in between ${quoted(open.map(({ name }) => name))} and this step, so a moderator can sign out, send a request, and then decide it.`,
      suggestion: 'Give an earlier step acls, or an action_pre that needs a sign-in.',
    });
  });
}
