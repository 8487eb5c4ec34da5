import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import { auth } from '../../../backend/auth/index.ts';
import { outcome } from '../../../backend/auth/testing/accounts.ts';
import {
  assertRefused,
  newPassword,
  personLdif,
  policyCases,
  policyPeople,
  problemIn,
  startPolicySite,
} from '../../../backend/auth/testing/policy-cases.ts';
import { basic, siteFor } from '../../../backend/auth/testing/site.ts';
import { accountStateOfLogin, maySurviveFailure } from '../../../backend/directory/account-state.ts';
import { toFileTime } from '../../../backend/directory/flavours/active-directory-values.ts';
import { openLdapDirectory } from '../../../backend/directory/ldap/ldap.ts';
import { asDomainLdif, domain } from '../../../backend/testing/domain-ldif.ts';
import { startSamba } from '../../../backend/testing/samba.ts';

const dayMs = 86_400_000;
const daysAgo = (days) => toFileTime(Date.now() - days * dayMs);
const dnOf = (login) => `cn=${login} Example,ou=people,${domain}`;
const wrong = /The user name or the password is wrong/;

const samba = await startSamba({
  ldif: asDomainLdif(
    [...Object.values(policyPeople).flat(), 'ada', 'rex', 'sue', 'tom'].map((uid) => personLdif(uid)).join('\n\n'),
  ),
  // A password lasts 42 days.
  policy: { minPwdAge: String(-dayMs * 10_000), pwdHistoryLength: '3', pwdProperties: '1', lockoutThreshold: '3' },
});
after(() => samba.close());

/** LDAP sets `pwdLastSet` only to now or to 0. In its own files, Samba has a control for imported accounts. */
async function backdate(daysByLogin) {
  const ldif = Object.entries(daysByLogin).map(
    ([login, days]) => `dn: ${dnOf(login)}\nchangetype: modify\nreplace: pwdLastSet\npwdLastSet: ${daysAgo(days)}\n`,
  );
  const script = `import sys, samba.auth, samba.param, samba.samdb
lp = samba.param.LoadParm()
lp.load(sys.argv[1])
db = samba.samdb.SamDB(lp.samdb_url(), session_info=samba.auth.system_session(), lp=lp)
db.modify_ldif(sys.argv[2], ['local_oid:1.3.6.1.4.1.7165.4.3.20:0'])`;
  await promisify(execFile)('/usr/bin/python3', ['-c', script, samba.conf, ldif.join('\n')]);
}

const ages = { expired: 50, expiring: 39, others: 2 };
await backdate(
  Object.fromEntries(Object.entries(ages).flatMap(([kind, days]) => policyPeople[kind].map((login) => [login, days]))),
);
const administrator = openLdapDirectory(samba.asAdministrator);
after(() => administrator.close());
await administrator.modify(dnOf('hal'), { pwdLastSet: ['0'] });

policyCases(samba.config);

test('history binds a change and not a reset, and each refusal is in plain words', async (t) => {
  const site = await startPolicySite(t, samba.config);
  await site.directory.setPassword(dnOf('mel'), newPassword);
  await site.directory.setPassword(dnOf('mel'), 'Another password 2');
  await backdate({ mel: 2 });
  const mel = await site.signIn('mel', 'Another password 2');
  assertRefused(await mel.change(newPassword), /^You have used this password before/);
  assertRefused(await mel.change('onlysmallletters'), /^This password is too simple/);
  assert.equal((await site.send(await site.linkFor('mel@example.test'), { userPassword: newPassword })).status, 200);
});

test('a new account has no password until its owner chooses one', async (t) => {
  const site = await startPolicySite(t, samba.config);
  const values = { givenName: 'Zoe', sn: 'Sample', mail: 'zoe@example.org' };
  assertRefused(await site.send('/create', { ...values, userPassword: 'Ab-1' }), /^This password is too short/);
  const { login } = (await site.send('/create', values)).body;
  const dn = await site.dnOf(login);
  assert.equal(await site.directory.hasPassword(dn), false);
  assert.equal((await site.send(await site.linkFor(login), { userPassword: newPassword })).status, 200);
  assert.equal(await site.directory.hasPassword(dn), true);
  assert.equal((await (await site.signIn(login, newPassword)).open()).status, 200);
});

test('an ended account reaches the steps that allow it, wherever the site keeps its end dates', async (t) => {
  await administrator.modify(dnOf('ned'), { accountExpires: [daysAgo(0.01)] });
  for (const attributes of [{}, { endDate: 'extensionName' }]) {
    const site = await startPolicySite(t, { ...samba.config, attributes });
    assert.match(problemIn(await site.signIn('ned', 'a guess')), wrong);
    const ned = await site.signIn('ned');
    assert.equal((await ned.open('renew')).status, 200);
    assert.deepEqual(outcome(await ned.open()), [401, 'accountEnded']);
  }
});

test('an end date does not hide an expired password', async (t) => {
  await administrator.modify(dnOf('ben'), { accountExpires: [daysAgo(2)] });
  const ben = await (await startPolicySite(t, samba.config)).signIn('ben');
  assert.match(problemIn(ben), /reached its end date/);
});

test('disabling an account ends its sessions, and its password is then as wrong as any', async (t) => {
  const site = await startPolicySite(t, samba.config);
  const oda = await site.signIn('oda');
  await site.edit('oda', { userAccountControl: ['514'] });
  assert.deepEqual(outcome(await oda.open()), [401, 'accountLocked']);
  assert.match(problemIn(await site.signIn('oda')), wrong);
});

test('the state follows the entry’s GUID and the domain’s lockout threshold', async (t) => {
  const { people, directory } = await startPolicySite(t, samba.config);
  const state = () => accountStateOfLogin(people, 'pia', '2026-06-15');
  const { entryId, createdAt } = await state();
  assert.match(entryId, /^objectGUID:[\w-]{22}$/);
  assert.ok(createdAt <= Date.now());
  for (const survives of [true, true, false]) {
    assert.deepEqual([await maySurviveFailure(people, dnOf('pia')), (await state()).lockedOut], [survives, false]);
    await directory.checkPassword(dnOf('pia'), 'a guess');
  }
  assert.equal((await state()).lockedOut, true);
});

test('under a fine-grained policy that cannot be read, only a first failure is safe', async (t) => {
  const settings = {
    ...{ PasswordSettingsPrecedence: 1, PasswordHistoryLength: 0, MinimumPasswordLength: 20, LockoutThreshold: 2 },
    ...{ PasswordReversibleEncryptionEnabled: 'FALSE', PasswordComplexityEnabled: 'FALSE', PSOAppliesTo: dnOf('sue') },
    ...{ MinimumPasswordAge: 0, MaximumPasswordAge: -42 * dayMs * 10_000 },
    ...{ LockoutObservationWindow: -18e9, LockoutDuration: -18e9 },
  };
  await administrator.add(`cn=strict,cn=Password Settings Container,cn=System,${domain}`, {
    objectClass: ['msDS-PasswordSettings'],
    ...Object.fromEntries(Object.entries(settings).map(([name, value]) => [`msDS-${name}`, [String(value)]])),
  });
  const site = await startPolicySite(t, samba.config);
  assertRefused(await (await site.signIn('sue')).change(newPassword), /too short/);
  assert.equal(await maySurviveFailure(site.people, dnOf('sue')), true);
  await site.directory.checkPassword(dnOf('sue'), 'a guess');
  assert.equal(await maySurviveFailure(site.people, dnOf('sue')), false);
});

test('someone who may not change their password is told so', async (t) => {
  const denyToEveryone = '--sddl=(OD;;CR;ab721a53-1e2f-11d0-9819-00aa0040529b;;WD)';
  await promisify(execFile)('samba-tool', [
    'dsacl',
    'set',
    '-s',
    samba.conf,
    `--objectdn=${dnOf('tom')}`,
    denyToEveryone,
  ]);
  const tom = await (await startPolicySite(t, samba.config)).signIn('tom');
  assertRefused(await tom.change(newPassword), /does not let you change/);
});

test('a principal name signs in, and shares the count of its login', async (t) => {
  const site = await startPolicySite(t, samba.config, { auth: { maxFailures: 2 } });
  await site.edit('lou', { mail: ['rex@example.test'] });
  assert.equal((await (await site.signIn('Rex@example.test', 'rex-password')).open()).body.v.uid, 'rex');
  for (const name of ['rex', 'rex@example.test']) await site.signIn(name, 'a guess');
  assert.match(problemIn(await site.signIn('rex')), wrong);
  await site.signIn('rex@example.test', 'a guess');
  assert.equal((await site.signIn('rex@example.test', 'rex-password')).page.status, 429);
  await site.send(await site.linkFor('rex'), { userPassword: newPassword });
  assert.equal((await site.signIn('rex@example.test', newPassword)).page.status, 303);
});

test('a domain controller checks the passwords of a site that has another directory', async (t) => {
  const { uri, dn, password, tls } = samba.config;
  const search = { base: domain, filter: '(|(sAMAccountName={0})(userPrincipalName={0}))' };
  const filter = auth.ldap({ uri, dn, password, tls, search, userAttribute: 'sAMAccountName' });
  const site = await siteFor(t, { auth: { default: filter } });
  const ask = (name, typed) => site.ask({ headers: basic(name, typed) });
  assert.equal((await ask('ada@example.test', 'ada-password')).user.dn, 'uid=ada,ou=people,dc=example,dc=org');
  assert.equal((await ask('eli', 'a guess')).code, 'wrongCredentials');
  assert.equal((await ask('eli', 'eli-password')).code, 'passwordExpiredElsewhere');
});
