import type { Attrs, Choice, Values } from '../model/attr.ts';
import { todayIn } from '../model/dates.ts';
import { needsOf } from '../model/needs.ts';
import type { CarriedAnswer, StepAnswer, StepOptions } from '../model/protocol.ts';
import type { CheckContext } from '../model/reader.ts';
import type { Texts } from '../model/texts.ts';
import { ApiError, onDemand, type Api } from '../session/api.ts';
import { messagesHeader, textsOfAnswer } from '../session/language.ts';
import type { Prover } from './challenge.ts';
import type { Desk } from './moderation.ts';
import { loadNeeds } from './needs.ts';

/** All that a form is made from, whether a backend or the page gave it. */
export interface Opening {
  attrs: Attrs;
  options: StepOptions;
  opened: Values;
  context: CheckContext;
  /** The values in the page's address, or those of the step before. */
  params: URLSearchParams;
  /** Set for a request that already exists. */
  id?: string;
  /** How many decisions the request had when it was read. */
  turn?: number;
  directoryValues?: Values;
  /** Differs from one signed-in person to another. */
  viewer?: string;
  /** Set for a request that has a history to show, or that can be declined. */
  desk?: Desk;
  /** Set when each submit needs a proof of work. */
  prover?: Prover;
  /** A hosted page shows its form at once. In a portal, the form waits for searched choices and duplicates, which would move the page twice. */
  showsAtOnce?: boolean;
  /** Absent when the page gave the attrs. */
  backend?: { api: Api; target: Target };
  /** Asks the backend for the choices of a `oneOf_async`. */
  search?: (key: string, token: string, limit: number) => Promise<Choice[]>;
}

/** Which step of which request. */
export interface Target {
  step: string;
  id: string;
  /** For the backend's hooks. */
  query: string;
  /** For the form: the query, and the hash. */
  params: string;
}

export function contextOf(texts: Texts, timeZone?: string): CheckContext {
  return {
    texts,
    timeZone,
    // A form can stay open past midnight.
    get today() {
      return todayIn(timeZone);
    },
  };
}

/** The attrs, with the functions of the site's `shared` module. */
async function withFunctions(attrs: Attrs, url: URL): Promise<Attrs> {
  try {
    const [{ sharedFunctions, withShared }, site] = await Promise.all([import('../model/shared.ts'), import(url.href)]);
    return withShared(attrs, sharedFunctions(site.default));
  } catch (error) {
    // The server still applies these functions, so the form stays usable.
    console.error(`comptex: ${url} could not be loaded.`, error);
    return attrs;
  }
}

export async function addProver(opening: Opening): Promise<void> {
  opening.prover = new (await onDemand(import('./challenge.ts'))).Prover(opening);
}

function unpack({ status, answer, error }: CarriedAnswer): StepAnswer {
  if (!answer) throw new ApiError(status, error);
  return answer;
}

/** With `carried`, a hosted page has made the call already. */
export async function fetchOpening(api: Api, target: Target, carried?: CarriedAnswer): Promise<Opening> {
  const { step, id, query, params } = target;
  const answer = carried
    ? unpack(carried)
    : await api.call<StepAnswer>(['comptes', id, step], {
        query: new URLSearchParams(query),
        headers: messagesHeader(),
      });
  const texts = await textsOfAnswer(answer);
  const opening: Opening = {
    attrs: answer.attrs,
    options: answer.step,
    opened: { ...answer.v_inactive, ...answer.v },
    context: contextOf(texts, answer.timeZone),
    params: new URLSearchParams(params),
    id: id === 'new' ? undefined : id,
    backend: { api, target },
    showsAtOnce: Boolean(carried),
    turn: answer.turn,
    directoryValues: answer.v_ldap,
    viewer: answer.viewer,
    search: (key, token, limit) =>
      api.call(['search', step, key], { query: new URLSearchParams({ token, maxRows: String(limit), id, query }) }),
  };
  const needs = needsOf({ ...answer, id: opening.id });
  const code = loadNeeds(needs);
  const [attrs, desk] = await Promise.all([
    answer.shared ? withFunctions(answer.attrs, new URL(answer.shared, api.root)) : answer.attrs,
    needs.modules.includes('moderation')
      ? onDemand(import('./moderation.ts')).then(({ Desk }) => new Desk(texts, answer.moderation))
      : undefined,
    answer.challenge && addProver(opening),
    opening.showsAtOnce && code,
  ]);
  return { ...opening, attrs, desk };
}
