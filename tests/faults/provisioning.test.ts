// A hundred approvals at once over two instances, each taking a number and joining two groups.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { isRefusal, searchAll } from '../../backend/directory/directory.ts';
import { dnOf, group, groupsBase, record } from '../../backend/directory/testing/sites.ts';
import { updateRequest } from '../../backend/store/update.ts';
import { eventually } from '../../backend/testing/app.ts';
import { startCluster } from './testing/cluster.ts';

const counterGroup = record(`cn=next-number,${groupsBase}`, {
  objectClass: 'posixGroup',
  cn: 'next-number',
  gidNumber: '50000',
});
const ldif = group('visitors', [dnOf('sam')]) + group('wifi', [dnOf('sam')]) + counterGroup;
const cluster = await startCluster({ after }, undefined, ldif);
const { directory, slapd: server, store } = cluster;
const { base, kind } = server.config;
const counter = { dn: `cn=next-number,ou=groups,${base}`, attribute: 'gidNumber' };
const ldap = {
  ...server.config,
  objectClasses: [kind ? 'user' : 'inetOrgPerson', 'posixAccount'],
  attributes: { uidNumber: {}, gidNumber: {}, homeDirectory: {} },
  timeoutSeconds: 120,
};
const secret = 'a secret that both instances share, long enough';
const startTwo = (numbering) => Promise.all([0, 1].map(() => cluster.start({ ldap, numbering, secret })));

const find = (filter, attributes) => searchAll(directory, { base, filter, attributes });
const namesFrom = (start) =>
  Array.from({ length: 100 }, (_, i) => `${start}${'abcdefghij'[i % 10]}${'abcdefghij'[Math.floor(i / 10)]}`);

async function askAll(site, names) {
  const ids = [];
  for (const sn of names) ids.push((await site.ask(sn)).body.id);
  return ids;
}

/** The numbers by name, once each of these people has one account, and is in both groups. */
async function provisioned(start) {
  const accounts = await find(`(&(sn=${start}*)(uidNumber=*))`, ['sn', 'uidNumber']);
  assert.deepEqual((await find(`(sn=${start}*)`, [])).length, 100);
  const numbers = Object.fromEntries(
    accounts.map(({ attributes }) => [attributes.sn[0], Number(attributes.uidNumber[0])]),
  );
  assert.equal(new Set(Object.values(numbers)).size, 100);
  for (const name of ['visitors', 'wifi']) {
    const [{ attributes }] = await find(`(cn=${name})`, ['member']);
    const members = attributes.member.filter((dn) => dn.toLowerCase().includes(`=${start}`));
    assert.deepEqual(members.sort(), accounts.map(({ dn }) => dn).sort(), name);
  }
  return numbers;
}

/** What another program does to take a number from the same counter. */
async function takeAsAnother() {
  for (;;) {
    const [held] = (await find('(cn=next-number)', ['gidNumber']))[0].attributes.gidNumber;
    try {
      await directory.modify(counter.dn, { gidNumber: { delete: [held], add: [String(Number(held) + 1)] } });
      return Number(held);
    } catch (error) {
      if (!isRefusal(error, 16)) throw error;
    }
  }
}

test('give 100 numbers and 100 memberships, beside another program that takes numbers too', async () => {
  const [sites, names] = [await startTwo({ counter }), namesFrom('rush')];
  const ids = await askAll(sites[0], names);
  const theirs = [];
  let isOver = false;
  const another = (async () => {
    while (!isOver && theirs.length < 300) {
      theirs.push(await takeAsAnother());
      await eventually(() => isOver || names.filter((sn) => cluster.runs('numbered', sn)).length >= theirs.length);
    }
  })();
  const answers = await Promise.all(names.map((sn, i) => sites[i % 2].approve(ids[i], sn)));
  isOver = true;
  await another;

  assert.deepEqual(
    answers.filter(({ status }) => status !== 200).map(({ body }) => body),
    [],
  );
  const all = [...Object.values(await provisioned('rush')), ...theirs].sort();
  assert.ok(theirs.length > 1);
  assert.deepEqual(
    all,
    all.map((_, i) => 50_000 + i),
  );
  await Promise.all(sites.map(({ kill }) => kill()));
});

for (const [start, numbering] of [
  ['kept', { min: 20_000, max: 29_999 }],
  ['shared', { counter }],
]) {
  test(`a kill in the middle and a retry change neither count (${Object.keys(numbering)})`, async () => {
    const [[doomed, survivor], names] = [await startTwo(numbering), namesFrom(start)];
    const ids = await askAll(survivor, names);
    // Of the doomed instance's 50, thirty wait at a point of the hook. The others are wherever the kill finds them.
    const pauseOf = (i) => (i < 60 ? ['numbered', 'created', 'grouped'][i % 3] : undefined);
    const approvals = names.map((sn, i) => {
      const headers = i % 2 === 0 && pauseOf(i) ? { 'Pause-At': pauseOf(i) } : {};
      return (i % 2 ? survivor : doomed).approve(ids[i], sn, headers).catch(() => ({ status: 'lost' }));
    });
    await Promise.all(names.map((sn, i) => i % 2 === 0 && pauseOf(i) && cluster.reached(pauseOf(i), sn)));
    await doomed.kill();
    const lost = (await Promise.all(approvals)).flatMap(({ status }, i) => (status === 200 ? [] : i));
    assert.ok(lost.length >= 30 && lost.every((i) => i % 2 === 0), String(lost));

    // crash.test.ts waits for claims to run out on the real clock.
    for (const i of lost) {
      const until = new Date(0).toISOString();
      await updateRequest(
        store,
        ids[i],
        (request) => request.claim && { ...request, claim: { ...request.claim, until } },
      );
    }
    const retries = await Promise.all(lost.map((i) => survivor.approve(ids[i], names[i])));
    assert.deepEqual(await cluster.pending(), [], JSON.stringify(retries.map(({ body }) => body)));

    const numbers = await provisioned(start);
    for (const sn of names) assert.deepEqual([...new Set(cluster.numbersGiven(sn))], [numbers[sn]], sn);
    await survivor.kill();
  });
}
