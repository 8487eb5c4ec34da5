// What can be known of a form before any value: the order of its attrs, and which depend on which.
import type { Attr, Attrs, Patch } from './attr.ts';
import { mergeAttr, onlyChanges, patchesOf } from './declarations.ts';
import { isGroup, isTab } from './ui-type.ts';

/** Attrs that cannot make a form. */
export class AttrsError extends Error {
  override readonly name = 'AttrsError';
}

export interface PlannedAttr {
  name: string;
  /** Its declaration outside any patch. Without one, it exists only while a patch creates it. */
  base?: Attr;
  isTab: boolean;
  /** The tab or the section that shows it. */
  tab?: string;
  /** The attrs whose patches name it, in the order in which their options are laid. */
  parents: string[];
  children: string[];
  /** Greater than that of each parent. */
  depth: number;
}

export interface Plan {
  /** In form order. */
  attrs: Map<string, PlannedAttr>;
  /** Parents before their children. */
  byDepth: PlannedAttr[];
  /** Whether an attr has a `computeValue`, in any branch. */
  computes: boolean;
  /** Each patch's entries, with tabs and sections flattened. */
  entries: Map<Patch, Map<string, Declaration>>;
}

interface Declaration {
  attr: Attr;
  tab?: string;
}

function flatten(
  attrs: Attrs,
  tab?: string,
  inherited?: Attr,
  into = new Map<string, Declaration>(),
): Map<string, Declaration> {
  for (const [name, declared] of Object.entries(attrs)) {
    const attr = inherited ? mergeAttr(inherited, declared) : declared;
    into.set(name, { attr, tab });
    if (isGroup(attr)) flatten(attr.properties ?? {}, name, { hidden: attr.hidden, readOnly: attr.readOnly }, into);
  }
  return into;
}

function measureDepths(attrs: Map<string, PlannedAttr>): void {
  const trail: string[] = [];
  function measure(planned: PlannedAttr): number {
    if (planned.depth >= 0) return planned.depth;
    if (trail.includes(planned.name)) {
      const cycle = [...trail.slice(trail.indexOf(planned.name)), planned.name].reverse();
      throw new AttrsError(`These attrs patch each other in a cycle: ${cycle.join(' → ')}.`, { cause: cycle });
    }
    trail.push(planned.name);
    planned.depth = planned.parents.reduce((depth, parent) => Math.max(depth, measure(attrs.get(parent)!) + 1), 0);
    trail.pop();
    return planned.depth;
  }
  attrs.forEach(measure);
}

/** This tab or section, then those around it. A field that is named as its tab stands inside itself, and comes once. */
export function groupsFrom({ attrs }: Plan, group: string | undefined): PlannedAttr[] {
  const groups: PlannedAttr[] = [];
  for (let one = attrs.get(group!); one && !groups.includes(one); one = attrs.get(one.tab!)) groups.push(one);
  return groups;
}

function makePlan(declared: Attrs): Plan {
  const root = flatten(declared);
  const plan: Plan = { attrs: new Map(), byDepth: [], computes: false, entries: new Map() };
  /** By child, then by parent: whether one of that parent's patches creates the child. */
  const links = new Map<string, Map<string, boolean>>();

  function place(name: string, attr: Attr, tab: string | undefined): void {
    if (plan.attrs.has(name)) return;
    const base = root.get(name);
    plan.attrs.set(name, {
      name,
      base: base?.attr,
      isTab: isTab(base?.attr ?? attr),
      tab: base ? base.tab : tab,
      parents: [],
      children: [],
      depth: -1,
    });
  }

  /** A tab that a patch creates stands beside the parent's tab, not inside it or inside a section. */
  const besideTab = (group?: string): string | undefined => groupsFrom(plan, group).find(({ isTab }) => isTab)?.tab;

  function followPatches(parent: string, attr: Attr, parentTab: string | undefined): void {
    if (attr.computeValue) plan.computes = true;
    for (const patch of patchesOf(attr)) {
      const entries = flatten(patch.merge_patch_parent_properties!);
      plan.entries.set(patch, entries);
      for (const [name, { attr: entry, tab }] of entries) {
        const creates = !onlyChanges(patch, name);
        if (creates) place(name, entry, tab ?? (isTab(entry) ? besideTab(parentTab) : parentTab));
        const parents = links.get(name) ?? new Map<string, boolean>();
        links.set(name, parents.set(parent, creates || Boolean(parents.get(parent))));
      }
      for (const [name, entry] of entries)
        followPatches(name, entry.attr, (plan.attrs.get(name) ?? root.get(name))?.tab);
    }
  }

  for (const [name, { attr, tab }] of root) {
    place(name, attr, tab);
    followPatches(name, attr, tab);
  }

  const positions = new Map([...plan.attrs.keys()].map((name, index) => [name, index]));
  for (const planned of plan.attrs.values()) {
    const parents = links.get(planned.name);
    if (!parents) continue;
    // A parent that only changes the attr comes last, so that its options override those of the parents that create it.
    const rank = (parent: string): number => positions.get(parent)! + (parents.get(parent) ? 0 : positions.size);
    planned.parents = [...parents.keys()].filter((parent) => positions.has(parent)).sort((a, b) => rank(a) - rank(b));
    for (const parent of planned.parents) plan.attrs.get(parent)!.children.push(planned.name);
  }
  measureDepths(plan.attrs);
  plan.byDepth = [...plan.attrs.values()].sort((a, b) => a.depth - b.depth);
  return plan;
}

const plans = new WeakMap<Attrs, Plan>();

/** Throws `AttrsError` on a cycle. */
export function planOf(attrs: Attrs): Plan {
  let plan = plans.get(attrs);
  if (!plan) plans.set(attrs, (plan = makePlan(attrs)));
  return plan;
}
