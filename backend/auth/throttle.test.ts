import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ServiceDownError } from '../errors.ts';
import { startCampus } from '../testing/campus.ts';
import { createHashedRecords } from './hashed-records.ts';
import { basic, from, loopback, siteFor } from './testing/site.ts';
import { createThrottle } from './throttle.ts';

async function throttled(t, maxFailures, config = {}) {
  const site = await siteFor(t, { trustedProxies: loopback, auth: { maxFailures }, ...config });
  const attempt = async (name, password, ip = '192.0.2.1') =>
    (await site.ask({ headers: { ...basic(name, password), ...from(ip) } })).status;
  return { ...site, attempt };
}

test('after too many failures even the right password waits, for that name and address only', async (t) => {
  const site = await throttled(t, 3);
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  for (const spelling of ['ada', 'ADA', ' ａｄａ ']) assert.equal(await site.attempt(spelling, 'wrong'), 401);
  assert.equal(await site.attempt('ada', 'ada-password'), 429);
  const { page } = await site.signIn('ada', 'ada-password', from('192.0.2.1'));
  assert.equal(page.status, 429);
  assert.match(page.text, /failed 3 times. Wait 15 minutes/);

  assert.equal(await site.attempt('ada', 'ada-password', '192.0.2.2'), 200);
  assert.equal(await site.attempt('bo', 'mot:de passé'), 200);
  t.mock.timers.tick(16 * 60_000);
  assert.equal(await site.attempt('ada', 'ada-password'), 200);
});

test('a burst of guesses gets no more tries than a slow series, and a burst of right passwords all pass', async (t) => {
  const site = await throttled(t, 3);
  const burst = (name, password) => Promise.all(Array.from({ length: 12 }, () => site.attempt(name, password)));
  assert.deepEqual(await burst('ada', 'ada-password'), Array(12).fill(200));
  assert.deepEqual((await burst('ada', 'wrong')).sort(), [...Array(3).fill(401), ...Array(9).fill(429)]);
});

test('one name from many addresses, and many names from one address, have limits of their own', async (t) => {
  const site = await throttled(t, 1);
  for (let n = 0; n < 10; n++) assert.equal(await site.attempt('ada', 'wrong', `198.51.100.${n}`), 401);
  assert.equal(await site.attempt('ada', 'ada-password', '198.51.100.99'), 429);
  for (let n = 0; n < 50; n++) assert.equal(await site.attempt(`nobody${n}`, 'wrong', `2001:db8::${n}`), 401);
  assert.equal(await site.attempt('bo', 'mot:de passé', '2001:db8::ffff'), 429);
  assert.equal(await site.attempt('bo', 'mot:de passé'), 200);
});

test('instances share the count', async (t) => {
  const first = await throttled(t, 2);
  const second = await throttled(t, 2, { dataDir: first.dataDir });
  await first.attempt('ada', 'wrong');
  await second.attempt('ada', 'wrong');
  assert.equal(await first.attempt('ada', 'ada-password'), 429);
});

test('calls that wait behind an outage share it, and a later one tries again', async (t) => {
  const none = async () => undefined;
  const throttle = createThrottle({ get: none, take: none, count: async () => 1 }, 3, none);
  const check = t.mock.fn(() => Promise.reject(new ServiceDownError('directory')));
  const attempt = () => assert.rejects(throttle('ada', '192.0.2.1', check), ServiceDownError);
  await Promise.all([attempt(), attempt(), attempt()]);
  assert.equal(check.mock.callCount(), 1);
  await attempt();
  assert.equal(check.mock.callCount(), 2);
});

test('an outage costs no try, and gives none back', async (t) => {
  const { store } = await startCampus(t, { steps: {} });
  const throttle = createThrottle(createHashedRecords(store.expiring, 'secret'), 3, async () => undefined);
  const wrong = () => throttle('ada', '192.0.2.1', async () => undefined);
  const down = () => throttle('ada', '192.0.2.1', () => Promise.reject(new ServiceDownError('directory')));
  for (let failures = 0; failures < 3; failures++) {
    for (let n = 0; n < 4; n++) await assert.rejects(down(), ServiceDownError);
    assert.equal(await wrong(), undefined);
  }
  await assert.rejects(wrong(), { code: 'tooManyFailures' });
});
