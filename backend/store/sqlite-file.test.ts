import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'libsql';
import { ServiceDownError } from '../errors.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { openSqliteFile } from './sqlite-file.ts';

const schema = 'CREATE TABLE numbers (n INTEGER PRIMARY KEY)';
const newPath = () => join(temporaryFolder(), 'file.sqlite');
const add = (file, n) => file.write((sql) => sql.run('INSERT INTO numbers VALUES (?)', n));
const numbers = (file) => file.read((sql) => sql.all('SELECT n FROM numbers').map(({ n }) => n));

async function open(t, path) {
  const file = await openSqliteFile(path, schema);
  t.after(() => file.close());
  return file;
}

test('a process that met a lock as it opened the file sees what others write later, and can write', async (t) => {
  const path = newPath();
  const other = new Database(path);
  other.exec('BEGIN EXCLUSIVE');
  const opening = open(t, path);
  await sleep(100);
  other.exec(`${schema}; PRAGMA user_version = 1; COMMIT; PRAGMA journal_mode = WAL`);
  const file = await opening;
  assert.deepEqual(await numbers(file), []);
  other.exec('INSERT INTO numbers VALUES (1)');
  assert.deepEqual(await numbers(file), [1]);
  await add(file, 2);
  assert.deepEqual(await numbers(file), [1, 2]);
});

test('a write waits its turn while others commit, and gives up on a lock under which nothing moves', async (t) => {
  const path = newPath();
  const file = await open(t, path);
  const other = new Database(path);
  t.mock.timers.enable({ apis: ['Date'] });
  async function pass(seconds) {
    await sleep(50);
    t.mock.timers.tick(seconds * 1000);
  }

  other.exec('BEGIN IMMEDIATE');
  const patient = add(file, 9);
  for (const n of [1, 2, 3]) {
    await pass(4);
    other.exec(`INSERT INTO numbers VALUES (${n}); COMMIT; BEGIN IMMEDIATE`);
  }
  other.exec('COMMIT');
  await patient;
  assert.deepEqual(await numbers(file), [1, 2, 3, 9]);

  other.exec('BEGIN IMMEDIATE');
  let failure;
  add(file, 10).catch((error) => (failure = error));
  while (!failure) await pass(6);
  assert.ok(failure instanceof ServiceDownError);
  other.exec('COMMIT');
});
