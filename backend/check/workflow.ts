// The steps of a config, and the ways from one to another, as far as they can be known without a request.
import { closestName, type Attrs } from '../../elements/model/index.ts';
import { examineAttrs } from '../../elements/model/problems.ts';
import { attrsToCheck, stepNameIn } from '../config/check-steps.ts';
import { withStepPath } from '../workflow/hooks.ts';
import { stepsOpenedBy } from '../workflow/site.ts';
import type { PrepareAttr, Step } from '../step.ts';
import { summarizeHook, proofSentBy, runs, type HookCall, type HookSummary } from './hooks.ts';
import { fitsPieces, readSource, respondedSteps, returnedTexts, type ReturnedTexts } from './source.ts';

export const hookKeys = ['action_pre', 'action_post', 'action_pre_before_save', 'action_rejected'] as const;
export type HookKey = (typeof hookKeys)[number];

export interface StepNode {
  name: string;
  step: Step;
  /** With the `shared` options, and without what is malformed. */
  attrs: Attrs;
  /** The same, malformed or not. */
  written: Attrs;
  hooks: Record<HookKey, HookSummary>;
  /** What its own hooks give as `response.step`. Empty when `next` is a name, which comes first. */
  responded: ReturnedTexts[];
  /** Its `next` is a function, or it has such a hook, that may give a name which its source does not show. */
  hasOpaqueNext: boolean;
}

export interface Edge {
  from: StepNode;
  to: StepNode;
  /** `guess`: nothing else leads to `to`, and the opaque `next` of `from` might. `again`: by `next_after_correction`. */
  kind: 'next' | 'chosen' | 'guess' | 'return' | 'again' | 'link' | 'code' | 'page';
}

export interface Workflow {
  nodes: StepNode[];
  edges: Edge[];
}

export const hookCallsOf = ({ hooks }: StepNode): HookCall[] => hookKeys.flatMap((key) => hooks[key].hookCalls);

export const marksOf = ({ nodes }: Workflow): Map<string, string[]> =>
  new Map(nodes.map(({ name, step }) => [name, step.check_ignore ?? []]));

export const needsLink = ({ hooks }: StepNode): boolean =>
  hooks.action_pre.hookCalls.some((hookCall) => runs(hookCall, 'requireLink'));

/** Whether the request itself goes that way after a submit. */
export const isOnward = ({ kind }: Edge): boolean => ['next', 'chosen', 'guess', 'again'].includes(kind);

/** The steps that open a request which waits at this one: itself, and those named `it:other`. */
export function openersOf({ nodes }: Workflow, place: StepNode): StepNode[] {
  return nodes.filter(({ name }) => stepsOpenedBy(name).includes(place.name));
}

function toNode(name: string, step: Step, shared: Attrs, prepareAttr?: PrepareAttr): StepNode {
  const hooks = Object.fromEntries(hookKeys.map((key) => [key, summarizeHook(step[key])])) as StepNode['hooks'];
  const sources =
    typeof step.next === 'string' ? [] : hooks.action_post.hookCalls.flatMap(({ source }) => source ?? []);
  const responded = sources.map(respondedSteps);
  const chosen = typeof step.next === 'function' ? [returnedTexts(readSource(step.next))] : [];
  const written = attrsToCheck(step, shared, prepareAttr);
  return {
    name,
    step,
    attrs: examineAttrs(written).sound,
    written,
    hooks,
    responded,
    hasOpaqueNext: [...chosen, ...responded].some(({ unknown }) => unknown),
  };
}

/** The texts that an option is, or that its function returns. */
export function textsOf(option: Step['next']): string[] {
  return typeof option === 'function' ? returnedTexts(readSource(option)).exact : option ? [option] : [];
}

function* targetsOf(node: StepNode, names: string[]): Generator<[string | undefined, Edge['kind']]> {
  const { next, nextBrowserStep, return_to } = node.step;
  for (const name of textsOf(next)) yield [name, typeof next === 'string' ? 'next' : 'chosen'];
  if (typeof next === 'function') {
    const source = readSource(next);
    const { partial, unknown } = returnedTexts(source);
    const isMeant = (name: string): boolean =>
      partial.some((pieces) => fitsPieces(name, pieces)) || (unknown && name !== node.name && source.texts.has(name));
    for (const name of names.filter(isMeant)) yield [name, 'chosen'];
  }
  for (const name of textsOf(node.step.next_after_correction)) yield [name, 'again'];
  for (const { exact, partial } of node.responded) {
    const fitting = names.filter((name) => partial.some((pieces) => fitsPieces(name, pieces)));
    for (const name of [...exact, ...fitting]) yield [name, 'chosen'];
  }
  yield [return_to, 'return'];
  for (const url of textsOf(nextBrowserStep)) {
    yield [
      stepNameIn(
        withStepPath(url, (name) => names.includes(name)),
        names,
      ),
      'page',
    ];
  }
  for (const hookCall of hookCallsOf(node)) {
    const proof = proofSentBy(hookCall);
    if (proof) yield [proof.step, proof.code ? 'code' : 'link'];
    if (!hookCall.source?.calls.includes('proofs.issue')) continue;
    for (const name of names.filter((one) => hookCall.source!.texts.has(one))) yield [name, 'link'];
  }
}

export function readWorkflow(steps: Record<string, Step>, shared: Attrs, prepareAttr?: PrepareAttr): Workflow {
  const nodes = Object.entries(steps).map(([name, step]) => toNode(name, step, shared, prepareAttr));
  const names = Object.keys(steps);
  const edges: Edge[] = [];
  for (const from of nodes) {
    for (const [name, kind] of targetsOf(from, names)) {
      // A misspelt name is reported where it stands, and not again as a step that nothing leads to.
      const meant = name && (names.includes(name) ? name : closestName(name, names));
      const to = nodes.find((node) => node.name === meant);
      if (to && !edges.some((edge) => edge.from === from && edge.to === to && edge.kind === kind)) {
        edges.push({ from, to, kind });
      }
    }
  }

  const entered = edges.filter((edge) => edge.from !== edge.to && (isOnward(edge) || edge.kind === 'return'));
  const orphans = nodes.filter(({ name, step }) => {
    const places = stepsOpenedBy(name);
    const isVariant = places.length > 1 && names.includes(places[1]!);
    return !step.initialStep && !isVariant && !entered.some(({ to }) => to.name === name);
  });
  for (const from of nodes.filter(({ hasOpaqueNext }) => hasOpaqueNext)) {
    for (const to of orphans) if (to !== from) edges.push({ from, to, kind: 'guess' });
  }
  return { nodes, edges };
}

/** `starts`, and every step that a request can come to from them by the edges that `follows` takes. */
export function reachedFrom(workflow: Workflow, starts: StepNode[], follows: (edge: Edge) => boolean): Set<StepNode> {
  const reached = new Set(starts);
  for (const node of reached) {
    for (const edge of workflow.edges) {
      if (edge.from === node && follows(edge)) for (const opener of openersOf(workflow, edge.to)) reached.add(opener);
    }
  }
  return reached;
}
