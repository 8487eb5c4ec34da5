// What needs no server. tests/interop/mongodb has the rest.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { mongodbConfigSchema, openStore } from './open.ts';
import { aRequest } from './testing/fixtures.ts';

const storeIsDown = { name: 'ServiceDownError', service: 'store' };

async function open(t, url) {
  const store = await openStore({ url }, { dataDir: '' });
  t.after(() => store.close());
  return store;
}

async function startUselessServer(t, mode) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => {}));
    if (mode === 'hang up') socket.destroy();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => (sockets.forEach((socket) => socket.destroy()), server.close()));
  return `127.0.0.1:${server.address().port}`;
}

test('the config wants a MongoDB URL, and says how to do without', () => {
  assert.match(mongodbConfigSchema.safeParse({ url: undefined }).error.message, /leave the whole .*mongodb.* key out/);
  assert.match(mongodbConfigSchema.safeParse({ url: 'localhost' }).error.message, /starts with mongodb:/);
  assert.ok(mongodbConfigSchema.safeParse({ url: 'mongodb://a.example.org,b.example.org/comptex' }).success);
});

test('a wrong URL stops the start without showing its password', async (t) => {
  for (const url of [
    'mongodb://ada:s3cret@/db',
    'mongodb://ada:s3cret@127.0.0.1:port/db',
    'mongodb://ada:s3cret@a/?no=1',
  ]) {
    const error = await open(t, url).catch((thrown) => thrown);
    assert.match(error.message, /^mongodb\.url is not valid: ./);
    assert.doesNotMatch(inspect(error), /s3cret/);
  }
});

for (const mode of ['hang up', 'stay silent']) {
  test(`a server that can only ${mode} is an outage, and does not stop the start`, async (t) => {
    const address = await startUselessServer(t, mode);
    const store = await open(
      t,
      `mongodb://ada:s3cret@${address}/site?serverSelectionTimeoutMS=200&connectTimeoutMS=200`,
    );
    assert.equal(store.description, `MongoDB (${address}, database site)`);
    await assert.rejects(store.ping(), storeIsDown);
    await assert.rejects(store.insert(aRequest()), storeIsDown);
    await assert.rejects(store.expiring.get('session'), storeIsDown);
  });
}
