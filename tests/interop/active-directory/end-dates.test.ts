// End dates that a domain keeps elsewhere than in `accountExpires`. life.test.ts has the usual case.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { dayNumber } from '../../../backend/features/accounts/days.ts';
import { guest, mapping, openGuestSite } from '../../../backend/features/accounts/testing/site.ts';
import { findWarnings } from '../../../backend/features/accounts/warnings.ts';
import { campusLdif } from '../../../backend/testing/campus.ts';
import { asDomainLdif } from '../../../backend/testing/domain-ldif.ts';
import { startSamba } from '../../../backend/testing/samba.ts';

const ldif = asDomainLdif(`${campusLdif}\n\n${guest('fay', '2030-01-02', { manager: undefined })}`);
const samba = await startSamba({ ldif });
after(samba.close);

test('`accountExpires` then holds the lock, and a renewal puts back what it held', async (t) => {
  const { round, site, guests, directory, valuesAt } = await openGuestSite(t, [], {
    config: { ldap: { ...samba.config, attributes: mapping.attributes } },
  });
  const { dn } = await site.people.get('fay', []);
  const binds = () => directory.checkPassword(dn, 'fay-password');
  const before = await valuesAt(dn, 'accountExpires');
  assert.deepEqual([await round(), await binds()], [{}, true]);
  assert.deepEqual([await round('2030-01-02'), await binds(), await round()], [{ lock: ['fay'] }, false, {}]);

  await directory.modify(dn, { shadowExpire: [String(dayNumber('2031-01-01'))] });
  assert.deepEqual(
    [await round(), await binds(), await valuesAt(dn, 'accountExpires')],
    [{ unlock: ['fay'] }, true, before],
  );

  const warnedOf = async (filter) =>
    (await findWarnings(site.people, { ...guests.options, filter })).map(({ key }) => key);
  assert.deepEqual([await warnedOf('(employeeType=guest)'), await warnedOf('(manager=*)')], [[], ['filter']]);
});
