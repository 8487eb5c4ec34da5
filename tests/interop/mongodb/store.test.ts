// With MONGODB_URI, this file runs on that server.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { test } from 'node:test';
import fc from 'fast-check';
import { ObjectId, UUID } from 'mongodb';
import { aRequest, atSecond, insertAll } from '../../../backend/store/testing/fixtures.ts';
import { anyFilter, variedRequests } from '../../../backend/store/testing/generated.ts';
import { listInPages, testStoreContract } from '../../../backend/store/testing/store-contract.ts';
import { emptyDatabase, open, ownServer } from './testing/database.ts';
import { searchWords } from '../../../backend/store/words.ts';

const uri = process.env.MONGODB_URI ?? (await ownServer()).url;
const ids = (requests) => requests.map(({ id }) => id);

testStoreContract(async (t) => {
  const { url } = emptyDatabase(t, uri);
  return () => open(t, url);
});

test("the original's requests are listed, opened and decided, whatever the type of their id", async (t) => {
  const { url, sv } = emptyDatabase(t, uri);
  const keys = [randomUUID(), randomUUID(), new UUID(), new UUID(), new ObjectId(), new ObjectId()];
  await sv.insertMany(keys.map((_id) => ({ _id, step: 'moderate', v: {}, modifyTimestamp: new Date(atSecond(0)) })));
  const store = await open(t, url);
  assert.deepEqual(ids(await listInPages(store, { step: 'moderate' }, 1)).sort(), keys.map(String).sort());
  for (const key of keys) {
    const decided = { ...(await store.get(String(key))), revision: 1, status: 'finished' };
    assert.deepEqual([await store.replace(decided), await store.replace(decided)], [true, false]);
    assert.equal((await sv.findOne({ _id: key })).format, 2);
  }
  assert.deepEqual(await store.listPending({ filter: {}, limit: 9 }), []);
});

test('a search leaves out no document of the original, which has no terms', async (t) => {
  const { url, sv } = emptyDatabase(t, uri);
  const _id = new ObjectId();
  await sv.insertOne({ _id, step: 'moderate', v: { sn: 'Dvořák' }, modifyTimestamp: new Date(0) });
  const store = await open(t, url);
  for (const v of [{ sn: 'Other' }, {}]) await store.insert(aRequest({ v }));
  assert.deepEqual(ids(await store.listPending({ filter: {}, words: searchWords('dvo'), limit: 9 })), [String(_id)]);
});

test('the index never changes what a filter finds', async (t) => {
  const { url, sv } = emptyDatabase(t, uri);
  const store = await open(t, url);
  await insertAll(store, variedRequests);
  const agrees = fc.asyncProperty(anyFilter, async (filter) => {
    const scanned = await sv.find(filter, { sort: { modifyTimestamp: 1 }, hint: { $natural: 1 } }).toArray();
    assert.deepEqual(
      ids(await listInPages(store, filter, 105)),
      scanned.map(({ _id }) => String(_id)),
    );
  });
  await fc.assert(agrees, { seed: 1, numRuns: 200 });
});
