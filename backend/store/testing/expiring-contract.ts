// What every adapter of the store must do with records that expire.
import assert from 'node:assert/strict';
import { checksOn, type Storage } from './storage.ts';
import { inSeconds } from './fixtures.ts';

export function testExpiringContract(storage: Storage) {
  const check = checksOn(storage);

  check('shares expiring records, and forgets those past their time', async ({ expiring }, open) => {
    await expiring.put('key', 'first', inSeconds(600));
    await expiring.put('key', 'é\0"', inSeconds(600));
    await expiring.put('empty', '', inSeconds(600));
    await expiring.put('dead', 'value', inSeconds(-1));
    const other = (await open()).expiring;
    const read = await Promise.all(['key', 'empty', 'dead', 'KEY', 'key\0'].map((key) => other.get(key)));
    assert.deepEqual(read, ['é\0"', '', undefined, undefined, undefined]);
    assert.equal(await other.take('dead'), undefined);
  });

  check('keeps a record whose time is in the year 9999, while it clears dead ones', async (store, open) => {
    await store.expiring.put('for good', 'jdoe', '9999-12-31T23:59:59.999Z');
    assert.equal(await store.expiring.count('counted for good', '9999-12-31T23:59:59.999Z'), 1);
    for (const key of ['dead', 'dead too']) await store.expiring.put(key, '', inSeconds(-1));
    await store.tidy();
    await store.close();
    const { expiring } = await open();
    assert.deepEqual([await expiring.get('for good'), await expiring.get('counted for good')], ['jdoe', '1']);
  });

  check('gives a record to one of those who take it', async (store, open) => {
    const stores = [store, await open()];
    await store.expiring.put('ticket', 'ada', inSeconds(600));
    const taken = await Promise.all(Array.from({ length: 20 }, (_, n) => stores[n % 2]!.expiring.take('ticket')));
    assert.deepEqual(taken.filter(Boolean), ['ada']);
    assert.equal(await store.expiring.get('ticket'), undefined);
  });

  check('gives a lease to one holder, until they release it or it runs out', async (store, open) => {
    const stores = [store, await open()];
    const { expiring } = store;
    const tries = Array.from({ length: 20 }, (_, n) =>
      stores[n % 2]!.expiring.acquire('lease', `${n}`, inSeconds(600)),
    );
    const winners = (await Promise.all(tries)).flatMap((hasWon, n) => (hasWon ? `${n}` : []));
    assert.deepEqual(winners, [await expiring.get('lease')]);

    await expiring.release(['lease'], 'other');
    assert.equal(await expiring.acquire('lease', 'other', inSeconds(600)), false);
    assert.equal(await expiring.acquire('lease', winners[0]!, inSeconds(-1)), true);
    assert.equal(await expiring.acquire('lease', 'other', inSeconds(600)), true);
    await expiring.release(['unknown', 'lease'], 'other');
    assert.equal(await expiring.get('lease'), undefined);
  });

  check('counts each call once, until the time that the first call set', async (store, open) => {
    const stores = [store, await open()];
    const { expiring } = store;
    const numbers = Array.from({ length: 20 }, (_, n) => n + 1);
    const counts = await Promise.all(numbers.map((n) => stores[n % 2]!.expiring.count('tries', inSeconds(600))));
    assert.deepEqual(
      counts.sort((a, b) => a - b),
      numbers,
    );
    assert.equal(await expiring.count('tries', inSeconds(-1)), 21);
    assert.equal(await expiring.get('tries'), '21');
    assert.equal(await expiring.take('tries'), '21');
    assert.equal(await expiring.count('tries', inSeconds(-1)), 1);
    assert.equal(await expiring.count('tries', inSeconds(600)), 1);
  });
}
