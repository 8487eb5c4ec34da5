import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { converters } from './converters.ts';
import { everything } from './filters.ts';
import { searchPeople } from './people-search.ts';
import { adapters, branch, dnOf, openOnSlapd, peopleBase, person, root } from './testing/sites.ts';

const ldif = [
  person('ada', {
    cn: 'Ada Dvorak',
    sn: 'Dvořák',
    mail: ['a.d@example.org', 'ada@example.org'],
    userPassword: 'right',
  }),
  person('li', { cn: 'Wen Li', ou: 'law' }),
  ...['alice', 'alina', 'elias', 'julia'].map((login) => person(login, { cn: `${login} Marsh`, ou: 'arts' })),
  person('twin', { userPassword: 'right' }),
  branch('lab', peopleBase),
  person('twin', { userPassword: 'right' }, `uid=twin,ou=lab,${peopleBase}`),
  branch('former'),
  person('gone', { userPassword: 'right' }, `uid=gone,ou=former,${root}`),
].join('');

const attributes = {
  phones: { name: 'telephoneNumber', multiple: true },
  office: 'roomNumber',
  badge: { name: 'carLicense', converter: converters.tagged('BADGE') },
  library: { name: 'carLicense', converter: converters.tagged('LIB') },
  birthDay: { name: 'businessCategory', converter: converters.date },
  sponsor: { name: 'manager', converter: converters.dn('uid', peopleBase) },
};

for (const [adapter, open] of Object.entries(adapters)) {
  describe(`people: ${adapter}`, () => {
    let site, people;
    before(async () => ({ people } = site = await open(ldif, { attributes })));
    after(() => site.close());

    const stored = async (base, names) =>
      (await people.directory.search({ base, filter: everything, attributes: names })).entries[0]?.attributes;

    test('gets a person with the login as the directory spells it, and never a password', async () => {
      assert.deepEqual(
        await people.get('ADA', ['uid', 'sn', 'mail', 'title', 'userPassword', 'not an attribute', '*']),
        {
          dn: dnOf('ada'),
          id: 'ada',
          v: { uid: 'ada', sn: 'Dvořák', mail: 'a.d@example.org' },
        },
      );
    });

    test('finds nobody for a pattern, a shared login or another branch', async () => {
      for (const id of ['', ' ', '*', 'a*', 'ada)(uid=*', 'ada\0', 'twin', 'gone']) {
        assert.equal(await people.get(id, []), undefined, id);
        assert.equal(await people.authenticate(id, 'right', []), undefined, id);
      }
    });

    test('authenticates with the right password only', async () => {
      assert.deepEqual((await people.authenticate('ada', 'right', ['sn'])).v, { sn: 'Dvořák' });
      for (const password of ['', 'wrong', 'RIGHT'])
        assert.equal(await people.authenticate('ada', password, []), undefined);
    });

    test('writes attrs through their converters, and reads the same values back', async () => {
      const v = {
        uid: 'Doe, Jo (ext)*',
        givenName: 'Cœur',
        sn: 'N’Diaye',
        office: 'B 12',
        phones: ['+33 1 99 00 12 34', '+33 1 99 00 56 78'],
        badge: '00123',
        library: '77',
        birthDay: '1981-04-01',
        sponsor: 'ada',
        homePostalAddress: '1 $ Street\nC:\\Town\nFRANCE',
        jpegPhoto: 'data:image/jpeg;base64,/9j/4AAQSkZJRgD/2Q==',
      };
      const { dn, id } = await people.create(v);
      assert.deepEqual((await people.get(id, Object.keys(v))).v, v);
      assert.deepEqual(await stored(dn, ['cn', 'carLicense', 'businessCategory', 'manager', 'homePostalAddress']), {
        cn: ['Cœur N’Diaye'],
        carLicense: ['{BADGE}00123', '{LIB}77'],
        businessCategory: ['19810401000000Z'],
        manager: [dnOf('ada')],
        homePostalAddress: ['1 \\24 Street$C:\\5CTown$FRANCE'],
      });
    });

    test('leaves out empty values, repeats, and attrs that have no place in an entry', async () => {
      const extra = { reason: 'Visit', objectClass: 'posixAccount', memberOf: 'x', various: { a: 1 }, roomNumber: '1' };
      const { dn } = await people.create({
        uid: 'lean',
        sn: 'Lean',
        title: ' ',
        l: null,
        ou: ['a', 'A', ''],
        ...extra,
      });
      assert.deepEqual(await stored(dn, ['objectClass', 'title', 'l', 'ou', 'reason', 'memberOf', 'roomNumber']), {
        objectClass: ['inetOrgPerson'],
        ou: ['a'],
      });
    });

    test('names the attr that it refuses, and makes no entry', async () => {
      for (const [v, attrName, refusal] of [
        [{ uid: 'ADA' }, 'uid', 'taken'],
        [{ uid: 'gone' }, 'uid', 'taken'],
        [{ uid: '' }, 'uid', 'missing'],
        [{ sn: '', givenName: 'Jo' }, 'sn', 'missing'],
        [{ birthDay: '1981-02-30' }, 'birthDay', 'invalid'],
        [{ title: { $ne: 1 } }, 'title', 'invalid'],
        [{ userPassword: ['x'] }, 'userPassword', 'invalid'],
      ]) {
        await assert.rejects(people.create({ uid: 'bad', sn: 'Bad', ...v }), { attrName, refusal });
      }
      assert.equal(await people.get('bad', []), undefined);
    });

    test("completes the entry that a request has made, and keeps the request's id out of it", async () => {
      await people.create({ uid: 'first', sn: 'Frist', description: 'Guest' }, 'request-1');
      const v = { uid: 'second', sn: 'First', description: 'Guest', userPassword: 'long enough' };
      for (let tries = 0; tries < 2; tries++) assert.equal((await people.create(v, 'request-1')).id, 'first');
      assert.equal(await people.get('second', []), undefined);
      const { v: read } = await people.authenticate('first', 'long enough', ['sn', 'description']);
      assert.deepEqual(read, { sn: 'First', description: 'Guest' });
      assert.doesNotMatch(JSON.stringify(await stored(dnOf('first'), ['description'])), /request-1/);
    });

    test("a typed value cannot pass for a request's mark", async () => {
      await people.create({ uid: 'marked', sn: 'Marked' }, 'request-2');
      const { description } = await stored(dnOf('marked'), ['description']);
      await people.directory.remove(dnOf('marked'));
      await people.create({ uid: 'copy', sn: 'Copy', description: [...description, ` ${description[0]}`] });
      assert.equal((await people.create({ uid: 'marked', sn: 'Marked' }, 'request-2')).id, 'marked');
    });

    test('searches by words of a name in any order, by login and by address', async () => {
      const find = async (token, more) => {
        const found = await searchPeople(people, {
          token,
          attrNames: ['displayName', 'givenName', 'sn', 'mail'],
          limit: 10,
          ...more,
        });
        return found.people.map(({ id }) => id).join(' ') + (found.truncated ? '…' : '');
      };
      assert.equal(await find(' marsh,  ALI '), 'alice alina');
      assert.equal(await find('dvořák'), 'ada');
      assert.equal(await find('Adà'), 'ada');
      assert.equal(await find('a.d@ex'), 'ada');
      assert.equal(await find('li'), 'li alice alina elias julia');
      assert.equal(await find('li', { limit: 1 }), 'li…');
      assert.equal(await find('li', { filter: '(ou=arts)' }), 'alice alina elias julia');
      assert.equal(await find('li', { filter: false }), '');
      for (const token of ['', ' ', '**', ')(uid=*', '\\', 'gone']) assert.equal(await find(token), '', token);
    });
  });
}

test('what the schema or the policy of slapd refuses is pinned on its attr', async (t) => {
  const { people, close } = await openOnSlapd(person('ada', { employeeNumber: '7' }), { attributes });
  t.after(close);
  for (const [v, attrName, refusal, message] of [
    [{ userPassword: 'short' }, 'userPassword', 'invalid', /quality/],
    [{ mail: 'zoé@example.org' }, 'mail', 'invalid', /syntax/],
    [{ phones: ['☎'] }, 'phones', 'invalid', /syntax/],
    [{ displayName: ['One', 'Two'] }, 'displayName', 'invalid', /multiple values/],
    [{ employeeNumber: 7 }, 'employeeNumber', 'taken', /unique/],
  ]) {
    await assert.rejects(people.create({ uid: 'bad', sn: 'Bad', ...v }, 'request'), { attrName, refusal, message });
    assert.equal(await people.get('bad', []), undefined);
  }
});

test("a site's object classes, and a login in another attribute", async (t) => {
  const { people, close } = await openOnSlapd('', {
    objectClasses: ['inetOrgPerson', 'shadowAccount'],
    attributes: { uid: 'employeeNumber', alias: 'uid', family: 'sn', shadowMax: { converter: converters.number } },
  });
  t.after(close);
  const { dn } = await people.create({ uid: 'e1', alias: 'jo', family: 'Doe', shadowMax: 0 });
  assert.equal(dn, `employeeNumber=e1,${peopleBase}`);
  assert.deepEqual((await people.get('e1', ['alias', 'cn', 'shadowMax'])).v, { alias: 'jo', cn: 'Doe', shadowMax: 0 });
});
