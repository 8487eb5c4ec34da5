import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import './testing/faults-on-mongodb.ts';
import { startCluster } from '../../faults/testing/cluster.ts';

const cluster = await startCluster({ after });

test('a site starts without MongoDB, outlives its kill, and loses no acknowledged request', async () => {
  const { mongod } = cluster;
  await mongod.stop();
  const site = await cluster.start();
  for (const sn of ['first', 'second']) {
    const { status, body } = await site.ask(sn);
    assert.deepEqual([status, body.code], [503, 'serviceDown']);
    await mongod.restart();
    assert.equal((await site.ask(sn)).status, 200);
    await mongod.stop();
  }
  await mongod.restart();
  assert.deepEqual(await cluster.pending(), ['first', 'second']);
});
