import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ObjectId } from 'mongodb';
import { weightOf } from '../../../backend/store/testing/apart-contract.ts';
import { testConversion } from '../../../backend/store/testing/conversion-contract.ts';
import { aPdf, atSecond, tempFolder } from '../../../backend/store/testing/fixtures.ts';
import { format1Document } from '../../../backend/store/testing/old-data.ts';
import { emptyDatabase, open, ownServer } from './testing/database.ts';

const mongod = await ownServer();

testConversion(async (t, requests) => {
  const { url, sv } = emptyDatabase(t, mongod.url);
  for (const request of requests) await sv.insertOne(format1Document(request));
  const converted = () => sv.countDocuments({ apart: { $exists: true } });
  return { dataDir: tempFolder(), mongodb: { url }, converted };
});

test("the original's large documents are converted too, even those that come after the start", async (t) => {
  const { url, sv } = emptyDatabase(t, mongod.url);
  const store = await open(t, url);
  await store.tidy();
  const [pdf, keys] = [aPdf(100_000), [new ObjectId(), new ObjectId()]];
  for (const [second, _id] of keys.entries()) {
    const v = { pdf, birthDay: new Date('1981-04-01') };
    await sv.insertOne({ _id, step: 'moderate', v, modifyTimestamp: new Date(atSecond(second)) });
  }
  assert.ok(weightOf(await store.listPending({ filter: { step: 'moderate' }, limit: 1 })) < 1000);
  await store.tidy();
  assert.equal(await sv.countDocuments({ _id: { $in: keys }, format: 2, 'v.pdf': null }), 2);
  for (const key of keys) {
    const request = await store.get(String(key));
    assert.deepEqual([request.v, request.revision], [{ pdf, birthDay: '1981-04-01' }, 0]);
    assert.ok(await store.replace({ ...request, revision: 1, status: 'rejected', v: {} }));
  }
});
