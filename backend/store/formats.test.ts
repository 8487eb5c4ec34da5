import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BSON } from 'mongodb';
import { fromDocument } from './mongo-document.ts';
import { openStore } from './open.ts';
import { assertFormat2GoesOn, copyOfFormat2 } from './testing/format-2/goes-on.ts';
import {
  assertFormat1GoesOn,
  lifeFeatures,
  assertOriginalIsDecided,
  copyOfFormat1,
  format1Documents,
} from './testing/stored-data.ts';

test('format 1, from the embedded files: every request goes on from where it was', async (t) => {
  const dataDir = copyOfFormat1();
  const store = await openStore(undefined, { dataDir });
  assert.equal(await store.expiring.get('kept').finally(() => store.close()), 'a value');
  await assertFormat1GoesOn(t, { dataDir });
});

test('format 1, with end dates, the audit, retention and metrics on: every request goes on from where it was', (t) =>
  assertFormat1GoesOn(t, { dataDir: copyOfFormat1(), ...lifeFeatures }));

test('format 1, from decoded MongoDB documents: every request goes on from where it was', async (t) => {
  const dataDir = copyOfFormat1();
  rmSync(join(dataDir, 'requests.sqlite'));
  const store = await openStore(undefined, { dataDir });
  for (const document of format1Documents()) assert.ok(await store.insert(fromDocument(document)));
  await store.close();
  await assertFormat1GoesOn(t, { dataDir });
});

test('format 2, from the embedded files: every request goes on from where it was', (t) =>
  assertFormat2GoesOn(t, { dataDir: copyOfFormat2() }));

test("the original's documents, once decoded, can be opened, approved and rejected", (t) =>
  assertOriginalIsDecided(t, {}, (document, store) =>
    store.insert(fromDocument(BSON.deserialize(BSON.serialize(document)))),
  ));
