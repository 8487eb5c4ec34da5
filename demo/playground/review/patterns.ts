// A page cannot stop a regular expression that backtracks. So the form only gets those that are known to end soon.
import type { Attrs, Values } from 'comptex/model';
import { isSafePattern } from 'redos-detector';
import { endsWithin } from './backtracking.ts';
import { declarationsOf } from './declarations.ts';

/** The detector's work on one pattern. */
const limits = { maxScore: 50, maxSteps: 600 };
const SHORT_TEXT = 300;
/** What an engine may do on a short text: about as much as for the worst plain pattern. */
const MAX_STEPS = 20_000_000;

/** The detector's time for all the patterns of one call. */
const BUDGET_MS = 2500;

const MATCHES_NOTHING = '[]';

const verdicts = new Map<string, boolean>();

function isProvenFast(pattern: string, timeout: number): boolean {
  if (verdicts.has(pattern) || timeout <= 0) return verdicts.get(pattern) ?? false;
  try {
    const { safe, error } = isSafePattern(`^(?:${pattern})$`, { ...limits, timeout, unicode: takesUnicode(pattern) });
    if (error !== 'timedOut') verdicts.set(pattern, safe);
    return safe;
  } catch {
    return false;
  }
}

/** The model uses the `u` flag wherever it is valid. */
function takesUnicode(pattern: string): boolean {
  try {
    return new RegExp(pattern, 'u').unicode;
  } catch {
    return false;
  }
}

/** Without a group, three repeats take at most cubic time, as in `.+@.+\..+`. That is nothing on a short text. */
function isPlain(pattern: string): boolean {
  const operators = pattern.replace(/\\p\{\w+\}|\\.|\[(?:\\.|[^\\\]])*\]/gi, 'x');
  return !operators.includes('(') && operators.replace(/[^*+?{]/g, '').length <= 3;
}

const shortVerdicts = new Map<string, boolean>();

/** The detector answers for texts of any length, and doubts many everyday patterns, like `([a-z]+\.)+[a-z]+`. */
function isFastOnShortText(pattern: string): boolean {
  if (!shortVerdicts.has(pattern)) {
    shortVerdicts.set(pattern, isPlain(pattern) || endsWithin(MAX_STEPS, pattern, takesUnicode(pattern), SHORT_TEXT));
  }
  return shortVerdicts.get(pattern)!;
}

function holdsLongText(value: unknown): boolean {
  if (typeof value === 'string') return value.length > SHORT_TEXT;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsLongText);
}

/** Takes the doubtful patterns out of the attrs. Answers their paths. */
export function removeSlowPatterns(attrs: Attrs, values: Values): string[] {
  let deadline: number | undefined;
  const declarations = [...declarationsOf(attrs)];
  const checkedTexts = [values, declarations.map(({ attr }) => [attr.default, attr.oneOf?.map((one) => one.const)])];
  const areTextsShort = !holdsLongText(checkedTexts);
  const paths = [];
  for (const { attr, path } of declarations) {
    const test = typeof attr.if === 'object' ? attr.if : undefined;
    const patterns = { pattern: attr.pattern, allowedChars: attr.allowedChars, 'if.pattern': test?.pattern };
    for (const [option, pattern] of Object.entries(patterns)) {
      if (!pattern || (areTextsShort && isFastOnShortText(pattern))) continue;
      deadline ??= Date.now() + BUDGET_MS;
      if (isProvenFast(pattern, deadline - Date.now())) continue;
      // Without its pattern, a condition would hold for any value.
      if (option === 'if.pattern') attr.if = { pattern: MATCHES_NOTHING };
      else delete attr[option as 'pattern' | 'allowedChars'];
      paths.push(`${path}.${option}`);
    }
  }
  return paths;
}
