// Relays that are slow, strict or rude.
import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { aMail } from '../store/testing/fixtures.ts';
import { fuzzText } from '../testing/growth.ts';
import { retryOutbox } from './outbox.ts';
import { isPermanent } from './smtp-reply.ts';
import { reply, setUp, times, until } from './testing/delivery.ts';

const never = () => new Promise(() => {});
const people = (count) => Array.from({ length: count }, (_, n) => `moderator${n}@example.org`);

test('mails share a few connections, and several leave at once', async (t) => {
  let connections = 0;
  const onConnect = (_session, done) => (connections++, done());
  // Nothing is answered until the server holds four mails.
  const beforeReply = () => until(() => smtp.mails.length >= 4);
  const { start, add, smtp, settled } = await setUp(t, { onConnect, beforeReply });
  await times(60, () => add({}));
  start();
  await settled();
  assert.deepEqual([smtp.mails.length, connections], [60, 4]);
});

test('`pool: false` opens a connection for each mail', async (t) => {
  let connections = 0;
  const { transport } = await setUp(t, { onConnect: (_session, done) => (connections++, done()) }, { pool: false });
  for (let n = 0; n < 3; n++) await transport.send(aMail());
  assert.equal(connections, 3);
});

test('a relay that takes two connections gets every mail at its first try', async (t) => {
  const { transport, smtp } = await setUp(t, { maxClients: 2 });
  const refusals = await times(20, () => transport.send(aMail()));
  assert.deepEqual([refusals.flat(), smtp.mails.length], [[], 20]);
});

test('a relay that turns every connection away is down', async (t) => {
  for (const code of [421, 554]) {
    const { transport } = await setUp(t, { onConnect: (_session, done) => done(reply(code)) });
    const results = await Promise.allSettled(Array.from({ length: 6 }, () => transport.send(aMail())));
    assert.deepEqual(
      results.map(({ reason }) => reason?.name),
      Array(6).fill('ServiceDownError'),
    );
  }
});

test('the answer to the final dot is awaited past the time-out and the lease, and the mail arrives once', async (t) => {
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  const beforeReply = ({ subject }) => (subject === 'slow' ? answered : undefined);
  const { start, add, smtp, settled } = await setUp(t, { beforeReply }, { socketTimeout: 1000 });
  await add({ mail: aMail({ subject: 'slow' }) });
  start({ leaseMs: 1600 });
  await smtp.waitForMail();
  await add({});
  await smtp.waitForMail(({ subject }) => subject === 'Hello');
  await sleep(2000);
  answer();
  await settled();
  assert.equal(smtp.mails.length, 2);
});

for (const [name, options] of Object.entries({ plain: {}, signed: { dkim: dkim() } })) {
  test(`a relay that hangs up at the final dot gets five copies of a ${name} mail, and no more`, async (t) => {
    const { start, add, smtp, store, outbox, settled } = await setUp(t, { beforeReply: () => 'hang up' }, options);
    const id = await add({});
    const delivery = start({ longestRetryMs: 20 });
    await settled();
    const [{ attempts, due, lastError }] = await outbox(id);
    assert.deepEqual([smtp.mails.length, attempts, due], [5, 5, null]);
    assert.match(lastError, /^No answer came after the mail was sent/);

    await delivery.close();
    await retryOutbox(store, () => true);
    assert.equal((await outbox(id))[0].mail.unanswered, undefined);
  });
}

function dkim() {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  return {
    domainName: 'example.org',
    keySelector: 'a',
    privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }),
  };
}

test('a stop does not wait for a relay that keeps silent, and counts the try', async (t) => {
  const { start, add, smtp, outbox } = await setUp(t, { beforeReply: never });
  const id = await add({});
  const delivery = start({ graceMs: 10 });
  await smtp.waitForMail();
  await delivery.close();
  const [{ attempts, lease, mail }] = await outbox(id);
  assert.deepEqual([attempts, lease, mail.unanswered], [1, undefined, 1]);
});

test('a relay that is silent about one recipient costs that mail a try, and is not down', async (t) => {
  const onRcptTo = ({ address }, _session, done) => address !== 'stuck@example.org' && done();
  const { transport } = await setUp(t, { onRcptTo }, { socketTimeout: 2000 });
  const [{ permanent, unanswered }] = await transport.send(aMail({ to: ['stuck@example.org'] }));
  assert.deepEqual([permanent, unanswered], [false, undefined]);
});

for (const [stage, refusal] of [
  ['onMailFrom', reply(550, '5.7.1 No')],
  ['onRcptTo', reply(554, '5.7.1 <ada@example.org>: Relay access denied')],
  ['onData', reply(550, '5.4.5 Daily user sending quota exceeded')],
]) {
  test(`mails outlast a ${refusal.responseCode} ${refusal.message} (${stage})`, async (t) => {
    let isRefusing = true;
    let taken = 0;
    function handler(subject, _session, done) {
      const answer = () => (isRefusing ? done(refusal) : (taken++, done()));
      if (stage === 'onData') subject.resume().on('end', answer);
      else answer();
    }
    const { start, add, outbox, settled } = await setUp(t, { [stage]: handler });
    const id = await add({}, {});
    start();
    await until(async () => (await outbox(id)).every(({ attempts }) => attempts > 0));
    isRefusing = false;
    await settled();
    assert.deepEqual([taken, await outbox(id)], [2, []]);
  });
}

test('a 5xx is final only when it is about the recipient or the content', async () => {
  const stages = {
    sender: { code: 'EENVELOPE', command: 'MAIL FROM' },
    recipient: { code: 'EENVELOPE', command: 'RCPT TO' },
    data: { code: 'EENVELOPE', command: 'DATA' },
    dot: { code: 'EMESSAGE', command: 'DATA' },
  };
  const judge = (stage, response) => isPermanent({ ...stages[stage], response, responseCode: parseInt(response) });
  for (const [stage, response] of [
    ['recipient', '550 No'],
    ['recipient', '550 <sender.quota@example.org> is not here'],
    ['recipient', '550 5.1.1 <a@example.org>: Recipient address rejected: User unknown in relay recipient table'],
    ['recipient', '552 5.2.2 Over quota'],
    ['recipient', '550 Mailbox is over its quota'],
    ['recipient', '554 5.7.1 <a@example.org>: Recipient address rejected: Access denied'],
    ['dot', '554 5.7.1 Rejected as spam'],
    ['dot', '552 5.3.4 Message too big'],
    ['dot', '552 Message exceeds the size limit'],
  ]) {
    assert.equal(judge(stage, response), true, response);
  }
  for (const [stage, response] of [
    ['sender', '550 5.1.1 User unknown'],
    ['recipient', '550 5.1.0 <a@example.org>: Sender address rejected: User unknown'],
    ['recipient', '554 5.7.1 Service unavailable; Client host [192.0.2.1] blocked'],
    ['recipient', '504 5.5.2 <host>: Helo command rejected: need fully-qualified hostname'],
    ['recipient', '550 relay not permitted'],
    ['recipient', '550 5.7.1 Access denied'],
    ['recipient', '503 Bad sequence of commands'],
    ['data', '554 No'],
    ['dot', '550 Hourly limit reached'],
    ['dot', '552 5.3.1 Mail system full'],
    ['dot', '550 5.7.60 Client does not have permissions to send as this sender'],
  ]) {
    assert.equal(judge(stage, response), false, response);
  }
  await fuzzText('isPermanent', (text) => judge('recipient', text), { prefixes: ['550 5.'], runs: 10 });
});

for (const [count, limit, code] of [
  [502, 1000, 452],
  [502, 30, 452],
  [120, 50, 552],
]) {
  test(`${count} recipients each get one copy from a relay that says ${code} past ${limit}`, async (t) => {
    function onRcptTo({ address }, { envelope }, done) {
      if (envelope.rcptTo.length >= limit) return done(reply(code, 'Too many recipients'));
      done({ 'full@example.org': reply(452), 'gone@example.org': reply(550) }[address.toLowerCase()]);
    }
    const { transport, smtp } = await setUp(t, { onRcptTo });
    const to = ['Full <full@Example.org>', ...people(count), 'gone@example.org'];
    const refusals = await transport.send(aMail({ to }));
    assert.deepEqual(refusals.map(({ recipient, permanent }) => [recipient, permanent]).sort(), [
      [to[0], false],
      ['gone@example.org', true],
    ]);
    assert.deepEqual(smtp.mails.flatMap(({ recipients }) => recipients).sort(), people(count).sort());
    assert.ok(smtp.mails.every((mail) => mail.to.length <= 100));
  });
}

test('a relay that fails between two envelopes is owed only the rest', async (t) => {
  const onMailFrom = (_from, _session, done) => done(smtp.mails.length > 0 ? reply(421) : undefined);
  const { transport, smtp } = await setUp(t, { onMailFrom });
  const refusals = await transport.send(aMail({ to: people(250) }));
  assert.deepEqual(
    refusals.map(({ recipient, permanent }) => [recipient, permanent]),
    people(250)
      .slice(100)
      .map((recipient) => [recipient, false]),
  );
});
