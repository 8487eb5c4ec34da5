// The groups that hold one person.
import { type Entry, searchAll } from '../directory/directory.ts';
import { everything, filters } from '../directory/filters.ts';
import { primaryGroupSid } from '../directory/flavours/active-directory-values.ts';
import { groupsListing } from '../directory/members.ts';
import type { People } from '../directory/people.ts';
import { textValues } from '../directory/text.ts';
import type { User } from '../step.ts';
import { withOuterGroups } from './nested-groups.ts';
import { ownEntry } from './own-entry.ts';

/** Active Directory leaves one group, most often Domain Users, out of `memberOf`. */
async function primaryGroupOf({ directory, base }: People, { attributes }: Entry): Promise<string[]> {
  const sid = primaryGroupSid(attributes.objectSid?.[0], attributes.primaryGroupID?.[0]);
  if (!sid) return [];
  const groups = await searchAll(directory, { base: base.root, filter: filters.eq('objectSid', sid), attributes: [] });
  return groups.map(({ dn }) => dn);
}

/** Their DNs. Without `memberOf`, it costs a search of all groups. */
export async function groupDnsOf(people: People, user: User): Promise<string[]> {
  const loginAttribute = people.attributeOf('uid');
  const attributes = people.hasMemberOf ? ['memberOf', 'objectSid', 'primaryGroupID'] : [loginAttribute];
  const entry = await ownEntry(people, user, everything, attributes);
  if (!entry) return [];
  const names = { dn: entry.dn, logins: textValues(entry.attributes[loginAttribute]) };
  const direct = people.hasMemberOf
    ? [...textValues(entry.attributes.memberOf), ...(await primaryGroupOf(people, entry))]
    : await groupsListing(people.directory, people.base.root, names);
  return people.followsNestedGroups ? withOuterGroups(people, direct) : direct;
}
