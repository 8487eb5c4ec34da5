// One person, two processes: one account.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCluster } from './testing/cluster.ts';

const cluster = await startCluster({ after });
const ldap = { ...cluster.slapd.config, attributes: { endDate: 'carLicense' } };
const instances = await Promise.all([cluster.start({ ldap }), cluster.start({ ldap })]);
const times = (length, make) => Promise.all(Array.from({ length }, (_, n) => make(n)));

const ask = async (body) => (await instances[0].call('PUT', '/api/comptes/new/guest', { body })).body.id;
const approve = (n, id, body, headers?) =>
  instances[n % 2].call('PUT', `/api/comptes/${id}/moderate:careful`, { as: 'cora', body, headers });

for (const [what, first, second] of [
  ['an address', { sn: 'one', mail: 'same@example.org' }, { sn: 'two', mail: 'SAME@example.org' }],
  [
    'swapped names',
    { givenName: 'Zoé', sn: 'Marchand', mail: 'zoe@example.org' },
    { givenName: 'marchand', sn: 'ZOE', mail: 'other@example.org' },
  ],
]) {
  test(`an approval waits for another process’s, and then sees its account by ${what}`, async () => {
    const ids = [await ask(first), await ask(second)];
    const held = approve(0, ids[0], { ...first, $shown: [] }, { 'Pause-At': 'approve' });
    await cluster.reached('approve', first.sn);
    const waiting = approve(1, ids[1], { ...second, $shown: [] });
    // Time for it to overtake, if it could. A slow machine only makes the test less sharp.
    await Promise.race([waiting, sleep(400)]);
    cluster.letGo(first.sn);

    assert.equal((await held).status, 200);
    const { status, body } = await waiting;
    assert.deepEqual([status, body.errors?.[0].code], [400, 'unseenDuplicate']);
    assert.deepEqual([(await cluster.accounts(second.sn)).length, cluster.runs('approve', second.sn)], [0, 0]);
    assert.equal((await cluster.store.get(ids[1])).status, 'pending');
  });
}

test('of ten requests of one person that are approved at once, one makes the account', async () => {
  const v = { sn: 'tenfold', mail: 'tenfold@example.org' };
  const ids = await times(10, () => ask(v));
  const answers = await times(10, (n) => approve(n, ids[n], { ...v, $shown: [] }));
  assert.deepEqual(answers.map(({ status }) => status).sort(), [200, ...Array(9).fill(400)]);
  assert.equal((await cluster.accounts('tenfold')).length, 1);
});

test('createCompteSafe makes one account for each person who asks on both processes at once', async () => {
  for (const sn of ['ra', 'rb', 'rc', 'rd', 're', 'rf']) {
    const body = { sn, mail: `${sn}@example.org` };
    const answers = await times(4, (n) => instances[n % 2].call('PUT', '/api/comptes/new/safe', { body }));
    assert.deepEqual(answers.map((answer) => answer.body.step ?? 'made').sort(), [
      'made',
      ...Array(3).fill('moderate'),
    ]);
    assert.equal((await cluster.accounts(sn)).length, 1);
  }
});

test('of merges into one account at once, the latest end stays', async () => {
  // Found by different addresses and under no common name, so that only the account is shared.
  const mails = Array.from({ length: 8 }, (_, n) => `merged${n}@example.org`);
  const dn = `uid=merged,ou=people,${cluster.slapd.config.base}`;
  const entry = { objectClass: ['inetOrgPerson'], uid: ['merged'], cn: ['M'], sn: ['merged'], mail: mails };
  await cluster.directory.add(dn, { ...entry, carLicense: ['2030-01-01'] });

  for (const year of [2040, 2050, 2060]) {
    const asked = mails.map((mail, n) => ({ sn: 'abcdefgh'[n], mail, endDate: `${year}-01-0${8 - n}` }));
    const ids = await times(8, (n) => ask(asked[n]));
    const same = { duplicate: 'merged', $shown: ['merged'], $merge: { sn: 'account' } };
    const answers = await times(8, (n) => approve(n, ids[n], { ...asked[n], ...same }));
    assert.deepEqual(
      answers.map(({ body }) => body.login),
      Array(8).fill('merged'),
    );
    const { entries } = await cluster.directory.search({
      base: dn,
      filter: '(uid=*)',
      attributes: ['carLicense', 'mail'],
    });
    assert.deepEqual(entries[0].attributes, { carLicense: [`${year}-01-08`], mail: mails });
  }
});
