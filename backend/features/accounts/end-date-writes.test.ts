import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, startApp } from '../../testing/app.ts';
import { directories, guest, guestConfig } from './testing/site.ts';

async function start(t, options) {
  const { config } = await guestConfig(t, [guest('fay', '2029-12-29'), guest('gina', '2030-01-06')], options);
  const { call, logs, close } = await startApp(config);
  t.after(close);
  await eventually(() => logs.some(({ msg }) => msg === 'Round of accounts'));
  const send = (as, path, endDate) => call('PUT', `/api/comptes/${path}`, { as, body: { endDate } });
  return {
    ...{ logs, send },
    signsIn: async (as) => (await call('GET', '/api/accounts', { as })).status === 200,
    endOf: async (login) => (await call('GET', `/api/accounts?q=${login}`, { as: 'cora' })).body.rows[0].endDate,
    /** Answers a function that approves it, and gives the code of a refusal. */
    async ask(login, endDate) {
      const { id } = (await send('sam', `new/ask?uid=${login}`, endDate)).body;
      return async () => (await send('cora', `${id}/approve`, endDate)).body.code;
    },
  };
}

for (const [name, options] of directories) {
  test(`${name}: a step that renews or ends an account lifts or places the lock before it answers`, async (t) => {
    const { send, signsIn, logs } = await start(t, options);
    assert.equal((await send('mia', 'new/renew?uid=fay', '2030-06-01')).status, 403);
    assert.equal(await signsIn('fay'), false);
    await send('sam', 'new/renew?uid=fay', '2030-06-01');
    assert.equal(await signsIn('fay'), true);
    await send('cora', 'new/end?uid=fay');
    const locks = logs.filter(({ msg, login }) => login === 'fay' && /lock/.test(msg)).map(({ msg }) => msg);
    assert.deepEqual(locks, ['Account locked', 'The lock of an ended account is lifted', 'Account locked']);
  });
}

test('a renewal that has waited neither shortens a later one, nor reopens an account that was ended since', async (t) => {
  const { ask, send, endOf, signsIn } = await start(t);
  const [short, same, long] = [
    await ask('gina', '2030-02-01'),
    await ask('gina', '2030-09-01'),
    await ask('gina', '2030-09-01'),
  ];
  assert.deepEqual(
    [await long(), await short(), await same(), await endOf('gina')],
    [undefined, 'endDateMoved', undefined, '2030-09-01'],
  );

  const late = await ask('gina', '2030-12-01');
  await send('cora', 'new/end?uid=gina');
  assert.deepEqual([await late(), await signsIn('gina')], ['endDateMoved', false]);
  assert.deepEqual([await (await ask('gina', '2030-12-01'))(), await signsIn('gina')], [undefined, true]);
});

test('a renewal whose hook fails leaves the end date as it was, and can be approved again', async (t) => {
  const on_unlock = t.mock.fn(
    () => {},
    () => Promise.reject(new Error('The badge system is down.')),
    { times: 1 },
  );
  const { ask, endOf, signsIn } = await start(t, { accounts: { on_unlock } });
  const approve = await ask('fay', '2030-06-01');
  assert.deepEqual([await approve(), await endOf('fay'), await signsIn('fay')], ['unexpected', '2029-12-29', false]);
  assert.deepEqual([await approve(), await endOf('fay'), await signsIn('fay')], [undefined, '2030-06-01', true]);
});
