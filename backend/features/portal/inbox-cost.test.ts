import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import Database from 'libsql';
import { aRequest, atSecond, insertAll } from '../../store/testing/fixtures.ts';
import { byDepartment, startCampus } from '../../testing/campus.ts';

const attrs = { uid: {}, sn: {}, departmentNumber: {} };

async function fill(site, count) {
  const requests = Array.from({ length: count }, (_, n) =>
    aRequest({
      v: { uid: 'sam', sn: n === count - 1 ? 'Last' : `Roe ${n % 2 ? 'odd' : 'even'}`, departmentNumber: 'law' },
      modifyTimestamp: atSecond(n),
    }),
  );
  await insertAll(site.store, requests);
  return requests;
}

test('a page of 50 rows asks the directory no more than a page of one', async (t) => {
  const [rule] = byDepartment;
  let search;
  function loggedUser_to_mongo_filter(user, people) {
    search ??= t.mock.method(people.directory, 'search');
    return rule.loggedUser_to_mongo_filter(user, people);
  }
  const site = await startCampus(t, {
    steps: { moderate: { attrs, acls: [{ ...rule, loggedUser_to_mongo_filter }] } },
  });
  await fill(site, 50);
  async function searchesFor(query, rows) {
    search?.mock.resetCalls();
    assert.equal((await site.call('GET', `/api/comptes?${query}`, { as: 'lea' })).body.length, rows);
    return search.mock.callCount();
  }
  await searchesFor('limit=1', 1);
  const forOne = await searchesFor('limit=1', 1);
  assert.ok(forOne > 0);
  assert.deepEqual([await searchesFor('', 50), await searchesFor('q=roe', 49)], [forOne, forOne]);
});

test('a page, and a search, read no request beyond those that they show and the next one', async (t) => {
  const site = await startCampus(t, { steps: { moderate: { attrs, acls: byDepartment } } });
  const requests = await fill(site, 300);
  const spoil = new Database(join(site.dataDir, 'requests.sqlite'), { timeout: 10_000 }).prepare(
    "UPDATE requests SET document = 'unreadable' WHERE id IN (SELECT value FROM json_each(?))",
  );
  spoil.run(JSON.stringify(requests.slice(22, -1).map(({ id }) => id)));

  for (const [query, rows] of [
    ['limit=21', 21],
    ['limit=10&q=roe+odd', 10],
    ['q=last', 1],
    ['q=odd+even', 0],
    ['q=nobody', 0],
  ]) {
    assert.equal((await site.call('GET', `/api/comptes?${query}`, { as: 'lea' })).body.length, rows, query);
  }
  assert.equal((await site.call('GET', '/api/comptes?limit=22', { as: 'lea' })).status, 500);
});

test('a page of 1,000 rows lets other calls in as it is read', async (t) => {
  let turns = 0;
  const readAt = [];
  const sn = { validator: () => void readAt.push(turns) };
  const site = await startCampus(t, { steps: { moderate: { attrs: { ...attrs, sn }, acls: byDepartment } } });
  await fill(site, 1000);
  let next = setImmediate(function count() {
    turns++;
    next = setImmediate(count);
  });
  t.after(() => clearImmediate(next));
  assert.equal((await site.call('GET', '/api/comptes?limit=1000', { as: 'lea' })).body.length, 1000);
  assert.ok(new Set(readAt).size >= 20, `in ${new Set(readAt).size} turns`);
});

test('pages miss none of many requests that share a millisecond', async (t) => {
  const site = await startCampus(t, { steps: { moderate: { attrs, acls: byDepartment } } });
  const requests = [0, 1, 2].flatMap((second) =>
    Array.from({ length: 130 }, (_, n) => aRequest({ v: { odd: n % 2 }, modifyTimestamp: atSecond(second) })),
  );
  await insertAll(site.store, requests);
  const ordered = requests.map(({ modifyTimestamp, id, v }) => `${modifyTimestamp} ${id} ${v.odd}`).sort();
  for (const filter of [{}, { 'v.odd': 1 }]) {
    const listed = [];
    for (let page; page?.length !== 0; listed.push(...page)) {
      page = await site.store.listPending({ filter, limit: 110, after: listed.at(-1) });
    }
    assert.deepEqual(
      listed.map(({ modifyTimestamp, id, v }) => `${modifyTimestamp} ${id} ${v.odd}`),
      ordered.filter((line) => !filter['v.odd'] || line.endsWith(' 1')),
    );
  }
});

test('a row that was shown before follows an edit, and the caller’s language', async (t) => {
  const site = await startCampus(t, {
    translations: { fr: { Name: 'Nom' } },
    steps: { moderate: { attrs: { sn: { title: 'Name' } }, acls: byDepartment } },
  });
  const [request] = await fill(site, 1);
  async function shown(lang) {
    const { body } = await site.call('GET', '/api/comptes', { as: 'lea', headers: { 'Accept-Language': lang } });
    return body[0].summary.map(({ title, value }) => `${title}: ${value}`).join();
  }
  assert.deepEqual(
    [await shown('en'), await shown('fr'), await shown('en')],
    ['Name: Last', 'Nom: Last', 'Name: Last'],
  );
  await site.store.replace({ ...request, revision: 2, v: { ...request.v, sn: 'Edited' } });
  assert.equal(await shown('en'), 'Name: Edited');
});

test('a right by department reads no other department', async (t) => {
  const site = await startCampus(t, { steps: { moderate: { attrs, acls: byDepartment } } });
  const requests = ['maths', ' LAW ', ['music', 'Law'], 'law school'].map((departmentNumber, n) =>
    aRequest({ v: { sn: 'Law', departmentNumber }, modifyTimestamp: atSecond(n) }),
  );
  await insertAll(site.store, requests);
  const listed = async () => (await site.call('GET', '/api/comptes', { as: 'lea' })).body.map(({ id }) => id);

  const database = new Database(join(site.dataDir, 'requests.sqlite'), { timeout: 10_000 });
  database
    .prepare("UPDATE requests SET document = 'unreadable' WHERE id IN (?, ?)")
    .run(requests[0].id, requests[3].id);
  assert.deepEqual(await listed(), [requests[1].id, requests[2].id]);
});
