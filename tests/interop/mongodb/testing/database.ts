import { randomUUID } from 'node:crypto';
import { after } from 'node:test';
import { MongoClient } from 'mongodb';
import { openStore } from '../../../../backend/store/open.ts';
import { startMongod } from '../../../../backend/testing/mongod.ts';

export const storeIsDown = { name: 'ServiceDownError', service: 'store' };

export async function open(t, url) {
  const store = await openStore({ url }, { dataDir: '' });
  t.after(() => store.close());
  return store;
}

/** A mongod that ends with the test file. */
export async function ownServer(options?: string[]) {
  const mongod = await startMongod(options);
  after(mongod.close);
  return mongod;
}

/** A database of its own for each test: the one that `uri` names is not touched. */
export function emptyDatabase(t, uri) {
  const [, server, named, query = ''] = /^(.*?\/\/[^/?]*)\/?([^?]*)\??(.*)$/.exec(uri);
  const options = new URLSearchParams(query);
  if (named && server.includes('@') && !options.has('authSource')) options.set('authSource', named);
  const url = `${server}/comptex_test_${randomUUID().slice(0, 8)}?${options}`;
  const client = new MongoClient(url);
  const db = client.db();
  t.after(() => db.dropDatabase().finally(() => client.close()));
  return { url, db, sv: db.collection('sv') };
}

/** To all its clients, since it started. */
export async function bytesSentBy(db): Promise<number> {
  return Number((await db.admin().serverStatus()).network.bytesOut);
}
