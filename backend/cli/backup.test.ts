import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { openStore } from '../store/open.ts';
import { aBulkyRequest } from '../store/testing/apart-contract.ts';
import { tempFolder } from '../store/testing/fixtures.ts';
import { writeFormat1File } from '../store/testing/old-data.ts';
import { backUp } from './backup.ts';

test('a backup holds the files, the requests still to convert and the permanent records', async (t) => {
  const [dataDir, copy] = [tempFolder(), join(tempFolder(), 'copy')];
  const [old, recent] = [aBulkyRequest(), aBulkyRequest()];
  await writeFormat1File(dataDir, [old]);
  const store = await openStore(undefined, { dataDir });
  t.after(() => store.close());
  await store.insert(recent);
  await store.expiring.put('login', 'jdoe', '9999-12-31T23:59:59.999Z');

  await backUp(dataDir, copy);
  const restored = await openStore(undefined, { dataDir: copy });
  t.after(() => restored.close());
  assert.deepEqual([await restored.get(old.id), await restored.get(recent.id)], [old, recent]);
  assert.equal(await restored.expiring.get('login'), 'jdoe');
});
