// One attr's state, from its options and from every place where its value may come from.
import type { Attr, Attrs, Patch, Values } from './attr.ts';
import { withBounds } from './bounds.ts';
import { checkInput, isLocked, isModified, isRequired, type Baseline, type Problem } from './check.ts';
import type { Calendar } from './dates.ts';
import { activePatches, isTruthy } from './conditions.ts';
import { resolveDay } from './calendar.ts';
import { holds, isDay, isList, isPassword, isSection, isTab } from './ui-type.ts';
import { urlValueOf, type UrlValue } from './url-values.ts';
import { findChoice, isEmpty, sameValue, valueIn } from './values.ts';

export interface FieldState {
  name: string;
  /** With the active patches laid over it. */
  attr: Attr;
  /** What the control holds, half-typed text included. */
  input: unknown;
  value: unknown;
  /** The value that the step opened with. */
  opened: unknown;
  problems: Problem[];
  required: boolean;
  /** The server takes no value from the browser for it. */
  locked: boolean;
  /** Locked, or fixed by the page's address. */
  readOnly: boolean;
  visible: boolean;
  modified: boolean;
  patches: Patch[];
}

/** What the person put in a control. */
export interface Edit {
  input: unknown;
  /** A fault that only the control can see, such as two passwords that differ. A list gives those of its items. */
  problem?: Problem | Problem[];
}

export interface Sources extends Baseline {
  /** The values of the active attrs, for `computeValue`. */
  values: Values;
  /** Their options, for the same. */
  attrs: Attrs;
  /** The body of a submission: it gives every editable value, and no default applies. */
  submitted?: Values;
  params?: URLSearchParams;
  /** With the current values. Only the last check of an input reads them, so that no value depends on them. */
  current?: Baseline;
}

function openedValue(name: string, attr: Attr, sources: Sources): unknown {
  const opened = valueIn(sources.openedValues, name);
  // Nobody could enter again the value of an attr that is always locked.
  if (!attr.ignoreInvalidExistingValue || isLocked(attr, undefined)) return opened;
  return checkInput({ ...attr, optional: true }, opened, undefined, sources).problems.length ? undefined : opened;
}

export function defaultOf(attr: Attr, { context }: { context: Calendar }): unknown {
  return (isDay(attr) && typeof attr.default === 'string' && resolveDay(attr.default, context)) || attr.default;
}

/** The computed value, unless someone has stored a different one. Otherwise the opened value. */
function currentValue({ computeValue, hidden }: Attr, opened: unknown, sources: Sources): unknown {
  const { openedValues, values, attrs } = sources;
  const follows = computeValue && !hidden && (isEmpty(opened) || sameValue(opened, computeValue(openedValues, attrs)));
  return follows ? computeValue(values, attrs) : opened;
}

/** The value that the page's address gives. An address cannot give a password, a duplicate or rows. */
function fromUrl(name: string, attr: Attr, opened: unknown, { params }: Sources): (Edit & UrlValue) | undefined {
  const found =
    params &&
    !holds(attr, isPassword) &&
    attr.uiType !== 'homonym' &&
    !attr.items?.properties &&
    urlValueOf(params, name);
  if (!found) return undefined;
  const inputs = found.texts.map((text) => findChoice(attr.oneOf, text)?.const ?? text);
  const applies = found.overrides || (isEmpty(opened) && !isEmpty(inputs.at(-1)));
  return applies ? { ...found, input: isList(attr) ? inputs : inputs.at(-1) } : undefined;
}

/** The part of a state that depends on where the value comes from. */
type Content = Pick<FieldState, 'input' | 'value' | 'problems' | 'readOnly' | 'visible' | 'modified' | 'patches'>;

function lockedContent(attr: Attr, opened: unknown, sources: Sources): Content {
  const kept = currentValue(attr, opened, sources);
  const value = isEmpty(kept) && !sources.submitted ? (defaultOf(attr, sources) ?? kept) : kept;
  const modified = !sameValue(kept, opened);
  const { hidden, uiHidden } = attr;
  const shows =
    uiHidden === 'ifFalsy'
      ? isTruthy(attr, value)
      : uiHidden === false || isTab(attr) || isSection(attr) || !isEmpty(value);
  const hides = hidden || uiHidden === true || !shows;
  // The server never sees a locked attr's default, so a default switches no patch on.
  const patches = activePatches(attr, kept, modified, sources.context);
  return { input: value, value, problems: [], readOnly: true, visible: !hides, modified, patches };
}

function startingInput(attr: Attr, opened: unknown, sources: Sources): unknown {
  const input = currentValue(attr, opened, sources);
  return isEmpty(input) ? defaultOf(attr, sources) : input;
}

/**
 * A control's own error replaces the model's for the same path. It also replaces `required`, since the control is not
 * empty.
 */
function withOwnFaults(problems: Problem[], faults: Problem[]): Problem[] {
  const stands = ({ code, path }: Problem): boolean =>
    faults.every((fault) => `${fault.path}` !== `${path}` && (path || code !== 'required'));
  const itemOf = ({ path }: Problem): number => Number(path?.[0] ?? -1);
  return [...faults, ...problems.filter(stands)].sort((a, b) => itemOf(a) - itemOf(b));
}

function editableContent(name: string, attr: Attr, opened: unknown, edit: Edit | undefined, sources: Sources): Content {
  const url = fromUrl(name, attr, opened, sources);
  // A wrong value in a link must not leave the person with an error that they cannot fix.
  const fixed = Boolean(url?.fixed) && !checkInput(attr, url!.input, opened, sources).problems.length;
  const given: Edit | undefined = sources.submitted
    ? { input: valueIn(sources.submitted, name) }
    : fixed
      ? url
      : (edit ?? url);
  const input = given ? given.input : startingInput(attr, opened, sources);
  const { value, problems } = checkInput(attr, input, opened, sources.current ?? sources);
  const modified = isModified(attr, value, opened, sources);
  const { uiHidden } = attr;
  const hides =
    uiHidden === true ||
    (uiHidden === 'ifFalsy' && !edit && !isTruthy(attr, value)) ||
    (uiHidden === 'ifForcedInQuery' && fixed && !url!.overrides);
  return {
    input,
    value,
    problems: given?.problem ? withOwnFaults(problems, [given.problem].flat()) : problems,
    readOnly: fixed,
    visible: !hides,
    modified,
    patches: activePatches(attr, value, modified, sources.context),
  };
}

export function fieldState(name: string, attr: Attr, edit: Edit | undefined, sources: Sources): FieldState {
  const opened = openedValue(name, attr, sources);
  const locked = isTab(attr) || isLocked(attr, opened);
  const content = locked ? lockedContent(attr, opened, sources) : editableContent(name, attr, opened, edit, sources);
  // Spreading the content would take longer than checking the value.
  const { input, value, problems, readOnly, visible, modified, patches } = content;
  const required = !locked && isRequired(attr, opened);
  attr = withBounds(attr, sources.current?.v, sources.context);
  return { name, attr, opened, locked, required, input, value, problems, readOnly, visible, modified, patches };
}
