import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startSlapd } from '../testing/slapd.ts';
import { auth } from './index.ts';
import { outcome } from './testing/accounts.ts';
import {
  assertRefused,
  newPassword,
  personLdif,
  policyCases,
  policyPeople,
  problemIn,
  startPolicySite,
} from './testing/policy-cases.ts';

const day = 86_400;
const setAgo = (days) =>
  `pwdChangedTime: ${new Date(Date.now() - days * day * 1000).toISOString().replace(/[-:T]|\.\d+/g, '')}`;
const ageing = [`pwdMaxAge: ${42 * day}`, `pwdExpireWarning: ${7 * day}`];
const policyNamed = (cn, lines) => `dn: cn=${cn},ou=services,dc=example,dc=org\nobjectClass: applicationProcess
objectClass: pwdPolicy\ncn: ${cn}\npwdAttribute: userPassword\n${lines.join('\n')}`;
const under = (cn) => `pwdPolicySubentry: cn=${cn},ou=services,dc=example,dc=org`;
const service = 'dn.exact="cn=comptex,ou=services,dc=example,dc=org"';
const rightOn = (uid, rule) =>
  `access to dn.exact="uid=${uid},ou=people,dc=example,dc=org" attrs=userPassword ${rule} by anonymous auth`;

const slapd = await startSlapd({
  policy: [...ageing, `pwdMinAge: ${day}`, 'pwdMustChange: TRUE', 'pwdLockout: TRUE', 'pwdMaxFailure: 3'],
  access: [rightOn('managed', `by ${service} manage by self write`), rightOn('blind', `by ${service} =w`)].join('\n'),
  ldif: [
    policyNamed('grace', [...ageing, 'pwdGraceAuthNLimit: 3']),
    policyNamed('safe', [...ageing, 'pwdSafeModify: TRUE', `pwdMinAge: ${day}`, 'pwdMustChange: TRUE']),
    policyNamed('history', ['pwdInHistory: 3', 'pwdCheckQuality: 2', 'pwdMaxLength: 30']),
    policyNamed('closed', ['pwdAllowUserChange: FALSE']),
    ...policyPeople.expired.map((uid) => personLdif(uid, setAgo(50))),
    ...policyPeople.expiring.map((uid) => personLdif(uid, setAgo(39))),
    ...policyPeople.temporary.map((uid) => personLdif(uid, 'pwdReset: TRUE')),
    ...policyPeople.others.map((uid) => personLdif(uid, setAgo(2))),
    ...['grace', 'hasty'].map((uid) => personLdif(uid, `${setAgo(50)}\n${under('grace')}`)),
    ...['safe', 'managed'].map((uid) => personLdif(uid, under('safe'))),
    personLdif('late', `${setAgo(50)}\n${under('safe')}`),
    ...['history', 'closed'].map((uid) => personLdif(uid, under(uid))),
    personLdif('blind'),
  ].join('\n\n'),
});
after(() => slapd.close());

policyCases(slapd.config);

test('each grace login is told, and the change form comes after the last', async (t) => {
  const site = await startPolicySite(t, slapd.config);
  for (const told of [/work 2 more times/, /work 1 more time\./, /Next time, you will need a new password/]) {
    const grace = await site.signIn('grace');
    assert.match(grace.page.text, told);
    assert.equal((await grace.open()).status, 200);
  }
  assert.match((await site.signIn('grace')).location, /\/change\?then=/);
});

test('a password whose grace logins run out on the form can be changed, and approves nothing', async (t) => {
  const hasty = await (await startPolicySite(t, slapd.config)).signIn('hasty');
  const reconfirm = () => hasty.send('/reconfirm', { currentPassword: 'hasty-password' });
  for (const status of [200, 200]) assert.equal((await reconfirm()).status, status);
  assert.deepEqual(outcome(await reconfirm()), [400, 'passwordExpired']);
  assert.equal((await hasty.change(newPassword)).status, 200);
});

test('under pwdSafeModify a change works, expired or not, and the log names the right that a reset takes', async (t) => {
  const site = await startPolicySite(t, slapd.config);
  const refused = await site.send(await site.linkFor('safe'), { userPassword: newPassword });
  assert.deepEqual(outcome(refused), [503, 'directoryDenies']);
  assert.match(JSON.stringify(site.logs), /pwdSafeModify.*`manage` right on userPassword/);
  for (const login of ['safe', 'late']) {
    assert.equal((await (await site.signIn(login)).change(newPassword)).status, 200, login);
    assert.equal((await site.signIn(login, newPassword)).page.status, 303, login);
  }
});

test('with `manage` a reset works, and the policy still binds the owner', async (t) => {
  const site = await startPolicySite(t, slapd.config);
  assert.equal((await site.send(await site.linkFor('managed'), { userPassword: newPassword })).status, 200);
  const managed = await site.signIn('managed', newPassword);
  assert.equal(managed.location, `${site.url}/me`);
  assertRefused(await managed.change('Another password 2'), /too recently/);
});

test('under pwdMinAge a new account gets its first password, and a reset has to wait', async (t) => {
  const site = await startPolicySite(t, slapd.config);
  const values = { givenName: 'Zoe', sn: 'Sample', mail: 'zoe@example.org' };
  assertRefused(await site.send('/create', { ...values, userPassword: 'Ab-1' }), /too short/);
  assert.equal((await site.send('/create', values)).status, 200);
  assert.equal((await site.send(await site.linkFor(values.mail), { userPassword: newPassword })).status, 200);
  assertRefused(
    await site.send(await site.linkFor(values.mail), { userPassword: 'Another password 2' }),
    /too recently/,
  );
});

test('under pwdSafeModify a first password takes `manage`, and without it no account is left behind', async (t) => {
  const access = `access to filter=(sn=Managed) attrs=userPassword by ${service} manage by * break`;
  const safe = await startSlapd({ policy: ['pwdSafeModify: TRUE'], access });
  t.after(() => safe.close());
  const site = await startPolicySite(t, safe.config);
  const create = (sn) =>
    site.send('/create', { givenName: 'Zoe', sn, mail: 'zoe@example.org', userPassword: newPassword });
  assert.deepEqual(outcome(await create('Sample')), [503, 'directoryDenies']);
  assert.deepEqual((await site.people.search('(uid=*)', [])).people, []);
  assert.equal((await site.signIn((await create('Managed')).body.login, newPassword)).page.status, 303);
});

test('each rule has its own message', async (t) => {
  const person = await (await startPolicySite(t, slapd.config)).signIn('history');
  assertRefused(await person.change('long '.repeat(7)), /too long/);
  assert.equal((await person.change(newPassword)).status, 200);
  assertRefused(await person.change('history-password', newPassword), /used this password before/);
});

test('the service account makes the change that its owner may not write', async (t) => {
  const site = await startPolicySite(t, slapd.config);
  for (const login of ['closed', 'blind']) {
    assert.equal((await (await site.signIn(login)).change(newPassword)).status, 200, login);
    assert.equal((await site.signIn(login, newPassword)).page.status, 303, login);
  }
});

test('another server’s password is not sent to this site’s change form, unless it is a replica', async (t) => {
  const server = { uri: slapd.uri, dnPattern: `uid={0},${slapd.config.base_people}` };
  const partner = await startPolicySite(t, slapd.config, {
    auth: { default: auth.ldap({ ...server, domain: 'partner.example' }) },
  });
  assert.match(problemIn(await partner.signIn('eli')), /this site cannot do that/);
  assert.match((await partner.signIn('fay')).page.text, /expires on[^]*where you usually do[^]*\/me">Continue</);
  const replica = await startPolicySite(t, slapd.config, { auth: { default: auth.ldap(server) } });
  assert.match((await replica.signIn('eli')).location, /\/change\?then=/);
});

test('"expired" proves nothing on a server that is not known to be slapd', async (t) => {
  const globalSettings = 'access to dn.base="" by * none';
  const other = await startSlapd({ globalSettings, policy: ageing, ldif: personLdif('ann', setAgo(50)) });
  t.after(() => other.close());
  const site = await startPolicySite(t, other.config);
  assert.match(problemIn(await site.signIn('ann')), /The user name or the password is wrong/);
});
