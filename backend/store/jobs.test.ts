import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { eventually } from '../testing/app.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { startJobs } from './jobs.ts';
import { openStore } from './open.ts';

/** Instances on one store. Each has its own connection, and counts how often it looks at a lease. */
function cluster(t) {
  const dataDir = temporaryFolder();
  return async function start(job) {
    const store = await openStore(undefined, { dataDir });
    const looks = t.mock.method(store.expiring, 'get');
    const warn = t.mock.fn();
    const jobs = startJobs([{ name: 'count', everyMs: 5, ...job }], { store, log: { warn } });
    t.after(() => jobs.close().then(store.close));
    return { ...jobs, store, warn, looks: () => looks.mock.callCount() };
  };
}

const untilStopped = (signal) => once(signal, 'abort');

test('of three instances, one at a time runs a job', async (t) => {
  const start = cluster(t);
  const seen = { rounds: 0, running: 0, most: 0 };
  async function run() {
    seen.most = Math.max(seen.most, ++seen.running);
    await new Promise((resolve) => setTimeout(resolve, 10));
    seen.running--;
    seen.rounds++;
  }
  await Promise.all([start({ run }), start({ run }), start({ run })]);
  await eventually(() => seen.rounds >= 20);
  assert.equal(seen.most, 1);
});

test('a round that outlasts its first lease keeps it, and hands it over when its instance stops', async (t) => {
  t.mock.timers.enable({ apis: ['setInterval', 'Date'], now: Date.now() });
  const start = cluster(t);
  const [long, next] = [t.mock.fn(untilStopped), t.mock.fn()];
  const first = await start({ run: long });
  await eventually(() => long.mock.callCount() === 1);
  const second = await start({ run: next });

  for (let seconds = 0; seconds < 60; seconds += 10) {
    t.mock.timers.tick(10_000);
    const before = second.looks();
    await eventually(() => second.looks() > before + 4);
  }
  assert.equal(next.mock.callCount(), 0);
  await first.close();
  await eventually(() => next.mock.callCount() > 0);
});

test('the lease of an instance that died runs out, and its late release takes nobody else’s', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const start = cluster(t);
  const [stalled, next, third] = [t.mock.fn(untilStopped), t.mock.fn(untilStopped), t.mock.fn()];
  const first = await start({ run: stalled });
  await eventually(() => stalled.mock.callCount() === 1);
  t.mock.method(first.store.expiring, 'put', () => Promise.reject(new Error('stalled')));
  await start({ run: next });

  t.mock.timers.tick(31_000);
  await eventually(() => next.mock.callCount() === 1);
  await first.close();
  const last = await start({ run: third });
  await eventually(() => last.looks() > 4);
  assert.equal(third.mock.callCount(), 0);
});

test('a round that fails is logged with the job’s name, and the next one runs', async (t) => {
  const run = t.mock.fn(async () => {});
  run.mock.mockImplementationOnce(() => Promise.reject(new Error('The directory is down.')));
  const { warn } = await cluster(t)({ run });
  await eventually(() => run.mock.callCount() > 2);
  assert.deepEqual(
    warn.mock.calls.map(({ arguments: [{ job, err }] }) => [job, err.message]),
    [['count', 'The directory is down.']],
  );
});

test('a job with no pause runs once', async (t) => {
  const start = cluster(t);
  const [single, regular] = [t.mock.fn(), t.mock.fn()];
  await start({ name: 'single', everyMs: undefined, run: single });
  await start({ run: regular });
  await eventually(() => regular.mock.callCount() > 5);
  assert.equal(single.mock.callCount(), 1);
});

test('a job on the clock runs at each start, then once a period among all instances', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.parse('2030-01-01T11:59:59.990Z') });
  const start = cluster(t);
  const run = t.mock.fn();
  const job = { everyMs: 3_600_000, onTheClock: true, run };
  const instances = [await start(job), await start(job)];
  async function roundsOnceSettled(least) {
    await eventually(() => run.mock.callCount() >= least);
    const before = instances.map(({ looks }) => looks());
    await eventually(() => instances.every(({ looks }, at) => looks() > before[at] + 8));
    return run.mock.callCount();
  }
  assert.equal(await roundsOnceSettled(2), 2);
  t.mock.timers.tick(3_600_000);
  assert.equal(await roundsOnceSettled(3), 3);
});
