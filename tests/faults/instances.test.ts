// Two processes on one store, with nothing broken.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { updateRequest } from '../../backend/store/update.ts';
import { eventually } from '../../backend/testing/app.ts';
import { startCluster } from './testing/cluster.ts';

const cluster = await startCluster({ after });
const { store } = cluster;
const two = (config) => Promise.all([cluster.start(config), cluster.start(config)]);
const instances = await two();

for (const [sn, rejects] of [
  ['mixed', (i) => i % 4 > 1],
  ['approvals', () => false],
]) {
  test(`of 50 decisions at once over two processes, one wins and its action runs once (${sn})`, async () => {
    const { id } = (await instances[0].ask(sn)).body;
    const answers = await Promise.all(
      Array.from({ length: 50 }, (_, i) =>
        rejects(i) ? instances[i % 2].reject(id) : instances[i % 2].approve(id, sn),
      ),
    );
    assert.deepEqual(answers.map(({ status }) => status).sort(), [200, ...Array(49).fill(409)]);

    const rejections = Number(rejects(answers.findIndex(({ status }) => status === 200)));
    const expected = [1 - rejections, rejections];
    await cluster.allMailsLeft();
    assert.deepEqual([cluster.runs('approve', sn), cluster.runs('reject', sn)], expected);
    assert.deepEqual([cluster.mailed(`Approved ${sn}`).length, cluster.mailed(`Rejected ${sn}`).length], expected);
    assert.equal((await cluster.accounts(sn)).length, 1 - rejections);
    assert.equal((await store.get(id)).history.length, 2);
  });
}

test('one submit sent 20 times at once over two processes makes one request', async () => {
  const answers = await Promise.all(Array.from({ length: 20 }, (_, i) => instances[i % 2].ask('twin')));
  assert.equal(answers[0].status, 200);
  for (const { body } of answers) assert.deepEqual(body, answers[0].body);
  assert.equal(cluster.runs('submit', 'twin'), 1);
  assert.deepEqual(await cluster.pending(), ['twin']);
});

test('two processes that find the same overdue requests remind and expire each once', async () => {
  const ask = async (sn) => ({ sn, id: (await instances[0].ask(sn)).body.id });
  const batch = (prefix) => Promise.all(Array.from({ length: 10 }, (_, i) => ask(prefix + i)));
  const [late, dead] = [await batch('late'), await batch('dead')];

  const clocked = await two({ sv_ttl_days: 30, remindAfterDays: 7 });
  // Stopped while the requests grow old, so that both wake to the same work.
  await cluster.allMailsLeft();
  for (const instance of clocked) await instance.freeze();
  for (const [requests, days] of [
    [dead, 31],
    [late, 8],
  ]) {
    const modifyTimestamp = new Date(Date.now() - days * 86_400_000).toISOString();
    for (const { id } of requests) await updateRequest(store, id, (request) => ({ ...request, modifyTimestamp }));
  }
  for (const instance of clocked) instance.signal('SIGCONT');

  const events = (text) => clocked.flatMap((instance) => instance.logged(text)).length;
  await eventually(() => events('Request reminded') >= 10 && events('Request expired') >= 10);
  for (const instance of clocked) instance.signal('SIGTERM');
  assert.deepEqual(await Promise.all(clocked.map(({ status }) => status)), [0, 0]);
  await cluster.allMailsLeft();

  assert.deepEqual([events('Request reminded'), events('Request expired')], [10, 10]);
  for (const { sn } of late) assert.equal(cluster.mailed(`Reminded ${sn}`).length, 1);
  for (const { sn, id } of dead) {
    assert.deepEqual([cluster.mailed(`Expired ${sn}`).length, cluster.mailed(`Reminded ${sn}`).length], [1, 0]);
    assert.deepEqual(
      (await store.get(id)).history.map(({ action }) => action),
      ['submitted', 'expired'],
    );
  }
});

test('on SIGTERM a running approval finishes, a poll ends, and the exit status is 0', async () => {
  const [staying, leaving] = instances;
  const { id } = (await staying.ask('last')).body;
  const inbox = '/api/comptes?q=nobody';
  const version = (await leaving.call('GET', inbox, { as: 'cora' })).headers.get('Comptex-Version');
  const poll = leaving.call('GET', `${inbox}&poll=${version}`, { as: 'cora' });
  const approval = leaving.approve(id, 'last', { 'Pause-At': 'approve' });
  await cluster.reached('approve', 'last');

  leaving.signal('SIGTERM');
  // The approval is still held: a poll that ran its full time would leave it no grace.
  const ended = await poll;
  assert.deepEqual([ended.status, ended.headers.get('Connection')], [204, 'close']);
  await assert.rejects(leaving.call('GET', '/healthz'), /fetch failed/);
  cluster.letGo('last');

  assert.deepEqual([(await approval).status, await leaving.status], [200, 0]);
  await cluster.allMailsLeft();
  assert.deepEqual([(await cluster.accounts('last')).length, cluster.mailed('Approved last').length], [1, 1]);
});
