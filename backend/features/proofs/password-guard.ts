// Two rules for any hook that sets a password: an administrator's lock stays, and the account's other sessions end.
import { passwordChanges } from '../../auth/password-changes.ts';
import type { Directory } from '../../directory/directory.ts';
import { filters } from '../../directory/filters.ts';
import { otherLoginAttributes } from '../../directory/flavours/flavour.ts';
import { passwordPattern } from '../../directory/mapping.ts';
import type { People } from '../../directory/people.ts';
import { accountStateOfDn } from '../../directory/account-state.ts';
import { readEntry } from '../../directory/read-entry.ts';
import { textValues } from '../../directory/text.ts';
import { todayIn } from '../../../elements/model/index.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import { refusal } from './refusals.ts';
import { proofRecords } from './records.ts';

const mostAddresses = 10;

/** The same people, whose directory watches for a write of a password. */
export function guardPasswords(site: Site, caller: Caller, people: People): People {
  const inner = people.directory;
  const directory: Directory = {
    ...inner,
    setPassword: (dn, ...rest) => changePassword(site, caller, dn, () => inner.setPassword(dn, ...rest)),
    modify(dn, changes) {
      const write = (): Promise<void> => inner.modify(dn, changes);
      const names = Object.keys(changes);
      if (!names.some((name) => passwordPattern.test(name))) return write();
      const namesLock = names.some((name) => name.toLowerCase() === 'pwdaccountlockedtime');
      return changePassword(site, caller, dn, write, { namesLock });
    },
  };
  return { ...people, directory };
}

/** With `namesLock`, the write itself says what becomes of the lock. */
async function changePassword(
  site: Site,
  caller: Caller,
  dn: string,
  write: () => Promise<void>,
  { namesLock = false } = {},
): Promise<void> {
  const { people, store, keys, timeZone } = site;
  const changes = passwordChanges(store.expiring, keys);
  // Checked before the write: if the store is down, the old sessions could not be ended after it.
  await changes.checkWritable();
  const { logins, addresses } = await namesOf(site, dn);
  const before = await accountStateOfDn(people, dn, todayIn(timeZone));
  if (!before) throw new Error(`No password is set on ${dn}: the service account can read no such entry.`);
  if (before.lockEndsWithPassword && !namesLock) throw refusal(caller.texts, 403, 'accountLocked');

  await write();
  // Should the directory fail now, the sessions still end, the caller's among them.
  const after = await accountStateOfDn(people, dn, todayIn(timeZone)).catch(() => undefined);
  await changes.record(after ?? before, [...logins, ...addresses], caller.session);
  for (const kind of ['passwords', 'probes'] as const) await proofRecords(site).resetCount([kind, before.entryId]);
}

/** What its owner may type to sign in. Not an address that another entry has, or one could clear that one's lockout. */
async function namesOf({ people, addressAttrs }: Site, dn: string): Promise<{ logins: string[]; addresses: string[] }> {
  const logins = [people.attributeOf('uid'), ...otherLoginAttributes(people.directory)];
  const mails = [...new Set(['mail', ...addressAttrs].map((name) => people.attributeOf(name)))];
  const attributes = [...logins, ...mails];
  const entry = await readEntry(people.directory, dn, attributes);
  const addresses = [];
  for (const address of mails.flatMap((name) => textValues(entry?.attributes[name])).slice(0, mostAddresses)) {
    const holders = await people.search(filters.or(attributes.map((name) => filters.eq(name, address))), [], 1);
    if (address.includes('@') && !holders.truncated && holders.people[0]?.dn === entry?.dn) addresses.push(address);
  }
  return { logins: logins.flatMap((name) => textValues(entry?.attributes[name])), addresses };
}
