// Finds the accounts that an applicant may already have.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Values } from '../../elements/model/index.ts';
import { ServiceDownError } from '../errors.ts';
import { containsWithoutAccents, mayContain } from './accents.ts';
import { toAscii } from './ascii.ts';
import { DirectoryError, type Entry, searchAll, type SearchQuery, type SearchResult } from './directory.ts';
import { combine, filters, nothing } from './filters.ts';
import { flavourOf } from './flavours/flavour.ts';
import type { People } from './people.ts';
import { attrsOfKind, factsInEntry, factsMatcher, factsOf, identifyingAttrs } from './person-facts.ts';
import type { Facts, Kind, Reason } from './person-facts.ts';
import type { KnownNames } from './same-names.ts';
import { inSlices } from './slices.ts';
import { normalized } from './text.ts';

export interface Duplicate {
  login: string;
  /** `names` stands for the names and the birth date together; `namesake`, for the names when a birth date is unknown. */
  reasons: Reason[];
}

export interface LikelyDuplicates {
  /** Best first. */
  duplicates: Duplicate[];
  /** Whether `createCompteSafe` would leave these values to a moderator. */
  holdsBack: boolean;
  /** The reasons that were looked for: the values and the directory's mapping have what each takes. */
  compared: Reason[];
  /** The directory did not finish the search for namesakes, so some that are spelt otherwise may be missing. */
  incomplete: boolean;
}

interface Scope {
  /** Who may be found: an LDAP filter, everyone or nobody. */
  reach?: string | boolean;
  /** What an earlier try of this request has made is not a duplicate of it. */
  requestId?: string;
  /** For `likelyDuplicates`: leaves out the search that no index answers, for namesakes who are spelt otherwise. */
  exactNames?: boolean;
}

const entriesAtOnce = 200;
/** Each word of a name adds many terms to the filter for namesakes. */
const mostWords = 3;
const longestName = 256;
/** Under slapd's default size limit. */
const mostNamesakes = 400;
const namesakePatienceMs = 3000;
/** A family can share an address, so names count for more, if the birth date is the same. */
const weights = { names: 4, mail: 2, namesake: 1 };

/** Keys to lock on: two requests that may be the same person's share at least one. `names` counts namesakes in. */
export function duplicateKeys(
  people: People,
  v: Values,
  { names = people.duplicateRules.namesakes }: { names?: boolean } = {},
): string[] {
  const { mail, birthDay, family, given } = factsOf(people, v);
  // Given names too, since people swap the two.
  const words = names ? [family, given].flatMap(wordsToSeek).map(toAscii) : [];
  return [...new Set([...mail, ...birthDay, ...words])];
}

/** A namesake alone is a remark, unless the site has asked for more. */
export function isStrong(people: People, { reasons }: Pick<Duplicate, 'reasons'>): boolean {
  return reasons.some((reason) => reason !== 'namesake' || people.duplicateRules.namesakes);
}

/** Compares a request with other requests or rows, as it is compared with accounts. */
export function personMatcher(people: People, v: Values): (other: Values) => Reason[] {
  const reasonsFor = factsMatcher(factsOf(people, v));
  const counts = (reason: Reason): boolean => reason !== 'namesake' || people.duplicateRules.namesakes !== false;
  return (other) => reasonsFor(factsOf(people, other)).filter(counts);
}

/** The longest words, so that a particle such as "de" comes last. */
export function wordsToSeek(names: string[]): string[] {
  const words = names.flatMap((name) => normalized(name.slice(0, longestName), 'NFC').match(/[\p{L}\p{M}]+/gu) ?? []);
  const sorted = [...new Set(words)].sort((a, b) => b.length - a.length);
  return sorted.filter((word, at) => at === 0 || word.length > 2).slice(0, mostWords);
}

function anyEqual(people: People, kind: Kind, values: string[]): string {
  return filters.or(attrsOfKind(people, kind).flatMap((name) => values.map((value) => people.attrFilter(name, value))));
}

/** Matches the entries that have a word of these names, under any accents. */
function anyWord(people: People, kind: Kind, names: string[]): string {
  const spelt = people.directory.isEmbedded ? containsWithoutAccents : mayContain;
  const attributes = attrsOfKind(people, kind).map(people.attributeOf);
  const asTyped = (word: string): string[] => attributes.map((attribute) => filters.contains(attribute, word));
  const terms = wordsToSeek(names).flatMap((word) => [...asTyped(word), spelt(attributes, word)]);
  return terms.length > 0 ? combine('|', terms) : nothing;
}

/** Matches the entries that have both names, in either order. */
function namesFilter(people: People, wanted: KnownNames, having: typeof anyWord): string {
  const [family, given] = [having(people, 'family', wanted.family), having(people, 'given', wanted.given)];
  if (family === nothing || given === nothing) return family;
  const noGivenName = filters.not(filters.present(people.attributeOf('givenName')));
  return combine('|', [
    combine('&', [family, combine('|', [given, noGivenName])]),
    combine('&', [having(people, 'family', wanted.given), having(people, 'given', wanted.family)]),
  ]);
}

/** Undefined when nothing can match. */
function queryFor(people: People, alike: string, reach: string | boolean): SearchQuery | undefined {
  if (reach === false || alike === nothing) return undefined;
  const limits = [flavourOf(people.directory).personFilter, people.duplicateRules.filter, reach].filter(
    (one) => typeof one === 'string',
  );
  return {
    base: people.base.people,
    filter: filters.and([alike, ...limits]),
    attributes: people.attributesToRead(['uid', ...identifyingAttrs(people)]),
  };
}

/** A directory cannot ignore accents, so it is asked for a birth date, and names are compared here. */
async function candidates(people: People, wanted: Facts, reach: string | boolean, names: string): Promise<Entry[]> {
  const alike = filters.or([
    anyEqual(people, 'mail', wanted.mail),
    anyEqual(people, 'birthDay', wanted.birthDay),
    names,
  ]);
  const query = queryFor(people, alike, reach);
  return query ? searchAll(people.directory, query) : [];
}

/** A server may read every person for this. A weak reason is not worth a long wait, or a failure. */
async function namesakeCandidates(people: People, wanted: Facts, reach: string | boolean): Promise<SearchResult> {
  const query = queryFor(people, namesFilter(people, wanted, anyWord), reach);
  if (!query) return { entries: [], truncated: false };
  const givenUp = { entries: [], truncated: true };
  const done = new AbortController();
  try {
    const late = sleep(namesakePatienceMs, givenUp, { signal: done.signal });
    return await Promise.race([people.directory.search({ ...query, limit: mostNamesakes }), late]);
  } catch (error) {
    if (error instanceof DirectoryError || error instanceof ServiceDownError) return givenUp;
    throw error;
  } finally {
    done.abort();
  }
}

async function judge(people: People, wanted: Facts, entries: Entry[], requestId?: string): Promise<Duplicate[]> {
  const [reasonsFor, attrNames] = [factsMatcher(wanted), identifyingAttrs(people)];
  const found = new Map<string, Duplicate>();
  for await (const slice of inSlices(entries, entriesAtOnce)) {
    for (const entry of slice) {
      const reasons = reasonsFor(factsInEntry(people, attrNames, entry));
      const [login] = people.allValues(entry, 'uid');
      if (reasons.length && login) found.set(entry.dn, { login: String(login), reasons });
    }
  }
  const own = found.size && requestId ? (await people.search(people.requestFilter(requestId), [])).people : [];
  for (const { dn } of own) found.delete(dn);
  return [...found.values()];
}

function bestFirst(duplicates: Duplicate[]): Duplicate[] {
  const weight = ({ reasons }: Duplicate): number => reasons.reduce((sum, reason) => sum + weights[reason], 0);
  return duplicates.toSorted((a, b) => weight(b) - weight(a) || a.login.localeCompare(b.login));
}

/** The duplicates that keep an account from being made with no moderator, best first. It never gives half an answer. */
export async function findDuplicates(
  people: People,
  v: Values,
  { reach = true, requestId }: Scope = {},
): Promise<Duplicate[]> {
  const { namesakes } = people.duplicateRules;
  const wanted = factsOf(people, v);
  const entries = await candidates(people, wanted, reach, namesakes ? namesFilter(people, wanted, anyWord) : nothing);
  const found = await judge(people, wanted, entries, requestId);
  const counted = found.map(({ login, reasons }) => ({
    login,
    reasons: reasons.filter((reason) => namesakes || reason !== 'namesake'),
  }));
  return bestFirst(counted.filter(({ reasons }) => reasons.length));
}

/** What a person is shown: those of `findDuplicates`, and namesakes too unless the site has turned them off. */
export async function likelyDuplicates(people: People, v: Values, scope: Scope = {}): Promise<LikelyDuplicates> {
  const { namesakes } = people.duplicateRules;
  const wanted = factsOf(people, v);
  const has = (kind: Kind): boolean => wanted[kind].length > 0 && attrsOfKind(people, kind).length > 0;
  const tests = {
    mail: has('mail'),
    names: has('family') && has('birthDay'),
    namesake: has('family') && namesakes !== false,
  };
  const compared = (Object.keys(tests) as Reason[]).filter((reason) => tests[reason]);
  const answer = (duplicates: Duplicate[], incomplete: boolean): LikelyDuplicates => {
    const holdsBack = duplicates.some((duplicate) => isStrong(people, duplicate));
    return { duplicates, holdsBack, compared, incomplete };
  };
  if (namesakes !== undefined) return answer(await findDuplicates(people, v, scope), false);

  const { reach = true, requestId } = scope;
  // An index answers for the names as they are spelt, so those are found even if the wider search is given up.
  const sure = await candidates(people, wanted, reach, namesFilter(people, wanted, anyEqual));
  if (scope.exactNames) return answer(bestFirst(await judge(people, wanted, sure, requestId)), tests.namesake);
  const { entries, truncated } = await namesakeCandidates(people, wanted, reach);
  return answer(bestFirst(await judge(people, wanted, [...sure, ...entries], requestId)), truncated);
}
