// The search for pending requests, by one index on their terms.
import { ObjectId, type Collection, type Db, type Document } from 'mongodb';
import { conditionsIn, filterTest, filteredParts, hasDottedName, type Conditions } from './parts-filter.ts';
import { documentId, fromDocument, toDocument, withId, type SvDocument } from './mongo-document.ts';
import { atRevision, isLarge, ofOlderFormat, select, sv } from './mongo-requests.ts';
import type { Reader } from './reader.ts';
import { withLatest } from './placeholder.ts';
import type { MongoFilter, PendingQuery, StoredRequest } from './store.ts';
import { currentTerm, pendingTerm, requiredTerms, termQuery } from './terms.ts';

/** `terms` comes first. In a later place, MongoDB would scan the first term of a query, not the most selective. */
export const pendingIndex = { terms: 1, status: 1, modifyTimestamp: 1, _id: 1 } as const;

/** Few, since the server reads a large document even to skip it, and must answer before the socket times out. */
export const oldRequestsPerRead = 4;

/** A document of the original has neither a status nor terms. It is pending, and any search may be about it. */
function candidatesFor(query: Pick<PendingQuery, 'filter' | 'words'>): Document[] {
  return [
    { status: { $in: ['pending', null] } },
    ...requiredTerms(termQuery(query)).map((terms) => ({ terms: { $in: [...terms, null] } })),
  ];
}

/**
 * MongoDB cannot test a value that is in a part. So it also returns the requests with such a part, to be tested
 * here. For an attr whose name has a dot, it returns all that the terms lead to.
 */
function widened(filter: MongoFilter, conditions: Conditions): Document {
  if (conditions?.size === 0) return filter;
  if (hasDottedName(conditions)) return {};
  const slot = conditions ? { $in: [...conditions.keys()].map((name) => `v.${name}`) } : /^v\./;
  return { $or: [filter, { 'apart.slot': slot }] };
}

export async function listPending(
  db: Db,
  query: PendingQuery,
  reader: Reader,
  perRead = Infinity,
): Promise<StoredRequest[]> {
  const conditions = conditionsIn(query.filter);
  const wanted = [...candidatesFor(query), widened(query.filter, conditions)];
  const found: StoredRequest[] = [];
  for (let { after } = query; found.length < query.limit;) {
    const limit = Math.min(query.limit - found.length, perRead);
    const $and = after ? [...wanted, await laterThan(sv(db), after)] : wanted;
    // The hint makes MongoDB plan each search afresh. Otherwise it reuses the plan of a search for other words.
    const candidates = await select(db, { $and }, { hint: pendingIndex, sort: { modifyTimestamp: 1, _id: 1 }, limit });
    for (const candidate of candidates) {
      async function keepIfWanted(request: StoredRequest): Promise<void> {
        // Skips a request that has been decided since it was found.
        if (request.status !== 'pending' || request.modifyTimestamp !== candidate.modifyTimestamp) return;
        // MongoDB has tested the filter already, unless it names a value that MongoDB cannot test.
        const isUntested = hasDottedName(conditions) || filteredParts(conditions, request).length > 0;
        const test = isUntested && (await filterTest(query.filter, reader.readPart));
        if (!test || (await test(request))) found.push(request);
      }
      await withLatest(() => reader.peek(candidate.id), keepIfWanted, await reader.open(candidate));
    }
    if (candidates.length < limit) break;
    after = candidates.at(-1);
  }
  return found;
}

/** MongoDB counts, unless a request has a value that it cannot test. */
export async function countPending(
  db: Db,
  query: Pick<PendingQuery, 'filter' | 'limit'>,
  reader: Reader,
): Promise<number> {
  const conditions = conditionsIn(query.filter);
  if (!hasDottedName(conditions)) {
    const stages = [
      { $match: { $and: [...candidatesFor(query), widened(query.filter, conditions)] } },
      { $limit: query.limit },
      { $group: { _id: '$apart.slot', count: { $sum: 1 } } },
    ];
    const groups = await sv(db)
      .aggregate<{ _id: string[] | null; count: number }>(stages, { hint: pendingIndex })
      .toArray();
    const isFiltered = (slot: string): boolean =>
      slot.startsWith('v.') && (conditions?.has(slot.slice('v.'.length)) ?? true);
    if (!groups.some(({ _id: slots }) => slots?.some(isFiltered)))
      return groups.reduce((sum, { count }) => sum + count, 0);
  }
  return (await listPending(db, query, reader)).length;
}

/** Gives today's terms to the requests that an older version has indexed. Answers whether there were any. */
export async function refreshTerms(db: Db, signal?: AbortSignal): Promise<boolean> {
  const outdated = { terms: { $eq: pendingTerm, $ne: currentTerm } };
  let hasFound = false;
  for await (const stored of sv(db).find(outdated as Document, { hint: pendingIndex, batchSize: 100 })) {
    if (signal?.aborted) break;
    const request = fromDocument(stored);
    const { terms } = toDocument(request);
    await sv(db).updateOne(
      atRevision(request.id, request.revision),
      terms ? { $set: { terms } } : { $unset: { terms: '' } },
    );
    hasFound = true;
  }
  return hasFound;
}

/** The pending requests that are large and of an older format. Those that have ended wait until they are read. */
export function listUnconverted(db: Db): AsyncIterable<string> {
  const filter = { $and: [...candidatesFor({ filter: {} }), ofOlderFormat, { $expr: isLarge }] };
  const options = { hint: pendingIndex, projection: { _id: 1 }, batchSize: oldRequestsPerRead };
  return sv(db)
    .find(filter as Document, options)
    .map(({ _id }) => _id.toString());
}

async function laterThan(sv: Collection<SvDocument>, after: NonNullable<PendingQuery['after']>): Promise<Document> {
  const time = new Date(after.modifyTimestamp);
  const { _id = documentId(after.id) } = (await sv.findOne(withId(after.id), { projection: { _id: 1 } })) ?? {};
  // MongoDB sorts texts, then UUIDs, then ObjectIds, but $gt compares within one type only.
  const laterTypes = typeof _id === 'string' ? ['binData', 'objectId'] : _id instanceof ObjectId ? [] : ['objectId'];
  return {
    modifyTimestamp: { $gte: time },
    $or: [
      { modifyTimestamp: { $gt: time } },
      { _id: { $gt: _id } },
      ...laterTypes.map(($type) => ({ _id: { $type } })),
    ],
  };
}
