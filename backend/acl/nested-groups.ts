// Groups inside groups, for `ldap.nestedGroups`. Both walks go a level at a time, and stop at a group already seen.
import { type Entry, searchAll } from '../directory/directory.ts';
import { normalizeDn, parseDn } from '../directory/dn.ts';
import { filters } from '../directory/filters.ts';
import { mostMemberFilters } from '../directory/member-terms.ts';
import { groupsListing, isGroup, type Members, readMembers } from '../directory/members.ts';
import type { People } from '../directory/people.ts';
import { inSlices } from '../directory/slices.ts';
import { textValues } from '../directory/text.ts';

interface Named {
  dn: string;
}

async function walk<Node extends Named>(start: Node[], nextTo: (level: Node[]) => Promise<Node[]>): Promise<Node[]> {
  const seen = new Map<string | undefined, Node>();
  for (let found = start; ;) {
    const level = found.filter((node) => !seen.has(normalizeDn(node.dn)) && seen.set(normalizeDn(node.dn), node));
    if (!level.length) return [...seen.values()];
    found = await nextTo(level);
  }
}

/** The groups, anywhere in the directory, whose attribute has one of these values. */
async function groupsWith(people: People, attribute: string, values: string[], attributes: string[]): Promise<Entry[]> {
  const found: Entry[] = [];
  for await (const some of inSlices(values, mostMemberFilters)) {
    const filter = filters.and([isGroup, filters.or(some.map((value) => filters.eq(attribute, value)))]);
    found.push(...(await searchAll(people.directory, { base: people.base.root, filter, attributes })));
  }
  return found;
}

/** These groups, and those inside them at any depth. `toGroup` gets an entry with `attributes`. */
export function withInnerGroups<Group extends Named & { members?: Members }>(
  people: People,
  groups: Group[],
  attributes: string[],
  toGroup: (entry: Entry) => Promise<Group>,
): Promise<Group[]> {
  const loginAttribute = people.attributeOf('uid').toLowerCase();
  const isAccount = (dn: string): boolean => dn.startsWith(`${loginAttribute}=`);

  async function inside(level: Group[]): Promise<Entry[]> {
    if (people.hasMemberOf)
      return groupsWith(
        people,
        'memberOf',
        level.map(({ dn }) => dn),
        attributes,
      );
    const lists = await Promise.all(level.map(({ dn, members }) => members ?? readMembers(people.directory, dn)));
    // Where accounts are named by `cn`, as groups are, the server tells them apart.
    const mayBeGroups = lists.flatMap(({ dns }) => [...dns].filter((dn) => loginAttribute === 'cn' || !isAccount(dn)));
    return groupsWith(people, 'entryDN', [...new Set(mayBeGroups)], attributes);
  }

  return walk(groups, async (level) => Promise.all((await inside(level)).map(toGroup)));
}

/** These groups' DNs, and those of the groups that hold them at any depth. */
export async function withOuterGroups(people: People, dns: string[]): Promise<string[]> {
  async function around(level: Named[]): Promise<string[]> {
    const inner = level.map(({ dn }) => dn);
    if (!people.hasMemberOf) {
      const lists = inner.map((dn) => groupsListing(people.directory, people.base.root, { dn, logins: [] }));
      return (await Promise.all(lists)).flat();
    }
    const entries = await groupsWith(people, 'entryDN', inner, ['memberOf']);
    return entries.flatMap(({ attributes }) => textValues(attributes.memberOf));
  }

  const named = (some: string[]): Named[] => some.filter(parseDn).map((dn) => ({ dn }));
  return (await walk(named(dns), async (level) => named(await around(level)))).map(({ dn }) => dn);
}
