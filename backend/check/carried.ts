// Which values a step asks for, and the ways by which they go on to another.
import { isLocked } from '../../elements/model/check.ts';
import { mergeAttr } from '../../elements/model/declarations.ts';
import type { Attr } from '../../elements/model/index.ts';
import { inventoryOf } from '../../elements/model/inventory.ts';
import { runs } from './hooks.ts';
import { hookCallsOf, isOnward, openersOf, type StepNode, type Workflow } from './workflow.ts';

export interface Transition {
  from: StepNode;
  to: StepNode;
  /** A link to an initial step carries the values, but for passwords. */
  byLink: boolean;
}

export function declarationsOf({ attrs }: StepNode, name: string): Attr[] {
  const [first, ...patches] = inventoryOf(attrs).declarations.get(name) ?? [];
  return first ? [first, ...patches.map((patch) => mergeAttr(first, patch))] : [];
}

/** A required checkbox carries no information, and a chosen duplicate is kept in `various`: neither can be lost. */
export function collects(node: StepNode, name: string): boolean {
  const tells = (attr: Attr): boolean =>
    attr.uiType !== 'homonym' && (attr.uiType !== 'checkbox' || Boolean(attr.optional));
  return name !== 'sv_history' && declarationsOf(node, name).some((attr) => !isLocked(attr, undefined) && tells(attr));
}

export function transitionsOf(workflow: Workflow): Transition[] {
  return workflow.edges.flatMap((edge): Transition[] => {
    const { from, to, kind } = edge;
    // What the applicant corrects goes back to the step that returned it.
    if (kind === 'return') return [{ from: to, to: from, byLink: false }];
    // A correction keeps the values that it does not declare, so each comes with what it had the first time.
    if (kind === 'again') return [];
    if (isOnward(edge) && kind !== 'guess')
      return openersOf(workflow, to).map((opener) => ({ from, to: opener, byLink: false }));
    const carries = kind === 'link' && to.step.initialStep && !from.step.next;
    return carries && hookCallsOf(from).some((hookCall) => runs(hookCall, 'sendValidationEmail'))
      ? [{ from, to, byLink: true }]
      : [];
  });
}
