import assert from 'node:assert/strict';
import { test } from 'node:test';
import { converters } from '../../index.ts';
import { directories, dnOf, guest, mapping, openGuestSite } from './testing/site.ts';
import { findWarnings } from './warnings.ts';

const withLockout = (options) => (options.slapd ? { slapd: { policy: ['pwdLockout: TRUE'] } } : options);

for (const [name, options] of directories) {
  test(`${name}: the directory refuses an ended account, even with a new password, until it is renewed`, async (t) => {
    const { round, binds, setEnd, directory } = await openGuestSite(t, [guest('gina', '2030-01-02')], options);
    assert.deepEqual([await round(), await binds('gina')], [{}, true]);
    assert.deepEqual([await round('2030-01-02'), await binds('gina')], [{ lock: ['gina'] }, false]);
    await directory.setPassword(dnOf('gina'), 'another password');
    assert.equal(await directory.checkPassword(dnOf('gina'), 'another password'), false);
    assert.deepEqual(await round(), {});

    await setEnd('gina', '2030-06-01');
    assert.deepEqual(await round('2030-04-01'), { unlock: ['gina'] });
    assert.equal(await directory.checkPassword(dnOf('gina'), 'another password'), true);
    assert.deepEqual(await round('2030-06-01'), { lock: ['gina'] });
  });

  test(`${name}: a renewal lifts no lock of an administrator`, async (t) => {
    const entries = [
      guest('barred', '2030-01-01', { pwdAccountLockedTime: '000001010000Z' }),
      guest('past', '2030-01-01', { pwdEndTime: '20200101000000Z' }),
      guest('later', '2030-01-01', { pwdEndTime: '29990101000000Z' }),
    ];
    const logins = ['barred', 'past', 'later'];
    const { round, binds, setEnd, valuesAt, guests } = await openGuestSite(t, entries, withLockout(options));
    await round();
    assert.deepEqual(await Promise.all(logins.map(binds)), [false, false, false]);
    for (const login of logins) await setEnd(login, '2031-01-01');
    await round();
    const locked = (await guests.find('(employeeType=guest)')).filter(({ isLocked }) => isLocked);
    assert.deepEqual(locked.map(({ login }) => login).sort(), ['barred', 'past']);
    // The embedded directory leaves `pwdAccountLockedTime` to the sign-in.
    assert.deepEqual(await Promise.all(logins.map(binds)), [!options.slapd, false, true]);
    assert.deepEqual(await Promise.all(logins.map((login) => valuesAt(dnOf(login), 'pwdEndTime'))), [
      [],
      ['20200101000000Z'],
      ['29990101000000Z'],
    ]);
  });

  test(`${name}: a lock that someone removes comes back, and goes when the end date does`, async (t) => {
    const { round, binds, directory } = await openGuestSite(t, [guest('gina', '2025-01-01')], options);
    await round();
    await directory.modify(dnOf('gina'), { pwdEndTime: [] });
    assert.deepEqual([await round('2030-02-01'), await binds('gina')], [{ lock: ['gina'] }, false]);
    // The guest is hired.
    await directory.modify(dnOf('gina'), { shadowExpire: [], employeeType: ['staff'] });
    assert.deepEqual([await round(), await binds('gina')], [{ unlock: ['gina'] }, true]);
  });
}

test('the first day without access starts at the site’s midnight', async (t) => {
  const { round } = await openGuestSite(t, [guest('gina', '2030-01-05')], { config: { timeZone: 'Pacific/Auckland' } });
  assert.deepEqual(await round('2030-01-04T23:59+13:00'), {});
  assert.deepEqual(await round('2030-01-05T00:00+13:00'), { lock: ['gina'] });
});

test('a hook that fails leaves the account locked, holds up no other, and runs again', async (t) => {
  const ran = [];
  let failing = 'fay';
  const hook = (name) => (account) => {
    ran.push([name, account.login, account.v.sponsor, account.delay].join(' ').trim());
    if (account.login === failing) throw new Error('The badge system is down.');
  };
  const hooks = Object.fromEntries(['on_remind', 'on_lock', 'on_unlock', 'on_delete'].map((one) => [one, hook(one)]));
  const accounts = { ...hooks, remind_before_days: 7, delete_after_days: 90 };
  const entries = [guest('fay', '2029-01-01'), guest('paul', '2029-01-01'), guest('gina', '2030-01-03')];
  const { round, binds, setEnd, logs } = await openGuestSite(t, entries, { accounts });

  assert.deepEqual(await round(), { lock: ['paul'], delete: ['paul'], remind: ['gina 7'], failed: ['fay'] });
  assert.equal(await binds('fay'), false);
  assert.match(JSON.stringify(logs.find(({ level }) => level === 'error')), /on_lock.*badge system.*fay/);
  assert.deepEqual(ran.splice(0).sort(), [
    'on_delete paul sam',
    'on_lock fay sam',
    'on_lock paul sam',
    'on_remind gina sam 7',
  ]);

  await setEnd('fay', '2031-01-01');
  assert.deepEqual([await round(), await binds('fay')], [{ failed: ['fay'] }, false]);
  failing = '';
  assert.deepEqual([await round(), await binds('fay')], [{ unlock: ['fay'] }, true]);
  assert.deepEqual([await round(), ran], [{}, ['on_unlock fay sam', 'on_unlock fay sam']]);
});

test('an account that is renewed after the round has read it stays open', async (t) => {
  const on_unlock = () => site.setEnd('gina', '2031-01-01');
  const entries = [guest('fay', '2031-01-01', { pwdEndTime: '19700102000000Z' }), guest('gina', '2029-01-01')];
  const site = await openGuestSite(t, entries, { accounts: { on_unlock, delete_after_days: 90 } });
  assert.deepEqual([await site.round(), await site.binds('gina')], [{ unlock: ['fay'] }, true]);
});

test('a dry run lists what a round then does, and changes nothing', async (t) => {
  const entries = [guest('gina', '2030-01-03'), guest('fay', '2030-01-01'), guest('paul', '2029-01-01')];
  const accounts = { remind_before_days: 7, delete_after_days: 90 };
  const { round, binds, newMails } = await openGuestSite(t, entries, { accounts });
  const foretold = await round(undefined, { isDryRun: true });
  assert.deepEqual(foretold, { lock: ['fay', 'paul'], delete: ['paul'], remind: ['gina 7'] });
  assert.deepEqual([await binds('fay'), await binds('paul'), await newMails()], [true, true, []]);
  assert.deepEqual(await round(), foretold);
});

for (const [without, warning] of [
  [undefined, undefined],
  ['default policy', /may still bind/],
  ['overlay', /may still bind/],
  ['module', /can still bind/],
]) {
  test(`slapd without ${without ?? 'a fault'}: the warning agrees with what a bind does`, async (t) => {
    const { site, guests, round, binds } = await openGuestSite(t, [guest('fay', '2030-01-01')], { slapd: { without } });
    const warnings = (await findWarnings(site.people, guests.options)).map(({ message }) => message);
    assert.match(warnings.join(), warning ?? /^$/);
    assert.deepEqual([await round(), await round()], [{ lock: ['fay'] }, {}]);
    assert.equal(await binds('fay'), warning !== undefined);
  });
}

test('an end date that is itself `pwdEndTime` is never overwritten', async (t) => {
  const attributes = { ...mapping.attributes, endDate: { name: 'pwdEndTime', converter: converters.date } };
  const entries = [
    guest('fay', undefined, { pwdEndTime: '20291231000000Z' }),
    guest('gina', undefined, { pwdEndTime: '20300105000000Z' }),
  ];
  const options = { slapd: {}, ldap: { attributes }, accounts: { remind_before_days: 7 } };
  const { round, valuesAt } = await openGuestSite(t, entries, options);
  assert.deepEqual([await round(), await round()], [{ lock: ['fay'], remind: ['gina 7'] }, {}]);
  assert.deepEqual(await valuesAt(dnOf('fay'), 'pwdEndTime'), ['20291231000000Z']);
});
