import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ServiceDownError } from '../errors.ts';
import { aMail, inSeconds } from '../store/testing/fixtures.ts';
import { updateRequest } from '../store/update.ts';
import { startSmtp } from '../testing/smtp.ts';
import { toQueuedMail } from './delivery.ts';
import { holding, setUp, until } from './testing/delivery.ts';

test('wake sends what is owed, and the rest of the request stays as it was', async (t) => {
  const { start, add, smtp, store, settled } = await setUp(t);
  const delivery = start({ pollMs: 1e9 });
  for (const count of [2, 4]) {
    const id = await add({}, {});
    const before = await store.get(id);
    delivery.wake();
    await settled();
    assert.equal(smtp.mails.length, count);
    assert.deepEqual({ ...(await store.get(id)), revision: 1 }, { ...before, outbox: [] });
  }
});

test('three instances send each mail once', async (t) => {
  const { start, add, smtp, settled } = await setUp(t);
  for (let n = 0; n < 15; n++) await add({}, {});
  for (let n = 0; n < 3; n++) start();
  await settled();
  assert.equal(smtp.mails.length, 30);
  assert.equal(new Set(smtp.mails.map(({ messageId }) => messageId)).size, 30);
});

test('mails wait out an outage of any length, then leave', async (t) => {
  const { start, add, smtp, outbox, lines, settled } = await setUp(t);
  await smtp.close();
  const id = await add({}, {});
  start({ mostAttempts: 1 });
  await until(() => lines.some(({ failures }) => failures === 4));
  assert.deepEqual(
    lines.slice(0, 3).map(({ failures }) => failures),
    [1, 2, 4],
  );
  assert.match((await outbox(id))[0].lastError, /ECONNREFUSED/);
  const restarted = await startSmtp({ port: smtp.port });
  t.after(restarted.close);
  await settled();
  assert.equal(restarted.mails.length, 2);
});

test('a mail that makes the server hang up does not hold the others back', async (t) => {
  const { start, add, smtp, transport } = await setUp(t);
  const fatal = { mail: aMail({ subject: 'fatal' }) };
  await add(fatal, { mail: aMail({ subject: 'same request' }) });
  await add({ mail: aMail({ subject: 'other request' }) });
  const send = (mail) =>
    mail.subject === 'fatal' ? Promise.reject(new ServiceDownError('mail')) : transport.send(mail);
  start({}, { transport: { ...transport, send } });
  await until(() => smtp.mails.length === 2);
  assert.deepEqual(smtp.mails.map(({ subject }) => subject).sort(), ['other request', 'same request']);
});

test('each recipient has its own fate: sent once, tried again, or given up and logged', async (t) => {
  const replies = { 'busy@example.org': [450, 452], 'gone@example.org': [550] };
  const { start, add, smtp, outbox, lines, settled } = await setUp(t, { refuse: (to) => replies[to]?.shift() });
  const mail = aMail({ to: ['ada@example.org', 'busy@example.org', 'gone@example.org'], text: 'private link' });
  const id = await add({ mail });
  start();
  await settled();
  assert.deepEqual(
    smtp.mails.map(({ recipients }) => recipients),
    [['ada@example.org'], ['busy@example.org']],
  );
  assert.deepEqual([smtp.mails[1].messageId, smtp.mails[1].to], [mail.messageId, mail.to]);
  const [{ lastError, ...givenUp }, ...more] = await outbox(id);
  assert.deepEqual(
    [givenUp, more],
    [{ mail: { ...mail, remaining: ['gone@example.org'] }, attempts: 1, due: null }, []],
  );
  assert.match(lastError, /550/);
  const errors = lines.filter(({ level }) => level === 50).map(({ request, recipients }) => [request, recipients]);
  assert.deepEqual(errors, [[id.slice(0, 8), ['gone@example.org']]]);
  assert.doesNotMatch(JSON.stringify(lines), /private link/);
});

test('the delay after a 4xx doubles up to its cap, and the tries end', async (t) => {
  const { start, add, outbox } = await setUp(t, { refuse: () => 451 });
  const id = await add(...[0, 1, 2, 8, 9].map((attempts) => ({ attempts })));
  start({ firstRetryMs: 3_600_000, longestRetryMs: 5 * 3_600_000, mostAttempts: 10 });
  await until(async () => (await outbox(id)).every(({ lastError }) => lastError));
  const hours = (await outbox(id)).map(({ due }) => due && Math.round((Date.parse(due) - Date.now()) / 3_600_000));
  assert.deepEqual(hours, [1, 2, 4, 5, null]);
});

test('a restart tries each delayed mail once, at once, and leaves held and given-up mails alone', async (t) => {
  const asked = [];
  const refuse = (to) => (asked.push(to), to === 'busy@example.org' ? 451 : undefined);
  const { start, add, smtp } = await setUp(t, { refuse });
  for (let n = 0; n < 12; n++) await add({ mail: aMail({ to: ['busy@example.org'] }), due: inSeconds(500) });
  await add({ due: inSeconds(600), lease: 'another instance' }, { due: null });
  await add({ mail: aMail({ to: ['last@example.org'] }), due: inSeconds(3000) });
  start({ firstRetryMs: 600_000 });
  await smtp.waitForMail();
  await until(() => asked.length === 13);
  assert.deepEqual(asked.sort(), [...Array(12).fill('busy@example.org'), 'last@example.org']);
});

test('the mail of an instance that died leaves when its lease runs out', async (t) => {
  const { start, add, smtp, settled } = await setUp(t);
  await add({ due: inSeconds(0.2), lease: 'dead instance' });
  start();
  await settled();
  assert.equal(smtp.mails.length, 1);
});

test('a slow send renews its lease, and overwrites no decision made meanwhile', async (t) => {
  const { start, add, store, transport, outbox } = await setUp(t);
  const held = holding(transport);
  const id = await add({});
  const delivery = start({ leaseMs: 200 }, { transport: held.transport });
  await until(() => held.count);
  const [{ due }] = await outbox(id);
  await until(async () => (await outbox(id))[0].due > due);
  const added = toQueuedMail(aMail(), new Date());
  await updateRequest(store, id, (now) => ({ ...now, status: 'finished', outbox: [...now.outbox, added] }));
  const closing = delivery.close();
  held.release();
  await closing;
  const after = await store.get(id);
  assert.deepEqual([after.status, after.outbox], ['finished', [added]]);
});

test('a sender that lost its lease leaves the entry to the new holder', async (t) => {
  const { start, add, store, transport, outbox } = await setUp(t, { refuse: () => 550 });
  const held = holding(transport);
  const id = await add({});
  const delivery = start({}, { transport: held.transport });
  await until(() => held.count);
  const taken = await updateRequest(store, id, (now) => ({ ...now, outbox: [{ ...now.outbox[0], lease: 'new' }] }));
  const closing = delivery.close();
  held.release();
  await closing;
  assert.deepEqual(await outbox(id), taken.outbox);
});

test('a store that fails before and after a send costs no mail and repeats none', async (t) => {
  const { start, add, store, smtp, settled } = await setUp(t);
  await add({});
  const faults = { list: 2, write: 2 };
  const down = () => Promise.reject(new ServiceDownError('store'));
  const flaky = {
    ...store,
    listDueOutbox: (...query) => (faults.list-- > 0 ? down() : store.listDueOutbox(...query)),
    replace: (request) => (smtp.mails.length && faults.write-- > 0 ? down() : store.replace(request)),
  };
  start({}, { store: flaky });
  await settled();
  assert.ok(faults.write < 0);
  assert.equal(smtp.mails.length, 1);
});
