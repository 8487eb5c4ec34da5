// Writes to the directory that a stranger can bring about.
import { warning, type Finding } from './finding.ts';
import { writeOf } from './hooks.ts';
import { isOnward, openersOf, type HookKey, type StepNode, type Workflow } from './workflow.ts';

const fixes: Record<HookKey, string> = {
  action_post:
    'Give this step or an earlier one acls, or ask for a proof: actions_pre.requireLink, actions.requireCode or a sign-in.',
  action_pre: 'Move the write to action_post: action_pre runs at each opening of the page, and before the ACLs.',
  action_pre_before_save:
    "Move the write to action_post: this hook runs as the request arrives, before this step's ACLs.",
  action_rejected: 'Give this step acls: a rejection does not run action_pre, so no link or sign-in guards it.',
};

export function findUnguardedWrites(workflow: Workflow): Finding[] {
  const findings = new Map<string, Finding>();

  function check(node: StepNode, key: HookKey, trail: StepNode[]): void {
    const [write] = node.hooks[key].hookCalls.flatMap((hookCall) => (!hookCall.afterGuard && writeOf(hookCall)) || []);
    if (!write || findings.has(`${key} ${node.name}`)) return;
    const way =
      trail.length > 1 ? `by the way ${trail.map(({ name }) => name).join(' → ')}` : 'by opening this initial step';
    const message = `${write} writes to the directory, and anyone gets there with no ACL or proof, ${way}.`;
    findings.set(
      `${key} ${node.name}`,
      warning('unguarded-write', { step: node.name, at: key, message, suggestion: fixes[key] }),
    );
  }

  // The shortest path to each step that can be reached with no ACL, proof or sign-in.
  const trails = new Map(workflow.nodes.filter(({ step }) => step.initialStep).map((node) => [node, [node]]));
  for (const [node, trail] of trails) {
    const { step, hooks } = node;
    check(node, 'action_pre', trail);
    if (step.acls || hooks.action_pre.guards) continue;
    check(node, 'action_post', trail);
    if (hooks.action_post.guards) continue;

    for (const { to } of workflow.edges.filter((edge) => edge.from === node && isOnward(edge))) {
      check(to, 'action_pre_before_save', [...trail, to]);
      if (to.hooks.action_pre_before_save.guards) continue;
      for (const opener of openersOf(workflow, to)) {
        if (!opener.step.acls) check(opener, 'action_rejected', [...trail, opener]);
        if (!trails.has(opener)) trails.set(opener, [...trail, opener]);
      }
    }
  }
  return [...findings.values()];
}
