import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, startApp } from '../../testing/app.ts';
import { byDepartment, central } from '../../testing/campus.ts';
import { dayNumber, dayText } from './days.ts';
import { directories, dnOf, guest, guestConfig, manyGuests } from './testing/site.ts';

const campusGuests = [
  guest('gina', '2030-01-06', { departmentNumber: 'law' }),
  guest('rosa', '2030-09-01', { departmentNumber: 'maths', manager: dnOf('mia'), cn: 'Rosa Résidente' }),
  guest('otto', '2030-03-01', { departmentNumber: 'law', manager: dnOf('gone') }),
  guest('fay', '2029-12-29', { departmentNumber: 'maths' }),
  guest('staff', '2030-01-06', { employeeType: 'staff' }),
];
const accounts = { remind_before_days: [30, 7], delete_after_days: 90, end_at: 'end' };

async function start(t, entries, options) {
  const { config } = await guestConfig(t, entries, options);
  const site = await startApp(config);
  t.after(site.close);
  const list = async (as, query = '') => (await site.call('GET', `/api/accounts?${query}`, { as })).body;
  const logins = async (as, query) => (await list(as, query)).rows.map(({ login }) => login);
  return { ...site, list, logins };
}

for (const [name, options] of directories) {
  test(`${name}: a sponsor lists their own guests, and a manager all, by end date`, async (t) => {
    const { list, logins, call } = await start(t, campusGuests, { ...options, accounts });
    const { views, rows, today } = await list('sam');
    assert.deepEqual([views, today], [['mine'], '2030-01-01']);
    const renewal = (login) => ({ kind: 'renew', step: 'renew', query: `uid=${login}` });
    const common = { sponsors: [{ name: 'Sam Example' }], links: [] };
    assert.deepEqual(rows, [
      {
        login: 'gina',
        name: 'gina Guest',
        mail: 'gina@example.org',
        endDate: '2030-01-06',
        lastDay: '2030-01-05',
        state: 'ending',
        actions: [renewal('gina')],
        ...common,
      },
      {
        login: 'fay',
        name: 'fay Guest',
        mail: 'fay@example.org',
        endDate: '2029-12-29',
        lastDay: '2029-12-28',
        state: 'ended',
        deletionDay: '2030-03-29',
        actions: [renewal('fay')],
        ...common,
      },
    ]);

    assert.deepEqual((await list('cora')).views, ['all', 'ended', 'unsponsored']);
    assert.deepEqual(await logins('cora'), ['gina', 'otto', 'rosa', 'fay']);
    assert.deepEqual(await logins('cora', 'view=ended'), ['fay']);
    assert.deepEqual(await logins('cora', 'view=unsponsored'), ['otto']);
    assert.deepEqual([await logins('cora', 'q=résid'), await logins('sam', 'q=rosa')], [['rosa'], []]);
    assert.deepEqual(await logins('cora', 'q=*)(uid=*'), []);
    const kinds = (await list('cora')).rows.map(({ actions }) => actions.map(({ kind }) => kind).join());
    assert.deepEqual(kinds, ['renew,end', 'renew,end', 'renew,end', 'renew']);

    assert.deepEqual([await logins('max'), await logins('gina')], [[], []]);
    const statusOf = async (as, query) => (await call('GET', `/api/accounts?${query}`, { as })).status;
    assert.deepEqual([await statusOf('sam', 'view=all'), await statusOf(undefined, '')], [403, 401]);
    for (const query of ['view=all,ended', 'after=x', 'limit=201']) assert.equal(await statusOf('cora', query), 400);
    const linksToList = async (as) => /href="[^"]*\/accounts"/.test((await call('GET', '/steps', { as })).body);
    assert.deepEqual([await linksToList('sam'), await linksToList('max')], [true, false]);
  });
}

test('a manager with a scope has the guests of that scope, and no link to a step that would refuse them', async (t) => {
  const { list, logins } = await start(t, campusGuests, { accounts: { acls: [...byDepartment, ...central] } });
  assert.deepEqual(
    [await logins('lea'), await logins('max')],
    [
      ['gina', 'otto'],
      ['rosa', 'fay'],
    ],
  );
  assert.deepEqual([await logins('max', 'view=unsponsored'), await logins('max', 'q=gina')], [[], []]);
  assert.deepEqual(
    (await list('lea')).rows.flatMap(({ actions }) => actions),
    [],
  );
});

test('pages have no gap and no repeat, over more guests than slapd gives at once', async (t) => {
  // 510 end on one day, and the others on days from two months ago on.
  const endOf = (n) => dayText(dayNumber('2030-01-01') + (n < 510 ? 40 : ((n * 37) % 400) - 60));
  const { list } = await start(t, manyGuests(1200, endOf), { slapd: {}, accounts: { stop_above_percent: 1 } });
  const rows = [];
  for (let after = ''; after !== undefined;) {
    const page = await list('cora', `limit=170&after=${after}`);
    rows.push(...page.rows.map(({ endDate, login }) => [endDate, login]));
    after = page.next;
  }
  const all = Array.from({ length: 1200 }, (_, n) => [endOf(n), `g${String(n).padStart(4, '0')}`]);
  const [running, ended] = [all.filter(([end]) => end > '2030-01-01'), all.filter(([end]) => end <= '2030-01-01')];
  assert.deepEqual(rows, [
    ...running.sort(([a], [b]) => a.localeCompare(b)),
    ...ended.sort(([a], [b]) => b.localeCompare(a)),
  ]);
  assert.equal(await eventually(async () => (await list('cora')).held), ended.length);
  assert.equal((await list('sam')).held, undefined);
});

test('without the key, there is neither a route nor a lock', async (t) => {
  const { call, logs } = await start(t, campusGuests, { config: { accounts: undefined } });
  for (const path of ['/api/accounts', '/accounts', '/api/audit?account=fay', '/audit', '/metrics']) {
    assert.equal((await call('GET', path, { as: 'cora' })).status, 404, path);
  }
  assert.equal((await call('PUT', '/api/comptes/new/end?uid=gina', { as: 'cora', body: {} })).status, 200);
  assert.doesNotMatch(JSON.stringify(logs), /Account locked/);
});

test('a config that could not work is refused, by its key', async (t) => {
  const { config } = await guestConfig(t, []);
  for (const [change, message] of [
    [{ ldap: {} }, /accounts.*no end date/],
    [{ accounts: { filter: '(manager=*' } }, /accounts\.filter/],
    [{ accounts: { ...config.accounts, renew_at: 'renwe' } }, /accounts\.renew_at.*renwe/],
    [{ accounts: { ...config.accounts, delete_after_days: 0 } }, /accounts\.delete_after_days/],
    [{ accounts: { ...config.accounts, on_delete() {} } }, /accounts\.delete_after_days/],
    [{ accounts: { ...config.accounts, sponsor: 'host' } }, /accounts\.sponsor.*host/],
    [{ steps: { ...config.steps, accounts: config.steps.renew } }, /steps\.accounts/],
  ]) {
    await assert.rejects(startApp({ ...config, ...change }), message);
  }
});
