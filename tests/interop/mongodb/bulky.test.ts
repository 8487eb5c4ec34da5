import assert from 'node:assert/strict';
import { test } from 'node:test';
import { orphanLifeMs, writeParts } from '../../../backend/store/mongo-parts.ts';
import { aBulkyRequest } from '../../../backend/store/testing/apart-contract.ts';
import { testBulkySite } from '../../../backend/store/testing/bulky-site.ts';
import { aPdf, aRequest } from '../../../backend/store/testing/fixtures.ts';
import { bytesSentBy, emptyDatabase, open, ownServer, storeIsDown } from './testing/database.ts';

const mongod = await ownServer(['--setParameter', 'enableTestCommands=1']);

testBulkySite((t) => {
  const { url, db } = emptyDatabase(t, mongod.url);
  return { config: { mongodb: { url } }, bytesRead: () => bytesSentBy(db) };
});

test('a write that loses, and a request that ends, leave no part', async (t) => {
  const { url, db } = emptyDatabase(t, mongod.url);
  const store = await open(t, url);
  const request = aRequest({ v: { pdf: aPdf(3000) } });
  for (const [write, revision] of [
    ['insert', 1],
    ['replace', 2],
  ]) {
    const won = await Promise.all([1, 2, 3, 4].map(() => store[write]({ ...request, revision })));
    assert.equal(won.filter(Boolean).length, 1);
    assert.equal(await db.collection('parts').countDocuments(), 2, 'the file and its outline');
  }
  await store.replace({ ...request, revision: 3, status: 'finished', v: {} });
  assert.equal(await db.collection('parts').countDocuments(), 0);
});

test('writes that are cut short lose nothing, and their parts are removed an hour later', async (t) => {
  const { url, db } = emptyDatabase(t, mongod.url);
  const store = await open(t, url);
  const parts = db.collection('parts');
  const failOnce = (command) =>
    db.admin().command({
      configureFailPoint: 'failCommand',
      mode: { times: 1 },
      data: { failCommands: [command], closeConnection: true },
    });
  const [kept, ended] = [aBulkyRequest(), aBulkyRequest()];
  await store.insert(kept);
  const needed = await parts.countDocuments();
  await store.insert(ended);

  await failOnce('findAndModify');
  await assert.rejects(store.replace({ ...kept, revision: 2 }), storeIsDown);
  await failOnce('delete');
  assert.ok(await store.replace({ ...aRequest(), id: ended.id, revision: 2, status: 'finished' }));
  await writeParts(db, 'never inserted', new Map([['key', '"a value"']]));

  await store.tidy();
  assert.equal(await parts.countDocuments(), 3 * needed + 1, 'a young part may be waiting for its document');
  await parts.updateMany({}, { $set: { written: new Date(Date.now() - orphanLifeMs - 1000) } });
  await store.tidy();
  assert.equal(await parts.countDocuments(), needed);
  assert.deepEqual(await store.get(kept.id), kept);
});

test('a part that has lost a chunk is an error, never a shorter value', async (t) => {
  const { url, db } = emptyDatabase(t, mongod.url);
  const store = await open(t, url);
  const request = aRequest({ v: { pdf: aPdf(3e6) } });
  await store.insert(request);
  await db.collection('parts').deleteOne({ index: 1 });
  await assert.rejects(store.get(request.id), /A value of request \w{8} is not in the store/);
});
