import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  assertFormat2GoesOn,
  copyOfFormat2,
  format2Documents,
} from '../../../backend/store/testing/format-2/goes-on.ts';
import {
  assertFormat1GoesOn,
  lifeFeatures,
  assertOriginalIsDecided,
  copyOfFormat1,
  format1Documents,
} from '../../../backend/store/testing/stored-data.ts';
import { emptyDatabase, ownServer } from './testing/database.ts';

const mongod = await ownServer();

for (const [name, config] of Object.entries({ 'as it was': {}, 'with end dates and the audit on': lifeFeatures })) {
  test(`format 1 on MongoDB, ${name}: every request goes on from where it was`, async (t) => {
    const { url, sv } = emptyDatabase(t, mongod.url);
    await sv.insertMany(format1Documents());
    const dataDir = copyOfFormat1();
    rmSync(join(dataDir, 'requests.sqlite'));
    await assertFormat1GoesOn(t, { dataDir, mongodb: { url }, ...config });
  });
}

test('format 2 on MongoDB: every request goes on from where it was', async (t) => {
  const { url, db } = emptyDatabase(t, mongod.url);
  for (const name of ['sv', 'parts']) await db.collection(name).insertMany(format2Documents(name));
  const dataDir = copyOfFormat2();
  rmSync(join(dataDir, 'requests.sqlite'));
  await assertFormat2GoesOn(t, { dataDir, mongodb: { url } });
});

test("the original's documents on MongoDB can be opened, approved and rejected", async (t) => {
  const { url, sv } = emptyDatabase(t, mongod.url);
  await assertOriginalIsDecided(t, { mongodb: { url } }, (document) => sv.insertOne(document));
});
