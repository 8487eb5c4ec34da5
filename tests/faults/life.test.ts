// One guest from their request to their deletion, on two instances, with a clock that is moved and three kills.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { eventually } from '../../backend/testing/app.ts';
import { createClock } from './testing/clock.ts';
import { startCluster } from './testing/cluster.ts';

const [hourMs, dayMs] = [3_600_000, 86_400_000];
const wifi = `dn: cn=wifi,ou=groups,dc=example,dc=org
objectClass: groupOfNames\ncn: wifi\nmember: uid=sam,ou=people,dc=example,dc=org`;

test('a guest is approved, reminded, locked, renewed, locked again and deleted', async (t) => {
  const clock = createClock();
  const cluster = await startCluster(t, undefined, wifi, clock.env);
  const { directory, store, smtp, runs } = cluster;
  const firstMidnight = Math.ceil(Date.now() / dayMs) * dayMs;
  const day = (number: number) => new Date(firstMidnight + number * dayMs).toISOString().slice(0, 10);
  let instances = [];
  const call = (...given) => instances.reverse()[0].call(...given);

  /**
   * Starts two instances at this time, and waits for the round of the hour that begins `aheadMs` later.
   * With `killAt`, the instance that comes to that hook dies there, and the other must finish.
   */
  async function moveTo(number: number, { aheadMs = 0, killAt = '' } = {}) {
    for (const one of instances) one.signal('SIGTERM');
    await Promise.all(instances.map(({ status }) => status));
    const hour = firstMidnight + number * dayMs;
    clock.set(hour - aheadMs);
    if (killAt) writeFileSync(join(cluster.folder, killAt), '');
    instances = await Promise.all([0, 1].map(() => cluster.start({}, 'life')));
    if (killAt) {
      cluster.letGo(killAt);
      const dead = await Promise.race(instances.map((one) => one.status.then(() => one)));
      instances = instances.filter((one) => one !== dead);
      // Past the leases of the dead one.
      clock.set(hour + hourMs / 2);
    }
    const isOver = async () => (await store.expiring.get('job:accounts:period')) === String(hour / hourMs);
    await eventually(isOver, `the round of day ${number}`, 150_000);
    await cluster.allMailsLeft();
  }

  const send = async (as, path, body) => {
    const answer = await call('PUT', `/api/comptes/${path}`, { as, body });
    assert.equal(answer.status, 200, JSON.stringify(answer.body));
    return answer.body;
  };
  const gina = { givenName: 'Gina', sn: 'Guest', mail: 'gina@example.org', sponsor: 'sam' };
  async function openAccount(lastDay: string) {
    const { id } = await send(undefined, 'new/guest', { ...gina, lastDay, userPassword: 'violet otter parade' });
    return (await send('cora', `${id}/moderate`, { ...gina, lastDay })).login;
  }
  // A mail that was leaving at a kill may come twice, under one id.
  const mailsTo = (login) => [
    ...new Map(
      smtp.mails.filter(({ to }) => to[0] === `${login}@example.org`).map((one) => [one.messageId, one]),
    ).values(),
  ];
  const reminders = () => [mailsTo('gina').length, mailsTo('sam').length];
  async function members() {
    const query = { base: cluster.slapd.config.base, filter: '(cn=wifi)', attributes: ['member'] };
    return (await directory.search(query)).entries[0].attributes.member.length;
  }

  await moveTo(0);
  const login = await openAccount(day(59));
  const [{ dn }] = await cluster.accounts('Guest');
  const binds = () => directory.checkPassword(dn, 'violet otter parade');
  assert.deepEqual([await binds(), await members()], [true, 2]);

  await moveTo(30, { killAt: 'on_remind' });
  assert.deepEqual([reminders(), runs('on_remind', login)], [[1, 1], 2]);
  await moveTo(59);
  assert.deepEqual([reminders(), runs('on_remind', login), await binds()], [[2, 2], 3, true]);

  // Just before midnight, so that it is the hourly round that locks, unless the start takes longer.
  await moveTo(60, { aheadMs: 4000, killAt: 'on_lock' });
  assert.deepEqual([await binds(), runs('on_lock', login)], [false, 2]);

  const [, link] = /https:\/\/accounts\.example\.org\/(renew\?uid=\w+)/.exec(mailsTo('sam').at(-1).text);
  const { id } = await send('sam', `new/${link}`, { lastDay: day(119) });
  assert.equal(await binds(), false);
  await send('cora', `${id}/approve`, { lastDay: day(119) });
  assert.deepEqual([await binds(), runs('on_unlock', login)], [true, 1]);

  // The site has been down through both reminders and the end.
  await moveTo(209);
  assert.deepEqual([await binds(), runs('on_lock', login), reminders(), await members()], [false, 3, [2, 2], 2]);

  await moveTo(210, { killAt: 'on_delete' });
  assert.deepEqual([await cluster.accounts('Guest'), await members(), runs('on_delete', login)], [[], 1, 2]);
  assert.notEqual(await openAccount(day(300)), login);

  const { events } = (await call('GET', `/api/audit?account=${login}`, { as: 'cora' })).body;
  const told = events
    .filter(({ action }) => ['created', 'renewed', 'locked', 'unlocked', 'deleted'].includes(action))
    .map(({ when, action, author, outcome }) =>
      [when.slice(0, 10), action, author?.id, outcome].filter(Boolean).join(' '),
    );
  assert.deepEqual(told, [
    `${day(0)} created cora`,
    `${day(60)} locked`,
    `${day(60)} renewed cora`,
    `${day(60)} unlocked cora`,
    `${day(209)} locked`,
    `${day(210)} deleted`,
  ]);
  assert.deepEqual(events.find(({ action }) => action === 'renewed').values, {
    endDate: { from: [day(60)], to: [day(120)] },
  });
  assert.match(
    (await call('GET', '/metrics')).body,
    /^comptex_job_last_success_timestamp_seconds\{name="accounts"\} [1-9]/m,
  );
});
