import type { Attr, ValueTest } from './attr.ts';
import { checkBounds } from './bounds.ts';
import { checkCharacters } from './characters.ts';
import { findAmongMany } from './choice-index.ts';
import { Refusal, type CheckContext } from './reader.ts';
import { declarationOf, isFile, uiTypeOf } from './ui-type.ts';
import { isEmpty } from './values.ts';

/** With the `u` flag when the source allows it, so that `\p{L}` and older escapes such as `\-` both work. */
export function compilePattern(source: string, flags = ''): RegExp {
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    return new RegExp(source, flags);
  }
}

/** By source. An `attrs_override` can make a new one at each call, hence the limit. */
const wholePatterns = new Map<string, RegExp>();

export function checkWhole(text: string, source: string, { checkPattern }: CheckContext): Refusal | undefined {
  if (wholePatterns.size > 1000) wholePatterns.clear();
  let pattern = wholePatterns.get(source);
  if (!pattern) wholePatterns.set(source, (pattern = compilePattern(`^(?:${source})$`)));
  const code = checkPattern ? checkPattern(pattern, text) : !pattern.test(text) && 'pattern';
  return code ? new Refusal(code) : undefined;
}

function checkText(
  text: string,
  { minlength, maxlength, allowedChars, pattern }: Attr,
  context: CheckContext,
): Refusal | undefined {
  const length = maxlength == null && minlength == null ? 0 : [...text].length;
  if (maxlength != null && length > maxlength) return new Refusal('maxlength', { limit: maxlength });
  const refused = allowedChars && checkCharacters(text, allowedChars, context);
  if (refused) return refused;
  if (minlength != null && length < minlength) return new Refusal('minlength', { limit: minlength });
  return pattern ? checkWhole(text, pattern, context) : undefined;
}

/** A pattern that was stopped has not decided its condition, and must not skip the branch in silence. */
function checkCondition(text: string, attr: Attr, context: CheckContext): Refusal | undefined {
  const { pattern } = (attr.if ?? {}) as ValueTest;
  const refusal = pattern ? checkWhole(text, pattern, context) : undefined;
  return refusal?.code === 'pattern' ? undefined : refusal;
}

/** The value that an input stands for, undefined when it is empty, or a `Refusal` when it has the wrong shape. */
export function readValue(input: unknown, attr: Attr, context: CheckContext): unknown {
  if (isEmpty(input)) return undefined;
  // Nobody types in such an attr: the page sets it, as when a confirmation is given.
  const isFlag = attr.uiHidden === true && attr.optional && !attr.uiType;
  if (typeof input === 'boolean' && isFlag && uiTypeOf(attr) === 'text') return input;
  const value = declarationOf(attr).read(input, attr, context);
  return isEmpty(value) ? undefined : value;
}

/** The first of the attr's own restrictions that a value breaks. */
export function checkRestrictions(value: unknown, attr: Attr, context: CheckContext): Refusal | undefined {
  if (isFile(attr) || attr.uiType === 'checkbox') return undefined;
  if (attr.oneOf && !findAmongMany(attr.oneOf, value)) return new Refusal('oneOf');
  const text = String(value);
  return checkText(text, attr, context) ?? checkCondition(text, attr, context) ?? checkBounds(value, attr, context);
}
