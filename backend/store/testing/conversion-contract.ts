// How either store takes over the large requests that format 1 wrote whole.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test, type TestContext } from 'node:test';
import { eventually } from '../../testing/app.ts';
import { startCampus } from '../../testing/campus.ts';
import { openStore } from '../open.ts';
import type { StoredRequest } from '../store.ts';
import { updateRequest } from '../update.ts';
import { aBulkyRequest, weightOf } from './apart-contract.ts';
import { aMail, aPdf, aRequest, atSecond, aWebhook } from './fixtures.ts';
import { searchWords } from '../words.ts';

export interface OldStorage {
  dataDir: string;
  mongodb?: { url: string };
  /** How many requests have values apart. */
  converted(): Promise<number>;
}

export function testConversion(withOld: (t: TestContext, requests: StoredRequest[]) => Promise<OldStorage>) {
  async function open(t: TestContext, { mongodb, dataDir }: OldStorage) {
    const store = await openStore(mongodb, { dataDir });
    t.after(() => store.close());
    return store;
  }

  test('a large request of format 1 is converted by whatever meets it first, and loses nothing', async (t) => {
    const requests = [0, 1, 2, 3].map((second) =>
      aBulkyRequest({ modifyTimestamp: atSecond(second), revision: 7, ...(second !== 1 && { outbox: [] }) }),
    );
    const storage = await withOld(t, requests);
    const [store, other] = [await open(t, storage), await open(t, storage)];
    const met = await Promise.all([
      store.listPending({ filter: { 'v.rows.n': 1999 }, words: searchWords('bulky'), limit: 1 }),
      other.listPending({ filter: {}, limit: 1 }),
      store.listDueOutbox(atSecond(0), 9),
      other.peek(requests[2]!.id).then((one) => [one!]),
    ]);
    assert.deepEqual(
      met.flat().map(({ id }) => id),
      [0, 0, 1, 2].map((n) => requests[n]!.id),
    );
    assert.ok(weightOf(met) < 4000);
    assert.equal(await storage.converted(), 3);

    await Promise.all([store.tidy(), updateRequest(other, requests[3]!.id, (one) => ({ ...one, step: 'next' }))]);
    requests[3] = { ...requests[3]!, revision: 8, step: 'next' };
    for (const request of requests) assert.deepEqual(await store.get(request.id), request);
    assert.equal((await store.listPending({ filter: { 'v.sn': 'Bulky' }, limit: 9 })).length, 4);
  });

  test('the webhooks that format 1 owed are listed as webhooks', async (t) => {
    const requests = [aWebhook(), aWebhook('w'.repeat(20_000)), aMail()].map((mail, second) =>
      aRequest({ status: 'finished', outbox: [{ mail, attempts: 0, due: atSecond(second) }] }),
    );
    const store = await open(t, await withOld(t, requests));
    const listed = async (kind: 'mail' | 'webhook') =>
      (await store.listDueOutbox(atSecond(9), 9, kind)).map(({ id }) => id);
    await store.tidy();
    assert.ok((await listed('mail')).includes(requests[2]!.id));
    assert.deepEqual(await listed('webhook'), [requests[0]!.id, requests[1]!.id]);
  });

  test('a site that starts converts its large requests by itself', async (t) => {
    const storage = await withOld(t, [aBulkyRequest({ outbox: [] }), aBulkyRequest({ outbox: [] }), aRequest()]);
    const { dataDir, mongodb } = storage;
    await startCampus(t, { dataDir, ...(mongodb && { mongodb }), steps: { moderate: {} } });
    await eventually(async () => (await storage.converted()) === 2);
  });

  test('more files than the heap holds are converted, through a kill and by two processes at once', async (t) => {
    const pdf = aPdf(3e6);
    const requests = Array.from({ length: 30 }, (_, n) => aRequest({ v: { n, pdf }, modifyTimestamp: atSecond(n) }));
    const storage = await withOld(t, requests);
    function start() {
      const script = [join(import.meta.dirname, 'converter.ts'), storage.dataDir, storage.mongodb?.url ?? ''];
      const child = spawn(process.execPath, ['--max-old-space-size=96', '--import', 'tsx', ...script], {
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      t.after(() => child.kill('SIGKILL'));
      return { child, output: text(child.stdout), exit: once(child, 'exit') };
    }

    const killed = start();
    await eventually(async () => (await storage.converted()) > 2);
    killed.child.kill('SIGKILL');
    await killed.exit;
    assert.deepEqual(await Promise.all([start().output, start().output]), ['30\n', '30\n']);

    assert.equal(await storage.converted(), 30);
    const store = await open(t, storage);
    for (const [n, { id }] of requests.entries()) {
      const { v, revision } = (await store.get(id))!;
      assert.deepEqual([v.n, v.pdf === pdf, revision], [n, true, 1]);
    }
  });
}
