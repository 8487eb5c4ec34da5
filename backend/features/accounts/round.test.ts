import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dayNumber, dayText } from './days.ts';
import { dnOf, guest, manyGuests, mapping, openGuestSite } from './testing/site.ts';
import { findWarnings } from './warnings.ts';

const inDays = (days) => dayText(dayNumber('2030-01-01') + days);

test('a round stops at an unusual share, asks once a day, and goes on when the operator agrees', async (t) => {
  const entries = [
    ...manyGuests(11, () => '2030-01-01'),
    ...manyGuests(42, () => '2031-01-01', 'later'),
    guest('fay', '2031-01-01', { pwdEndTime: '19700102000000Z' }),
  ];
  const { round, binds, newMails, logs } = await openGuestSite(t, entries, { slapd: {} });
  const { held, unlock } = await round();
  assert.deepEqual([held, unlock, await binds('g0000'), await binds('fay')], [11, ['fay'], true, true]);
  assert.match(logs.findLast(({ level }) => level === 'error').msg, /comptex accounts --allow 11/);
  assert.equal((await round(undefined, { allowed: 10 })).held, 11);
  assert.deepEqual(
    (await newMails()).map(({ to }) => to),
    ['cora@example.org'],
  );
  await round('2030-01-02');
  assert.equal((await newMails()).length, 1);

  const agreed = await round(undefined, { allowed: 11 });
  assert.deepEqual([agreed.held, agreed.lock.length, await binds('g0000')], [undefined, 11, false]);
});

for (const [due, others, percent] of [
  [11, 44],
  [10, 0],
  [11, 0, 100],
]) {
  test(`${due} of ${due + others} accounts is no unusual share, with a limit of ${percent ?? 20}%`, async (t) => {
    const entries = [...manyGuests(due, () => '2030-01-01'), ...manyGuests(others, () => '2031-01-01', 'later')];
    const { round } = await openGuestSite(t, entries, { accounts: { stop_above_percent: percent } });
    const { held, lock } = await round();
    assert.deepEqual([held, lock.length], [undefined, due]);
  });
}

test('the share is counted past the server’s size limit', async (t) => {
  const entries = [...manyGuests(11, () => '2030-01-01'), ...manyGuests(44, (n) => inDays(100 + n), 'later')];
  const { round, directory } = await openGuestSite(t, entries, { slapd: { globalSettings: 'sizelimit 20' } });
  assert.equal((await round(undefined, { isDryRun: true })).held, undefined);
  await directory.remove(dnOf('later0000'));
  assert.equal((await round()).held, 11);
});

test('slapd gives a round only the accounts that are due, though `shadowExpire` has no ordering', async (t) => {
  const entries = [...manyGuests(300, (n) => inDays(31 + n)), guest('gina', inDays(30)), guest('fay', inDays(-50))];
  const accounts = { remind_before_days: 30, delete_after_days: 90 };
  const { round, directory } = await openGuestSite(t, entries, { slapd: {}, accounts });
  assert.deepEqual(await round(), { lock: ['fay'], remind: ['gina 30'] });

  const search = t.mock.method(directory, 'search');
  assert.deepEqual(await round(), {});
  const answers = await Promise.all(search.mock.calls.map(({ result }) => result));
  const read = answers.flatMap((answer) => answer.entries).filter(({ attributes }) => attributes.mail);
  assert.deepEqual(
    read.map(({ attributes }) => attributes.uid[0]),
    ['gina'],
  );
});

test('end dates that the directory cannot order still act, and the start says what that costs', async (t) => {
  const turned = (separator) => (text) => text.split(/\D/).reverse().join(separator);
  const endDate = { name: 'roomNumber', converter: { toLdap: turned('/'), fromLdap: turned('-') } };
  const entries = Object.entries({ fay: '31/12/2029', gina: '05/01/2030', rosa: '01/01/2031' }).map(
    ([login, roomNumber]) => guest(login, undefined, { roomNumber }),
  );
  const options = {
    slapd: {},
    ldap: { attributes: { ...mapping.attributes, endDate } },
    accounts: { remind_before_days: 7 },
  };
  const { round, site, guests } = await openGuestSite(t, entries, options);
  assert.deepEqual(await round(), { lock: ['fay'], remind: ['gina 7'] });
  assert.match((await findWarnings(site.people, guests.options))[0].message, /roomNumber by date.*every guest/);
});

test('a round fails as a whole while the directory is down, and the next one catches up', async (t) => {
  const { round, slapd } = await openGuestSite(t, [guest('fay', '2030-01-02')], { slapd: {} });
  await round();
  await slapd.stop();
  await assert.rejects(round('2030-01-02'), { name: 'ServiceDownError', service: 'directory' });
  await slapd.restart();
  assert.deepEqual(await round('2030-03-01'), { lock: ['fay'] });
});
