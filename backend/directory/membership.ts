// Putting an account in a group, and taking it out. Each write is of that one value, so writers never undo each other.
import { type Directory, type Entry, isRefusal, resultCodes, searchAll, WriteDeniedError } from './directory.ts';
import { isWithin, normalizeDn, withoutBitString } from './dn.ts';
import { filters } from './filters.ts';
import { isGroup, listsByClass, type MemberNames } from './members.ts';
import type { People } from './people.ts';
import { readTexts } from './read-entry.ts';
import { textValues } from './text.ts';

export interface WritableGroup {
  dn: string;
  /** The attributes that list its members. A group of RFC 2307bis has two. */
  lists: string[];
  /** In Active Directory, what its members have as `primaryGroupID` when it is their primary group. */
  primaryToken?: string;
}

/** `name` is a group's `cn` under `base_groups`, or its DN. */
export async function groupToWrite({ directory, base }: People, name: string): Promise<WritableGroup> {
  const place = isWithin(name, base.root)
    ? { base: name, scope: 'base' as const, filter: isGroup }
    : { base: base.groups, filter: filters.and([isGroup, filters.eq('cn', name)]) };
  const found = await searchAll(directory, { ...place, attributes: ['objectClass', 'primaryGroupToken'] });
  if (found.length !== 1) {
    const problem = found.length
      ? `has ${found.length} groups named ${JSON.stringify(name)}. Give the DN of one.`
      : `has no group ${JSON.stringify(name)} that the service account can read. Make it, or correct the name.`;
    throw new WriteDeniedError(resultCodes.noSuchObject, `The directory ${problem}`);
  }
  const [{ dn, attributes }] = found as [Entry];
  const classes = textValues(attributes.objectClass).map((one) => one.toLowerCase());
  const lists = Object.entries(listsByClass).filter(([objectClass]) => classes.includes(objectClass.toLowerCase()));
  return {
    dn,
    lists: [...new Set(lists.map(([, list]) => list))],
    primaryToken: textValues(attributes.primaryGroupToken)[0],
  };
}

async function isPrimary(directory: Directory, { primaryToken }: WritableGroup, { dn }: MemberNames): Promise<boolean> {
  return !!primaryToken && (await readTexts(directory, dn, 'primaryGroupID')).includes(primaryToken);
}

/** The first of `logins` is the one that a `posixGroup` gets. */
export async function addMember(directory: Directory, group: WritableGroup, account: MemberNames): Promise<void> {
  if (await isPrimary(directory, group, account)) return;
  for (const list of group.lists) {
    const value = list === 'memberUid' ? account.logins[0]! : account.dn;
    await directory.modify(group.dn, { [list]: { add: [value] } }).catch((error: unknown) => {
      if (!isRefusal(error, resultCodes.valueExists)) throw error;
    });
  }
}

async function valuesNaming(
  directory: Directory,
  groupDn: string,
  list: string,
  account: MemberNames,
): Promise<string[]> {
  if (list !== 'uniqueMember') return list === 'memberUid' ? account.logins : [account.dn];
  // A value can end in a bit string, and the server then deletes it only if it is given whole.
  const held = await readTexts(directory, groupDn, list);
  return held.filter((one) => normalizeDn(withoutBitString(one)) === normalizeDn(account.dn));
}

export async function removeMember(directory: Directory, group: WritableGroup, account: MemberNames): Promise<void> {
  if (await isPrimary(directory, group, account)) {
    const message = `${group.dn} is the primary group of ${account.dn}. Give the account another one first.`;
    throw new WriteDeniedError(resultCodes.unwillingToPerform, message);
  }
  for (const list of group.lists) {
    for (const value of await valuesNaming(directory, group.dn, list, account)) {
      const remove = (add: string[]): Promise<void> => directory.modify(group.dn, { [list]: { delete: [value], add } });
      await remove([])
        .catch((error: unknown) => {
          if (!isRefusal(error, resultCodes.objectClassViolation)) throw error;
          // The schema wants one member at least. The empty DN is the usual stand-in, and names nobody.
          return remove(['']);
        })
        .catch((error: unknown) => {
          if (!isRefusal(error, resultCodes.noSuchValue)) throw error;
        });
    }
  }
}
