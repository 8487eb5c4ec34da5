// What is particular to Active Directory, through the site's people.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { actions } from '../../../backend/all-actions.ts';
import { acl } from '../../../backend/acl/index.ts';
import { mayHandle, moderatorAddresses } from '../../../backend/acl/access.ts';
import { groupsHolding, groupsNamed } from '../../../backend/acl/groups.ts';
import { findDuplicates } from '../../../backend/directory/duplicates.ts';
import { activeDirectory } from '../../../backend/directory/flavours/active-directory.ts';
import { createConnections } from '../../../backend/directory/ldap/connection.ts';
import { createEntryReader } from '../../../backend/directory/ldap/entries.ts';
import { createSearch } from '../../../backend/directory/ldap/search.ts';
import { groupToWrite, addMember, removeMember } from '../../../backend/directory/membership.ts';
import { openPeople } from '../../../backend/directory/open.ts';
import { searchPeople } from '../../../backend/directory/people-search.ts';
import { dnOf, group, person } from '../../../backend/directory/testing/sites.ts';
import { startApp } from '../../../backend/testing/app.ts';
import { asDomainLdif, domain } from '../../../backend/testing/domain-ldif.ts';
import { startSamba } from '../../../backend/testing/samba.ts';
import { blocks } from '../../manual/pages.ts';

const crowd = Array.from({ length: 25 }, (_, i) => `member${i}`);
const ldif = `${asDomainLdif(
  [
    person('ada', { cn: 'Ada Example', sn: 'Example', givenName: 'Ada', displayName: 'Ada Example' }),
    ...crowd.map((uid) => person(uid)),
    group('crowd', crowd.map(dnOf)),
    group('staff', [dnOf('ada')]),
  ].join(''),
)}
dn: cn=Renamed,ou=people,${domain}\nobjectClass: user\nsAMAccountName: renamed\nuserPrincipalName: former@example.test

dn: cn=list,ou=groups,${domain}\nobjectClass: group\nsAMAccountName: list\nmail: list@example.org`;

let samba, people;
before(async () => {
  // Windows' default policy.
  samba = await startSamba({ ldif, policy: { pwdProperties: '1' } });
  people = await openPeople(samba.config, { dataDir: '', configDir: '', timeZone: 'Europe/Paris' });
});
after(() => people?.directory.close().then(samba.close));

async function held(login, ...attributes) {
  const [entry] = (await people.directory.search({ base: domain, filter: people.idFilter(login), attributes })).entries;
  return Object.fromEntries(Object.entries(entry.attributes).map(([name, [value]]) => [name, value]));
}
const userOf = async (id) => ({ id, dn: (await people.get(id, [])).dn });

test('a new account is named after its owner, has both logins, and signs in', async () => {
  const v = { uid: 'jdoe', givenName: 'Jo', sn: 'Doe, "Jr"', userPassword: 'Violet otter 7' };
  const made = await people.create(v, 'request-1');
  assert.equal(made.id, 'jdoe');
  assert.match((await people.get('jdoe', [])).dn, /^CN=Jo Doe\\, \\"Jr\\",CN=Users,/i);
  assert.deepEqual(await held('jdoe', 'sAMAccountName', 'userPrincipalName', 'userAccountControl', 'displayName'), {
    sAMAccountName: 'jdoe',
    userPrincipalName: 'jdoe@example.test',
    userAccountControl: '512',
    displayName: 'Jo Doe, "Jr"',
  });
  assert.equal((await held('jdoe', 'objectGUID')).objectGUID.length, 16);
  assert.ok(await people.authenticate('JDOE', 'Violet otter 7', []));

  const again = await people.create({ ...v, uid: 'other', title: 'Guest' }, 'request-1');
  assert.deepEqual([again.id, await held('jdoe', 'title')], ['jdoe', { title: 'Guest' }]);
});

test('people who share a name each get an entry, even at once and with a long name', async () => {
  const sn = 'Longname'.repeat(8);
  await Promise.all(['twin1', 'twin2', 'twin3'].map((uid) => people.create({ uid, givenName: 'Twin', sn })));
  const names = await Promise.all(['twin1', 'twin2', 'twin3'].map(async (uid) => (await held(uid, 'cn')).cn));
  assert.deepEqual(
    names.map(({ length }) => length),
    [64, 64, 64],
  );
  assert.equal(names.filter((cn) => / \(twin\d\)$/.test(cn)).length, 2);
});

test("a group's name and someone's principal name are no free login", async () => {
  assert.equal(await people.firstFreeLogin(['staff', 'former', 'ADA', 'Administrator', 'free']), 'free');
  for (const uid of ['staff', 'former']) {
    await assert.rejects(people.create({ uid, sn: 'Late' }), { attrName: 'uid', refusal: 'taken' });
  }
});

test("groups, computers and the domain's own accounts are nobody", async () => {
  for (const login of ['staff', 'DC$', 'Administrator', 'krbtgt']) {
    assert.equal(await people.get(login, []), undefined, login);
    assert.equal(await people.update(login, { description: 'x' }), undefined, login);
  }
  const found = await searchPeople(people, { token: 'ad', filter: true, attrNames: ['displayName'], limit: 9 });
  assert.deepEqual(
    found.people.map(({ id }) => id),
    ['ada'],
  );
  assert.deepEqual(await findDuplicates(people, { mail: 'list@example.org' }), []);

  await people.create({ uid: 'impostor', sn: 'crowd' });
  assert.equal((await groupsNamed(people, 'crowd')).length, 1);
});

test('a refusal is about one attr, shows nothing of the server, and leaves no entry', async () => {
  for (const [values, attrName, message] of [
    [{ initials: 'far too long' }, 'initials', 'wrong length or format'],
    [{ title: ['One', 'Two'] }, 'title', 'one value only'],
    [{ manager: `cn=nobody,ou=people,${domain}` }, 'manager', 'no such entry'],
    [{ manager: 'ada' }, 'manager', 'expected the DN of an entry'],
    [{ uid: 'a/b' }, 'uid', /a character/],
    [{ uid: 'a@b' }, 'uid', /a character/],
    [{ uid: 'a'.repeat(21) }, 'uid', 'at most 20 characters'],
    [{ endDate: 'soon' }, 'endDate', /expected a date/],
    [{ userPassword: 'only lower case' }, 'userPassword', /./],
  ]) {
    await assert.rejects(people.create({ uid: 'refused', sn: 'Refused', ...values }), { attrName, message });
  }
  assert.deepEqual((await people.search('(sn=Refused)', [])).people, []);
  await assert.rejects(people.update('ada', { initials: 'far too long' }), { attrName: 'initials' });
});

test('a change of name follows in displayName, and the entry keeps its DN', async () => {
  assert.deepEqual(await people.update('ada', { sn: 'Nouveau', cn: 'Ada Example' }), ['sn', 'displayName']);
  assert.deepEqual(await held('ada', 'cn', 'displayName'), { cn: 'Ada Example', displayName: 'Ada Nouveau' });
});

test("endDate is accountExpires, at the site's midnight, and the domain refuses the bind from then on", async () => {
  const binds = async () => Boolean(await people.authenticate('ending', 'Violet otter 7', []));
  await people.create({ uid: 'ending', sn: 'Ending', userPassword: 'Violet otter 7', endDate: '2999-07-01' });
  const { accountExpires } = await held('ending', 'accountExpires');
  assert.equal(
    new Date(Number(BigInt(accountExpires) / 10_000n) + Date.UTC(1601, 0)).toJSON(),
    '2999-06-30T22:00:00.000Z',
  );
  assert.deepEqual([(await people.get('ending', ['endDate'])).v, await binds()], [{ endDate: '2999-07-01' }, true]);

  await people.update('ending', { endDate: '2020-01-01' });
  assert.equal(await binds(), false);
  assert.deepEqual(await people.update('ending', { endDate: '' }), ['endDate']);
  assert.deepEqual([(await people.get('ending', ['endDate'])).v, await binds()], [{}, true]);
  assert.deepEqual(await people.update('ending', { endDate: '' }), []);
});

test('accountDisabled disables and enables, and leaves the other flags', async () => {
  const { dn } = await people.create({ uid: 'off', sn: 'Off', userPassword: 'Violet otter 7', accountDisabled: true });
  const state = async () => [
    (await held('off', 'userAccountControl')).userAccountControl,
    await people.directory.checkPassword(dn, 'Violet otter 7'),
    (await people.search(`(&(sn=Off)${people.attrFilter('accountDisabled', true)})`, [])).people.length,
  ];
  assert.deepEqual(await state(), ['514', false, 1]);
  await people.directory.modify(dn, { userAccountControl: ['66050'] });
  await people.update('off', { accountDisabled: false });
  assert.deepEqual(await state(), ['66048', true, 0]);
});

test('a contact or a list in a group gets no mail for moderators, unless shared mailboxes are preferred', async () => {
  const contact = `cn=Desk,ou=people,${domain}`;
  await people.directory.add(contact, { objectClass: ['contact'], mail: ['desk@example.org'] });
  await people.directory.modify(`cn=staff,ou=groups,${domain}`, {
    member: { add: [contact, `cn=list,ou=groups,${domain}`] },
  });
  await people.update('ada', { mail: 'ada@example.org' });
  const recipients = (options) => moderatorAddresses([acl.ldapGroup('staff')], {}, people, options);
  assert.deepEqual(await recipients(), ['ada@example.org']);
  assert.deepEqual(await recipients({ preferNonPeopleMailAddresses: true }), ['desk@example.org', 'list@example.org']);
});

test("a second try keeps the defaults of what is blank, and a site's own cn only names the entry", async (t) => {
  const attributes = { fullName: 'cn', userPrincipalName: {} };
  const own = await openPeople({ ...samba.config, attributes }, { dataDir: '', configDir: '' });
  t.after(own.directory.close);
  const v = { uid: 'blank', sn: 'Blank', fullName: 'Dr Blank', userPrincipalName: '' };
  await own.create({ ...v, endDate: '2999-01-01' }, 'request-2');
  await own.create({ ...v, endDate: '' }, 'request-2');
  await own.create({ ...v, uid: 'blank2' });
  await own.update('blank', { sn: 'Other', fullName: 'Dr Other' });
  assert.deepEqual((await own.get('blank', ['fullName', 'userPrincipalName', 'endDate'])).v, {
    fullName: 'Dr Blank',
    userPrincipalName: 'blank@example.test',
  });
});

test('a primary group holds its people, though it does not list them', async () => {
  const [ada, rule] = [await userOf('ada'), [acl.ldapGroup('Domain Users')]];
  assert.equal(await mayHandle(rule, ada, {}, people), true);
  assert.equal((await groupsHolding(people, await groupsNamed(people, 'Domain Users'), ada)).length, 1);
  assert.equal(await mayHandle([acl.ldapGroup('Domain Admins')], ada, {}, people), false);

  const [users, member] = [await groupToWrite(people, 'Domain Users'), { dn: ada.dn, logins: ['ada'] }];
  await addMember(people.directory, users, member);
  await assert.rejects(removeMember(people.directory, users, member), /is the primary group of/);
});

test('a list of members that comes in ranges is read whole', async (t) => {
  // Windows cuts a list at 1,500 values by itself. Samba cuts one only when it is asked to, so each question is narrowed.
  const connections = createConnections(samba.config);
  t.after(connections.close);
  const asked = [];
  const narrow = (name) => {
    const from = Number(/^member(?:;range=(\d+)-\*)?$/.exec(name)[1] ?? 0);
    return (asked.push(from), `member;range=${from}-${from + 9}`);
  };
  const narrowing = (client) => ({
    search: (dn, options) => client.search(dn, { ...options, attributes: options.attributes.map(narrow) }),
  });
  const cutting = { ...connections, read: (operation) => connections.read((client) => operation(narrowing(client))) };
  const search = createSearch(
    cutting,
    activeDirectory,
    createEntryReader(cutting, async () => undefined),
  );

  const { entries } = await search({ base: domain, filter: '(sAMAccountName=crowd)', attributes: ['member'] });
  assert.deepEqual([asked, new Set(entries[0].attributes.member).size], [[0, 10, 20], 25]);
});

test('a write outside what is delegated says which right is missing', async () => {
  const { dn } = await people.get('comptex', []);
  await assert.rejects(
    people.directory.modify(dn, { title: ['Boss'] }),
    /refuses to modify .* Give the account of ldap\.dn the right/s,
  );
});

test("the manual's keys are enough to make an account and sign in", async (t) => {
  const { code } = blocks.find(({ id }) => id === 'active-directory.md#active-directory ts');
  const written = code.replace('ldaps://dc1.example.org', samba.uri).replaceAll('DC=org', 'DC=test');
  const { ldap } = runInNewContext(`({ ${written} })`, { process: { env: { LDAP_PASSWORD: samba.config.password } } });
  const guest = { initialStep: true, attrs: { sn: {}, userPassword: {} }, action_post: actions.createCompte };
  const own = { initialStep: true, acls: [acl.ldapGroup('Domain Users')] };
  const site = await startApp({ ldap: { ...ldap, tls: samba.config.tls }, steps: { guest, own } });
  t.after(site.close);
  await site.call('PUT', '/api/comptes/new/guest', { body: { sn: 'Manual', userPassword: 'Violet otter 7' } });
  assert.equal((await site.call('GET', '/api/comptes/new/own', { as: 'manual:Violet otter 7' })).status, 200);
});
