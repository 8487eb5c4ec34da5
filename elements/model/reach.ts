// Which options an attr can come to have through the person's own edits.
import type { Attr, Attrs, Choice, Patch } from './attr.ts';
import { isLocked, type Baseline } from './check.ts';
import { answerPassing, OTHER_ANSWER, resolveAttr } from './conditions.ts';
import { fieldState } from './field-state.ts';
import { inventoryOf } from './inventory.ts';
import { planOf, type Plan, type PlannedAttr } from './plan.ts';
import { isList } from './ui-type.ts';
import { isEmpty, valueIn } from './values.ts';

/** How many answers are tried for one attr. Their combinations double with each condition that leads to it. */
const MAX_TRIES = 10_000;

/** The attrs whose patches lead to this one, parents before their children. */
function ancestorsOf(plan: Plan, planned: PlannedAttr): PlannedAttr[] {
  const names = new Set(planned.parents);
  for (const name of names) for (const parent of plan.attrs.get(name)!.parents) names.add(parent);
  return [...names].map((name) => plan.attrs.get(name)!).sort((a, b) => a.depth - b.depth);
}

function* subsetsOf(values: unknown[]): Generator<unknown[]> {
  yield [];
  for (const [index, last] of values.entries()) {
    for (const earlier of subsetsOf(values.slice(0, index))) yield [...earlier, last];
  }
}

/** An answer that passes the attr's `if`, when that is a test of its value. */
function answersNamedBy({ if: test }: Attr): unknown[] {
  return typeof test === 'object' && test ? [test.value ?? answerPassing([test])] : [];
}

/** One answer for each way in which the attr can switch these choices and its `then`. */
function* answersFor(attr: Attr, choices: Choice[], stored: unknown): Generator<unknown> {
  const columns = attr.items?.properties;
  // Nobody can make a first row out of locked cells.
  if (columns && isEmpty(stored) && Object.values(columns).every((column) => isLocked(column, undefined)))
    return yield stored;
  const values = [...choices.map((choice) => choice.const), ...answersNamedBy(attr), OTHER_ANSWER];
  yield* isList(attr) ? subsetsOf(values) : [...values, undefined];
  yield stored;
}

/** A computed value may follow any other, so it counts as one that the person can change. */
function withoutComputation(attr: Attr): Attr {
  if (!attr.computeValue) return attr;
  return { ...attr, computeValue: undefined, readOnly: false, readOnly_ifNotEmpty: false, toUserOnly: false };
}

/**
 * Whether some answers give the attr options that pass the test. Locked attrs keep their stored values.
 * Undefined when there are too many combinations to tell.
 */
export function canBecome(
  plan: Plan,
  name: string,
  baseline: Baseline,
  test: (attr: Attr) => boolean,
): boolean | undefined {
  const target = plan.attrs.get(name)!;
  const ancestors = ancestorsOf(plan, target);
  const concerned = [...ancestors, target];
  const matters = (patch: Patch): boolean => concerned.some((one) => plan.entries.get(patch)?.has(one.name));
  const sources = { ...baseline, values: {}, attrs: {} };
  const active = new Map<string, Patch[]>();
  let tries = 0;

  /** Each different set of patches that the parent can switch on. */
  function* outcomesOf(parent: string, attr: Attr): Generator<Patch[]> {
    const choices = (attr.oneOf ?? []).filter(matters);
    const seen = new Set<string>();
    for (const input of answersFor(attr, choices, valueIn(baseline.openedValues, parent))) {
      if (++tries > MAX_TRIES) return;
      const { patches, locked } = fieldState(parent, withoutComputation(attr), { input }, sources);
      const switches = [...choices, attr.then].map((patch) => patch && patches.includes(patch)).join();
      if (!seen.has(switches)) yield patches;
      if (locked) return;
      seen.add(switches);
    }
  }

  function search(index: number): boolean {
    const planned = concerned[index]!;
    const attr = resolveAttr(plan, planned, (parent) => active.get(parent)!);
    if (planned === target) return attr !== undefined && test(attr);
    for (const patches of attr ? outcomesOf(planned.name, attr) : [[]]) {
      active.set(planned.name, patches);
      if (search(index + 1)) return true;
    }
    return false;
  }

  return search(0) || (tries > MAX_TRIES ? undefined : false);
}

/** The attrs that stay hidden whatever this person answers. */
export function findConcealed(attrs: Attrs, baseline: Baseline): Set<string> {
  const { hideable, concealed } = inventoryOf(attrs);
  const staysHidden = (name: string): boolean =>
    canBecome(planOf(attrs), name, baseline, (attr) => !attr.hidden) === false;
  return new Set(hideable.filter((name) => concealed.has(name) || staysHidden(name)));
}
