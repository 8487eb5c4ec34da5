// The search for pending requests, by one index on their terms.
import { ObjectId, type Collection, type Db, type Document } from 'mongodb';
import { conditionsIn, filterTest, filteredParts, type Conditions } from './parts-filter.ts';
import { documentId, withId, type SvDocument } from './mongo-document.ts';
import { isLarge, ofOlderFormat, select, sv } from './mongo-requests.ts';
import type { Reader } from './reader.ts';
import { withLatest } from './placeholder.ts';
import type { MongoFilter, PendingQuery, StoredRequest } from './store.ts';
import { termQuery, type TermQuery } from './terms.ts';

/** `terms` leads: on a later field, MongoDB would follow the first list of terms and not look for the shortest. */
export const pendingIndex = { terms: 1, status: 1, modifyTimestamp: 1, _id: 1 } as const;

/** The server reads a large document even to leave it out, and must answer before the socket's time is up. */
export const oldRequestsPerRead = 4;

/** Lists of terms. A request that is asked for has a term of each list. */
function requiredTerms(query: TermQuery): string[][] {
  if (typeof query === 'string') return [[query]];
  const parts = query.parts.map(requiredTerms);
  return query.join === 'AND' ? parts.flat() : [parts.flatMap(([narrowest]) => narrowest!)];
}

/** A document of the original has neither a status nor terms. It is pending, and any search may be about it. */
function candidatesFor(query: Pick<PendingQuery, 'filter' | 'words'>): Document[] {
  return [
    { status: { $in: ['pending', null] } },
    ...requiredTerms(termQuery(query)).map((terms) => ({ terms: { $in: [...terms, null] } })),
  ];
}

/** The server cannot judge a value that is apart, so it also answers the requests in which the filter names one. */
function widened(filter: MongoFilter, conditions: Conditions): Document {
  if (conditions?.size === 0) return filter;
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
    // With a hint, MongoDB tries each list anew. Without, it reuses the plan of a search that had other words.
    const candidates = await select(db, { $and }, { hint: pendingIndex, sort: { modifyTimestamp: 1, _id: 1 }, limit });
    for (const candidate of candidates) {
      async function keepIfWanted(request: StoredRequest): Promise<void> {
        // A request that was decided since it was found has left this place in the order.
        if (request.status !== 'pending' || request.modifyTimestamp !== candidate.modifyTimestamp) return;
        // MongoDB has judged the request, unless the filter names a value that is stored outside it.
        const test = filteredParts(conditions, request).length > 0 && (await filterTest(query.filter, reader.readPart));
        if (!test || (await test(request))) found.push(request);
      }
      await withLatest(() => reader.peek(candidate.id), keepIfWanted, await reader.open(candidate));
    }
    if (candidates.length < limit) break;
    after = candidates.at(-1);
  }
  return found;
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
