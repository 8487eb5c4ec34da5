// A step keeps only the values that it declares. This follows each collected value to the step that loses it.
import { attrNames, closestName } from '../../elements/model/index.ts';
import { isPlainObject, secretsIn } from '../values.ts';
import { collects, declarationsOf, transitionsOf, type Transition } from './carried.ts';
import { quoted, warning, type Finding } from './finding.ts';
import { runs } from './hooks.ts';
import { readSource, spellsItsKeys } from './source.ts';
import { mayUse, savesValues, usesOnArrival, usesOnLeaving, type SiteFacts } from './uses.ts';
import { isOnward, reachedFrom, type StepNode, type Workflow } from './workflow.ts';

/** One collected value as it leaves a step. */
interface TracedValue {
  name: string;
  collector: StepNode;
  at: StepNode;
  /** Something has read it, so that it may have served its purpose. */
  used: boolean;
}

interface Loss {
  name: string;
  at: StepNode;
  collectors: string[];
  /** The step that would have written it to the account. */
  writer?: StepNode;
  /** The step whose hook, mail or ACL would have read it. */
  reader?: StepNode;
  byLink: boolean;
}

/** The values that a ready-made hook of its `action_post` is known to set. */
export function addedBy({ hooks }: StepNode, { endAttrName }: Pick<SiteFacts, 'endAttrName'>): string[] {
  const given = hooks.action_post.hookCalls.flatMap(({ name, args: [values] }) => {
    if (name === 'endAfter') return endAttrName ? [{ [endAttrName]: true }] : [];
    if (name === 'allocateNumber') return [{ [String(values)]: true }];
    return name === 'addAttrs' ? [values] : name === 'addProfileAttrs' ? Object.values(values as object) : [];
  });
  return [...new Set(given.filter(isPlainObject).flatMap(Object.keys))].filter((name) => name !== 'various');
}

function findLosses(workflow: Workflow, site: SiteFacts): Loss[] {
  const { nodes } = workflow;
  const transitions = transitionsOf(workflow);
  const onLeaving = new Map(nodes.map((node) => [node, usesOnLeaving(node, site)]));
  const onArrival = new Map(nodes.map((node) => [node, usesOnArrival(node, site)]));
  const losses: Loss[] = [];

  const saves = ({ hooks }: StepNode): boolean => hooks.action_post.hookCalls.some(savesValues);
  // createCompteSafe passes a request to `next` only when it has not written it.
  const hasSaved = ({ hooks }: StepNode, name: string): boolean =>
    hooks.action_post.hookCalls.some((hookCall) =>
      name === 'userPassword'
        ? runs(hookCall, 'createCompte', 'setPassword')
        : savesValues(hookCall) && !runs(hookCall, 'createCompteSafe'),
    );
  const isForAccount = (name: string): boolean => name === 'userPassword' || site.mapped.includes(name);

  function lose({ name, collector, used }: TracedValue, { to, byLink }: Transition): void {
    const ahead = [...reachedFrom(workflow, [to], (edge) => isOnward(edge) && edge.kind !== 'guess')];
    const lacking = ahead.filter((node) => !collects(node, name) && !addedBy(node, site).includes(name));
    const writer = isForAccount(name) ? lacking.find(saves) : undefined;
    const reader = lacking.find((node) =>
      [...onLeaving.get(node)!, ...(node === to ? [] : onArrival.get(node)!)].some(({ reads }) => reads.includes(name)),
    );
    // A step such as `moderate:refuse`, which only ends the request, needs none of its values.
    const onlyEnds = to.name.includes(':') && !to.step.next;
    if (!writer && !reader && (used || onlyEnds)) return;
    const known = losses.find((loss) => loss.name === name && loss.at === to);
    if (known) known.collectors.push(collector.name);
    else losses.push({ name, at: to, collectors: [collector.name], writer, reader, byLink });
  }

  const tracedValues: TracedValue[] = nodes.flatMap((at) =>
    attrNames(at.attrs).flatMap((name) => (collects(at, name) ? { name, collector: at, at, used: false } : [])),
  );
  // Nobody typed these, so only a step that needs one makes it a loss.
  for (const at of nodes)
    tracedValues.push(...addedBy(at, site).map((name) => ({ name, collector: at, at, used: true })));
  const seen = new Set<string>();
  for (const traced of tracedValues) {
    const { name, collector, at } = traced;
    if (isForAccount(name) && hasSaved(at, name)) continue;
    for (const transition of transitions.filter(({ from }) => from === at)) {
      const { to, byLink } = transition;
      const used = traced.used || mayUse([...onLeaving.get(at)!, ...onArrival.get(to)!], name);
      const isDeclared = attrNames(to.attrs).includes(name);
      // From there on it is that step's own value.
      if (isDeclared && collects(to, name)) continue;
      if (!isDeclared || (byLink && isSecret(collector, name))) {
        lose({ ...traced, used }, transition);
        continue;
      }
      const declarations = declarationsOf(to, name);
      if (declarations.every(({ toUserOnly }) => toUserOnly)) {
        // Showing it is a use, so only a step that needs it makes this a loss.
        lose({ ...traced, used: true }, transition);
        continue;
      }
      const isJudged = Boolean(to.step.acls) && declarations.some(({ hidden }) => !hidden);
      const onward = { name, collector, at: to, used: used || isJudged };
      const key = JSON.stringify([name, collector.name, to.name, onward.used]);
      if (!seen.has(key) && seen.add(key)) tracedValues.push(onward);
    }
  }
  return losses;
}

function isSecret({ attrs }: StepNode, name: string): boolean {
  return secretsIn(attrs).includes(name);
}

export function findDroppedValues(workflow: Workflow, site: SiteFacts): Finding[] {
  return findLosses(workflow, site).flatMap(({ name, at, collectors, writer, reader, byLink }) => {
    const override = at.step.attrs_override && readSource(at.step.attrs_override);
    if (override?.words.has(name)) return [];

    const sources = workflow.nodes.filter((node) => collectors.includes(node.name));
    const isPassword = sources.some((node) => isSecret(node, name));
    const how = sources.some((node) => collects(node, name)) ? 'collected by' : 'set by a hook of';
    const collected = `${isPassword ? `The password "${name}"` : `"${name}"`} is ${how} ${quoted(collectors)}`;
    const isOnlyShown = declarationsOf(at, name).some(({ toUserOnly }) => toUserOnly);
    const undeclared = isOnlyShown ? 'toUserOnly does not pass it on' : 'this step does not declare it';
    const cause = isPassword && byLink ? 'a mailed link carries no password' : undeclared;
    const effect = writer
      ? `"${writer.name}" writes the account without it`
      : reader
        ? `"${reader.name}" cannot read it`
        : 'it is lost';
    const doubtful = override && !spellsItsKeys(override);

    const newNames = attrNames(at.attrs).filter((one) => sources.every(({ attrs }) => !attrNames(attrs).includes(one)));
    const meant = closestName(name, newNames);
    const show = writer || reader ? '{ readOnly: true } to show it too' : '{ toUserOnly: true } only to show it';
    const declare = `Add ${name}: { hidden: true } to pass it on${isPassword ? '' : `, or ${show}`}.`;
    const keep = isOnlyShown ? 'Make it readOnly instead.' : meant ? `Is "${meant}" a misspelling of it?` : declare;
    return warning('dropped-value', {
      step: at.name,
      at: `attrs.${name}`,
      subject: name,
      message: `${collected}, but ${cause}, so ${effect}${doubtful ? ', unless attrs_override adds it' : ''}.`,
      suggestion: isPassword && byLink ? 'Ask for it at this step.' : keep,
      doubtful,
    });
  });
}
