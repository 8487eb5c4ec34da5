import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ServiceDownError } from '../errors.ts';
import { aMail, inSeconds, tempFolder } from '../store/testing/fixtures.ts';
import { fuzzText } from '../testing/growth.ts';
import { foldAddress } from './address.ts';
import { readMailbox } from './mailbox.ts';
import { openTransport } from './open.ts';
import { setUp, times, until } from './testing/delivery.ts';

const stranger = 'stranger@example.org';
const to = (address, fields) => ({ mail: aMail({ to: [address], unconfirmed: [address], ...fields }) });
const notice = (address = stranger, fields) => to(address, { expendable: true, ...fields });
const link = () => to(stranger, { subject: 'link', awaited: true });

test('over three instances and any spelling, notices stop at three, and leave two mails for links', async (t) => {
  const { start, add, smtp, store, lines, nothingDue, settled } = await setUp(t);
  const used = [];
  const expiring = { ...store.expiring, count: (key, end) => (used.push(key), store.expiring.count(key, end)) };
  await times(30, (n) => add(notice([`stranger+${n}@example.org`, 'S.tranger@EXAMPLE.org', stranger][n % 3])));
  for (let n = 0; n < 3; n++) start({}, { store: { ...store, expiring } });
  await settled();
  assert.equal(smtp.mails.length, 3);
  assert.equal(lines.filter(({ msg }) => /is dropped/.test(msg)).length, 27);

  await times(3, () => add(link()));
  await add(notice('other@example.org'));
  await nothingDue();
  assert.deepEqual([smtp.mails.length, smtp.mails.filter(({ subject }) => subject === 'link').length], [6, 2]);
  assert.doesNotMatch(used.join(), /stranger|example/i);
});

test('links alone can use all five, and the next waits for its hour without using a try', async (t) => {
  const { start, add, smtp, outbox, nothingDue } = await setUp(t);
  const id = await add(...Array.from({ length: 6 }, link));
  const first = start();
  await nothingDue();
  await first.close();
  const waiting = await outbox(id);
  assert.deepEqual([smtp.mails.length, waiting.length, waiting[0].attempts], [5, 1, 0]);
  assert.ok(waiting[0].due > inSeconds(3400) && waiting[0].due <= inSeconds(3600));

  await add({});
  start();
  await until(() => smtp.mails.length === 6);
  assert.deepEqual(await outbox(id), waiting);
});

test('a mail that is put off leaves in a later hour, and the others have it at once', async (t) => {
  const { start, add, smtp, settled } = await setUp(t);
  await times(7, (n) => add(to(stranger, { subject: `${n}`, cc: ['desk@example.org'] })));
  start({ hourMs: 300 });
  await settled();
  for (const address of [stranger, 'desk@example.org']) {
    const got = smtp.mails.filter(({ recipients }) => recipients.includes(address));
    assert.equal(
      got
        .map(({ subject }) => subject)
        .sort()
        .join(''),
      '0123456',
    );
  }
});

test('the embedded mailbox shows who got a mail, and who did not', async (t) => {
  const { start, add, settled } = await setUp(t);
  const dataDir = tempFolder();
  await times(4, () => add(notice(stranger, { to: [`Stranger <${stranger}>`], cc: ['desk@example.org'] })));
  start({}, { transport: await openTransport(undefined, { dataDir }) });
  await settled();
  const mails = await readMailbox(dataDir);
  assert.deepEqual([mails.flatMap((mail) => mail.to).length, mails.flatMap(({ cc }) => cc).length], [3, 4]);
});

test('a retry is not counted again, after a refusal or an outage', async (t) => {
  const replies = Array(6).fill(451);
  const { start, add, smtp, transport, settled } = await setUp(t, { refuse: () => replies.shift() });
  let outages = 6;
  const send = (mail) => (outages-- > 0 ? Promise.reject(new ServiceDownError('mail')) : transport.send(mail));
  await times(3, () => add(notice()));
  start({}, { transport: { ...transport, send } });
  await settled();
  assert.equal(smtp.mails.length, 3);
});

test('while the count cannot be made, the mail waits and uses no try', async (t) => {
  const { start, add, smtp, store, outbox, settled } = await setUp(t);
  let failed = 0;
  const count = () => (failed++, Promise.reject(new ServiceDownError('store')));
  const id = await add(notice());
  const blind = start({}, { store: { ...store, expiring: { ...store.expiring, count } } });
  await until(() => failed > 2);
  await blind.close();
  assert.deepEqual([smtp.mails.length, (await outbox(id))[0].attempts], [0, 0]);
  start();
  await settled();
  assert.equal(smtp.mails.length, 1);
});

test('spellings of one mailbox fold to one text, in linear time', async () => {
  assert.equal(foldAddress('Jo <Ｊ.o+x@Université.example>'), foldAddress('jo@xn--universit-j4a.example'));
  assert.notEqual(foldAddress('jo@example.org'), foldAddress('jo@sub.example.org'));
  await fuzzText('foldAddress', foldAddress, { prefixes: ['a@', 'a <'], suffixes: ['@a', '>'], runs: 30 });
});
