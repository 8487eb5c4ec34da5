// What leaves first, and what must not wait for what.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { aMail, atSecond, inSeconds } from '../store/testing/fixtures.ts';
import { updateRequest } from '../store/update.ts';
import { listOutbox, retryOutbox } from './outbox.ts';
import { keys, setUp, times, until } from './testing/delivery.ts';
import { sealWebhook } from './webhook.ts';

const link = () => ({ mail: aMail({ subject: 'link', awaited: true }) });
const isLink = ({ subject }) => subject === 'link';

async function startReceiver(t, onCall) {
  const server = createServer(onCall).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => (server.close(), server.closeAllConnections()));
  const url = `http://127.0.0.1:${server.address().port}/`;
  return (body = '{}') => ({ mail: sealWebhook(keys, { url, secret: `whsec_${'A'.repeat(32)}`, body }) });
}

test('a link leaves while 5,000 older mails wait and every other send hangs', async (t) => {
  const beforeReply = (mail) => (isLink(mail) ? undefined : new Promise(() => {}));
  const { start, add, smtp, store } = await setUp(t, { beforeReply });
  await times(5000, (n) => add({ due: atSecond(n) }));
  let longestList = 0;
  async function listDueOutbox(...query) {
    const listed = await store.listDueOutbox(...query);
    if (smtp.mails.length > 0) longestList = Math.max(longestList, listed.length);
    return listed;
  }
  const delivery = start({ pollMs: 1e9, graceMs: 10 }, { store: { ...store, listDueOutbox } });
  await until(() => smtp.mails.length === 4);
  await times(40, () => add(link()));
  delivery.wake();
  await until(() => smtp.mails.filter(isLink).length === 40);
  assert.equal(smtp.mails.length, 44);
  assert.ok(longestList < 50, `${longestList} requests were read at once`);
});

test('on a single connection, a link goes ahead of the mails that wait for it', async (t) => {
  const beforeReply = () => until(async () => (await store.get(id))?.outbox.every(({ lease }) => lease));
  let id = 'none';
  const { start, add, smtp, store, settled } = await setUp(t, { beforeReply }, { maxConnections: 1 });
  await times(5, () => add({}));
  start();
  await smtp.waitForMail();
  id = await add(link());
  await settled();
  assert.equal(smtp.mails.findIndex(isLink), 1);
});

test('mails do not wait for webhooks that hang, however many', async (t) => {
  const call = await startReceiver(t, () => {});
  const { start, add, smtp, outbox } = await setUp(t);
  const [first] = await times(200, (n) => add({ ...call(), due: atSecond(n) }));
  await add({}, link());
  await add({});
  const delivery = start({ graceMs: 10 });
  await until(async () => smtp.mails.length === 3 && (await outbox(first))[0].lease);
  await delivery.close();
  const [{ attempts, lastError }] = await outbox(first);
  assert.deepEqual([attempts, lastError], [1, 'Comptex is stopping.']);
});

test("webhooks leave in their request's order while the mail server is down, behind any number of mails", async (t) => {
  const bodies = [];
  const call = await startReceiver(t, (request, response) =>
    request.on('data', (body) => bodies.push(String(body))).on('end', () => response.end()),
  );
  const { start, add, smtp } = await setUp(t);
  await smtp.close();
  await times(200, (n) => add({ due: atSecond(n) }));
  const due = inSeconds(0);
  await add(...['1', '2', '3'].map((body) => ({ ...call(body), due })));
  start({ firstOutageMs: 1e6, longestOutageMs: 1e6 });
  await until(() => bodies.length === 3);
  assert.deepEqual(bodies, ['1', '2', '3']);
});

test('a receiver that hangs up uses up the tries of its call', async (t) => {
  let calls = 0;
  const call = await startReceiver(t, ({ socket }) => (calls++, socket.destroy()));
  const { start, add, outbox, settled } = await setUp(t);
  const id = await add(call());
  start({ mostAttempts: 3 });
  await settled();
  assert.deepEqual([calls, (await outbox(id))[0].due], [3, null]);
});

test('a lease that runs out is a try, so a mail that kills its sender is given up', async (t) => {
  const { start, add, smtp, outbox, settled } = await setUp(t);
  const lost = (unanswered) => ({ mail: aMail({ unanswered }), attempts: unanswered, lease: 'dead instance' });
  const id = await add(lost(3), lost(4));
  start();
  await settled();
  assert.equal(smtp.mails.length, 1);
  assert.deepEqual(
    (await outbox(id)).map(({ attempts, due }) => [attempts, due]),
    [[5, null]],
  );
});

test('a fault in one mail is a try of that mail, and no outage', async (t) => {
  const { start, add, transport, outbox, settled } = await setUp(t);
  const id = await add({});
  start({ mostAttempts: 2 }, { transport: { ...transport, send: () => Promise.reject(new TypeError('Broken')) } });
  await settled();
  const [{ attempts, lastError }] = await outbox(id);
  assert.deepEqual([attempts, lastError], [2, 'Broken']);
});

test('neither delivery nor the outbox command reads a whole request, and its file and long mail stay whole', async (t) => {
  const replies = [451];
  const { start, add, smtp, store, settled } = await setUp(t, { refuse: () => replies.shift() });
  const file = `data:application/pdf;base64,${'A'.repeat(1e6)}`;
  const html = `<p>${'long '.repeat(20_000)}</p>`;
  const id = await add({ mail: aMail({ html, unconfirmed: ['ada@example.org'] }), due: null });
  await updateRequest(store, id, (request) => ({ ...request, v: { file } }));
  const light = { ...store, get: () => assert.fail('A whole request was read') };
  assert.equal((await listOutbox(light)).length, 1);
  await retryOutbox(light, () => true);
  start({}, { store: light });
  await settled();
  assert.ok(smtp.mails[0].html === html && (await store.get(id)).v.file === file);
});
