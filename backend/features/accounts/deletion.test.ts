import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DirectoryError } from '../../directory/directory.ts';
import { aRequest } from '../../store/testing/fixtures.ts';
import { directories, dnOf, guest, openGuestSite } from './testing/site.ts';

const accounts = { delete_after_days: 90 };
const groupDn = (cn) => `cn=${cn},ou=groups,dc=example,dc=org`;
const group = (cn, ...lines) => [`dn: ${groupDn(cn)}`, `cn: ${cn}`, ...lines].join('\n');
const groups = [
  group('wifi', 'objectClass: groupOfNames', `member: ${dnOf('paul')}`, `member: ${dnOf('sam')}`),
  group('alone', 'objectClass: groupOfNames', `member: ${dnOf('paul')}`),
  group('unix', 'objectClass: posixGroup', 'gidNumber: 100', 'memberUid: paul', 'memberUid: paula'),
];

for (const [name, options] of directories) {
  test(`${name}: a deleted account leaves its groups, and its login is not given again`, async (t) => {
    const entries = [guest('paul', '2029-01-01'), ...groups];
    const { round, valuesAt, site } = await openGuestSite(t, entries, { ...options, accounts });
    assert.deepEqual(await round(), { lock: ['paul'], delete: ['paul'] });
    assert.equal(await valuesAt(dnOf('paul'), 'uid'), undefined);
    assert.deepEqual(await valuesAt(groupDn('wifi'), 'member'), [dnOf('sam')]);
    assert.deepEqual(await valuesAt(groupDn('unix'), 'memberUid'), ['paula']);
    assert.doesNotMatch(String(await valuesAt(groupDn('alone'), 'member')), /paul/);
    assert.equal(await site.people.firstFreeLogin(['paul', 'paul2']), 'paul2');
  });
}

test('nothing is deleted without `delete_after_days`, nor for an end date in 1970', async (t) => {
  const entries = [guest('paul', '2000-01-01'), guest('disabled', '1970-01-02')];
  const { round, guests } = await openGuestSite(t, entries);
  assert.deepEqual(await round(), { lock: ['disabled', 'paul'] });
  Object.assign(guests.options, accounts);
  assert.deepEqual(await round(), { delete: ['paul'] });
});

test('an account is spared while a request about it waits', async (t) => {
  const { round, site } = await openGuestSite(t, [guest('paul', '2029-01-01')], { accounts });
  const renewal = aRequest({ v: { various: { account: { login: 'Paul' } } } });
  await site.store.insert(renewal);
  assert.deepEqual(await round(), { lock: ['paul'], spare: ['paul'] });
  await site.store.replace({ ...renewal, revision: 2, status: 'rejected' });
  assert.deepEqual(await round(), { delete: ['paul'] });
});

test('a deletion that stops after the groups is finished, though the account has left the filter', async (t) => {
  const options = { slapd: { memberOf: true }, accounts: { ...accounts, filter: `(memberOf=${groupDn('wifi')})` } };
  const { round, directory } = await openGuestSite(t, [guest('paul', '2029-01-01'), ...groups], options);
  t.mock.method(directory, 'remove', () => Promise.reject(new DirectoryError(53, 'Not now.')), { times: 1 });
  assert.deepEqual(await round(), { lock: ['paul'], failed: ['paul'] });
  assert.deepEqual([await round(), await round()], [{ delete: ['paul'] }, {}]);
});

test('an account whose deletion has failed is left alone once it is no guest', async (t) => {
  const { round, directory } = await openGuestSite(t, [guest('paul', '2029-01-01'), ...groups], { accounts });
  t.mock.method(directory, 'remove', () => Promise.reject(new DirectoryError(53, 'Not now.')), { times: 1 });
  assert.deepEqual((await round()).failed, ['paul']);
  await directory.modify(dnOf('paul'), { employeeType: ['staff'] });
  assert.deepEqual(await round(), {});
});

test('a login that two entries share has neither touched', async (t) => {
  const twin = guest('paul', undefined, { employeeType: 'staff', cn: 'Twin' }).replace('dn: uid=paul', 'dn: cn=Twin');
  const { round, binds } = await openGuestSite(t, [guest('paul', '2029-01-01'), twin], { accounts, slapd: {} });
  assert.deepEqual([await round(), await binds('paul')], [{ failed: ['paul'] }, true]);
});
