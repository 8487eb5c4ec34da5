// The search for traces, which stay inside their request's document.
import type { Db, Document } from 'mongodb';
import { fromDocument, type SvDocument } from './mongo-document.ts';
import { sv } from './mongo-requests.ts';
import type { TracedRequest, TraceScan } from './traces.ts';

export const tracesIndex = { 'traces.terms': 1, 'traces.place': -1 } as const;

const everyTerm = {
  $reduce: { input: '$traces.terms', initialValue: [], in: { $concatArrays: ['$$value', '$$this'] } },
};

/**
 * The order is that of the index: asked to sort by a field of an array, MongoDB would read every match first.
 * The other terms are in an `$expr`, so that the planner cannot scan for one of them in place of `term`.
 */
export async function scanTraces(db: Db, { term, others, above, below, limit }: TraceScan): Promise<TracedRequest[]> {
  const filter: Document = {
    traces: { $elemMatch: { terms: term, place: { $gt: above, $lt: below } } },
    ...(others.length > 0 && {
      $expr: { $and: others.map((terms) => ({ $size: { $setIntersection: [everyTerm, terms] } })) },
    }),
  };
  const projection = { format: 1, history: 1, account: 1, traces: 1 };
  const found = await sv(db).find<SvDocument>(filter, { hint: tracesIndex, projection, limit }).toArray();
  return found.map((document) => {
    const { id, history, account, traces = [] } = fromDocument(document);
    return { id, history, ...(account && { account }), traces };
  });
}
