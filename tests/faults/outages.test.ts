// The services fail under a process that keeps running.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { eventually } from '../../backend/testing/app.ts';
import { campusLdif } from '../../backend/testing/campus.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { startSmtp } from '../../backend/testing/smtp.ts';
import { startCluster, subjectOf } from './testing/cluster.ts';

const cluster = await startCluster({ after });
const { slapd, store } = cluster;
const site = await cluster.start({ ldap: { ...slapd.config, timeoutSeconds: 3 } });

function assertDown({ status, body }, service) {
  assert.deepEqual([status, body.code], [503, 'serviceDown']);
  assert.match(body.error, service);
}

for (const fault of ['stop', 'freeze']) {
  test(`a ${fault} of LDAP during an approval is a 503, and the same process then makes one account`, async () => {
    const { id } = (await site.ask(fault)).body;
    const approval = site.approve(id, fault, { 'Pause-At': 'approve' });
    await cluster.reached('approve', fault);
    await slapd[fault]();
    cluster.letGo(fault);
    assertDown(await approval, /directory/);
    assert.equal((await site.call('GET', '/healthz')).status, 200);
    assert.deepEqual(await cluster.pending(), [fault]);

    await slapd.restart();
    assert.equal((await site.approve(id, fault)).status, 200);
    assert.equal((await cluster.accounts(fault)).length, 1);
  });
}

test('with its first LDAP server silent and its second down, a process decides on the third', async (t) => {
  const [silent, down] = await Promise.all([startSlapd({ ldif: campusLdif }), startSlapd()]);
  t.after(() => Promise.all([silent.close(), down.close()]));
  await Promise.all([silent.freeze(), down.stop()]);
  const other = await cluster.start({ ldap: { ...slapd.config, uri: [silent.uri, down.uri, slapd.uri] } });
  t.after(other.kill);
  const { id } = (await other.ask('third')).body;
  assert.equal((await other.approve(id, 'third')).status, 200);
  assert.equal((await cluster.accounts('third')).length, 1);
  await cluster.allMailsLeft();
});

test('a store that hangs at the save is a 503, and its claim goes as soon as the store is back', async () => {
  const { id } = (await site.ask('locked')).body;
  const approval = site.approve(id, 'locked', { 'Pause-At': 'created' });
  await cluster.reached('created', 'locked');
  await cluster.allMailsLeft();

  const unlock = await cluster.lockStore();
  try {
    cluster.letGo('locked');
    assertDown(await approval, /request store/);
    // By this second refusal, the first try at releasing the claim has failed too.
    assertDown(await site.ask('turnedaway'), /request store/);
  } finally {
    unlock();
  }
  // A claim that merely runs out stays in the document.
  await eventually(async () => !(await store.get(id)).claim);
  assert.deepEqual(await cluster.pending(), ['locked']);
  assert.equal((await site.approve(id, 'locked')).status, 200);
  await cluster.allMailsLeft();
  assert.deepEqual([(await cluster.accounts('locked')).length, cluster.mailed('Approved locked').length], [1, 1]);
});

test('requests go through while SMTP is down, and each mail then meets its own fate', async (t) => {
  const owedBy = async (id) => (await store.get(id)).outbox;
  const { port } = cluster.smtp;
  await cluster.smtp.close();
  const ids = {};
  for (const sn of ['plain', 'greylisted', 'unknown']) {
    ids[sn] = (await site.ask(sn)).body.id;
    assert.equal((await site.reject(ids[sn])).status, 200);
  }
  await eventually(() => site.logged('Mails cannot leave').length);

  const replies = { 'greylisted@example.org': 451, 'unknown@example.org': 550 };
  const tried = [];
  const smtp = await startSmtp({ port, refuse: (address) => (tried.push(address), replies[address]) });
  t.after(smtp.close);
  const isRefused = async (id) => (await owedBy(id)).every(({ attempts, lease }) => attempts > 0 && !lease);
  for (const id of Object.values(ids)) await eventually(() => isRefused(id));

  const [givenUp] = await owedBy(ids.unknown);
  assert.deepEqual([givenUp.due, givenUp.attempts], [null, 1]);
  assert.match(await eventually(() => site.logged('given up')[0]), /"level":"error".*550/);
  assert.match((await owedBy(ids.greylisted))[0].lastError, /451/);

  // Its back-off is made 50 minutes long, so that only the restart can explain its leaving.
  site.signal('SIGTERM');
  assert.equal(await site.status, 0);
  const request = await store.get(ids.greylisted);
  const due = new Date(Date.now() + 3_000_000).toISOString();
  await store.replace({ ...request, revision: request.revision + 1, outbox: [{ ...request.outbox[0], due }] });
  delete replies['greylisted@example.org'];
  await cluster.start();
  await cluster.allMailsLeft();

  assert.deepEqual(smtp.mails.map(subjectOf).sort(), [
    ...['Asked greylisted', 'Asked plain', 'Asked unknown'],
    ...['Rejected greylisted', 'Rejected plain'],
  ]);
  assert.equal(tried.filter((address) => address === 'unknown@example.org').length, 1);
});
