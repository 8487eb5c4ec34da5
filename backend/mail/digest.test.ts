import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ServiceDownError } from '../errors.ts';
import { aMail, inSeconds, tempFolder } from '../store/testing/fixtures.ts';
import { createComposer } from './compose.ts';
import { mailConfigSchema } from './open.ts';
import { listOutbox, retryOutbox } from './outbox.ts';
import { setUp, times } from './testing/delivery.ts';

const [mia, cora] = ['mia@example.org', 'cora@example.org'];
const notice = (fields = {}, event = 'added', stepTitle = 'Guest <b>account</b> &amp; more') => ({
  mail: aMail({ to: [mia], digest: { event, stepTitle }, ...fields }),
});

async function withDigests(t, { configDir = tempFolder(), ...options } = {}) {
  const site = await setUp(t);
  const composer = createComposer(site.smtp.config, { configDir, mainUrl: 'https://accounts.example.org' });
  const digests = { composer, locale: 'en', ...options };
  return {
    ...site,
    start: (timings, parts) => site.start(timings, { digests, ...parts }),
    /** Plays the end of the digest's delay. */
    release: () => retryOutbox(site.store, ({ state }) => state === 'waiting'),
    got: (address) => site.smtp.mails.filter(({ recipients }) => recipients.includes(address)),
  };
}

test('past ten notices, each moderator gets one digest of their own, over two instances and a restart', async (t) => {
  const { start, add, store, nothingDue, release, settled, got } = await withDigests(t);
  await times(30, () => add(notice({ to: [mia, cora] })));
  const first = [start(), start()];
  await nothingDue();
  await times(3, () => add(notice({}, 'rejected')));
  await times(2, () => add(notice({}, 'reminder', 'Visitor')));
  await add(notice({ to: ['quiet@example.org'] }), { mail: aMail({ to: [mia], subject: 'No notice' }) });
  await nothingDue();
  for (const delivery of first) await delivery.close();

  start();
  start();
  await add({});
  await nothingDue();
  const [{ due }, ...more] = await listOutbox(store);
  assert.ok(more.length === 0 && due > inSeconds(800) && due <= inSeconds(900));
  await release();
  await settled();

  assert.deepEqual([got(cora).length, got('quiet@example.org').length], [got(mia).length - 1, 1]);
  const digestOf = (address) => got(address).filter(({ subject }) => subject.startsWith('Summary'));
  assert.deepEqual([digestOf(mia).length, digestOf(cora).length, got(cora).length], [1, 1, 11]);
  const [{ subject, text, to }] = digestOf(mia);
  assert.deepEqual([subject, to], ['Summary of requests (25)', [mia]]);
  assert.match(text, /<https:\/\/accounts\.example\.org\/steps>/);
  assert.match(text, /Guest account & more\s+New requests +20\s+Rejected +3\s+Visitor\s+Reminders +2\s/);
  assert.equal(digestOf(cora)[0].subject, 'Summary of requests (20)');
});

test('a digest leaves by itself after its delay, in the language of the site', async (t) => {
  const { start, add, smtp } = await withDigests(t, { locale: 'fr', after: 0 });
  await add(notice());
  start({ digestMs: 50 });
  const { subject, text } = await smtp.waitForMail();
  assert.equal(subject, 'Récapitulatif des demandes (1)');
  assert.match(text, /Nouvelles demandes +1/);
});

test('whichever write of the store fails, or loses its answer, every notice is in one digest', async (t) => {
  for (const isApplied of [false, true]) {
    // Three notices and their digest take fewer writes than this.
    for (let failing = 0; failing < 14; failing++) {
      await t.test(`write ${failing}`, async (t) => {
        const { start, add, store, transport, nothingDue, release, settled } = await withDigests(t, { after: 0 });
        let writes = 0;
        const faulty = (write) => async (request) => {
          if (writes++ !== failing) return write(request);
          if (isApplied) await write({ ...request, outbox: request.outbox.map(expired) });
          throw new ServiceDownError('store');
        };
        const expired = (owed) => (owed.lease ? { ...owed, due: inSeconds(0) } : owed);
        const sent = [];
        const send = async ({ subject }) => (sent.push(subject), []);
        await times(3, () => add(notice()));
        const parts = { insert: faulty(store.insert), replace: faulty(store.replace) };
        start({ leaseMs: 4000 }, { store: { ...store, ...parts }, transport: { ...transport, concurrency: 1, send } });
        await nothingDue();
        await release();
        await settled();
        assert.deepEqual(sent, ['Summary of requests (3)']);
      });
    }
  }
});

test('a flood to 502 moderators costs the store one count each, and makes one digest', async (t) => {
  const { start, add, store, smtp, nothingDue, release, settled } = await withDigests(t, { after: 0 });
  const to = Array.from({ length: 502 }, (_, n) => `moderator${n}@example.org`);
  let counts = 0;
  const expiring = { ...store.expiring, count: (...call) => (counts++, store.expiring.count(...call)) };
  await add(notice({ to }));
  start({ hourMs: 1e9 }, { store: { ...store, expiring } });
  await nothingDue();
  await times(49, () => add(notice({ to })));
  await nothingDue();
  await release();
  await settled();
  assert.equal(counts, 502);
  assert.deepEqual(smtp.mails.flatMap(({ recipients }) => recipients).sort(), to.sort());
  assert.deepEqual([...new Set(smtp.mails.map(({ subject }) => subject))], ['Summary of requests (50)']);
});

test('no digest goes to an unconfirmed address, nor stands for the only link to a request', async (t) => {
  const { start, add, nothingDue, release, settled, got } = await withDigests(t, { after: 0 });
  const typed = 'typed@example.org';
  await times(5, () => add(notice({ cc: [typed], unconfirmed: [typed], expendable: true })));
  await times(2, () => add(notice({ to: [], cc: [cora] })));
  start();
  await nothingDue();
  await release();
  await settled();
  assert.deepEqual(
    [typed, cora, mia].map((address) => got(address).map(({ subject }) => subject)),
    [['Hello', 'Hello', 'Hello'], ['Hello', 'Hello'], ['Summary of requests (5)']],
  );
});

test('`digestAfter: false` sends every notice', async (t) => {
  const { start, add, smtp, settled } = await withDigests(t, { after: false });
  await times(15, () => add(notice()));
  start();
  await settled();
  assert.equal(smtp.mails.length, 15);
  assert.match(mailConfigSchema.safeParse({ digestAfter: true }).error.message, /or false for no digest/);
});

test("a site's file replaces the built-in digest", async (t) => {
  const configDir = tempFolder();
  const template = 'Subject: {{total}}{{#each steps}} {{title}} {{added}}/{{accepted}}{{/}}\n\nHello';
  writeFileSync(join(configDir, 'moderation_digest.html'), template);
  const { start, add, smtp } = await withDigests(t, { configDir, after: 0 });
  await add(notice());
  start({ digestMs: 10 });
  assert.equal((await smtp.waitForMail()).subject, '1 Guest account & more 1/0');
});
