// Both stores index each pending request by terms such as "step is moderate", "v.unit is maths" and "a word starts
// with mar". Terms only narrow the search: the filter itself is then tested on every request that they lead to.
import { hash } from 'node:crypto';
import type { Values } from '../../elements/model/index.ts';
import type { RequestDocument } from './parts.ts';
import { codesInPattern, foldCode } from './code-pattern.ts';
import { fieldOf } from './fields.ts';
import type { MongoFilter, PendingQuery } from './store.ts';
import { indexedPrefix, prefixesIn, textsIn, type SearchedWord } from './words.ts';

const longestIndexedText = 200;

/** A hash, so that any value is one short token. A collision costs one needless test. */
export function term(path: string, value: unknown): string {
  return hash('sha256', JSON.stringify([path, value])).slice(0, 10);
}

function isIndexed(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= longestIndexedText;
  return typeof value === 'number' || typeof value === 'boolean';
}

/** The term that every pending request has. */
export const pendingTerm = term('status', 'pending');
/** Raise its number when `termsOf` gives new terms: `tidy` indexes again the requests that lack it. */
export const currentTerm = term('terms', 2);

function codeTerm(path: string, text: string): string | undefined {
  const code = foldCode(text);
  return code === undefined ? undefined : term(`code ${path}`, code);
}

/** A value that is in a part has only this term, which every search on that attr includes. */
function apartTerm(path: string): string {
  return term('apart', path);
}

export function valueTerms(v: Values): string[] {
  return Object.entries(v).flatMap(([name, value]) =>
    (Array.isArray(value) ? value.flat(Infinity) : [value]).flatMap((item) => [
      ...(isIndexed(item) ? [term(fieldOf(name), item)] : []),
      ...[(typeof item === 'string' && codeTerm(fieldOf(name), item)) || []].flat(),
    ]),
  );
}

export function wordTerms(texts: string[]): string[] {
  return prefixesIn(texts).map((start) => term('word', start));
}

type Indexed = Pick<RequestDocument, 'step' | 'v' | 'apart' | 'escalated' | 'returnedFrom'>;

export function termsOf({ step, v, apart = [], escalated = [], returnedFrom }: Indexed): string[] {
  const terms = new Set([pendingTerm, currentTerm, term('step', step), ...valueTerms(v), ...wordTerms(textsIn(v))]);
  for (const at of escalated) terms.add(term('escalated', at));
  if (returnedFrom) terms.add(term('returnedFrom', returnedFrom));
  for (const { slot } of apart) if (slot.startsWith('v.')) terms.add(apartTerm(fieldOf(slot.slice('v.'.length))));
  return [...terms];
}

/** A request must have this term, all of these, or any of these. */
export type TermQuery = string | { join: 'AND' | 'OR'; parts: TermQuery[] };

/** Finds at least the requests that are asked for. */
export function termQuery({ filter, words = [] }: Pick<PendingQuery, 'filter' | 'words'>): TermQuery {
  return allOf([cover(filter), ...words.map(coverWord)]) ?? pendingTerm;
}

/** The query as an AND of ORs: a matching request has at least one term of each list. */
export function requiredTerms(query: TermQuery): string[][] {
  if (typeof query === 'string') return [[query]];
  const parts = query.parts.map(requiredTerms);
  return query.join === 'AND' ? parts.flat() : [parts.flatMap(([narrowest]) => narrowest!)];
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

function coverWord({ spellings, choices = [] }: SearchedWord): Cover {
  const starts = new Set(spellings.map(indexedPrefix));
  return anyOf([
    ...[...starts].map((start) => term('word', start)),
    ...choices.map(([name, value]) => term(fieldOf(name), value)),
  ]);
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
  if (!/^(step|escalated|returnedFrom|v\.[^.]+)$/.test(path)) return undefined;
  const { $in, $eq = condition, $regex, $options } = Object(condition) as Record<string, unknown>;
  const codes = path.startsWith('v.') && codesInPattern($regex, $options);
  const terms = codes
    ? codes.map((code) => codeTerm(path, code))
    : (Array.isArray($in) ? $in : [$eq]).map((value) => (isIndexed(value) ? term(path, value) : undefined));
  return anyOf(path.startsWith('v.') ? [...terms, apartTerm(path)] : terms);
}
