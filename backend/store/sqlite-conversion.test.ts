import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import Database from 'libsql';
import { openStore } from './open.ts';
import { testConversion } from './testing/conversion-contract.ts';
import { aMail, aPdf, aRequest, atSecond, tempFolder } from './testing/fixtures.ts';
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

test('the start reads no file of format 1', { skip: !existsSync('/proc/self/io') }, async () => {
  const bytesRead = () => Number(/^rchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]);
  const dataDir = tempFolder();
  const outbox = [{ mail: aMail(), attempts: 0, due: atSecond(0) }];
  await writeFormat1File(dataDir, [aRequest({ v: { pdf: aPdf(5e6) }, outbox })]);
  await (await openStore(undefined, { dataDir: tempFolder() })).close();
  const before = bytesRead();
  await (await openStore(undefined, { dataDir })).close();
  assert.ok(bytesRead() - before < 1e6, `${bytesRead() - before} bytes`);
});

test('a process of the older version that still runs can write no request', async () => {
  const dataDir = tempFolder();
  await writeFormat1File(dataDir, []);
  const itsWrite = connect(dataDir).prepare(
    "INSERT INTO requests VALUES ('id', NULL, NULL, '{}') ON CONFLICT DO UPDATE SET drafted = NULL",
  );
  await (await openStore(undefined, { dataDir })).close();
  assert.throws(() => itsWrite.run(), /no such column: drafted/);
});
