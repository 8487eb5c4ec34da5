import type { Attr, Values } from './attr.ts';
import { withBounds } from './bounds.ts';
import { rules } from './on-demand.ts';
import type { FieldError } from './protocol.ts';
import { checkRestrictions, readValue } from './read.ts';
import { Refusal, type CheckContext } from './reader.ts';
import { translateAttrText } from './translate.ts';
import { declarationOf, isCheckboxes, isFile, isList, isPhoto, uiTypeOf } from './ui-type.ts';
import { isEmpty, isScalar, sameValue } from './values.ts';

export type Problem = Omit<FieldError, 'attrName'>;

export interface Checked {
  /** What to store. With problems, it is the input, read as far as possible. */
  value: unknown;
  problems: Problem[];
}

/** What a value is checked against, beside its attr. */
export interface Baseline {
  context: CheckContext;
  /** The `v` that the step opened with. */
  openedValues: Values;
  /** The current values. Without them, a bound that follows another attr does not apply. */
  v?: Values;
}

/** Whether the value has the right shape: only a bound or a validator, which may follow other values, refuses it. */
export const isWellFormed = (problems: Problem[]): boolean =>
  problems.every(({ code }) => /^(validator|m(in|ax)(Date|Items)?)$/.test(code));

/** An attr whose opened value is a mask, from `toUser`. */
export interface ViewedAttr extends Attr {
  /** What conditions and the `…_if…Empty` options read in place of the mask. */
  standsFor?: unknown;
}

/** Whether the value comes from the server, whatever the browser sends. */
export function isLocked(attr: ViewedAttr, opened: unknown): boolean {
  const { hidden, readOnly, toUserOnly, readOnly_ifNotEmpty } = attr;
  const isShownOnly = declarationOf(attr).locked;
  return Boolean(
    hidden || readOnly || toUserOnly || isShownOnly || (readOnly_ifNotEmpty && !isEmpty(attr.standsFor ?? opened)),
  );
}

/** An unticked box counts as unanswered, although `false` is a value. A directory writes it `FALSE`. */
export function isUnanswered(attr: Attr, value: unknown): boolean {
  return isEmpty(value) || (attr.uiType === 'checkbox' && isScalar(value) && /^(false|0)$/i.test(`${value}`));
}

export function isRequired(attr: ViewedAttr, opened: unknown): boolean {
  // Leaving it empty is an answer: the applicant is someone new.
  if (attr.uiType === 'homonym') return false;
  return attr.optional_ifEmpty ? !isUnanswered(attr, attr.standsFor ?? opened) : !attr.optional;
}

function requiredWording(attr: Attr): string {
  if (attr.uiType === 'checkbox') return 'requiredTick';
  if (isCheckboxes(attr)) return 'requiredChoices';
  if (isFile(attr)) return 'requiredFile';
  return attr.oneOf || attr.oneOf_async ? 'requiredChoice' : 'required';
}

export function problemOf({ code, params }: Refusal, attr: Attr, { texts }: CheckContext): Problem {
  const isMissing = code === 'required';
  // A custom message describes a wrong value. An unticked box is the only empty value that it can be about.
  const custom = (!isMissing || attr.uiType === 'checkbox') && attr.labels?.custom_error_message;
  const key = isMissing ? requiredWording(attr) : isCheckboxes(attr) ? code.replace('Items', 'Choices') : code;
  return { code, message: custom ? translateAttrText(attr, custom, texts) : texts.message(key, params) };
}

export function outcome(
  value: unknown,
  refusal: Refusal | false | undefined,
  attr: Attr,
  { context }: Baseline,
): Checked {
  return { value, problems: refusal ? [problemOf(refusal, attr, context)] : [] };
}

/** A directory gives one value of a multi-valued attribute as plain text. */
export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : isEmpty(value) ? [] : [value];
}

/** The checks of the uiType and of the attr's restrictions. An empty input passes them. */
export function checkShape(attr: Attr, input: unknown, opened: unknown, baseline: Baseline): Checked {
  if (isList(attr)) return rules.checkList(attr, input, opened, baseline);
  const takesList = attr.allowList === 'unchanged' ? sameValue(input, opened) : attr.allowList;
  if (takesList && Array.isArray(input) && uiTypeOf(attr) === 'text') {
    const items = { ...attr, allowList: false, validator: undefined };
    const { value, problems } = rules.checkList({ items }, input, opened, baseline);
    // The field is one box, with no item to show an error at.
    return { value, problems: problems.slice(0, 1).map(({ code, message }) => ({ code, message })) };
  }
  const { normalize } = attr;
  const reading = normalize ? { ...attr, normalize: (text: string) => normalize(text, opened) } : attr;
  const read = readValue(input, reading, baseline.context);
  if (read instanceof Refusal) return outcome(input, read, attr, baseline);
  const { v, context } = baseline;
  return outcome(
    read,
    read !== undefined && checkRestrictions(read, withBounds(attr, v, context), context),
    attr,
    baseline,
  );
}

/** Every check that needs no server, on what was given for one editable attr. */
export function checkInput(attr: ViewedAttr, input: unknown, opened: unknown, baseline: Baseline): Checked {
  const checked = checkShape(attr, input, opened, baseline);
  const { value, problems } = checked;
  if (!problems.length && isUnanswered(attr, value)) {
    return outcome(value, isRequired(attr, opened) && new Refusal('required'), attr, baseline);
  }
  // The directory's photo may have any size: only a new one is ours to check.
  if (attr.allowUnchangedValue || isPhoto(attr)) {
    const before = checkShape(attr, opened, opened, baseline).value;
    // The mask of an empty value is no answer.
    const isMissing = attr.standsFor === '' && isRequired(attr, opened);
    if (sameValue(before, value)) return outcome(before, isMissing && new Refusal('required'), attr, baseline);
  }
  const { openedValues, v = openedValues } = baseline;
  const message = !problems.length && attr.validator?.(value, openedValues, v);
  if (message) problems.push({ code: 'validator', message: translateAttrText(attr, message, baseline.context.texts) });
  return checked;
}

export function isModified(attr: Attr, value: unknown, opened: unknown, baseline: Baseline): boolean {
  if (isUnanswered(attr, opened)) return !isUnanswered(attr, value);
  return !sameValue(opened, value) && !sameValue(checkInput(attr, opened, opened, baseline).value, value);
}
