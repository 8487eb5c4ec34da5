import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import Database from 'libsql';
import { Query } from 'mingo';
import { requestsWithCode } from '../acl/codes.ts';
import { ServiceDownError } from '../errors.ts';
import { openStore } from './open.ts';
import { aBulkyRequest } from './testing/apart-contract.ts';
import { aMail, aRequest, atSecond, aWebhook, inSeconds, tempFolder } from './testing/fixtures.ts';
import { anyFilter, variedRequests } from './testing/generated.ts';
import { listInPages, testStoreContract } from './testing/store-contract.ts';
import { searchWords } from './words.ts';

async function open(t, dataDir = tempFolder()) {
  const store = await openStore(undefined, { dataDir });
  t.after(() => store.close());
  return store;
}

const fileIn = (dataDir) => join(dataDir, 'requests.sqlite');

function startWriter(t, dataDir, times) {
  const script = fileURLToPath(new URL('testing/writer.ts', import.meta.url));
  const writer = spawn(process.execPath, ['--import', 'tsx', script, dataDir, 'shared', `${times}`], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  t.after(() => writer.kill('SIGKILL'));
  return writer;
}

describe('the store contract, on SQLite', () => {
  testStoreContract(async (t) => {
    const dataDir = tempFolder();
    return () => open(t, dataDir);
  });
});

test('three processes create one store together and lose no write', async (t) => {
  const dataDir = tempFolder();
  const ends = [1, 2, 3].map(async () => {
    const writer = startWriter(t, dataDir, 100);
    const [errors, [code]] = await Promise.all([text(writer.stderr), once(writer, 'exit')]);
    assert.equal(code, 0, errors);
  });
  await Promise.all(ends);
  assert.deepEqual((await (await open(t, dataDir)).get('shared')).v, { n: 301 });
});

test('kill -9 loses no acknowledged write, and leaves the index right', async (t) => {
  const dataDir = tempFolder();
  const writer = startWriter(t, dataDir, Infinity);
  let acknowledged = 0;
  for await (const line of createInterface(writer.stdout)) {
    acknowledged = Number(line);
    if (acknowledged === 40) writer.kill('SIGKILL');
  }
  const store = await open(t, dataDir);
  const request = await store.get('shared');
  assert.ok(acknowledged >= 40 && request.revision >= acknowledged);
  assert.deepEqual(await store.listPending({ filter: { 'v.n': request.revision }, limit: 9 }), [request]);
});

test('a write waits for a lock without holding up reads, and reports one that lasts', async (t) => {
  const dataDir = tempFolder();
  const store = await open(t, dataDir);
  const other = new Database(fileIn(dataDir));
  const request = aRequest();
  other.exec('BEGIN IMMEDIATE');
  await assert.rejects(store.insert(request), ServiceDownError);
  const waiting = store.insert(request);
  await sleep(30);
  assert.equal(await store.get(request.id), undefined);
  other.exec('COMMIT');
  assert.equal(await waiting, true);
});

test('a store of a newer format is refused and left alone', async (t) => {
  const dataDir = tempFolder();
  new Database(fileIn(dataDir)).exec('PRAGMA user_version = 3');
  const before = readFileSync(fileIn(dataDir));
  await assert.rejects(open(t, dataDir), /requests\.sqlite.*format 3.*Upgrade Comptex/);
  assert.deepEqual(readFileSync(fileIn(dataDir)), before);
});

test('a file that is not a store is named and left alone', async (t) => {
  const dataDir = tempFolder();
  const notes = 'Some notes. '.repeat(100);
  writeFileSync(fileIn(dataDir), notes);
  await assert.rejects(open(t, dataDir), /Cannot open the embedded store .*requests\.sqlite: file is not a database/);
  assert.equal(readFileSync(fileIn(dataDir), 'utf8'), notes);
});

test('a copy of the file, taken once the store is closed, is a whole backup', async (t) => {
  const [dataDir, restored] = [tempFolder(), tempFolder()];
  const store = await open(t, dataDir);
  const request = aRequest();
  await store.insert(request);
  await store.close();
  copyFileSync(fileIn(dataDir), fileIn(restored));
  assert.deepEqual(await (await open(t, restored)).listPending({ filter: {}, limit: 9 }), [request]);
});

test('only the owner can read the files', async (t) => {
  const dataDir = join(tempFolder(), 'new', 'data');
  await (await open(t, dataDir)).insert(aRequest());
  const paths = [dataDir, ...readdirSync(dataDir).map((name) => join(dataDir, name))];
  assert.deepEqual(
    paths.map((path) => statSync(path).mode & 0o777),
    [0o700, 0o600, 0o600, 0o600],
  );
});

test('values that a request has lost are in no file once the store is closed', async (t) => {
  const dataDir = tempFolder();
  const onDisk = (word) => readdirSync(dataDir).some((name) => readFileSync(join(dataDir, name)).includes(word));
  const request = aRequest({ v: { note: 'confidential '.repeat(2000) } });
  const first = await open(t, dataDir);
  await first.insert(request);
  await first.close();
  assert.equal(onDisk('confidential'), true);
  const second = await open(t, dataDir);
  await second.replace({ ...request, revision: 2, status: 'finished', v: {} });
  await second.close();
  assert.equal(onDisk('confidential'), false);
});

test('the index stays sound while requests come and go, and forgets the terms of those that went', async (t) => {
  const dataDir = tempFolder();
  const store = await open(t, dataDir);
  const requests = Array.from({ length: 150 }, (_, n) =>
    aRequest({ v: { sn: `Name${n}` }, modifyTimestamp: atSecond(n) }),
  );
  for (const request of requests) await store.insert(request);
  const database = new Database(fileIn(dataDir));
  const indexBytes = () =>
    database.prepare('SELECT sum(length(block)) AS bytes FROM pending_terms_data').all()[0].bytes;
  assert.ok(indexBytes() > 5000);
  for (const [n, request] of requests.entries()) {
    assert.deepEqual(await store.listPending({ filter: {}, words: searchWords('name'), limit: 1 }), [request]);
    await store.replace({ ...request, revision: 2, status: 'finished', v: {} });
    if (n % 25 === 0) database.exec("INSERT INTO pending_terms (pending_terms, rank) VALUES ('integrity-check', 1)");
  }
  assert.ok(indexBytes() < 50, `${indexBytes()} bytes are left`);
});

test('dead records and the terms of decided requests do not pile up', async (t) => {
  const dataDir = tempFolder();
  const store = await open(t, dataDir);
  for (let n = 0; n < 20; n++) await store.expiring.put(`session ${n}`, 'ada', inSeconds(-1));
  const request = aRequest({ v: { day: new Date(0), units: ['a', 'a', 'b'] } });
  await store.insert(request);
  await store.replace({ ...request, revision: 2, modifyTimestamp: atSecond(1) });
  await store.replace({ ...request, revision: 3, status: 'rejected' });
  const rows = (table) => new Database(fileIn(dataDir)).prepare(`SELECT * FROM ${table}`).all().length;
  assert.deepEqual([rows('expiring'), rows('pending')], [1, 0]);
  const vocabulary = new Database(fileIn(dataDir));
  vocabulary.exec('CREATE VIRTUAL TABLE temp.filed USING fts5vocab(main, pending_terms, row)');
  assert.deepEqual(vocabulary.prepare('SELECT * FROM filed').all(), []);
});

test("a department's inbox reads no request of another department", async (t) => {
  const dataDir = tempFolder();
  const store = await open(t, dataDir);
  const ours = aRequest({ v: { unit: 'maths' }, modifyTimestamp: atSecond(9) });
  for (const request of [ours, aRequest({ v: { unit: 'arts' } }), aRequest({ v: { unit: 'arts' } })]) {
    await store.insert(request);
  }
  new Database(fileIn(dataDir)).prepare("UPDATE requests SET document = 'unreadable' WHERE id != ?").run(ours.id);
  const filter = { $or: [{ $and: [{ step: 'moderate' }, { 'v.unit': { $in: ['maths'] } }] }, { step: 'other' }] };
  assert.deepEqual(await store.listPending({ filter, limit: 9 }), [ours]);
  await assert.rejects(store.listPending({ filter: { step: 'moderate' }, limit: 9 }), SyntaxError);
});

test('an awaited mail and a webhook are found without reading the mails ahead of them', async (t) => {
  const dataDir = tempFolder();
  const store = await open(t, dataDir);
  const requests = [aMail(), aMail(), aMail({ awaited: true }), aWebhook()].map((mail, second) =>
    aRequest({ outbox: [{ mail, attempts: 0, due: atSecond(second) }] }),
  );
  for (const request of requests) await store.insert(request);
  new Database(fileIn(dataDir))
    .prepare("UPDATE requests SET document = 'unreadable' WHERE mail_due < ?")
    .run(atSecond(2));
  assert.deepEqual(await store.listDueOutbox(atSecond(9), 1), [requests[2]]);
  assert.deepEqual(await store.listDueOutbox(atSecond(9), 9, 'webhook'), [requests[3]]);
});

test('a filter on whether there is a file, or on a cell beside one, reads no file', async (t) => {
  const dataDir = tempFolder();
  const store = await open(t, dataDir);
  await store.insert(aBulkyRequest());
  new Database(fileIn(dataDir)).exec("UPDATE parts SET json = 'unreadable' WHERE key NOT LIKE '%-outline'");
  const isVisa = requestsWithCode('title', ['visa'])['v.title'];
  for (const filter of [{ 'v.pdf': { $exists: true, $ne: '' } }, { 'v.papers.title': isVisa }]) {
    assert.equal((await store.listPending({ filter, limit: 9 })).length, 1);
  }
  await assert.rejects(store.listPending({ filter: { 'v.pdf': /PDF/ }, limit: 9 }), SyntaxError);
});

test('a filter cannot run code', async (t) => {
  await assert.rejects((await open(t)).listPending({ filter: { $where: () => true }, limit: 1 }), /\$where/);
});

test('the index never changes what a filter finds', async (t) => {
  const store = await open(t);
  for (const request of variedRequests) await store.insert(request);
  const agrees = fc.asyncProperty(anyFilter, async (one) => {
    const query = new Query(one);
    assert.deepEqual(
      await listInPages(store, one, 105),
      variedRequests.filter((request) => query.test(request)),
    );
  });
  await fc.assert(agrees, { seed: 1, numRuns: 300 });
});
