import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ServiceDownError } from '../../errors.ts';
import { dnOf, guest, manyGuests, openGuestSite } from './testing/site.ts';
import { flagUnsponsored } from './unsponsored.ts';

const accounts = { remind_before_days: [30, 7], delete_after_days: 90 };
const readers = (mails) => mails.map(({ to }) => to.replace('@example.org', ''));
const { signal } = new AbortController();

test('each delay gives one mail to the guest and one to the sponsor, on the days that the manual names', async (t) => {
  const { round, newMails } = await openGuestSite(t, [guest('gina', '2030-03-01')], { accounts });
  assert.deepEqual(await round('2030-01-29T23:59Z'), {});
  assert.deepEqual(await round('2030-01-30'), { remind: ['gina 30'] });
  const [own, sponsors] = await newMails();
  assert.deepEqual(readers([own, sponsors]), ['gina', 'sam']);
  for (const { text } of [own, sponsors]) {
    assert.match(text, /28 February 2030/);
    assert.doesNotMatch(text, /\b1 March/);
  }
  assert.match(sponsors.text, /https:\/\/accounts\.example\.org\/renew\?uid=gina/);
  // Its ACLs would refuse the guest.
  assert.doesNotMatch(own.text, /\/renew/);
  assert.match(own.text, /Sam Example/);

  assert.deepEqual([await round(), await round('2030-02-21T23:59Z'), await newMails()], [{}, {}, []]);
  assert.deepEqual(await round('2030-02-22'), { remind: ['gina 7'] });
  assert.deepEqual(await round('2030-02-28T23:59Z'), {});
  assert.deepEqual(await round('2030-03-01'), { lock: ['gina'] });
  assert.deepEqual(await round('2030-05-29T23:59Z'), {});
  assert.deepEqual(await round('2030-05-30'), { delete: ['gina'] });
  assert.deepEqual(readers(await newMails()), ['gina', 'sam']);
});

test('only an account that matches the filter and has an end date is touched', async (t) => {
  const entries = [
    guest('staff', '2020-01-01', { employeeType: 'staff' }),
    guest('soon', '2030-01-03', { employeeType: 'staff' }),
    guest('endless', undefined),
    guest('never', undefined, { shadowExpire: -1 }),
  ];
  const { round, newMails } = await openGuestSite(t, entries, { accounts, slapd: {} });
  assert.deepEqual([await round(), await newMails()], [{}, []]);
});

test('a sponsor gets one mail about all their guests, of whom it lists the first 100', async (t) => {
  const entries = [
    ...manyGuests(103, (n) => (n ? '2030-01-20' : '2030-01-05')),
    guest('other', '2030-01-20', { manager: dnOf('mia') }),
  ];
  const { round, newMails } = await openGuestSite(t, entries, { accounts });
  assert.equal((await round()).remind.length, 104);
  const mails = await newMails();
  assert.equal(mails.length, 104 + 2);
  const [mia, sam] = mails.filter(({ to }) => /^(mia|sam)@/.test(to));
  assert.match(sam.subject, /103/);
  assert.deepEqual(
    [sam, mia].map(({ text }) => text.match(/renew\?uid=/g).length),
    [100, 1],
  );
  assert.match(sam.text, /^[^?]*\?uid=g0000/);
});

test('after a stop, one reminder stands for all that have passed', async (t) => {
  const entries = [guest('gina', '2030-01-04'), guest('fay', '2029-12-30'), guest('paul', '2029-12-01')];
  const { round, newMails } = await openGuestSite(t, entries, { accounts: { remind_before_days: [30, 7, 0] } });
  assert.deepEqual(await round(), { lock: ['fay', 'paul'], remind: ['fay 0', 'gina 7'] });
  const mails = await newMails();
  assert.deepEqual(readers(mails), ['fay', 'gina', 'sam']);
  assert.match(mails[0].subject, /has ended/);
});

test('a new end date has its own reminders, and a new sponsor gets the latest alone', async (t) => {
  const { round, newMails, setEnd, directory, site } = await openGuestSite(t, [guest('gina', '2030-01-20')], {
    accounts,
  });
  await round();
  // As `retention` would.
  for (const id of await site.store.listOutboxIds()) await site.store.remove(id, 1);
  await directory.modify(dnOf('gina'), { manager: [dnOf('mia')] });
  await round();
  assert.deepEqual(readers(await newMails()), ['mia']);
  await setEnd('gina', '2030-01-25');
  await round();
  assert.deepEqual(readers(await newMails()), ['gina', 'mia']);
});

test('a store that fails at any write of a round neither loses nor repeats a mail', async (t) => {
  const entries = [guest('gina', '2030-01-20'), guest('otto', '2030-01-20')];
  const { round, newMails, site, setEnd } = await openGuestSite(t, entries, { accounts });
  let writesLeft = Infinity;
  for (const [service, name] of [
    [site.store, 'insert'],
    [site.store.expiring, 'put'],
  ]) {
    const write = service[name];
    t.mock.method(service, name, async (...given) => {
      const result = await write(...given);
      // It was applied, and its answer is lost.
      if (writesLeft-- <= 0) throw new ServiceDownError('store', new Error('It is gone.'));
      return result;
    });
  }
  for (let writes = 0, hasFailed = true; hasFailed; writes++) {
    for (const login of ['gina', 'otto']) await setEnd(login, `2030-01-${10 + writes}`);
    writesLeft = writes;
    hasFailed = await round().then(
      () => false,
      () => true,
    );
    assert.ok(hasFailed || writes > 5);
    writesLeft = Infinity;
    await round();
    const mails = await newMails();
    const told = mails.flatMap(({ text }) => text.match(/(?<=renew\?uid=)\w+/g) ?? []);
    assert.deepEqual(
      [readers(mails).filter((one) => one !== 'sam'), told.sort()],
      [
        ['gina', 'otto'],
        ['gina', 'otto'],
      ],
    );
  }
});

test('a mail is in its reader’s language, and a name stays text in it', async (t) => {
  const entries = [guest('gina', '2030-01-20', { preferredLanguage: 'fr', cn: '<b>Gina</b> {{login}}' })];
  const { round, newMails } = await openGuestSite(t, entries, { accounts });
  await round();
  const [own, sponsors] = await newMails();
  assert.match(own.text, /19 janvier 2030/);
  assert.match(sponsors.text, /19 January 2030/);
  assert.match(sponsors.html, /&lt;b&gt;Gina&lt;(\/|&#x2F;)b&gt; \{\{login\}\}/);
});

test('the managers stand in for a sponsor who is deleted, ended or locked', async (t) => {
  const sponsor = (login, end, more) => guest(login, end, { employeeType: 'staff', ...more });
  const entries = [
    sponsor('ended', '2029-01-01'),
    sponsor('locked', undefined, { pwdAccountLockedTime: '000001010000Z' }),
    sponsor('dated', undefined, { pwdAccountLockedTime: '20291201000000Z' }),
    sponsor('away').replace('ou=people', 'ou=services'),
    guest('of-away', '2030-03-01', { manager: dnOf('away').replace('ou=people', 'ou=services') }),
    ...['gone', 'ended', 'locked', 'dated'].map((one) => guest(`of-${one}`, '2030-03-01', { manager: dnOf(one) })),
    guest('of-none', '2030-03-01', { manager: undefined }),
    guest('of-two', '2030-03-01', { manager: [dnOf('gone'), dnOf('sam')] }),
  ];
  const { round, newMails, guests } = await openGuestSite(t, entries, {
    accounts,
    slapd: { policy: ['pwdLockout: TRUE'] },
  });
  const listedIn = ({ text }) => text.match(/(?<=renew\?uid=)[\w-]+/g);
  const unsponsored = ['of-dated', 'of-ended', 'of-gone', 'of-locked', 'of-none'];

  await flagUnsponsored(guests, signal);
  await flagUnsponsored(guests, signal);
  const flags = await newMails();
  assert.deepEqual([readers(flags), listedIn(flags[0])], [['cora'], unsponsored]);

  await round('2030-02-01');
  const mails = (await newMails()).filter(({ to }) => !to.startsWith('of-'));
  assert.deepEqual(
    [readers(mails), mails.map(listedIn)],
    [
      ['away', 'cora', 'sam'],
      [null, unsponsored, ['of-two']],
    ],
  );
});

test('a guest whom an administrator has locked is not told that their access goes on', async (t) => {
  const entries = [guest('gina', '2030-01-20', { pwdAccountLockedTime: '000001010000Z' })];
  const { round, newMails } = await openGuestSite(t, entries, { accounts });
  await round();
  assert.deepEqual(readers(await newMails()), ['sam']);
});
