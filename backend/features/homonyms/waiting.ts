// The other waiting requests that may be the same person's.
import { openStep, type Values } from '../../../elements/model/index.ts';
import {
  withLenientMasks,
  withoutMarkup,
  type DuplicatesAnswer,
  type WaitingRequest,
} from '../../../elements/model/internal.ts';
import { personMatcher, wordsToSeek } from '../../directory/duplicates.ts';
import { namesIn } from '../../directory/names.ts';
import { factsOf } from '../../directory/person-facts.ts';
import type { StoredRequest } from '../../store/store.ts';
import { isSearched, searchWords, type SearchedWord } from '../../store/words.ts';
import { requestsFor, requireUser } from '../../workflow/rights.ts';
import { stepsOpenedBy, type Site, type SiteStep } from '../../workflow/site.ts';
import type { Question } from './list.ts';

const mostAddresses = 3;
const mostWords = 6;
const mostPerSearch = 50;
const mostListed = 10;

/** The words to look up in the store's index. A request of this person has all those of one list, in any attr. */
function searchesFor({ people }: Site, v: Values): SearchedWord[][] {
  const { mail, family, given } = factsOf(people, v);
  // Only the first given name, since people leave the others out.
  const firstName = searchWords(given.find(isSearched) ?? '').slice(0, 1);
  const byName = wordsToSeek(family).map((word) => [...searchWords(word), ...firstName]);
  const byAddress = mail.filter(isSearched).slice(0, mostAddresses).map(searchWords);
  return [...byAddress, ...byName].map((words) => words.slice(0, mostWords)).filter((words) => words.length > 0);
}

/** The step through which the caller may decide this request. */
async function stepFor(site: Site, { visit }: Question, request: StoredRequest): Promise<SiteStep | undefined> {
  for (const step of site.steps.values()) {
    if (!stepsOpenedBy(step.name).includes(request.step)) continue;
    const allowed = await requestsFor(site, requireUser(visit.caller), step);
    if (allowed === true || (allowed && (await site.store.matches(request, allowed)))) return step;
  }
  return undefined;
}

function describe(
  site: Site,
  { context }: Question,
  request: StoredRequest,
  step: SiteStep,
): Omit<WaitingRequest, 'reasons'> {
  const short = Object.fromEntries(
    Object.entries(request.v).filter(([, value]) => isSearched(value) || value === true),
  );
  const { givenName, sn } = namesIn(openStep(withLenientMasks(step.attrs), short, context).v, site.people);
  return {
    id: request.id,
    stepName: step.name,
    title: withoutMarkup(context.texts.translate(step.fixedLabels.title ?? step.name)),
    name: `${givenName} ${sn}`.trim(),
    since: request.modifyTimestamp,
    url: `${site.mainUrl}/${encodeURI(step.name)}/${request.id}`,
  };
}

export async function listWaiting(
  site: Site,
  question: Question,
): Promise<Pick<DuplicatesAnswer, 'waiting' | 'waitingElsewhere'>> {
  const searches = searchesFor(site, question.v);
  const found = await Promise.all(
    searches.map((words) => site.store.listPending({ filter: {}, words, limit: mostPerSearch })),
  );
  const others = new Map(found.flat().map((request) => [request.id, request]));
  others.delete(question.visit.stored?.id ?? '');

  const reasonsFor = personMatcher(site.people, question.v);
  const waiting: WaitingRequest[] = [];
  let waitingElsewhere = 0;
  for (const request of others.values()) {
    const reasons = reasonsFor(request.v);
    if (reasons.length === 0) continue;
    const step = await stepFor(site, question, request);
    if (step) waiting.push({ ...describe(site, question, request, step), reasons });
    else waitingElsewhere++;
    if (waiting.length + waitingElsewhere === mostListed) break;
  }
  return { waiting, waitingElsewhere };
}
