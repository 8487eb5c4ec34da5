import assert from 'node:assert/strict';
import { test } from 'node:test';
import { outbox } from '../cli/outbox.ts';
import { openStore } from '../store/open.ts';
import { aMail, aRequest, atSecond } from '../store/testing/fixtures.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { startSmtp } from '../testing/smtp.ts';
import { deriveKeys } from '../keys.ts';
import { openTransport } from './open.ts';
import { sealMail } from './sealed.ts';
import { sealWebhook } from './webhook.ts';

const later = '2999-01-01T00:00:00.000Z';
const keys = deriveKeys('a secret');

async function start(t) {
  const site = { dataDir: temporaryFolder() };
  const store = await openStore(undefined, site);
  t.after(() => store.close());
  const split = aMail();
  const call = { url: 'https://hr.example.org/hook?key=k3y', secret: `whsec_${'A'.repeat(32)}`, body: '{}' };
  const request = aRequest({
    v: { outbox: [] },
    outbox: [
      { mail: { ...split, remaining: ['slow@example.org'] }, attempts: 9, due: later },
      { mail: { ...split, remaining: ['gone@example.org'] }, attempts: 1, due: null, lastError: '550 \x1b[2J' },
      { mail: sealWebhook(keys, call), attempts: 106, due: null },
      { mail: sealMail(keys, { ...aMail(), subject: 'Code 123' }), attempts: 0, due: later, lease: 'held' },
      { mail: aMail(), attempts: 0, due: atSecond(0), lease: 'of an instance that died' },
    ],
  });
  await store.insert(request);
  await store.insert(aRequest());
  const run = async (options) => JSON.parse(await outbox(site, { ...options, json: true }));
  return { site, request, run, stored: () => store.get(request.id) };
}

test('the list has every entry, those given up first, and nothing that is a key', async (t) => {
  const { site, request, run } = await start(t);
  const entries = await run({});
  assert.deepEqual(
    entries.map(({ kind, state }) => `${kind} ${state}`),
    ['mail given up', 'webhook given up', 'mail waiting', 'mail waiting', 'mail sending'],
  );
  assert.equal(new Set(entries.map(({ id }) => id)).size, 5);
  const text = await outbox(site, {});
  assert.match(text, /https:\/\/hr\.example\.org\n[^]*5 not sent, 2 given up\.$/);
  for (const hidden of [request.id, 'k3y', 'Code 123', '\x1b']) assert.ok(!text.includes(hidden), hidden);
});

test('a retry starts the tries over, and leaves alone what is being sent', async (t) => {
  const { request, run, stored } = await start(t);
  await assert.rejects(run({ retry: (await run({})).at(-1).id }), /is being sent/);
  assert.equal((await run({ retry: 'all' })).length, 4);
  const { outbox: owed, modifyTimestamp } = await stored();
  assert.deepEqual(owed.splice(3, 1), [request.outbox[3]]);
  for (const { attempts, due, lease } of owed) {
    assert.deepEqual([attempts, Date.parse(due) <= Date.now(), lease], [0, true, undefined]);
  }
  assert.equal(modifyTimestamp, request.modifyTimestamp);
});

test('a drop takes one entry, or those given up, and no other', async (t) => {
  const { request, run, stored } = await start(t);
  await run({ drop: (await run({}))[0].id });
  assert.deepEqual((await stored()).outbox, request.outbox.toSpliced(1, 1));
  await run({ drop: 'given-up' });
  assert.deepEqual((await stored()).outbox, request.outbox.toSpliced(1, 2));
});

test("a link that the mail server's refusal quotes is kept out of the reason", async (t) => {
  const refusal = Object.assign(new Error('Blocked https://example.org/reset?proof=k3y'), { responseCode: 554 });
  const smtp = await startSmtp({ onRcptTo: (_address, _session, done) => done(refusal) });
  const transport = await openTransport(smtp.config, { dataDir: '' });
  t.after(() => transport.close().then(smtp.close));
  const [{ reason }] = await transport.send(aMail());
  assert.match(reason, /554 Blocked https:\/\/example\.org\/reset\?proof=\[hidden\]$/);
});
