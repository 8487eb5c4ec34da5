import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import Database from 'libsql';
import { openStore } from './open.ts';
import { testConversion } from './testing/conversion-contract.ts';
import { tempFolder } from './testing/fixtures.ts';
import { writeFormat1File } from './testing/old-data.ts';

const connect = (dataDir) => new Database(join(dataDir, 'requests.sqlite'), { timeout: 10_000 });

testConversion(async (_t, requests) => {
  const dataDir = tempFolder();
  await writeFormat1File(dataDir, requests);
  const database = connect(dataDir);
  const first = (statement) => Object.values(database.prepare(statement).all()[0])[0];
  const converted = async () =>
    first('PRAGMA user_version') === 1 ? 0 : first('SELECT count(DISTINCT request) FROM parts');
  return { dataDir, converted };
});

test('a process of the older version that still runs can write no request', async () => {
  const dataDir = tempFolder();
  await writeFormat1File(dataDir, []);
  const itsWrite = connect(dataDir).prepare("INSERT INTO requests VALUES ('id', NULL, NULL, '{}')");
  await (await openStore(undefined, { dataDir })).close();
  assert.throws(() => itsWrite.run(), /6 columns but 4 values/);
});
