import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startSlapd } from '../testing/slapd.ts';
import { type Directory, searchAll } from './directory.ts';
import { openLdapDirectory } from './ldap/ldap.ts';
import { dnOf, peopleBase, person } from './testing/sites.ts';

const logins = Array.from({ length: 100 }, (_, i) => `p${i}`);
const query = { base: peopleBase, filter: 'uid=p*', attributes: ['uid'] };
const isCut = /Raise the service account's limits/;

test('a search that slapd cuts is asked for in parts, and fails when that does not give all of it', async (t) => {
  const slapd = await startSlapd({ ldif: logins.map((uid) => person(uid)).join(''), settings: 'sizelimit 10' });
  const directory = openLdapDirectory(slapd.config);
  t.after(() => directory.close().then(slapd.close));

  const byName = (a, b) => a.dn.localeCompare(b.dn);
  const expected = logins.map((uid) => ({ dn: dnOf(uid), attributes: { uid: [uid] } }));
  assert.deepEqual((await searchAll(directory, query)).sort(byName), expected.sort(byName));

  const changed = (change): Directory => ({
    ...directory,
    search: (one) => directory.search({ ...one, ...change(one) }),
  });
  const withoutUuids = changed(() => ({ attributes: ['uid'] }));
  await assert.rejects(searchAll(withoutUuids, query), isCut);
  // `mail` has no ordering rule, so the server finds both a comparison and its negation undefined.
  const withoutOrder = changed(({ filter }) => ({ filter: filter.replaceAll('entryUUID<=', 'mail<=') }));
  await assert.rejects(searchAll(withoutOrder, query), isCut);
});

test('the parts of a search are bounded', async () => {
  let searches = 0;
  const endless = {
    async search() {
      const attributes = { entryUUID: [String(++searches)] };
      return { entries: Array(10).fill({ dn: dnOf('p0'), attributes }), truncated: true };
    },
  } as unknown as Directory;
  await assert.rejects(searchAll(endless, query), isCut);
  assert.ok(searches <= 500, `${searches}`);
});
