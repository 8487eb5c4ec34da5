// What Comptex makes of a password policy, beside what slapd itself does with it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { adminLock, dnOf, outcome, startAccounts } from '../auth/testing/accounts.ts';
import { converters } from './converters.ts';
import { createPeople } from './site-people.ts';
import { accountStateOfLogin } from './account-state.ts';

const userPassword = 'a new password';
const lockout = ['pwdLockout: TRUE', 'pwdMaxFailure: 3', 'pwdLockoutDuration: 600'];
const service = 'dn.exact="cn=comptex,ou=services,dc=example,dc=org"';

/** The flags that are set, for an entry with these attributes on the 15th of June 2026. */
async function flagsOf(attributes, config = {}) {
  const entries = [{ dn: dnOf('jo'), attributes: { entryUUID: ['1'], ...attributes } }];
  const people = createPeople(
    { search: async ({ filter }) => ({ entries: filter.includes('pwdPolicy') ? [] : entries, truncated: false }) },
    config,
  );
  const accountState = await accountStateOfLogin(people, 'jo', '2026-06-15');
  return ['locked', 'lockedOut', 'ended', 'mustChangePassword'].filter((flag) => accountState[flag]);
}

test('the locks of other servers count too, and so does a time that cannot be read', async () => {
  for (const attributes of [
    { nsAccountLock: ['true'] },
    { 'ds-pwp-account-disabled': ['TRUE'] },
    { userAccountControl: ['514'] },
    { pwdAccountLockedTime: ['soon'] },
    { pwdEndTime: ['never'] },
    { ...adminLock, pwdFailureTime: ['20260615080000.123456Z'] },
    { pwdAccountLockedTime: ['20260615090000Z'], pwdFailureTime: ['20260615080000.123456Z'] },
  ]) {
    assert.deepEqual(await flagsOf(attributes), ['locked'], JSON.stringify(attributes));
  }
  assert.deepEqual(await flagsOf({ nsAccountLock: ['false'], userAccountControl: ['512'], pwdReset: ['FALSE'] }), []);
});

test('an account ends on its end date, however that is kept', async () => {
  for (const [name, converter, over, notYet] of [
    ['shadowExpire', converters.days, '20619', '20620'],
    ['shadowExpire', converters.days, '0', '-1'],
    ['end', converters.date, '20260615000000Z', '20260616000000Z'],
    ['end', undefined, '20260615000000Z', '20260616000000Z'],
    ['end', undefined, '2026-06-15', '2026-06-16'],
    ['end', converters.datetime, '20200101120000Z', '29990101120000Z'],
    ['pwdEndTime', converters.date, '20200101000000Z', '29990101000000Z'],
  ]) {
    const config = { attributes: { endDate: { name, converter } } };
    assert.deepEqual(await flagsOf({ [name]: [over] }, config), ['ended'], over);
    assert.deepEqual(await flagsOf({ [name]: [notYet] }, config), [], notYet);
  }
});

test('what makes slapd refuse a bind also ends the session, and gets no link', async (t) => {
  const site = await startAccounts(t, { slapd: { policy: lockout } });
  const locks = {
    sam: adminLock,
    mia: { pwdStartTime: ['29990101000000Z'] },
    lea: { pwdEndTime: ['20200101000000Z'] },
    max: { pwdAccountLockedTime: [converters.datetime.toLdap(new Date().toISOString().replace(/\.\d+/, ''))] },
  };
  for (const [login, lock] of Object.entries(locks)) {
    const session = await site.signIn(login);
    await site.edit(login, lock);
    assert.equal(await site.directory.checkPassword(dnOf(login), `${login}-password`), false, login);
    assert.deepEqual(outcome(await session.open()), [401, 'accountLocked'], login);
  }
  await Promise.all(Object.keys(locks).map((login) => site.send('/forgot', { login })));
  assert.deepEqual(await site.allMails(), []);
});

test('a stranger’s guesses end no session, and a reset lifts their lock', async (t) => {
  const site = await startAccounts(t, { slapd: { policy: lockout } });
  const sam = await site.signIn('sam');
  for (const guess of ['one', 'two', 'three', 'four']) await site.signIn('sam', guess);
  assert.ok(await site.lockOf('sam'));
  assert.ok(!(await site.signsIn('sam', 'sam-password')));
  assert.equal((await sam.open()).status, 200);

  assert.equal((await site.send(await site.linkFor('sam'), { userPassword })).status, 200);
  assert.equal(await site.lockOf('sam'), undefined);
  assert.ok(await site.signsIn('sam', userPassword));
});

for (const pwdLockout of ['TRUE', 'FALSE']) {
  test(`guesses do not wear down an administrator’s lock (pwdLockout: ${pwdLockout})`, async (t) => {
    const site = await startAccounts(t, { slapd: { policy: [`pwdLockout: ${pwdLockout}`, 'pwdMaxFailure: 3'] } });
    await site.signIn('sam', 'before the lock');
    await site.edit('sam', adminLock);
    for (const guess of ['one', 'two', 'three', 'four']) await site.signIn('sam', guess);
    assert.deepEqual(outcome(await site.send('/bySetPassword', { uid: 'sam', userPassword })), [403, 'accountLocked']);
  });
}

test('the lock that slapd writes and ignores, under a policy without pwdLockout, keeps nobody out', async (t) => {
  const site = await startAccounts(t, { slapd: { policy: ['pwdMaxFailure: 3'] } });
  for (const guess of ['one', 'two', 'three', 'four']) await site.signIn('sam', guess);
  assert.equal((await (await site.signIn('sam')).open()).status, 200);
  assert.ok(await site.lockOf('sam'));
});

test('a lock by wrong passwords lasts as long as the policy says, though the entry keeps it', async (t) => {
  const site = await startAccounts(t, { slapd: { policy: lockout } });
  const people = createPeople(site.directory, site.slapd.config);
  const isLockedOut = async () => (await accountStateOfLogin(people, 'sam', '2026-06-15')).lockedOut;
  for (const guess of ['one', 'two', 'three']) await site.directory.checkPassword(dnOf('sam'), guess);
  assert.equal(await isLockedOut(), true);
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() + 601_000 });
  assert.equal(await isLockedOut(), false);
  assert.ok(await site.lockOf('sam'));
});

test('a password that another tool sets ends the sessions and the links', async (t) => {
  const site = await startAccounts(t, { slapd: {} });
  const [sam, connection] = [await site.signIn('sam'), await site.linkFor('sam')];
  await site.directory.setPassword(dnOf('sam'), userPassword);
  assert.deepEqual(outcome(await sam.open()), [401, 'passwordChanged']);
  assert.deepEqual(outcome(await site.open(connection)), [403, 'linkInvalid']);
});

// With `manage`, slapd marks each password that the service account sets as a reset.
for (const level of ['write', 'manage']) {
  test(`a password that must change approves nothing, and can be changed (${level} rights)`, async (t) => {
    const access = `access to attrs=userPassword by ${service} ${level} by * break`;
    const site = await startAccounts(t, { slapd: { policy: ['pwdMustChange: TRUE'], access } });
    const id = await site.ask('apply', { mail: 'gus@example.org' });
    const approve = (session) => session.send(`/moderate/${id}`, { mail: 'gus@example.org' });
    for (const login of ['cora', 'sam']) await site.edit(login, { pwdReset: ['TRUE'] });

    const cora = await site.signIn('cora');
    assert.match(cora.page.headers.get('Location'), /\/change\?then=/);
    assert.match((await cora.open('change')).body.public_description, /temporary one/);
    assert.deepEqual(outcome(await approve(cora)), [401, 'passwordMustChange']);
    assert.deepEqual(outcome(await cora.open('reconfirm')), [401, 'passwordMustChange']);
    assert.deepEqual(outcome(await site.call('GET', '/api/comptes', { as: 'cora' })), [401, 'passwordMustChange']);
    assert.equal((await cora.send('/change', { currentPassword: 'cora-password', userPassword })).status, 200);
    assert.equal((await approve(cora)).status, 200);

    await site.send(await site.linkFor('sam'), { userPassword });
    assert.equal((await (await site.signIn('sam', userPassword)).open()).status, 200);
  });
}

test('pwdReset binds nobody under a policy without pwdMustChange, as for slapd', async (t) => {
  const site = await startAccounts(t, { slapd: {} });
  await site.edit('sam', { pwdReset: ['TRUE'] });
  assert.equal((await (await site.signIn('sam')).open()).status, 200);
});

test('nobody signs in while the service account cannot tell entries apart, and the log says why', async (t) => {
  const site = await startAccounts(t, { slapd: { access: 'access to attrs=entryUUID,createTimestamp by * none' } });
  assert.equal((await site.signIn('sam')).page.status, 503);
  assert.match(JSON.stringify(site.logs), /can read none of entryUUID/);
});
