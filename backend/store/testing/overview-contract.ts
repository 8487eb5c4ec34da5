// What every adapter must tell of all its requests at once: their audit events, their counts, and each in turn.
import assert from 'node:assert/strict';
import { aMail, aRequest, atSecond, aWebhook, insertAll } from './fixtures.ts';
import { checksOn, type Storage } from './storage.ts';

const anEvent = (second: number, account: string, more = {}) => ({
  ...{ id: `e${second}`, when: atSecond(second), account, action: 'changed' as const },
  ...more,
});

export function testOverviewContract(storage: Storage) {
  const check = checksOn(storage);

  check('lists the audit events of an account in order, page by page, and follows their requests', async (store) => {
    const seconds = [[1, 8, 9], [2, 7], [3, 4, 5], [6]];
    const requests = seconds.map((some) =>
      aRequest({ status: 'finished', audit: some.map((second) => anEvent(second, second === 4 ? 'adam' : 'ada')) }),
    );
    await insertAll(store, [...requests, aRequest()]);
    async function listed(account: string | undefined, limit: number) {
      const events = [];
      for (;;) {
        const page = await store.listAudit({ account, limit, after: events.at(-1) });
        events.push(...page.map(({ event }) => event));
        if (page.length < limit) return events.map(({ id }) => id.slice(1)).join('');
      }
    }
    for (const limit of [1, 2, 3, 50]) assert.equal(await listed('ADA', limit), '12356789');
    assert.deepEqual(
      [await listed(undefined, 2), await listed('adam', 2), await listed('ad', 2)],
      ['123456789', '4', ''],
    );

    await store.replace({ ...requests[0]!, revision: 2, audit: [anEvent(8, 'ada')] });
    await store.remove(requests[1]!.id, 1);
    assert.equal(await listed('ada', 2), '3568');
  });

  check('lists once an event that a crash has left in two requests, as its decision has it', async (store) => {
    const requests = ['unknown', undefined, 'unsaved'].map((outcome) =>
      aRequest({ status: 'finished', audit: [anEvent(1, 'ada', outcome && { outcome })] }),
    );
    await insertAll(store, requests);
    assert.deepEqual(await store.listAudit({ account: 'ada', limit: 5 }), [
      { holder: requests[1]!.id, event: anEvent(1, 'ada') },
    ]);
  });

  check('counts the requests that wait at a step, and the outbox by kind and state', async (store) => {
    const queued = { mail: aMail(), attempts: 0, due: atSecond(0) };
    const failing = { mail: aMail(), attempts: 1, due: atSecond(0), lastError: '451' };
    const givenUp = { mail: aWebhook(), attempts: 9, due: null, lastError: '410' };
    const owing = aRequest({ step: 'other', outbox: [queued, failing, givenUp] });
    const many = Array.from({ length: 210 }, () => aRequest({ outbox: [queued] }));
    await insertAll(store, [owing, aRequest({ status: 'finished' }), ...many]);
    async function outbox() {
      const totals = {};
      for (const { kind, state, count } of await store.countOutbox())
        totals[`${kind} ${state}`] = (totals[`${kind} ${state}`] ?? 0) + count;
      return totals;
    }
    assert.deepEqual(
      await Promise.all(['moderate', 'other', 'none'].map((step) => store.countWaiting(step))),
      [210, 1, 0],
    );
    assert.deepEqual(await outbox(), { 'mail queued': 211, 'mail failing': 1, 'webhook given_up': 1 });
    await store.replace({ ...owing, revision: 2, status: 'rejected', outbox: [] });
    assert.deepEqual([await store.countWaiting('other'), await outbox()], [0, { 'mail queued': 210 }]);
  });

  check('visits every request once, whatever its id, while some are removed', async (store) => {
    const requests = Array.from({ length: 250 }, (_, n) =>
      aRequest({ status: n % 2 ? 'finished' : 'pending', ...(n % 3 || { id: `${n}`.padStart(24, 'a') }) }),
    );
    await insertAll(store, requests);
    const visited = [];
    await store.forEach(async ({ id, revision }) => {
      if (visited.push(id) % 25 === 0) await store.remove(id, revision);
    });
    assert.deepEqual(visited.sort(), requests.map(({ id }) => id).sort());
  });
}
