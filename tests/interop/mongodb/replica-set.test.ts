import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { UUID } from 'mongodb';
import { aRequest } from '../../../backend/store/testing/fixtures.ts';
import { testStoreContract } from '../../../backend/store/testing/store-contract.ts';
import { eventually } from '../../../backend/testing/app.ts';
import { central, startCampus } from '../../../backend/testing/campus.ts';
import { startReplicaSet } from '../../../backend/testing/mongod.ts';
import { emptyDatabase, open } from './testing/database.ts';

const replicaSet = await startReplicaSet();
after(replicaSet.close);

testStoreContract(async (t) => {
  const { url } = emptyDatabase(t, replicaSet.url);
  return () => open(t, url);
});

test('a write that only the primary has is neither acknowledged nor read', async (t) => {
  const { url, sv } = emptyDatabase(t, replicaSet.url);
  const [store, other] = [await open(t, url), await open(t, url)];
  await Promise.all([store.ping(), other.ping(), sv.findOne()]);
  const { secondaries } = await replicaSet.roles();
  const request = aRequest();
  let isAcknowledged = false;

  await Promise.all(secondaries.map((member) => member.freeze()));
  const inserting = store.insert(request).then((done) => (isAcknowledged = done));
  try {
    await eventually(() => sv.findOne({ _id: new UUID(request.id) }));
    assert.deepEqual([await other.get(request.id), isAcknowledged], [undefined, false]);
  } finally {
    for (const member of secondaries) member.thaw();
  }
  assert.equal(await inserting, true);
  assert.deepEqual(await other.get(request.id), request);
});

test('when the primary is killed among submits, each one that is sent until it is answered makes one request', async (t) => {
  const { url } = emptyDatabase(t, replicaSet.url);
  const attrs = { sn: {} };
  const steps = { guest: { initialStep: true, attrs, next: 'moderate' }, moderate: { attrs, acls: central } };
  const { call, pending } = await startCampus(t, { steps, mongodb: { url }, limits: { writesPerMinute: 100_000 } });
  const { primary } = await replicaSet.roles();
  const answered = new Map();
  const statuses = new Set();

  async function submit(sn) {
    const headers = { 'Idempotency-Key': `submit-${sn}` };
    const { status, body } = await call('PUT', '/api/comptes/new/guest', { body: { sn }, headers });
    statuses.add(status);
    if (status === 200 && answered.set(sn, body.id).size === 10) await primary.stop();
    return status === 200;
  }
  const queue = Array.from({ length: 40 }, (_, n) => `rush${n}`);
  await Promise.all(
    Array.from({ length: 8 }, async () => {
      for (let sn; (sn = queue.shift());) await eventually(() => submit(sn), sn, 120_000);
    }),
  );

  assert.deepEqual(new Map((await pending()).map(({ id, v }) => [v.sn, id])), answered);
  assert.equal((await pending()).length, 40);
  assert.deepEqual(
    [...statuses].filter((status) => ![200, 409, 503].includes(status)),
    [],
  );
});
