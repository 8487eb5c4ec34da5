// Two locks on one store stand for two instances.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openStore } from '../store/open.ts';
import { eventually } from '../testing/app.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { createSharedLock, LockError } from './shared-lock.ts';
import { createPeople } from './site-people.ts';

const store = await openStore(undefined, { dataDir: temporaryFolder() });
after(() => store.close());
const [here, there] = [createSharedLock(store.expiring), createSharedLock(store.expiring)];

/** Takes the keys, and holds them until `finish` runs the rest of the work. */
async function hold(lock, keys, rest = () => {}) {
  let goOn;
  const done = lock.inTurn(keys, () => new Promise((resolve) => (goOn = resolve)).then(rest));
  await eventually(() => goOn);
  return { finish: () => (goOn(), done) };
}

test('callers who share a key take turns, in whatever order they name their keys', async () => {
  const busy = new Set();
  const turns = Array.from({ length: 24 }, (_, n) => {
    const keys = [`k${n % 3}`, `k${(n + 1) % 3}`, `own${n}`];
    return [here, there][n % 2].inTurn(n % 4 < 2 ? keys : keys.toReversed(), async () => {
      assert.ok(!keys.some((key) => busy.has(key)));
      for (const key of keys) busy.add(key);
      await nextTurn();
      for (const key of keys) busy.delete(key);
      return n;
    });
  });
  assert.equal(new Set(await Promise.all(turns)).size, 24);
});

test('other keys do not wait, and work that fails gives its keys back', async () => {
  const first = await hold(here, ['a'], () => Promise.reject(new Error('Failed')));
  assert.equal(await there.inTurn(['b'], async () => 'free'), 'free');
  await assert.rejects(first.finish(), /Failed/);
  assert.equal(await there.inTurn(['a'], async () => 'free'), 'free');
});

test('work may ask again for a key that it holds, and such calls take turns among themselves', async () => {
  const order = [];
  const inner = (name) =>
    here.inTurn(['c', 'd'], async () => {
      order.push(name);
      await here.inTurn(['c'], nextTurn);
      order.push(name);
    });
  await here.inTurn(['c'], () => Promise.all([inner(1), inner(2)]));
  assert.deepEqual(order, [1, 1, 2, 2]);
});

test('a holder that stalls loses its turn, and can no longer write to the directory', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const written = [];
  const { directory } = createPeople({ remove: async (dn) => void written.push(dn) }, {}, here);
  await here.inTurn(['e'], () => directory.remove('in time'));

  const stalled = await hold(here, ['e'], () => directory.remove('too late'));
  const next = there.inTurn(['e'], async () => 'taken over');
  t.mock.timers.tick(15_001);
  assert.equal(await next, 'taken over');
  await assert.rejects(stalled.finish(), LockError);
  assert.deepEqual(written, ['in time']);
});

test('a caller gives up on a holder that keeps its lease for too long', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const taken = { acquire: async () => (t.mock.timers.tick(6000), false), release: async () => {} };
  await assert.rejects(createSharedLock(taken).inTurn(['f'], assert.fail), LockError);
});
