import assert from 'node:assert/strict';
import { test } from 'node:test';
import { converters } from './converters.ts';
import { adapters, dnOf, openOnSlapd, person } from './testing/sites.ts';

async function held(people, login, attribute) {
  const query = { base: dnOf(login), scope: 'base', filter: '(objectClass=*)', attributes: [attribute] };
  return (await people.directory.search(query)).entries[0].attributes[attribute];
}

test('an attribute that is mapped by an alias is read, and a save keeps its other values', async (t) => {
  const ldif = person('ada', {
    sn: 'Example',
    facsimileTelephoneNumber: ['1', '2', '3'],
    registeredAddress: 'Elsewhere',
  });
  const attributes = { fax: {}, family: 'surname', desk: { name: 'fax', converter: converters.hasValue('3') } };
  const { people, close } = await openOnSlapd(ldif, { attributes });
  t.after(close);
  // registeredAddress is a subtype of postalAddress, so the server sends it too.
  const { v } = await people.get('ada', ['fax', 'family', 'desk', 'postalAddress']);
  assert.deepEqual(v, { fax: '1', family: 'Example', desk: true });

  assert.deepEqual(await people.update('ada', v), []);
  await people.update('ada', { fax: '9' });
  // It has no equality rule, so a part of it cannot be replaced alone.
  await people.update('ada', { desk: false });
  assert.deepEqual((await held(people, 'ada', 'facsimileTelephoneNumber')).sort(), ['2', '9']);
});

for (const [adapter, open] of Object.entries(adapters)) {
  test(`a value that is held only in a language is read, changed and removed there: ${adapter}`, async (t) => {
    const ldif = [
      person('ada', { 'title;lang-fr': 'Doyenne', 'l;lang-fr': 'Londres' }),
      person('bob', { title: 'Dean', 'title;lang-fr': 'Doyen' }),
    ].join('');
    const { people, close } = await open(ldif, { attributes: { ville: 'l;lang-fr' } });
    t.after(close);
    const valuesOf = async (login) => (await people.get(login, ['title', 'l', 'ville'])).v;
    assert.deepEqual(
      [await valuesOf('ada'), await valuesOf('bob')],
      [{ title: 'Doyenne', ville: 'Londres' }, { title: 'Dean' }],
    );

    await people.update('ada', { title: 'Rectrice', l: 'London' });
    assert.deepEqual(await held(people, 'ada', 'title;lang-fr'), ['Rectrice']);
    await people.update('ada', { title: '' });
    assert.deepEqual(await valuesOf('ada'), { l: 'London', ville: 'Londres' });
  });
}

test("a person who is gone keeps their DN when the list's other people change", async (t) => {
  const gone = 'uid=gone,ou=guests,ou=people,dc=example,dc=org';
  const attributes = { helpers: { name: 'secretary', converter: converters.person, multiple: true } };
  const { people, close } = await adapters.embedded(person('ada', { secretary: gone }) + person('bob'), { attributes });
  t.after(close);
  await people.update('ada', { helpers: ['gone', 'bob'] });
  assert.deepEqual(await held(people, 'ada', 'secretary'), [gone, dnOf('bob')]);
});
