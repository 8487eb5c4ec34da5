// What the guards need of a store: both adapters pass it.
import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { hourMs, outcomeOf, startGuarded, stopClock } from './site.ts';

/** `configOf` gives the keys that choose an empty store. */
export function testGuardsAcrossInstances(configOf: (t: TestContext) => object | Promise<object>): void {
  async function startTwo(t: TestContext, keys: object) {
    const site = await startGuarded(t, keys, await configOf(t));
    const instances = [site, await site.startInstance()];
    const burst = async (count: number, headers = {}, options = {}) => {
      const calls = Array.from({ length: count }, (_, index) => instances[index % 2].submit(headers, options));
      return (await Promise.all(calls)).map(outcomeOf).sort();
    };
    return { ...site, burst };
  }

  test('of twenty submits at once with one solution, on two instances, one runs', async (t) => {
    const { burst, solved, ran, waiting } = await startTwo(t, { challenge: true });
    assert.deepEqual(await burst(20, await solved()), [200, ...Array(19).fill('403 challengeNeeded')]);
    assert.deepEqual(ran, ['action_pre', 'check', 'action_post']);
    assert.equal(await waiting(), 1);
  });

  test('a burst on two instances gets as many submits as the limit, each hour', async (t) => {
    stopClock(t);
    const { burst, waiting } = await startTwo(t, { submits_per_hour: 5 });
    const expected = [...Array(5).fill(200), ...Array(25).fill('429 tooManySubmits')];
    assert.deepEqual(await burst(5, {}, { sn: 'Refused' }), Array(5).fill('400 refused'));
    assert.deepEqual(await burst(30), expected);
    assert.deepEqual(await burst(2), expected.slice(-2));
    t.mock.timers.tick(hourMs);
    assert.deepEqual(await burst(30), expected);
    assert.equal(await waiting(), 10);
  });
}
