import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import Database from 'libsql';
import { openPeople } from '../open.ts';
import { branch, dnOf, openEmbedded, peopleBase, person, temporaryFolder } from '../testing/sites.ts';

async function start(t, ldif, folder?, config = {}) {
  const { people, close } = await openEmbedded(ldif, config, folder);
  t.after(close);
  return people;
}

test('accounts survive a restart, in a private file that holds no password in clear', async (t) => {
  const folder = temporaryFolder();
  const first = await start(t, person('ada', { userPassword: 'seeded secret' }), folder);
  await first.create({ uid: 'jo', sn: 'Doe', userPassword: 'chosen secret' });
  await first.directory.close();

  const data = join(folder, 'data');
  const second = await openPeople(undefined, { dataDir: data, configDir: folder });
  t.after(() => second.directory.close());
  assert.equal((await second.authenticate('jo', 'chosen secret', [])).id, 'jo');
  assert.equal((await second.authenticate('ada', 'seeded secret', [])).id, 'ada');
  for (const name of readdirSync(data))
    assert.doesNotMatch(readFileSync(join(data, name), 'latin1'), /n secret|d secret/);
  assert.equal(statSync(join(data, 'directory.sqlite')).mode & 0o077, 0);
});

test('no search reads or matches a password', async (t) => {
  const { directory } = await start(t, person('ada', { userPassword: 'secret' }));
  const find = async (filter) =>
    (await directory.search({ base: peopleBase, filter, attributes: ['userPassword'] })).entries;
  assert.deepEqual(await find('(uid=ada)'), [{ dn: dnOf('ada'), attributes: {} }]);
  assert.deepEqual(await find('(userPassword=*)'), []);
});

test('two instances share one directory', async (t) => {
  const folder = temporaryFolder();
  const both = await Promise.all([0, 1].map(() => start(t, person('ada'), folder)));
  const results = await Promise.allSettled(both.map((people) => people.create({ uid: 'jo', sn: 'Doe' })));
  assert.deepEqual(results.map(({ status }) => status).sort(), ['fulfilled', 'rejected']);
  for (const people of both) assert.equal((await people.get('jo', [])).id, 'jo');
});

test('a start applies what has changed in the seed, and only that', async (t) => {
  const folder = temporaryFolder();
  const first = await start(t, person('kept') + person('edited') + person('dropped'), folder);
  await first.directory.modify(dnOf('kept'), { sn: ['Married'] });
  await first.create({ uid: 'made', sn: 'Made' });

  const second = await start(t, person('kept') + person('edited', { sn: 'New' }) + person('added'), folder);
  const { people } = await second.search('(uid=*)', ['sn']);
  const names = Object.fromEntries(people.map(({ id, v }) => [id, v.sn]));
  assert.deepEqual(names, { kept: 'Married', edited: 'New', added: 'added', made: 'Made' });

  await assert.rejects(start(t, person('made'), folder), /line 1: .* would replace an entry that a workflow has made/);
  assert.equal((await second.search('(uid=*)', [])).people.length, 4);
});

async function uuidIn({ directory }, login) {
  const { entries } = await directory.search({ base: peopleBase, filter: `(uid=${login})`, attributes: ['entryUUID'] });
  return entries[0].attributes.entryUUID[0];
}

test('a seeded entry keeps its entryUUID until it leaves the seed, or is given another there', async (t) => {
  const folder = temporaryFolder();
  const seeded = async (lines) => uuidIn(await start(t, person('ada', lines), folder), 'ada');
  const first = await seeded({});
  assert.equal(await seeded({}), first);
  assert.equal(await seeded({ sn: 'Married' }), first);
  await start(t, '', folder);
  assert.notEqual(await seeded({}), first);

  const entryUUID = '597ae2f6-16a6-1027-98f4-d28b5365dc14';
  assert.equal(await seeded({ entryUUID }), entryUUID);
  await assert.rejects(seeded({ entryUUID: '12' }), /line 1: expected an entryUUID/);
  await assert.rejects(start(t, person('a', { entryUUID }) + person('b', { entryUUID })), /line 8: .* given twice/);
});

test('a password that is changed in the seed is dated, and one that stays is not', async (t) => {
  const folder = temporaryFolder();
  async function isDated(lines) {
    const people = await start(t, person('ada', lines), folder);
    return !!(await people.get('ada', ['pwdChangedTime'])).v.pwdChangedTime;
  }
  assert.equal(await isDated({ userPassword: 'first' }), false);
  assert.equal(await isDated({ userPassword: 'first', sn: 'Married' }), false);
  assert.equal(await isDated({ userPassword: 'second' }), true);
  assert.equal(await isDated({ userPassword: 'second', sn: 'Married' }), true);
});

test('an entry that was stored without an entryUUID gets one, for good', async (t) => {
  const folder = temporaryFolder();
  await (await start(t, '', folder)).directory.close();
  const database = new Database(join(folder, 'data', 'directory.sqlite'));
  const attributes = JSON.stringify(Object.entries({ objectClass: ['inetOrgPerson'], uid: ['old'], sn: ['Old'] }));
  database.exec(`INSERT INTO entries VALUES ('${dnOf('old')}', '${peopleBase}', '${dnOf('old')}', '${attributes}', '', '');
    INSERT INTO terms VALUES ('uid=old', '${dnOf('old')}')`);
  database.close();

  const uuid = await uuidIn(await start(t, '', folder), 'old');
  assert.match(uuid, /^[\da-f-]{36}$/);
  assert.equal(await uuidIn(await start(t, '', folder), 'old'), uuid);
});

test('takes an {SSHA} password from an export, but not the hash as a password', async (t) => {
  const digest = createHash('sha1').update('exported').update('salt').digest();
  const userPassword = `{SSHA}${Buffer.concat([digest, Buffer.from('salt')]).toString('base64')}`;
  const { directory } = await start(t, person('ada', { userPassword }));
  assert.equal(await directory.checkPassword(dnOf('ada'), 'exported'), true);
  assert.equal(await directory.checkPassword(dnOf('ada'), userPassword), false);
});

test('makes the branches of the config', async (t) => {
  const people = await start(t, '', undefined, { base: 'o=School', base_people: 'ou=guests,ou=accounts,o=School' });
  assert.equal((await people.create({ uid: 'jo', sn: 'Doe' })).dn, 'uid=jo,ou=guests,ou=accounts,o=School');
});

test('a wrong seed stops the start with its file and line', async (t) => {
  for (const [ldif, message] of [
    [
      branch('people', 'dc=other'),
      /^ldap\.seed: .*seed\.ldif: line 1: .* not under ldap\.base, which is dc=example,dc=org/,
    ],
    [person('ada') + person('ADA'), /line 7: .* given twice/],
    [person('ada', {}, `uid=ada,ou=none,${peopleBase}`), /line 1: .* no parent/],
    [person('ada', { sn: [] }), /line 1: .* requires attribute 'sn'/],
    [person('ada', { userPassword: '{CRYPT}x' }), /line 1: .* not as \{CRYPT\}/],
    [Buffer.from(person('zoé'), 'latin1'), /utf-8/],
  ]) {
    await assert.rejects(start(t, ldif), { message });
  }
  await assert.rejects(start(t, '', undefined, { seed: 'none.ldif' }), /ldap\.seed: .*none\.ldif: ENOENT/);
});
