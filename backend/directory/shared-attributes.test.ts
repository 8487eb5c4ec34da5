import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { ldapConfigSchema } from './config.ts';
import { converters } from './converters.ts';
import { findDuplicates } from './duplicates.ts';
import { adapters, dnOf, person } from './testing/sites.ts';

const box = (value) => ({ name: 'businessCategory', converter: converters.hasValue(value) });
const boxes = ['a', 'b', 'c', 'd', 'e', 'f'];

const config = {
  attributes: {
    ...Object.fromEntries(boxes.map((name) => [name, box(`{NEWS}${name}*`)])),
    lists: { name: 'BusinessCategory', multiple: true },
    since: { name: 'carLicense', converter: converters.nested(converters.tagged('SINCE'), converters.days) },
    host: { name: 'manager', converter: converters.person },
    grade: { name: 'title', converter: converters.readOnly(converters.number) },
    supannMailPerso: { name: 'street', fallback: ['st', 'l'] },
    careless: { name: 'roomNumber', converter: { read: (held) => held[0], write: (value) => value } },
  },
};

const ldif = [
  person('ada', {
    businessCategory: ['theirs', '{news}A*'],
    title: '3',
    st: 'old@example.net',
    l: 'older@example.net',
  }),
  person('bo', { businessCategory: ['theirs', '{NEWS}a*'], street: 'bo@example.net', st: 'old@example.net' }),
  person('cy', { businessCategory: ['{NEWS}a*', '{NEWS}b*', '{NEWS}c*'] }),
  person('di'),
].join('');

test("each of the original's keys is refused with what to write", () => {
  const given = { people: {}, uid_to_eppn: '@example.org', attributes: { x: { ldapAttr: 'l', convert2: {} } } };
  const { issues } = ldapConfigSchema.safeParse(given).error;
  const said = issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('\n');
  for (const advice of [/^people: .*`attributes`/, /^uid_to_eppn: .*localDomains/m, /x.ldapAttr: .*`name`/, /nested/]) {
    assert.match(said, advice);
  }
});

for (const [adapter, open] of Object.entries(adapters)) {
  describe(`attrs that share an attribute: ${adapter}`, () => {
    let site, people;
    before(async () => ({ people } = site = await open(ldif, config)));
    after(() => site.close());

    async function held(login, attribute = 'businessCategory') {
      const query = { base: dnOf(login), scope: 'base', filter: '(objectClass=*)', attributes: [attribute] };
      return ((await people.directory.search(query)).entries[0].attributes[attribute] ?? []).sort();
    }
    const withValue = async (attrName, value) =>
      (await people.search(people.attrFilter(attrName, value), [])).people.map(({ id }) => id).sort();

    test('a box is read and sought, in an entry without the attribute too', async () => {
      assert.deepEqual((await people.get('ada', ['a', 'b'])).v, { a: true, b: false });
      assert.deepEqual((await people.get('di', ['a'])).v, { a: false });
      assert.deepEqual([await withValue('b', true), await withValue('a', false)], [['cy'], ['di']]);
    });

    test('a box adds or removes only its own value', async () => {
      assert.deepEqual(await people.update('ada', { a: true, b: true, c: false }), ['b']);
      assert.deepEqual(await held('ada'), ['theirs', '{NEWS}b*', '{news}A*']);
      await people.update('ada', { a: false, b: '' });
      assert.deepEqual(await held('ada'), ['theirs']);
      await assert.rejects(people.update('ada', { a: 'perhaps' }), { attrName: 'a', refusal: 'invalid' });
    });

    test('a list and a box do not undo each other, whatever their order', async () => {
      await people.update('bo', { b: true, lists: ['theirs', '{NEWS}a*'] });
      assert.deepEqual(await held('bo'), ['theirs', '{NEWS}a*', '{NEWS}b*']);
      await people.update('bo', { a: false, lists: ['mine', '{NEWS}a*'], b: true });
      assert.deepEqual(await held('bo'), ['mine']);
      await people.create({ uid: 'eve', sn: 'Eve', a: false, b: true, lists: ['mine', '{NEWS}a*'] });
      assert.deepEqual(await held('eve'), ['mine', '{NEWS}b*']);
    });

    test('a value that another writer adds between the read and the write stays', async (t) => {
      const { modify } = people.directory;
      t.mock.method(people.directory, 'modify', async (...write) => {
        await modify(dnOf('di'), { businessCategory: ['theirs'] });
        return modify(...write);
      });
      await people.update('di', { a: true });
      assert.deepEqual(await held('di'), ['theirs', '{NEWS}a*']);
    });

    test('of several changes at once, none is lost', async () => {
      await Promise.all(boxes.map((name, at) => people.update('cy', { [name]: at > 2 })));
      assert.deepEqual(await held('cy'), ['{NEWS}d*', '{NEWS}e*', '{NEWS}f*']);
    });

    test('a second try of a new account keeps what others have added since the first', async () => {
      await people.create({ uid: 'fay', sn: 'Fay', a: true, b: false }, 'request-1');
      await people.directory.modify(dnOf('fay'), { businessCategory: ['{NEWS}a*', 'theirs'] });
      await people.create({ uid: 'fay', sn: 'Fay', a: false, b: true }, 'request-1');
      assert.deepEqual(await held('fay'), ['theirs', '{NEWS}b*']);
    });

    test('nested, person and readOnly', async () => {
      const v = { since: '1970-01-03', host: 'bo', grade: 4 };
      assert.deepEqual(await people.update('ada', v), ['host', 'since']);
      assert.deepEqual([await held('ada', 'carLicense'), await held('ada', 'manager')], [['{SINCE}2'], [dnOf('bo')]]);
      assert.deepEqual((await people.get('ada', Object.keys(v))).v, { ...v, grade: 3 });
    });

    test('the first attribute that an entry has is read and sought, and only the first of all is written', async () => {
      assert.equal((await people.get('ada', ['supannMailPerso'])).v.supannMailPerso, 'old@example.net');
      assert.deepEqual(await withValue('supannMailPerso', 'old@example.net'), ['ada']);
      assert.deepEqual(await withValue('supannMailPerso', 'older@example.net'), []);
      const duplicates = await findDuplicates(people, { supannMailPerso: 'old@example.net' });
      assert.deepEqual(duplicates, [{ login: 'ada', reasons: ['mail'] }]);

      await people.update('ada', { supannMailPerso: 'new@example.net' });
      assert.deepEqual(
        [await held('ada', 'street'), await held('ada', 'st')],
        [['new@example.net'], ['old@example.net']],
      );
    });

    test("a converter's wrong answer names its attr, and nothing is written", async () => {
      await assert.rejects(people.update('di', { careless: 'B12' }), /attributes.careless: .*must answer a list/);
      assert.deepEqual(await held('di', 'roomNumber'), []);
    });
  });
}
