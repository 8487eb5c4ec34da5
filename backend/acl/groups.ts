// Groups, with or without `memberOf`.
import { type Entry, searchAll, type SearchQuery } from '../directory/directory.ts';
import { childDn, isWithin, normalizeDn, parseDn } from '../directory/dn.ts';
import { everything, filters } from '../directory/filters.ts';
import { flavourOf } from '../directory/flavours/flavour.ts';
import { memberTerm, mostMemberFilters } from '../directory/member-terms.ts';
import * as members from '../directory/members.ts';
import type { People } from '../directory/people.ts';
import { textValues } from '../directory/text.ts';
import type { User } from '../step.ts';
import { withInnerGroups } from './nested-groups.ts';
import { ownEntry } from './own-entry.ts';
import { groupDnsOf } from './own-groups.ts';

export interface Group {
  dn: string;
  names: string[];
  /** Absent when the group is large, or the directory keeps `memberOf`. */
  members?: members.Members;
  /** Active Directory lists neither in `member` nor in `memberOf` those who have this as their `primaryGroupID`. */
  primaryToken?: string;
}

type Place = Pick<SearchQuery, 'base' | 'scope'>;

/** Groups seen to be large, whose members are no longer read with their names. It affects cost only, never rights. */
const largeGroups = new Set<string>();

const nameAttributes = ['cn', 'primaryGroupToken'];

function named({ dn, attributes }: Entry): Group {
  const [primaryToken] = textValues(attributes.primaryGroupToken);
  return { dn, names: textValues(attributes.cn), ...(primaryToken && { primaryToken }) };
}

async function withMembers(entry: Entry): Promise<Group> {
  if (members.countMembers(entry) <= mostMemberFilters)
    return { ...named(entry), members: await members.membersIn(entry) };
  largeGroups.add(entry.dn);
  return named(entry);
}

function placeOf(people: People, dn?: string): Place {
  return dn ? { base: dn, scope: 'base' } : { base: people.base.groups };
}

export async function findGroups(people: People, given: string, dn?: string): Promise<Group[]> {
  const filter = filters.and([given, flavourOf(people.directory).groupFilter]);
  const find = (wanted: string, attributes: string[]) =>
    searchAll(people.directory, { ...placeOf(people, dn), filter: wanted, attributes });
  const read = async (wanted: string) =>
    Promise.all((await find(wanted, ['cn', ...members.memberAttributes])).map(withMembers));

  if (people.hasMemberOf) return (await find(filter, nameAttributes)).map(named);
  if (!largeGroups.size) return read(filter);
  const all = await find(filter, ['cn']);
  const large = all.filter((group) => largeGroups.has(group.dn)).map(named);
  if (large.length === all.length) return large;
  return [
    ...large,
    ...(await read(filters.and([filter, ...large.map((one) => filters.not(filters.eq('entryDN', one.dn)))]))),
  ];
}

/** `name` is a group's `cn`, or its DN. */
export function groupsNamed(people: People, name: string): Promise<Group[]> {
  if (isWithin(name, people.base.root)) return findGroups(people, everything, name);
  return findGroups(people, filters.eq('cn', name));
}

/** `test` is a filter, or a function of a `cn`. A function costs the names of all groups. */
export async function groupsMatching(people: People, test: string | ((cn: string) => boolean)): Promise<Group[]> {
  if (typeof test === 'string') return findGroups(people, test);
  const all = await searchAll(people.directory, {
    ...placeOf(people),
    filter: filters.and([filters.present('cn'), flavourOf(people.directory).groupFilter]),
    attributes: nameAttributes,
  });
  const matching = all.map(named).filter(({ names }) => names.some((cn) => test(cn) === true));
  if (people.hasMemberOf || !matching.length) return matching;
  return findGroups(people, filters.or(matching.map(({ dn }) => filters.eq('entryDN', dn))));
}

/** With `memberOf`, narrows a search to the groups that are named like this user's. */
export async function ownGroupsFilter(people: People, user: User): Promise<string> {
  if (!people.hasMemberOf) return everything;
  const names = (await groupDnsOf(people, user)).flatMap((dn) => parseDn(dn)?.[0]?.[0] ?? []);
  return filters.or(names.map(({ attribute, value }) => filters.eq(attribute, value)));
}

function withGroupsInside(people: People, groups: Group[]): Promise<Group[]> {
  if (people.hasMemberOf) return withInnerGroups(people, groups, nameAttributes, async (entry) => named(entry));
  return withInnerGroups(people, groups, ['cn', ...members.memberAttributes], withMembers);
}

/** Lists a few members one by one. Past that it uses a `memberTerm`, which only `people.directory` can resolve. */
export async function membersFilter(people: People, given: Group[], matching?: members.Matching): Promise<string> {
  const groups = people.followsNestedGroups ? await withGroupsInside(people, given) : given;
  if (people.hasMemberOf) {
    const primaries = groups.map(({ primaryToken = '' }) => filters.eq('primaryGroupID', primaryToken));
    return filters.or([...groups.map(({ dn }) => filters.eq('memberOf', dn)), ...primaries]);
  }
  const parts: string[] = [];
  for (const group of groups) {
    const spelt = group.members && [...members.memberFilters(group.members, people.attributeOf('uid'), matching)];
    const fits = spelt && (spelt.length <= 1 || parts.length + spelt.length <= mostMemberFilters);
    parts.push(...(fits ? spelt : [memberTerm(group.dn)]));
  }
  return filters.or(parts);
}

/** Leaves out the groups that cannot hold this user, so that their member lists are not read. */
export function mayHoldFilter(people: People, { dn }: User): string {
  if (people.hasMemberOf || people.followsNestedGroups || !dn) return everything;
  // A server compares the other two more strictly than `groupsHolding` does.
  return filters.or([filters.eq('member', dn), filters.present('uniqueMember'), filters.present('memberUid')]);
}

/** Those of `groups` whose `membersFilter` matches this user, at the cost of one search, and a few for a large group. */
export async function groupsHolding(people: People, groups: Group[], user: User): Promise<Group[]> {
  const own = people.hasMemberOf || people.followsNestedGroups ? await groupDnsOf(people, user) : [];
  const ownNames = new Set(own.map(normalizeDn));
  const isOwn = ({ dn }: Group): boolean => ownNames.has(normalizeDn(dn));
  if (people.hasMemberOf) return groups.filter(isOwn);
  const loginAttribute = people.attributeOf('uid');
  const entry = await ownEntry(people, user, everything, [loginAttribute]);
  if (!entry) return [];
  const person = { dn: entry.dn, logins: textValues(entry.attributes[loginAttribute]) };
  const holding = [];
  for (const group of groups) {
    // A group of an unusual class is not among `own`, but may list the person, or one of those.
    const list =
      group.members ??
      (own.length && !isOwn(group) ? await members.readMembers(people.directory, group.dn) : undefined);
    const holds = list
      ? [person, ...own.map((dn) => ({ dn, logins: [] }))].some((one) => members.includes(list, one))
      : isOwn(group) || (await ownEntry(people, user, memberTerm(group.dn)));
    if (holds) holding.push(group);
  }
  return holding;
}

/**
 * Whether a group would hold a new account with this login, in `base_people` or one of `branches`. It looks under
 * `base_groups`, and at those of `alsoGroups` that are the DN of a group elsewhere. With nested groups, a group in any
 * branch can give rights.
 */
export async function isNamedByGroup(
  people: People,
  login: string,
  alsoGroups: string[] = [],
  branches: string[] = [],
): Promise<boolean> {
  const { directory, base } = people;
  // Active Directory lists only entries that exist.
  if (!flavourOf(directory).namesByLogin) return false;
  const dns = [...new Set([base.people, ...branches])].map((branch) =>
    childDn(people.attributeOf('uid'), login, branch),
  );
  const accounts = dns.map((dn) => ({ dn, logins: [login] }));
  const filter = filters.or(accounts.map(members.mayHold));
  const elsewhere = alsoGroups.filter((name) => isWithin(name, base.root) && !isWithin(name, base.groups));
  const searches = [undefined, ...elsewhere].map((dn) => ({ ...placeOf(people, dn), filter }));
  if (people.followsNestedGroups) searches.push({ base: base.root, filter: filters.and([members.isGroup, filter]) });
  for (const search of searches) {
    for (const { dn } of await searchAll(directory, { ...search, attributes: [] })) {
      const listed = await members.readMembers(directory, dn);
      if (accounts.some((account) => members.includes(listed, account, { anyCase: true }))) return true;
    }
  }
  return false;
}
