import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import Database from 'libsql';
import { acl } from '../../acl/index.ts';
import { aRequest } from '../../store/testing/fixtures.ts';
import { updateRequest } from '../../store/update.ts';
import { central, startCampus } from '../../testing/campus.ts';
import { testLists } from './testing/lists-contract.ts';

testLists(() => ({}));

test('a site’s own ACL keeps the values that it reads, and a row without a name keeps its first value', async (t) => {
  const owners = { lea: 'north', max: 'south', mia: 'north' };
  const own = acl.define({
    moderatorsOf: (v, people) =>
      `(|${Object.keys(owners)
        .flatMap((id) => (owners[id] === v.desk ? people.idFilter(id) : []))
        .join('')})`,
    valuesOf: ({ id }) => [{ desk: owners[id] }],
  });
  const attrs = { room: { title: 'Room' }, desk: { hidden: true }, note: {} };
  const site = await startCampus(t, { steps: { moderate: { attrs, acls: [own] } } });
  const request = aRequest({ v: { room: 'B12', desk: 'north', note: 'walnut' } });
  await site.store.insert(request);
  assert.equal((await site.call('DELETE', `/api/comptes/${request.id}/moderate`, { as: 'lea' })).status, 200);

  const decided = async (as, q = '') => (await site.call('GET', `/api/comptes?state=decided&q=${q}`, { as })).body;
  assert.deepEqual((await decided('mia'))[0].summary, [{ name: 'room', title: 'Room', value: 'B12' }]);
  assert.deepEqual([await decided('max'), await decided('mia', 'north')], [[], []]);
  assert.doesNotMatch(JSON.stringify(await site.store.get(request.id)), /walnut/);
});

test('with different_person, the decided list is of those who could decide', async (t) => {
  const attrs = { sn: {} };
  const acls = [acl.user_id(['lea', 'max', 'sam'])];
  const site = await startCampus(t, {
    steps: {
      ask: { initialStep: true, attrs, next: 'first' },
      first: { attrs, acls, different_person: true, next: 'second' },
      second: { attrs, acls, different_person: true },
    },
  });
  const body = { sn: 'Roe' };
  const { id } = (await site.call('PUT', '/api/comptes/new/ask', { as: 'sam', body })).body;
  await site.call('PUT', `/api/comptes/${id}/first`, { as: 'lea', body });
  await site.call('PUT', `/api/comptes/${id}/second`, { as: 'max', body });
  for (const [as, expected] of Object.entries({ sam: [], lea: ['first'], max: ['second', 'first'] })) {
    const rows = (await site.call('GET', '/api/comptes?state=decided', { as })).body;
    assert.deepEqual(
      rows.map(({ stepName }) => stepName),
      expected,
      as,
    );
  }
});

test('an erased trace leaves neither its name nor its terms in the file', async (t) => {
  const site = await startCampus(t, { steps: { moderate: { attrs: { sn: {} }, acls: central } } });
  const request = aRequest({ v: { sn: 'Zyxwalnut' } });
  await site.store.insert(request);
  await site.call('DELETE', `/api/comptes/${request.id}/moderate`, { as: 'cora' });
  const path = join(site.dataDir, 'requests.sqlite');
  const database = new Database(path, { timeout: 10_000 });
  const terms = database.prepare('SELECT term FROM trace_terms').pluck().all();
  assert.ok(terms.length > 9);

  await updateRequest(site.store, request.id, ({ traces, ...others }) => others);
  database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  // From another process: closing the file here would drop this one's locks on it.
  const bytes = execFileSync('cat', [path]);
  assert.deepEqual(
    ['Zyxwalnut', ...terms].filter((text) => bytes.includes(text)),
    [],
  );
});
