// A step's `challenge` and `submits_per_hour`, on instances that share a MongoDB.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { test } from 'node:test';
import { testGuardsAcrossInstances } from '../../../backend/features/challenge/testing/shared-contract.ts';
import { outcomeOf, startGuarded } from '../../../backend/features/challenge/testing/site.ts';
import { ownServer } from './testing/database.ts';

const mongod = await ownServer();
const onMongodb = () => ({ mongodb: { url: `mongodb://${mongod.host}/site-${randomUUID()}` } });

testGuardsAcrossInstances(onMongodb);

test('with the server down, neither guard lets a hook run', async (t) => {
  const steps = { limited: { submits_per_hour: 5 } };
  const { submit, solved, ran } = await startGuarded(t, { challenge: true }, { ...onMongodb(), steps });
  await mongod.stop();
  const answers = await Promise.all([submit(await solved()), submit({}, { path: 'new/limited' })]);
  assert.deepEqual(answers.map(outcomeOf), ['503 serviceDown', '503 serviceDown']);
  assert.deepEqual(ran, []);
});
