import type { Attrs, Patch, Values } from './attr.ts';
import { isWellFormed } from './check.ts';
import { resolveAttr } from './conditions.ts';
import { CurrentValues } from './current-values.ts';
import { fieldState, type Edit, type FieldState, type Sources } from './field-state.ts';
import { planOf, type Plan, type PlannedAttr } from './plan.ts';
import type { FieldError } from './protocol.ts';
import type { CheckContext } from './reader.ts';
import { declarationOf, isGroup, isList, isSection, type OwnAttr } from './ui-type.ts';
import { isEmpty, sameValue } from './values.ts';

export interface FormOptions {
  context: CheckContext;
  /** The values that the step opened with. */
  opened?: Values;
  /** The parameters of the page's address. */
  params?: URLSearchParams;
  /** On the server: the body of a submission. */
  submitted?: Values;
  /** The uiTypes that the page has registered. */
  ownTypes?: string[];
}

export type Changes = Map<string, unknown>;

/** Computed values that still change after this many rounds depend on each other in a loop. */
const MAX_COMPUTE_ROUNDS = 10;

/**
 * The rule engine, the same in the browser and on the server: which attrs exist, their values and their errors.
 * The work of an edit is that of its attr and of those that depend on it, whatever the form's size.
 */
export class Form {
  readonly plan: Plan;
  /** What the person has put in each control, inactive branches included. */
  readonly edits = new Map<string, Edit>();
  readonly #states = new Map<string, FieldState>();
  readonly #computed = new Set<string>();
  readonly #current = new CurrentValues();
  readonly #ownTypes: unknown[];
  #modifiedCount = 0;
  #editableCount = 0;
  readonly #sources: Sources;

  /** Throws `AttrsError` when the attrs patch each other in a cycle. */
  constructor(attrs: Attrs, { context, opened = {}, params, submitted, ownTypes }: FormOptions) {
    this.plan = planOf(attrs);
    const ownParams = params && new URLSearchParams(params);
    const [values, flat] = [Object.create(null), Object.create(null)];
    const current = { context, openedValues: opened, v: this.#current.v };
    this.#sources = { context, openedValues: opened, params: ownParams, submitted, values, attrs: flat, current };
    this.#ownTypes = [ownTypes ?? submitted?.$own].flat();
    // A computed attr may come before those whose options it reads.
    if (this.plan.computes) for (const { name, base } of this.plan.byDepth) flat[name] = base;
    for (const planned of this.plan.byDepth) this.#refresh(planned);
    this.#checkAgain(new Map());
    this.#compute(new Map());
  }

  /** Undefined while the attr does not exist. A change gives a new object. */
  get(name: string): FieldState | undefined {
    return this.#states.get(name);
  }

  /** Takes what a control now holds. Answers the attrs whose state may have changed, each with its value before. */
  set(name: string, input: unknown, problem?: Edit['problem']): Changes {
    const changed: Changes = new Map();
    if (!this.plan.attrs.has(name)) return changed;
    this.edits.set(name, { input, problem });
    this.#propagate(name, changed);
    this.#compute(changed);
    return changed;
  }

  /** Makes editable a value that the page's address had fixed. */
  unfix(name: string): void {
    const state = this.get(name);
    if (!state?.readOnly || state.locked) return;
    for (const key of [name, `readOnly_${name}`]) this.#sources.params?.delete(key);
    this.set(name, state.input);
  }

  get modified(): boolean {
    return this.#modifiedCount > 0;
  }

  get editable(): boolean {
    return this.#editableCount > 0;
  }

  /** The attrs that exist, in form order, without tabs, sections and static texts. */
  fields(): FieldState[] {
    const fields: FieldState[] = [];
    for (const name of this.plan.attrs.keys()) {
      const state = this.#states.get(name);
      if (state && !isGroup(state.attr) && !(isSection(state.attr) && isEmpty(state.value))) fields.push(state);
    }
    return fields;
  }

  /** The values that are not empty. */
  values(): Values {
    const filled = this.fields().filter(({ value }) => !isEmpty(value));
    return Object.fromEntries(filled.map(({ name, value }) => [name, value]));
  }

  errors(): FieldError[] {
    return this.fields().flatMap(({ name, problems }) => problems.map((problem) => ({ attrName: name, ...problem })));
  }

  /** What the browser sends: the editable values, and a blank for each that the person has emptied. */
  submission(): Values {
    const sent = this.fields().filter(({ locked, value, opened }) => !locked && !(isEmpty(value) && isEmpty(opened)));
    const body = Object.fromEntries(sent.map(({ name, attr, value }) => [name, value ?? (isList(attr) ? [] : '')]));
    // The server cannot know by itself that the page has its own control under a built-in name.
    const own = this.#ownTypes.filter((uiType) => declarationOf({ uiType: `${uiType}` }).yields);
    return own.length ? { ...body, $own: own } : body;
  }

  #refresh(planned: PlannedAttr): FieldState | undefined {
    const { name } = planned;
    let attr: OwnAttr | undefined = resolveAttr(
      this.plan,
      planned,
      (parent) => this.#states.get(parent)?.patches ?? [],
    );
    if (attr?.uiType && this.#ownTypes.includes(attr.uiType) && declarationOf(attr).yields && !attr.properties)
      attr = { ...attr, isOwn: true };
    this.#current.reader = name;
    const state = attr && fieldState(name, attr, this.edits.get(name), this.#sources);
    this.#count(this.#states.get(name), -1);
    this.#count(state, 1);
    if (state) this.#states.set(name, state);
    else this.#states.delete(name);
    this.#current.set(name, state && isAnswer(state) ? state.value : undefined);
    if (!this.plan.computes) return state;
    // A site's function is never handed an input that was refused: it could be of any shape.
    this.#sources.values[name] = state?.problems.length ? undefined : state?.value;
    this.#sources.attrs[name] = attr!;
    if (attr?.computeValue) this.#computed.add(name);
    else this.#computed.delete(name);
    return state;
  }

  #count(state: FieldState | undefined, step: 1 | -1): void {
    if (state?.modified) this.#modifiedCount += step;
    if (state && !state.locked) this.#editableCount += step;
  }

  #propagate(start: string, changed: Changes): void {
    const waiting: (Set<string> | undefined)[] = [];
    const enqueue = (name: string): unknown => (waiting[this.plan.attrs.get(name)!.depth] ??= new Set()).add(name);
    enqueue(start);
    for (const names of waiting) {
      for (const name of names ?? []) {
        const planned = this.plan.attrs.get(name)!;
        const before = this.#states.get(name);
        const after = this.#refresh(planned);
        if ((before || after) && !changed.has(name)) changed.set(name, before?.value);
        if (!samePatches(before?.patches, after?.patches)) planned.children.forEach(enqueue);
      }
    }
    this.#checkAgain(changed);
  }

  /** Bounds and validators give errors, never values, so nothing else depends on them and there is no cycle. */
  #checkAgain(changed: Changes): void {
    const { outdated } = this.#current;
    for (const name of outdated) {
      const state = this.#refresh(this.plan.attrs.get(name)!);
      if (state && !changed.has(name)) changed.set(name, state.value);
    }
    outdated.clear();
  }

  #compute(changed: Changes): void {
    for (let round = 0, moved = true; moved && round < MAX_COMPUTE_ROUNDS; round++) {
      moved = false;
      for (const name of [...this.#computed]) {
        const before = this.#states.get(name)?.value;
        this.#propagate(name, changed);
        moved ||= !sameValue(before, this.#states.get(name)?.value);
      }
    }
  }
}

/** The server never sees a locked attr's default, so it is no answer. */
function isAnswer({ locked, modified, opened, problems }: FieldState): boolean {
  return locked ? modified || !isEmpty(opened) : isWellFormed(problems);
}

function samePatches(a: Patch[] = [], b: Patch[] = []): boolean {
  return a.length === b.length && a.every((patch, index) => patch === b[index]);
}
