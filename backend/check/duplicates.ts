// Duplicates are looked for again only at a step that asks about them, so that must be the one that makes the account.
import { inventoryOf } from '../../elements/model/internal.ts';
import { warning, type Finding } from './finding.ts';
import { runs } from './hooks.ts';
import { isOnward, reachedFrom, type StepNode, type Workflow } from './workflow.ts';

const asks = ({ attrs }: StepNode): boolean =>
  [...inventoryOf(attrs).declarations.values()].flat().some(({ uiType, hidden }) => uiType === 'homonym' && !hidden);

const creates = ({ hooks }: StepNode): boolean =>
  hooks.action_post.hookCalls.some((hookCall) => runs(hookCall, 'createCompte'));

export function findEarlyDuplicateChecks(workflow: Workflow): Finding[] {
  const early = workflow.nodes.filter((node) => asks(node) && !creates(node));
  return [...reachedFrom(workflow, early, isOnward)]
    .filter((node) => node.step.acls && creates(node) && !asks(node))
    .map((node) =>
      warning('early-duplicates', {
        step: node.name,
        at: 'attrs',
        message:
          'This step makes the account, but only an earlier one looks for duplicates. Two requests of one person can both pass that one.',
        suggestion: 'Add duplicate: preset.duplicate to these attrs.',
      }),
    );
}
