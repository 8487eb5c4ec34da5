import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { actions } from '../index.ts';
import { eventually } from '../testing/app.ts';
import { central, startCampus } from '../testing/campus.ts';

const attrs = { sn: {}, mail: { uiType: 'email' } };
const ada = { sn: 'Lovelace', mail: 'ada@example.org' };

/** A request that waits for its correction, at `path`. */
async function returned(t, { moderate, correct } = {}) {
  const site = await startCampus(t, {
    steps: {
      guest: { initialStep: true, attrs, next: 'moderate', status_link: true },
      moderate: { attrs, acls: central, reject_reason: 'optional', return_to: 'correct', ...moderate },
      correct: { attrs, ...correct },
    },
  });
  const { id, status_url } = (await site.call('PUT', '/api/comptes/new/guest', { body: ada })).body;
  await site.call('POST', `/api/comptes/${id}/moderate/return`, { as: 'cora', body: { comment: 'Your host?' } });
  const [, token] = /correct\/(v1\.[\w-]+)/.exec((await eventually(async () => (await site.mails())[0])).text);
  return { ...site, id, status_url, path: `/api/comptes/${token}/correct` };
}

test('an applicant withdraws by the correction link alone, and everyone is told so', async (t) => {
  const { call, store, id, path, status_url, url } = await returned(t);
  const { step, moderation } = (await call('GET', path)).body;
  assert.deepEqual([step.labels.cancelButton, moderation.canWithdraw], ['Withdraw my request', true]);
  for (const key of [id, status_url.split('/').pop()])
    assert.equal((await call('DELETE', `/api/comptes/${key}/correct`)).status, 404);

  const { body } = await call('DELETE', path);
  assert.deepEqual([body.withdrawn, body.next_links], [true, [{ url: `${url}/guest`, text: 'Make a new request' }]]);
  const { status, v, history, outbox } = await store.get(id);
  const { when, ...last } = history.at(-1);
  assert.deepEqual([status, v, last], ['rejected', {}, { step: 'correct', action: 'rejected', withdrawn: true }]);
  assert.ok(outbox.every(({ mail }) => !/not approved/.test(mail.subject)));

  const again = (await call('DELETE', path)).body;
  assert.deepEqual([again.decision, again.timeline], [{ action: 'rejected', when, withdrawn: true }, undefined]);
  assert.equal((await call('GET', again.status_url)).status, 200);
  assert.equal((await call('GET', `/api/comptes/${id}/guest`)).body.status_url, undefined);
  const seen = (await call('GET', `/api/comptes/${id}/moderate`, { as: 'cora' })).body;
  assert.match(seen.error, /^This request was withdrawn on /);
  assert.equal(seen.timeline.at(-1).text, 'Withdrawn by the applicant');
  assert.match((await call('GET', body.status_url)).body, /withdrawn/i);
});

test('a withdrawal runs one hook that cleans up, the nearest', async (t) => {
  const ran = [];
  const note = (name, { step, withdrawn, v }) => (ran.push([name, step, withdrawn, v.sn]), { v });
  const action_rejected = (_req, sv) => note('rejected', sv);
  const action_before_purge = (sv) => note('purge', sv);
  for (const [steps, expected] of [
    [{ correct: { action_rejected, action_before_purge }, moderate: { action_rejected } }, ['rejected', 'correct']],
    [{ correct: { action_before_purge }, moderate: { action_before_purge } }, ['purge', 'correct']],
    [{ moderate: { action_rejected, action_before_purge } }, ['purge', 'moderate']],
  ]) {
    const { call, path } = await returned(t, steps);
    await call('DELETE', path);
    assert.deepEqual(ran.splice(0), [[...expected, true, 'Lovelace']]);
  }
});

test('the correction step’s action_rejected tells other services of a withdrawal, and the moderators’ does not run', async (t) => {
  const calls = [];
  const receiver = createServer(async (request, response) => {
    calls.push(await json(request));
    response.end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  t.after(() => receiver.close().closeAllConnections());
  const url = `http://127.0.0.1:${receiver.address().port}/`;
  const moderate = { action_rejected: (req, { v }) => ({ v: { ...v, by: req.user.id } }) };
  const unhooked = await returned(t, { moderate });
  assert.equal((await unhooked.call('DELETE', unhooked.path)).status, 200);

  const correct = { action_rejected: actions.webhook({ url, secret: `whsec_${'A'.repeat(32)}` }) };
  const { call, path, store, id, mails } = await returned(t, { moderate, correct });
  await call('DELETE', path);
  await eventually(async () => (await store.get(id)).outbox.length === 0);
  assert.deepEqual([calls.map(({ data }) => data.withdrawn), (await mails()).length], [[true], 1]);
});

test('an empty cancelButton offers no withdrawal', async (t) => {
  const { call, path } = await returned(t, { correct: { labels: { cancelButton: '' } } });
  const { step, moderation } = (await call('GET', path)).body;
  assert.deepEqual([step.labels.cancelButton, moderation.canWithdraw], ['', undefined]);
});
