// Steps that no request can come to.
import { quoted, warning, type Finding } from './finding.ts';
import { hookCallsOf, isOnward, needsLink, reachedFrom, type Edge, type StepNode, type Workflow } from './workflow.ts';

/**
 * A link to an initial step starts a request. A link to a later step only gives access: `next` must bring the
 * request there.
 */
function leadsOn(edge: Edge): boolean {
  return isOnward(edge) || edge.kind === 'return' || (edge.kind === 'link' && Boolean(edge.to.step.initialStep));
}

export function findUnreachable(workflow: Workflow): Finding[] {
  const { nodes, edges } = workflow;
  if (nodes.length === 0) {
    const suggestion = 'Add one with initialStep: true. docs/workflows.md has an example.';
    return [{ severity: 'note', rule: 'unreachable', path: 'steps', message: 'There is no step.', suggestion }];
  }
  const starts = nodes.filter((node) => node.step.initialStep && !needsLink(node));
  const surely = reachedFrom(workflow, starts, (edge) => leadsOn(edge) && edge.kind !== 'guess');

  // A function that cannot be read may name any step, and a hook that calls other code may mail any link.
  const choosers = [...surely].filter(({ hasOpaqueNext }) => hasOpaqueNext);
  const mailers = [...surely].filter((node) =>
    hookCallsOf(node).some(({ source }) => source?.passesValuesOn && source.words.has('req')),
  );
  const opaqueFor = ({ step }: StepNode): StepNode[] => (step.initialStep ? mailers : choosers);
  const candidates = nodes.filter((node) => opaqueFor(node).length > 0);
  const perhaps = reachedFrom(workflow, [...starts, ...candidates], leadsOn);

  function finding(node: StepNode): Finding | [] {
    const { name: step } = node;
    const sources = edges.filter(
      (edge) => edge.to === node && edge.from !== node && leadsOn(edge) && edge.kind !== 'guess',
    );
    if (perhaps.has(node)) {
      if (sources.length > 0 || !candidates.includes(node)) return [];
      const opaque = quoted(opaqueFor(node).map(({ name }) => name));
      const message = `Nothing names this step. A function of ${opaque} may lead here, but its source does not say.`;
      return warning('unreachable', {
        step,
        message,
        suggestion: "Write the step's name in that function.",
        doubtful: true,
      });
    }
    if (sources.length > 0) {
      const message = `Only ${quoted(sources.map(({ from }) => from.name))} leads here, and no request comes there.`;
      return warning('unreachable', { step, message, suggestion: 'Give one of these steps a way in, or remove them.' });
    }
    if (node.step.initialStep) {
      const suggestion = `Mail one, as in actions.sendValidationEmail(template, { step: '${step}' }), or remove the step.`;
      return warning('unreachable', {
        step,
        message: 'It opens only by a mailed link, and no step sends one.',
        suggestion,
      });
    }
    const suggestion = `Give it initialStep: true, give another step next: '${step}', or remove it.`;
    return warning('unreachable', { step, message: 'It is not an initial step, and no step leads to it.', suggestion });
  }

  return nodes.filter((node) => !surely.has(node)).flatMap(finding);
}
