// Deleting an account. Each part is safe to do again, and the entry goes last, so that a later try still finds it.
import type { ExpiringRecords } from '../store/store.ts';
import { recordLogin } from './given-logins.ts';
import { groupsListing } from './members.ts';
import { groupToWrite, removeMember } from './membership.ts';
import type { People } from './people.ts';
import { readTexts } from './read-entry.ts';

/** It leaves its groups, and nobody is given its logins again. */
export async function removeAccount(people: People, records: ExpiringRecords, dn: string): Promise<void> {
  const { directory, base } = people;
  const account = { dn, logins: await readTexts(directory, dn, people.attributeOf('uid')) };
  for (const login of account.logins) await recordLogin(records, login);
  for (const name of await groupsListing(directory, base.root, account)) {
    const group = await groupToWrite(people, name);
    // A domain drops `member` by itself, even from a group that the service account may not write.
    const lists = group.lists.filter((list) => directory.kind !== 'active-directory' || list !== 'member');
    await removeMember(directory, { dn: group.dn, lists }, account);
  }
  await directory.remove(dn);
}
