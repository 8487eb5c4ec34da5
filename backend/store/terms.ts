// Both stores index each pending request by terms such as "step is moderate", "v.unit is maths" and "a word starts
// with mar". Terms only narrow the search: the filter itself is then tested on every request that they lead to.
import { hash } from 'node:crypto';
import type { RequestDocument } from './parts.ts';
import { codesInPattern, foldCode } from './code-pattern.ts';
import { fieldOf } from './fields.ts';
import type { MongoFilter, PendingQuery } from './store.ts';
import { indexedPrefix, prefixesIn } from './words.ts';

const longestIndexedText = 200;

/** A hash, so that any value is one short token. A collision costs one needless test. */
function term(path: string, value: unknown): string {
  return hash('sha256', JSON.stringify([path, value])).slice(0, 10);
}

function isIndexed(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= longestIndexedText;
  return typeof value === 'number' || typeof value === 'boolean';
}

/** The term that every pending request has. */
const pendingTerm = term('status', 'pending');

function codeTerm(path: string, text: string): string | undefined {
  const code = foldCode(text);
  return code === undefined ? undefined : term(`code ${path}`, code);
}

/** A value that is in a part has only this term, which every search on that attr includes. */
function apartTerm(path: string): string {
  return term('apart', path);
}

export function termsOf({
  step,
  v,
  apart = [],
  escalated = [],
}: Pick<RequestDocument, 'step' | 'v' | 'apart' | 'escalated'>): string[] {
  const terms = new Set([pendingTerm, term('step', step), ...escalated.map((at) => term('escalated', at))]);
  for (const { slot } of apart) if (slot.startsWith('v.')) terms.add(apartTerm(fieldOf(slot.slice('v.'.length))));
  for (const [name, value] of Object.entries(v)) {
    const items = Array.isArray(value) ? value.flat(Infinity) : [value];
    for (const item of items) {
      if (isIndexed(item)) terms.add(term(fieldOf(name), item));
      const asCode = typeof item === 'string' && codeTerm(fieldOf(name), item);
      if (asCode) terms.add(asCode);
    }
  }
  for (const start of prefixesIn(v)) terms.add(term('word', start));
  return [...terms];
}

/** A request must have this term, all of these, or any of these. */
export type TermQuery = string | { join: 'AND' | 'OR'; parts: TermQuery[] };

/** Finds at least the requests that are asked for. */
export function termQuery({ filter, words = [] }: Pick<PendingQuery, 'filter' | 'words'>): TermQuery {
  return allOf([cover(filter), ...words.map((word) => term('word', indexedPrefix(word)))]) ?? pendingTerm;
}

/** Undefined stands for a condition that the index cannot narrow. */
type Cover = TermQuery | undefined;

function allOf(covers: Cover[]): Cover {
  const parts = covers.filter((one) => one !== undefined);
  return parts.length > 1 ? { join: 'AND', parts } : parts[0];
}

function anyOf(covers: Cover[]): Cover {
  const parts = covers.filter((one) => one !== undefined);
  if (parts.length < covers.length) return undefined;
  return parts.length > 1 ? { join: 'OR', parts } : (parts[0] ?? term('status', 'none'));
}

function cover(clauses: MongoFilter): Cover {
  // MongoDB's index uses the first term of each branch of an `$or`. The step goes last, since many requests share it.
  const stepLast = Object.entries(clauses).sort(([a], [b]) => Number(a === 'step') - Number(b === 'step'));
  return allOf(
    stepLast.map(([key, condition]) => {
      if (key !== '$and' && key !== '$or') return coverField(key, condition);
      return (key === '$and' ? allOf : anyOf)((condition as MongoFilter[]).map(cover));
    }),
  );
}

function coverField(path: string, condition: unknown): Cover {
  if (!/^(step|escalated|v\.[^.]+)$/.test(path)) return undefined;
  const { $in, $eq = condition, $regex, $options } = Object(condition) as Record<string, unknown>;
  const codes = path.startsWith('v.') && codesInPattern($regex, $options);
  const terms = codes
    ? codes.map((code) => codeTerm(path, code))
    : (Array.isArray($in) ? $in : [$eq]).map((value) => (isIndexed(value) ? term(path, value) : undefined));
  return anyOf(path.startsWith('v.') ? [...terms, apartTerm(path)] : terms);
}
