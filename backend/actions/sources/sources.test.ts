import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { startSite } from '../testing/site.ts';
import { branch, dnOf, group, person, record, root } from '../../directory/testing/sites.ts';
import { sources } from './index.ts';

const units = `ou=units,${root}`;
const rooms = `ou=rooms,${root}`;
const unit = (ou, description, base = units, more = {}) =>
  record(`ou=${ou},${base}`, { objectClass: 'organizationalUnit', ou, description, ...more });
const range = (length) => Array.from({ length }, (_, i) => i);

const unseen = {
  cn: 'Commonname',
  sn: 'Birthname',
  givenName: 'Given',
  mail: ['qx7@example.org', 'second@example.org'],
};

const ldif = [
  person('stella', { displayName: 'Stella Staff', title: 'Librarian', ...unseen }),
  person('jo', { cn: ['Doe, Jo (ext)*', 'Formername'], uid: ['jo', 'alias'] }),
  person('stan', { displayName: 'Stan Student' }),
  person('p1', { displayName: 'Clémentine Dvořák' }),
  person('p2', { cn: 'Éloïse Nguyễn', mail: 'box@example.org' }),
  person('p3', { displayName: 'Łukasz Søren-Noé' }),
  person('p4', { cn: 'Clementine Plain' }),
  person('p5', { cn: 'Clint Mentel Line' }),
  ...range(25).map((i) => person(`crowd${i}`)),
  group('staff', [dnOf('stella'), dnOf('jo')]),
  branch('units') +
    unit('G1', 'Génie civil') +
    unit('L1', 'Law (public)*') +
    unit('X1', 'Closed', units, { l: 'gone' }),
  branch('rooms'),
  ...range(1100).map((i) => unit(`r${i}`, `Room ${i}`, rooms)),
].join('');

const optional = true;
const attrs = {
  sponsor: { optional, oneOf_async: sources.people({ group: 'staff', details: ['title'] }) },
  addressed: { optional, oneOf_async: sources.people({ details: ['mail'] }) },
  anyone: { optional, oneOf_async: sources.people() },
  picky: { optional, oneOf_async: sources.people(), oneOf_async_options: { minChars: 3, displayLimit: 5 } },
  listed: { optional, uiType: 'select', oneOf_async: sources.people({ group: 'staff', minLength: 0 }) },
  unit: {
    optional,
    oneOf_async: sources.branch({ base: units, filter: '(!(l=gone))', const: 'ou', title: 'description' }),
  },
  room: { optional, oneOf_async: sources.branch({ base: rooms, const: 'ou', title: 'description' }) },
};

const steps = { form: { initialStep: true, attrs }, manage: { acls: [acl.user_id('lea')], attrs: {} } };

test('a wrong option is named when the config is read', () => {
  assert.throws(() => sources.people({ groups: 'staff' }), /sources.people.*groups/);
  assert.throws(() => sources.people({ filter: undefined }), /filter is undefined/);
  assert.throws(() => sources.people({ filter: '(a=b' }), /\(a=b/);
  assert.throws(() => sources.branch({ base: 'units', const: 'ou' }), /expected a DN/);
  assert.throws(() => sources.branch({ base: units, const: 'ou', title: 'userPassword' }), /not a password/);
});

for (const adapter of ['embedded', 'slapd']) {
  describe(`sources: ${adapter}`, () => {
    let site;
    before(async () => (site = await startSite(adapter, ldif, steps)));
    after(() => site.close());

    const search = async (attr, token, maxRows = 10) =>
      (await site.call('GET', `/api/search/form/${attr}?${new URLSearchParams({ token, maxRows })}`)).body;
    const values = async (...query) => (await search(...query)).map((choice) => choice.const);

    test('people are found within their group, and what is typed stays text', async () => {
      assert.deepEqual(await search('sponsor', 'st'), [{ const: 'stella', title: 'Stella Staff (Librarian)' }]);
      assert.deepEqual(await search('sponsor', '(ext)*'), [{ const: 'jo', title: 'Doe, Jo (ext)*' }]);
      assert.deepEqual(await values('sponsor', '**'), []);
      assert.deepEqual(await values('listed', '', 1000), ['jo', 'stella']);
    });

    test('a field is told how many letters its search needs, and the person picker needs one', async () => {
      const { sponsor, listed, unit, picky } = (await site.call('GET', '/api/comptes/new/form')).body.attrs;
      assert.deepEqual(sponsor.oneOf_async_options, { minChars: 2 });
      assert.deepEqual(picky.oneOf_async_options, { minChars: 3, displayLimit: 5 });
      assert.deepEqual([listed.oneOf_async_options, unit.oneOf_async_options], [undefined, undefined]);
      assert.deepEqual(await values('unit', 'g'), ['G1']);
      const picked = await site.call('GET', '/api/comptes/search/manage?token=ř', { as: 'lea' });
      assert.ok(picked.body.length > 0);
    });

    test('people are found without regard to accents, those who match as typed first', async () => {
      for (const [token, expected] of [
        ['clementine', ['p4', 'p1']],
        ['CLÈMENT', ['p4', 'p1']],
        ['dvorak clémen', ['p1']],
        ['nguyen eloise', ['p2']],
        ['lukasz soren-noe', ['p3']],
        ['noe', ['p3']],
        ['clementine nguyen', []],
      ]) {
        assert.deepEqual(await values('anyone', token), expected, token);
      }
      assert.deepEqual(await values('sponsor', 'clementine'), []);
    });

    test('a search matches only what its choices show', async () => {
      for (const token of [
        'qx',
        'qx7@',
        'qx7@example.or',
        'x7@example.org',
        'qx7@*',
        'stella q',
        'common',
        'birthname',
        'given',
        'former',
        'alias',
      ]) {
        assert.deepEqual(await values('sponsor', token), [], token);
      }
      assert.deepEqual(await values('sponsor', 'alias', 1), []);
      assert.deepEqual(await search('addressed', 'qx'), [{ const: 'stella', title: 'Stella Staff (qx7@example.org)' }]);
      for (const token of ['second', 'second@example.or'])
        assert.deepEqual(await values('addressed', token), [], token);
    });

    test('a whole address finds its owner, within the group', async () => {
      for (const token of ['qx7@example.org', ' Second@Example.org ']) {
        assert.deepEqual(await search('sponsor', token), [{ const: 'stella', title: 'Stella Staff (Librarian)' }]);
      }
      assert.deepEqual(
        [await values('anyone', 'box@example.org'), await values('sponsor', 'box@example.org')],
        [['p2'], []],
      );
    });

    test("a manager's search matches only what it shows", async () => {
      const find = async (token) =>
        (await site.call('GET', `/api/comptes/search/manage?token=${token}`, { as: 'lea' })).body;
      for (const token of ['qx', 'birthname', 'given']) assert.equal((await find(token))[0].uid, 'stella', token);
      for (const token of ['second', 'common', 'former', 'alias']) assert.deepEqual(await find(token), [], token);
      assert.deepEqual(await find('doe'), [{ uid: 'jo', displayName: 'Doe, Jo (ext)*', sn: 'jo' }]);
    });

    test('a text that is longer than any name is not searched for', async () => {
      const unasked = { people: { directory: {} } };
      for (const limit of [1, 10]) {
        assert.deepEqual(await attrs.sponsor.oneOf_async('a'.repeat(257), limit, unasked), []);
        assert.deepEqual(await attrs.unit.oneOf_async('a'.repeat(1001), limit, unasked), []);
      }
    });

    test('a search does not list the directory', async () => {
      for (const token of ['', ' ', 's']) assert.deepEqual(await values('anyone', token, 1000), []);
      assert.equal((await values('anyone', 'crowd', 1000)).length, 20);
    });

    test('a branch is searched without regard to accents or case, and listed whole', async () => {
      assert.deepEqual(await search('unit', 'CIVIL genie'), [{ const: 'G1', title: 'Génie civil' }]);
      assert.deepEqual(await values('unit', ')*'), ['L1']);
      assert.deepEqual(await values('unit', '', 1000), ['G1', 'L1']);
    });

    test('a large branch is searched to its end', async () => {
      for (const i of [0, 500, 999, 1099]) assert.equal((await values('room', `room ${i}`))[0], `r${i}`);
    });

    test('the server takes only a value that the source offers', async () => {
      const submit = async (body) => (await site.call('PUT', '/api/comptes/new/form', { body })).status;
      assert.equal(await submit({ sponsor: 'stella', listed: 'jo', unit: 'G1', room: 'r1099' }), 200);
      for (const body of [{ sponsor: 'stan' }, { sponsor: 'st*' }, { unit: 'X1' }, { unit: 'units' }, { unit: 'G' }]) {
        assert.equal(await submit(body), 400, JSON.stringify(body));
      }
    });
  });
}
