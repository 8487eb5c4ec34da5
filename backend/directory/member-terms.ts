// A filter with a term for each of 20,000 members takes a server a minute. So a large group is written as one made-up
// term, `(comptexMemberOf=<group>)`. It never reaches the server: each search resolves it here, from the
// current members.
import { type Directory, type Entry, searchAll, type SearchQuery, type SearchResult, withOnly } from './directory.ts';
import { type Filter, parseFilter } from './filter-syntax.ts';
import { combine, everything, filters, nothing, writeComparison } from './filters.ts';
import {
  includes,
  mayHold,
  memberFilters,
  type Members,
  type MemberNames,
  readMembers,
  surelyHolds,
} from './members.ts';
import { inSlices } from './slices.ts';
import { textValues } from './text.ts';

const termAttribute = 'comptexMemberOf';

/** The most members to list in one filter: a server's time grows with the square of their number. */
export const mostMemberFilters = 200;
/** Under the usual size limit of 500, so that one search tells whether there are more. */
const firstCandidates = 400;
/** The most entries outside the wanted groups that a search with a limit reads. Past that, it is `truncated`. */
const mostOtherCandidates = 2000;
/** For so few entries, asking the group about each costs less than reading its list. */
const fewCandidates = 3;
/** How a group's members are gone through, when the first candidates are not enough. */
const walks = {
  server: { mostFilters: mostMemberFilters, searchesAtOnce: 4 },
  embedded: { mostFilters: 4000, searchesAtOnce: 1 },
};

/** Matches the members of this group, in the searches of `withMemberTerms`. */
export function memberTerm(groupDn: string): string {
  return filters.eq(termAttribute, groupDn);
}

/** The same directory, whose filters can have a `memberTerm` at any place. */
export function withMemberTerms(directory: Directory, loginAttribute: string): Directory {
  return {
    ...directory,
    search: (query) =>
      query.filter.includes(`(${termAttribute}=`) ? search(directory, loginAttribute, query) : directory.search(query),
  };
}

/** The filter with each member term taken for true or false. `isNegated` under an odd number of `!`. */
function assuming(filter: Filter, holds: (group: string, isNegated: boolean) => boolean, isNegated = false): string {
  switch (filter.kind) {
    case 'and':
    case 'or':
      return combine(
        filter.kind === 'and' ? '&' : '|',
        filter.filters.map((part) => assuming(part, holds, isNegated)),
      );
    case 'not': {
      const inner = assuming(filter.filter, holds, !isNegated);
      return inner === nothing ? everything : `(!${inner})`;
    }
    default:
      if (filter.kind !== '=' || filter.attribute !== termAttribute) return writeComparison(filter);
      return holds(filter.value, isNegated) ? everything : nothing;
  }
}

async function search(directory: Directory, loginAttribute: string, query: SearchQuery): Promise<SearchResult> {
  const { limit = Infinity } = query;
  const filter = parseFilter(query.filter);
  const [wanted, unwanted] = [new Set<string>(), new Set<string>()];
  /** Matches whoever could match, were they in the right groups. */
  const widest = assuming(filter, (group, isNegated) => ((isNegated ? unwanted : wanted).add(group), !isNegated));
  const terms = [
    ...[...wanted].map((group) => ({ group, isNegated: false })),
    ...[...unwanted].map((group) => ({ group, isNegated: true })),
  ];
  const asked = { ...query, limit: undefined, attributes: [...new Set([...query.attributes, loginAttribute])] };
  const lookup = createMemberLookup(directory);
  const { mostFilters, searchesAtOnce } = directory.isEmbedded ? walks.embedded : walks.server;
  let isCut = false;

  async function* candidates(): AsyncGenerator<Entry[]> {
    const first = await directory.search({ ...asked, filter: widest, limit: firstCandidates });
    yield first.entries;
    if (!first.truncated) return;

    for (const group of wanted) {
      const members = memberFilters(await lookup.membersOf(group), loginAttribute, { anyCase: true });
      for await (const some of inSlices(members, mostFilters * searchesAtOnce)) {
        const parts = Array.from({ length: searchesAtOnce }, (_, at) =>
          some.slice(at * mostFilters, (at + 1) * mostFilters),
        );
        yield (await Promise.all(parts.filter(({ length }) => length > 0).map(among))).flat();
      }
    }
    const others = assuming(filter, () => false);
    if (others === nothing) return;
    if (limit === Infinity) return yield await searchAll(directory, { ...asked, filter: others });
    const { entries, truncated } = await directory.search({ ...asked, filter: others, limit: mostOtherCandidates });
    yield entries;
    isCut = truncated;
  }

  function among(members: string[]): Promise<Entry[]> {
    return searchAll(directory, { ...asked, filter: combine('&', [widest, combine('|', members)]) });
  }

  /** Looks up each entry's groups here, then lets the server test what is left of the filter. */
  async function matching(entries: Entry[]): Promise<Entry[]> {
    const memberNames = entries.map(({ dn, attributes }) => ({ dn, logins: textValues(attributes[loginAttribute]) }));
    const verdicts: boolean[][] = [];
    for (const { group, isNegated } of terms) verdicts.push(await lookup.areIn(group, memberNames, isNegated));

    const alike = new Map<string, Entry[]>();
    for (const [at, entry] of entries.entries()) {
      const pattern = verdicts.map((inGroup) => Number(inGroup[at])).join('');
      (alike.get(pattern) ?? alike.set(pattern, []).get(pattern)!).push(entry);
    }
    const passed: Entry[] = [];
    for (const [pattern, some] of alike) {
      const rest = assuming(
        filter,
        (group, isNegated) =>
          pattern[terms.findIndex((term) => term.group === group && term.isNegated === isNegated)] === '1',
      );
      if (rest === widest) passed.push(...some);
      else if (rest !== nothing) {
        const named = combine(
          '|',
          some.map(({ dn }) => filters.eq('entryDN', dn)),
        );
        passed.push(...(await searchAll(directory, { ...asked, filter: combine('&', [rest, named]) })));
      }
    }
    return passed;
  }

  const found = new Map<string, Entry>();
  searching: for await (const entries of candidates()) {
    for await (const slice of inSlices(entries, mostMemberFilters)) {
      for (const entry of await matching(slice)) found.set(entry.dn, withOnly(query.attributes, entry));
      if (found.size > limit) break searching;
    }
  }
  return { entries: [...found.values()].slice(0, limit), truncated: isCut || found.size > limit };
}

/** Caches the members of groups for one search only, so that a change to a group counts at the next. */
function createMemberLookup(directory: Directory) {
  const lists = new Map<string, Members>();

  async function membersOf(group: string): Promise<Members> {
    if (!lists.has(group)) lists.set(group, await readMembers(directory, group));
    return lists.get(group)!;
  }

  async function matches(group: string, filter: string): Promise<boolean> {
    return (await searchAll(directory, { base: group, scope: 'base', filter, attributes: [] })).length > 0;
  }

  /** A server's search can miss a member. Where non-members get the right, a "no" is confirmed from the whole list. */
  async function isIn(group: string, entry: MemberNames, isUnwanted: boolean): Promise<boolean> {
    if (await matches(group, surelyHolds(entry))) return true;
    return (
      (isUnwanted || (await matches(group, mayHold(entry)))) &&
      includes(await membersOf(group), entry, { anyCase: isUnwanted })
    );
  }

  async function areIn(group: string, entries: MemberNames[], isUnwanted: boolean): Promise<boolean[]> {
    const members = lists.has(group) || entries.length > fewCandidates ? await membersOf(group) : undefined;
    const verdicts: boolean[] = [];
    for (const entry of entries)
      verdicts.push(members ? includes(members, entry, { anyCase: isUnwanted }) : await isIn(group, entry, isUnwanted));
    return verdicts;
  }

  return { membersOf, areIn };
}
