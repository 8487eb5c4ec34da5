// A value that reaches the last step of its request ends with it, unless something has saved it or read it.
import { attrNames, type Attr } from '../../elements/model/index.ts';
import { isDay, listDeclarations, patchesOf } from '../../elements/model/internal.ts';
import { collects, declarationsOf, transitionsOf, type Transition } from './carried.ts';
import { quoted, warning, type Finding } from './finding.ts';
import { byFunctions, mayUse, savesValues, usesOnArrival, usesOnLeaving, type SiteFacts, type Uses } from './uses.ts';
import { openersOf, type Edge, type StepNode, type Workflow } from './workflow.ts';

/** Its answer shapes the form, or is asked for only to be checked, as an address that is typed twice. */
const servesTheForm = (attr: Attr): boolean =>
  patchesOf(attr).length > 0 || Boolean(attr.validator ?? attr.serverValidator ?? attr.onChange);

/** Nobody is asked for a `uiHidden` value, such as the one that a hook's question sets. */
const asksFor = (node: StepNode, name: string): boolean =>
  collects(node, name) && declarationsOf(node, name).some(({ uiHidden }) => !uiHidden);

/** The attrs that its bounds follow. */
const boundsOf = ({ min, max, minDate, maxDate }: Attr): string[] =>
  [min, max, minDate, maxDate].flatMap((bound) => (Object(bound) as { attr?: string }).attr ?? []);

function usesInForm({ step, attrs }: StepNode): Uses[] {
  const declared = listDeclarations(attrs);
  const functions = declared.flatMap(([attr]) => [
    ...[attr.validator, attr.serverValidator, attr.computeValue],
    ...[attr.onChange, attr.onFocusOut, attr.homonyms],
  ]);
  // A column's condition shapes its row, and says nothing of where the list goes.
  const own = declared.filter(([attr, { list }]) => !list && (attr.toUserOnly || servesTheForm(attr)));
  return [
    { reads: [...own.map(([, { name }]) => name), ...declared.flatMap(([attr]) => boundsOf(attr))] },
    ...byFunctions(step.attrs_override, step.action_before_purge, ...functions),
  ];
}

/** The next page of the browser opens with this one's values. */
const pagesOf = ({ edges }: Workflow): Transition[] =>
  edges.filter(({ kind }) => kind === 'page').map(({ from, to }) => ({ from, to, byLink: false }));

function advice(name: string, end: StepNode): string {
  const writes = end.hooks.action_post.hookCalls.some(savesValues);
  const mayBeLastDay = writes && name !== 'endDate' && declarationsOf(end, name).some(isDay) && !/birth/i.test(name);
  return [
    writes ? 'Give it a place in ldap.attributes, or read it in a hook or a mail.' : 'Read it in a hook or a mail.',
    mayBeLastDay && `If it is the account's last day, add actions.endAfter('${name}').`,
    end.step.acls && 'If it is only for the moderator to read, make it toUserOnly here.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function findUnusedValues(workflow: Workflow, site: SiteFacts): Finding[] {
  const { nodes } = workflow;
  const transitions = [...transitionsOf(workflow), ...pagesOf(workflow)];
  const after = (node: StepNode): StepNode[] =>
    transitions.flatMap(({ from, to }) => (from === node && to !== node ? to : []));
  const onArrival = new Map(nodes.map((node) => [node, usesOnArrival(node, site)]));
  const within = new Map(nodes.map((node) => [node, [...usesInForm(node), ...usesOnLeaving(node, site)]]));

  /** The step where the value ends unused, if it does. One that is dropped on the way is for `dropped.ts`. */
  function deadEndOf(name: string, collector: StepNode): StepNode | undefined {
    const holders = new Set([collector]);
    for (const node of holders) {
      const uses = [...within.get(node)!, ...[node, ...after(node)].flatMap((one) => onArrival.get(one)!)];
      if (node.hasOpaqueNext || mayUse(uses, name)) return undefined;
      for (const next of after(node)) if (attrNames(next.attrs).includes(name)) holders.add(next);
    }
    const acts = ({ hooks }: StepNode): boolean => hooks.action_post.hookCalls.length > 0;
    // Where no hook runs, people read the requests and do the rest themselves.
    if (![...holders].some(acts)) return undefined;
    const ends = [...holders].filter((node) => after(node).length === 0);
    return ends.find(acts) ?? ends[0];
  }

  /** Whether the step only offers to change what an earlier one has asked for. */
  function comesFilledIn(name: string, node: StepNode): boolean {
    const ways = workflow.edges.filter(({ from, to }) => from !== to && openersOf(workflow, to).includes(node));
    const returnsToStart = ({ kind }: Edge): boolean => kind === 'return' && Boolean(node.step.initialStep);
    return ways.some((edge) => !returnsToStart(edge) && attrNames(edge.from.attrs).includes(name));
  }

  const names = new Set(nodes.flatMap(({ attrs }) => attrNames(attrs)));
  // It chooses the language of the applicant's mails.
  names.delete('preferredLanguage');
  return [...names].flatMap((name) => {
    const traced = nodes.filter((node) => asksFor(node, name)).map((node) => ({ node, end: deadEndOf(name, node) }));
    return [...new Set(traced.flatMap(({ end }) => end ?? []))].flatMap((end) => {
      // A moderator may correct a value that has served before it came to them.
      const askers = traced.filter((one) => one.end === end && !comesFilledIn(name, one.node));
      if (askers.length === 0) return [];
      const asked = `"${name}" is asked for by ${quoted(askers.map(({ node }) => node.name))}`;
      return warning('unused-value', {
        step: end.name,
        at: `attrs.${name}`,
        subject: name,
        message: `${asked}, and goes nowhere: the request ends here, and nothing saves it or reads it.`,
        suggestion: advice(name, end),
      });
    });
  });
}
