// Tests a filter on a request, with the same result whether a value is in the document or in a part.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codesInPattern } from './code-pattern.ts';
import { asFiltered, attrNameIn } from './fields.ts';
import { readOutline, shortestFile } from './outline.ts';
import { readWhole, Placeholder, type ReadPart } from './placeholder.ts';
import type { MongoFilter, StoredRequest } from './store.ts';

/** What a filter asks of each attr. Undefined when it may read any of them, as `$expr` does. */
export type Conditions = Map<string, unknown[]> | undefined;

export function conditionsIn(filter: MongoFilter): Conditions {
  const conditions = new Map<string, unknown[]>();
  function collect(clauses: MongoFilter): boolean {
    return Object.entries(clauses).every(([key, condition]) => {
      if (['$and', '$or', '$nor'].includes(key)) return Array.isArray(condition) && condition.every(collect);
      const name = attrNameIn(key);
      if (name === undefined) return key !== 'v' && !key.startsWith('$');
      if (!conditions.has(name)) conditions.set(name, []);
      conditions.get(name)!.push(condition);
      return true;
    });
  }
  return collect(filter) ? conditions : undefined;
}

/** No filter of MongoDB 4.4 can name such an attr. */
export function hasDottedName(conditions: Conditions): boolean {
  return [...(conditions?.keys() ?? [])].some((name) => name.includes('.'));
}

const equalityOperators = /^\$(eq|ne|in|nin|all|exists|type|size|elemMatch|not|and|or|nor)$/;
/** Replaces a file in such a condition: like any file, it equals no short text. */
const anyFile = (): string => '-'.repeat(shortestFile);

/** Whether the condition answers the same for every file: it only tests presence, or equality with short values. */
function ignoresFiles(condition: unknown): boolean {
  if (typeof condition === 'string') return condition.length < shortestFile;
  if (typeof condition !== 'object' || condition === null) return true;
  if (condition instanceof RegExp) return false;
  const { $regex, $options, ...others } = condition as Record<string, unknown>;
  if ($regex !== undefined && !codesInPattern($regex, $options)) return false;
  return Object.entries(others).every(
    ([key, part]) => (!key.startsWith('$') || equalityOperators.test(key)) && ignoresFiles(part),
  );
}

/** The attrs that the filter names, and that this request stores as parts. */
export function filteredParts(conditions: Conditions, { v }: StoredRequest): string[] {
  return [...(conditions?.keys() ?? Object.keys(v))].filter((name) => v[name] instanceof Placeholder);
}

/** On demand: only a site with moderated steps filters its requests. */
export function loadFilterEngine(): Promise<typeof import('mingo')> {
  return import('mingo');
}

/** The test reads the values that the filter names and no other, and a file only if its content matters. */
export async function filterTest(
  filter: MongoFilter,
  read: ReadPart,
): Promise<(request: StoredRequest) => Promise<boolean>> {
  const { Query } = await loadFilterEngine();
  const query = new Query(filter, { scriptEnabled: false });
  const conditions = conditionsIn(filter);
  return async (request) => {
    const { id, step, returnedFrom, history, escalated } = request;
    let { v } = request;
    for (const name of filteredParts(conditions, request)) {
      await nextTurn();
      const isOutlineEnough = conditions?.get(name)!.every(ignoresFiles);
      const value = isOutlineEnough ? readOutline(read, id, v[name], anyFile) : readWhole(read, id, v[name]);
      v = { ...v, [name]: await value };
    }
    return query.test({ step, returnedFrom, history, escalated, v: hasDottedName(conditions) ? asFiltered(v) : v });
  };
}
