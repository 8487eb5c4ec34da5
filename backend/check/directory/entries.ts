// The branches, groups and counters that steps name.
import { groupsNamed, membersFilter } from '../../acl/groups.ts';
import { WriteDeniedError } from '../../directory/directory.ts';
import { isWithin } from '../../directory/dn.ts';
import { everything, filters } from '../../directory/filters.ts';
import { countMembers, memberAttributes, readMembers } from '../../directory/members.ts';
import { groupToWrite } from '../../directory/membership.ts';
import { readEntry } from '../../directory/read-entry.ts';
import { textValues } from '../../directory/text.ts';
import type { Finding } from '../finding.ts';
import type { AccountWrite, Need, Needs } from './needs.ts';
import { type Asker, finding, type Server } from './server.ts';

const rule = 'directory-entry';
/** The RID of Domain Users. An account has it as its primary group, so adding one to it writes nothing. */
const domainUsers = '513';

/** An attribute of a group or of a counter, in which a hook adds or deletes single values. */
export interface ValueWrite {
  asker: Asker;
  dn: string;
  attribute: string;
  operations: ('add' | 'delete')[];
}

/** The writes whose entries are there. */
export interface Entries {
  accounts: AccountWrite[];
  values: ValueWrite[];
  /** The hooks that write to entries which only a request will name. */
  unseen: Need[];
  findings: Finding[];
}

/** Why this group holds nobody in Comptex's eyes, and what to change. */
async function faultOf({ people, isActiveDirectory }: Server, name: string): Promise<[string, string] | undefined> {
  const { directory, base, hasMemberOf } = people;
  const place = isWithin(name, base.root)
    ? { base: name, scope: 'base' as const, filter: everything }
    : { base: base.groups, filter: filters.eq('cn', name) };
  const compares = hasMemberOf && !isActiveDirectory;
  const { entries } = await directory.search({ ...place, attributes: compares ? memberAttributes : [] });
  if (entries.length === 0) {
    return [
      `There is no group "${name}" that the account can read`,
      `Make it under ${base.groups}, or correct the name.`,
    ];
  }
  if (!compares || !entries.some(countMembers)) return undefined;
  const filter = filters.or(entries.map(({ dn }) => filters.eq('memberOf', dn)));
  if ((await directory.search({ base: base.root, filter, attributes: [], limit: 1 })).entries.length > 0)
    return undefined;
  return [
    `The group "${name}" lists members, but none has it in memberOf`,
    'Remove ldap.memberOf, or have the memberof overlay follow this group.',
  ];
}

/** Only those under `base_people` can sign in. */
async function faultOfMembers({ people }: Server, name: string): Promise<[string, string] | undefined> {
  const groups = await groupsNamed(people, name);
  if ((await people.search(await membersFilter(people, groups), [], 1)).people.length > 0) return undefined;
  const lists = await Promise.all(groups.map(({ dn }) => readMembers(people.directory, dn)));
  if (lists.every(({ dns, logins }) => dns.size + logins.size === 0)) return undefined;
  return [
    `The group "${name}" has members, but none is a person under ${people.base.people}`,
    'Set ldap.base_people to a branch above them, and keep new accounts apart with account.branch. A group inside it counts only with ldap.nestedGroups.',
  ];
}

export async function findEntries(server: Server, needs: Needs): Promise<Entries> {
  const { people } = server;
  const found: Entries = { accounts: [], values: [], unseen: [...needs.ownWrites], findings: [] };
  const missing = (asker: Asker, message: string, suggestion: string): void =>
    void found.findings.push(finding('error', rule, asker, { message, suggestion }));

  for (const write of needs.accounts) {
    if (await readEntry(people.directory, write.branch)) found.accounts.push(write);
    else if (write.creates)
      missing(
        write,
        `There is no branch ${write.branch} for new accounts.`,
        "Make it, or correct the step's account.branch.",
      );
  }

  for (const { name, use, ...asker } of needs.groups) {
    if (name === undefined) {
      found.unseen.push(asker);
    } else if (use === 'acl' || use === 'exclusion') {
      const [fault, suggestion] =
        (await faultOf(server, name)) ?? (use === 'acl' ? await faultOfMembers(server, name) : undefined) ?? [];
      if (!suggestion) continue;
      const message = `${fault}, so ${use === 'acl' ? 'it gives nobody a right' : 'exclude_groups cannot work'}.`;
      found.findings.push(
        finding(use === 'acl' ? 'warning' : 'error', rule, asker, { subject: name, message, suggestion }),
      );
    } else {
      try {
        const { dn, lists, primaryToken } = await groupToWrite(people, name);
        if (use === 'addToGroups' && primaryToken === domainUsers) continue;
        const operation = use === 'addToGroups' ? 'add' : 'delete';
        for (const attribute of lists) found.values.push({ asker, dn, attribute, operations: [operation] });
      } catch (cause) {
        if (!(cause instanceof WriteDeniedError)) throw cause;
        const [, message = cause.message, suggestion = 'Correct the name.'] =
          /^(.*\.) (.+)$/s.exec(cause.message) ?? [];
        missing(asker, message, suggestion);
      }
    }
  }

  for (const { counter, step, at } of needs.numbers) {
    if (!counter) continue;
    const [asker, { dn, attribute }] = [{ step, at }, counter];
    const entry = await readEntry(people.directory, dn, [attribute]);
    if (/^\d{1,15}$/.test(textValues(entry?.attributes[attribute]).join())) {
      found.values.push({ asker, dn, attribute, operations: ['add', 'delete'] });
    } else if (entry) {
      missing(
        asker,
        `The counter ${dn} does not have one ${attribute} that is a number.`,
        `Give it one, the next number: ${attribute}: 10000`,
      );
    } else {
      missing(
        asker,
        `There is no counter ${dn}.`,
        `Make that entry, with the next number in ${attribute}, or correct \`counter\`.`,
      );
    }
  }
  return found;
}
