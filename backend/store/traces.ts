// How both adapters list traces. Each keeps an index of (term, place), which this reads from the newest place down.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { asFiltered } from './fields.ts';
import { conditionsIn, loadFilterEngine } from './parts-filter.ts';
import type { Instant, MongoFilter, RequestStore, Trace, Traced, TraceQuery } from './store.ts';
import { requiredTerms, term, termQuery, valueTerms, wordTerms } from './terms.ts';
import { textsIn } from './words.ts';

export interface TraceScan {
  term: string;
  /** A trace must also have one term of each of these lists. */
  others: string[][];
  /** Places, both left out. */
  above: string;
  below: string;
  limit: number;
}

/** The requests that have such a trace, newest first by that trace. */
export type ScanTraces = (scan: TraceScan) => Promise<TracedRequest[]>;
export type TracedRequest = Omit<Traced, 'trace'> & { traces: Trace[] };

const tracesPerRound = 250;
/** Each term of the list that leads a search is one scan. */
const mostScans = 12;
const afterEveryPlace = '~';

/** Every trace has it. */
const traceTerm = term('trace', true);

/** A request has one trace for each step, so a term that names the step leads to one trace. */
const atStep = (step: string, plain: string): string => term(step, plain);

/** Sorts as a text. */
export const placeOf = (when: Instant, id: string): string => `${when} ${id}`;

export function termsOfTrace({ step, v, shown, escalated }: Trace): string[] {
  const named = Object.values(shown);
  const plain = [term('step', step), ...[v, ...named].flatMap(valueTerms), ...wordTerms(named.flatMap(textsIn))];
  if (escalated) plain.push(...escalated.map((at) => term('escalated', at)));
  return [traceTerm, ...new Set(plain.map((one) => atStep(step, one)))];
}

/** A filter such as `{ $ne: 'secret' }` must not pass just because the value was not kept. */
function onKnownValues(filter: MongoFilter): MongoFilter {
  const clauses = Object.entries(filter).map(([key, condition]): MongoFilter => {
    if (key === '$and' || key === '$or') return { [key]: (condition as MongoFilter[]).map(onKnownValues) };
    const clause = { [key]: condition };
    const names = conditionsIn(clause)?.keys();
    return names ? { $and: [clause, ...[...names].map((known) => ({ known }))] } : { known: { $in: [] } };
  });
  return clauses.length > 0 ? { $and: clauses } : {};
}

/** Tests a filter on the request as it was when it left the step. */
export async function traceTest(filter: MongoFilter): Promise<(traced: Traced) => boolean> {
  const { Query } = await loadFilterEngine();
  const query = new Query(onKnownValues(filter), { scriptEnabled: false });
  return ({ history, trace: { step, turn, escalated, v, known } }) =>
    query.test({ step, history: history.slice(0, turn), escalated, known, v: asFiltered(v) });
}

/** The lists of terms that a trace needs, with the one that seems the rarest first: a long word, else a code. */
function termLists({ step, filter, words = [] }: TraceQuery): string[][] {
  const longFirst = words.toSorted((a, b) => b.spellings[0]!.length - a.spellings[0]!.length);
  const queries = [...longFirst.map((word) => ({ filter: {}, words: [word] })), { filter: { $and: [filter], step } }];
  return queries
    .flatMap((query) => requiredTerms(termQuery(query)))
    .map((terms) => [...new Set(terms)].map((one) => atStep(step, one)));
}

export function traceLists(scan: ScanTraces): Pick<RequestStore, 'listTraces' | 'listOldTraces'> {
  async function listTraces(query: TraceQuery): Promise<Traced[]> {
    const { step, since, after } = query;
    const matches = await traceTest(query.filter);
    const lists = termLists(query);
    const leading = lists.find((terms) => terms.length <= mostScans)!;
    const others = lists.slice(0, -1).filter((terms) => terms !== leading);
    const found: Traced[] = [];
    let below = after ? placeOf(after.modifyTimestamp, after.id) : afterEveryPlace;

    for (let limit = Math.min(query.limit, tracesPerRound); ; limit = tracesPerRound) {
      const scans = await Promise.all(leading.map((one) => scan({ term: one, others, above: since, below, limit })));
      const byPlace = new Map<string, Traced>();
      for (const { traces, ...request } of scans.flat()) {
        const trace = traces.find((one) => one.step === step);
        if (trace) byPlace.set(placeOf(trace.when, request.id), { ...request, trace });
      }
      // Further down, a scan that was cut short would leave gaps.
      const places = [...byPlace.keys()].sort().reverse().slice(0, limit);
      for (const place of places) {
        const traced = byPlace.get((below = place))!;
        if (matches(traced) && found.push(traced) === query.limit) return found;
      }
      if (places.length < limit) return found;
      await nextTurn();
    }
  }

  return {
    listTraces,
    listOldTraces: async (before, limit) =>
      (await scan({ term: traceTerm, others: [], above: '', below: before, limit })).map(({ id }) => id),
  };
}
