import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startSlapd } from '../../testing/slapd.ts';
import { auth } from '../index.ts';
import { basic, siteFor } from '../testing/site.ts';

const person = (uid, password, branch = 'people') => `dn: uid=${uid},ou=${branch},dc=example,dc=org
objectClass: inetOrgPerson\nuid: ${uid}\ncn: ${uid}\nsn: Example${password ? `\nuserPassword: ${password}` : ''}`;
const [first, second] = await Promise.all([
  startSlapd({ ldif: [person('ida', 'first-password'), person('bob')].join('\n\n') }),
  startSlapd({ ldif: ['ida', 'ada', 'bob'].map((uid) => person(uid, 'second-password')).join('\n\n') }),
]);
after(() => Promise.all([first.close(), second.close()]));

const { dn, password, base_people } = first.config;
const dnPattern = `uid={0},${base_people}`;
const other = auth.ldap({ name: 'other', uri: second.uri, dnPattern });
const outsider = (login) => [`${login}@${new URL(second.uri).host}`, false];

/** The answer tells the user's id, and whether they have the site's entry. */
async function cascade(t, filters, config = {}) {
  const site = await siteFor(t, { ...config, auth: { filters, cascade: true } });
  async function whoIs(login, typed = 'second-password') {
    const { user } = await site.ask({ headers: basic(login, typed) });
    return [user.id, Boolean(user.dn)];
  }
  return { ...site, whoIs };
}

test('a namesake on the second server is an outsider, and the log warns at start', async (t) => {
  const site = await cascade(t, [auth.ldap(), other], { ldap: first.config });
  assert.deepEqual(await site.whoIs('ida', 'first-password'), ['ida', true]);
  assert.deepEqual(await site.whoIs('IDA'), outsider('ida'));
  assert.equal((await site.ask(await site.signIn('ida', 'second-password'))).user.dn, undefined);
  assert.deepEqual(await site.whoIs('bob'), ['bob', true], 'his entry here has no password');
  assert.match(JSON.stringify(site.logs), /logins of the filter \W+other\W+ count as this site's own/);
});

test('so is she on the embedded directory, and when the first filter does not match the call', async (t) => {
  const site = await cascade(t, [auth.ldap({ when: { userAgent: 'curl/*' } }), other]);
  assert.deepEqual(await site.whoIs('ada'), outsider('ada'));
});

test('of two other servers, the second speaks for the logins that the first does not have', async (t) => {
  for (const how of [{ dnPattern }, { search: { base: base_people, filter: '(uid={0})' } }]) {
    const site = await cascade(t, [auth.ldap({ uri: first.uri, dn, password, ...how }), other]);
    assert.deepEqual(await site.whoIs('ida'), outsider('ida'));
    assert.deepEqual(await site.whoIs('ada'), ['ada', true]);
  }
});

test('a first server that shows no entry may have any login', async (t) => {
  const site = await cascade(t, [auth.ldap({ uri: first.uri, dnPattern }), other]);
  assert.deepEqual(await site.whoIs('ida'), outsider('ida'));
});

test('a server that comes first checks the passwords of the site’s own people', async (t) => {
  const site = await cascade(t, [other, auth.ldap()], { ldap: first.config });
  assert.deepEqual(await site.whoIs('ida'), ['ida', true]);
});

test('samePeople says that a later server has no namesakes, and so does being the site’s directory', async (t) => {
  const same = auth.ldap({ name: 'other', uri: second.uri, dnPattern, samePeople: true });
  const site = await cascade(t, [auth.ldap(), same], { ldap: first.config });
  assert.deepEqual(await site.whoIs('ida'), ['ida', true]);
  assert.doesNotMatch(JSON.stringify(site.logs), /count as this site's own/);

  const own = await cascade(t, [other, auth.ldap({ uri: first.uri, dnPattern })], { ldap: first.config });
  assert.deepEqual(await own.whoIs('ida', 'first-password'), ['ida', true]);
});
