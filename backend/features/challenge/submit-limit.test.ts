import assert from 'node:assert/strict';
import { test } from 'node:test';
import { from, outcomeOf, startGuarded, stopClock } from './testing/site.ts';

const tooMany = '429 tooManySubmits';

function start(t, limit, config = {}, keys = {}) {
  stopClock(t);
  return startGuarded(t, { submits_per_hour: limit, ...keys }, config);
}

test('past the limit no hook runs, and the answer names the limit and the wait', async (t) => {
  const portal = 'https://portal.example.org';
  const { submit, ran, waiting } = await start(t, 2, { allowedOrigins: [portal] });
  await submit();
  await submit();
  ran.length = 0;
  const { status, headers, body } = await submit({ Origin: portal });
  const error = 'This form has reached its limit of 2 an hour from your network. Try again in 50 min.';
  assert.deepEqual([status, body], [429, { error, code: 'tooManySubmits', retryAfter: 3000 }]);
  assert.equal(headers.get('Retry-After'), '3000');
  assert.equal(headers.get('Access-Control-Allow-Origin'), portal);
  assert.match((await submit({ 'Accept-Language': 'fr' })).body.error, /limite de 2 par heure/);
  assert.deepEqual([ran, await waiting()], [[], 2]);

  t.mock.timers.tick(2999_000);
  assert.equal((await submit()).headers.get('Retry-After'), '1');
  t.mock.timers.tick(1000);
  assert.equal(outcomeOf(await submit()), 200);
});

test('a client is an IPv4 address or an IPv6 /64, whatever it adds to the header', async (t) => {
  const { submit } = await start(t, 1);
  for (const [address, outcome] of [
    ['192.0.2.1', 200],
    ['192.0.2.2', 200],
    ['::ffff:192.0.2.1', tooMany],
    ['198.51.100.9, 192.0.2.1', tooMany],
    ['2001:db8:0:1::1', 200],
    ['2001:DB8:0:1:ffff::2', tooMany],
    ['2001:db8:0:2::1', 200],
    ['hidden', 200],
    ['also-hidden', tooMany],
  ]) {
    assert.equal(outcomeOf(await submit(from(address))), outcome, address);
  }
});

test('without a trusted proxy, the header changes nothing', async (t) => {
  const { submit } = await start(t, 1, { trustedProxies: [] });
  assert.equal(outcomeOf(await submit(from('192.0.2.1'))), 200);
  assert.equal(outcomeOf(await submit(from('192.0.2.2'))), tooMany);
});

test('people who are signed in count by account, wherever they are', async (t) => {
  const { submit } = await start(t, 1);
  for (const as of ['sam', undefined, 'mia']) assert.equal(outcomeOf(await submit({}, { as })), 200);
  assert.match((await submit(from('192.0.2.1'), { as: 'sam' })).body.error, /limit of 1 an hour for your account/);
});

test('refusals, faults and repeats do not count, and a repeat is answered past the limit', async (t) => {
  const { submit } = await start(t, 2);
  const key = { 'Idempotency-Key': 'one' };
  for (const sn of ['', 'Taken', 'Refused']) assert.equal((await submit(key, { sn })).status, 400);
  assert.equal((await submit({}, { sn: 'Crash' })).status, 500);
  const first = await submit(key);
  assert.deepEqual((await submit(key)).body, first.body);
  assert.equal(outcomeOf(await submit()), 200);
  assert.equal(outcomeOf(await submit()), tooMany);
  assert.deepEqual((await submit(key)).body, first.body);
});

test('each step has its count, and a variant shares its step’s unless it has its own limit', async (t) => {
  const steps = { other: { submits_per_hour: 1 }, 'guest:short': {}, 'guest:own': { submits_per_hour: 1 } };
  const { submit } = await start(t, 1, { steps });
  const outcomes = [];
  for (const step of ['guest:short', 'guest', 'guest:short', 'other', 'guest:own', 'guest:own'])
    outcomes.push(outcomeOf(await submit({}, { path: `new/${step}` })));
  assert.deepEqual(outcomes, [200, tooMany, tooMany, 200, 200, tooMany]);
});

test('each imported row counts, and those past the limit can be imported in the next hour', async (t) => {
  const { call, submit, waiting } = await start(t, 3, {}, { allow_many: true });
  const body = ['One', 'Refused', 'Two', 'Three', 'Four'].map((sn) => ({ sn }));
  async function send(query = '') {
    const answer = await call('PUT', `/api/comptes/new_many/guest${query}`, { body });
    return answer.body.map(({ code, repeated }) => code ?? (repeated ? 'repeated' : 'done'));
  }
  assert.deepEqual(await send('?dry_run'), Array(5).fill('done'));
  await submit();
  assert.deepEqual(await send(), ['done', 'refused', 'done', 'tooManySubmits', 'tooManySubmits']);
  t.mock.timers.tick(3000_000);
  assert.deepEqual(await send(), ['repeated', 'refused', 'repeated', 'done', 'done']);
  assert.equal(await waiting(), 5);
});

test('a submit without its solution takes no place', async (t) => {
  const { submit, solved } = await start(t, 1, {}, { challenge: true });
  assert.equal((await submit()).status, 403);
  assert.equal(outcomeOf(await submit(await solved())), 200);
  assert.equal(outcomeOf(await submit(await solved())), tooMany);
});
