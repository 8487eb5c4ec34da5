import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { actions } from '../all-actions.ts';
import { updateRequest } from '../store/update.ts';
import { eventually } from '../testing/app.ts';
import { central, createGate, startCampus, temporaryFolder } from '../testing/campus.ts';

const guest = { initialStep: true, next: 'moderate' };

test('of 50 approvals and rejections at once over two instances, one wins and its action runs once', async (t) => {
  const gate = createGate();
  const action = t.mock.fn(async (_req, { v }) => (await gate.pass(), { v }));
  const config = {
    dataDir: temporaryFolder(),
    steps: {
      guest: { ...guest, nextBrowserStep: '{{id}}' },
      moderate: { action_post: action, action_rejected: action },
    },
  };
  const sites = [await startCampus(t, config), await startCampus(t, config)];
  const id = (await sites[0].call('PUT', '/api/comptes/new/guest', { body: {} })).body.nextBrowserStep.url;

  const statuses = [];
  const calls = Array.from({ length: 50 }, async (_, n) => {
    const headers = n % 5 ? { 'Idempotency-Key': `key-${n}` } : {};
    const { status } = await sites[n % 2].call(n % 3 ? 'PUT' : 'DELETE', `/api/comptes/${id}/moderate`, {
      body: {},
      headers,
    });
    statuses.push(status);
  });
  await eventually(() => statuses.length + action.mock.callCount() === 50);
  gate.open();
  await Promise.all(calls);
  assert.deepEqual(statuses, [...Array(49).fill(409), 200]);
  assert.equal(action.mock.callCount(), 1);
  assert.equal((await sites[1].store.get(id)).history.length, 2);
});

test('someone who read the request before it was decided cannot decide it, even where it came back to', async (t) => {
  const gate = createGate();
  const action_post = t.mock.fn((_req, { v }) => ({ v }));
  const action_pre = async ({ query }, { v }) => (query.slow && (await gate.pass()), v);
  const site = await startCampus(t, {
    steps: { guest, moderate: { acls: central, action_pre, action_post, next: 'moderate' } },
  });
  const path = `/api/comptes/${await site.ask('guest', {})}/moderate`;
  const slow = site.call('PUT', `${path}?slow=1`, { as: 'cora', body: {} });
  await gate.reached;
  assert.equal((await site.call('PUT', path, { as: 'cora', body: {} })).status, 200);
  gate.open();
  assert.deepEqual([(await slow).status, (await slow).body.decision.action], [409, 'accepted']);
  assert.equal(action_post.mock.callCount(), 1);
});

test('a holder whose claim ran out cannot overwrite the decision of the next one', async (t) => {
  const gate = createGate();
  const slowly = actions.chain([
    async (_req, { v }) => (await gate.pass(), { v }),
    actions.sendMail('Subject: Yes\n\nYes', { to: 'ada@example.org' }),
  ]);
  const site = await startCampus(t, { steps: { guest, moderate: { acls: central, action_post: slowly } } });
  const id = await site.ask('guest', {});
  const path = `/api/comptes/${id}/moderate`;
  const slow = site.call('PUT', path, { as: 'cora', body: {} });
  await gate.reached;
  assert.equal((await site.call('DELETE', path, { as: 'cora' })).body.code, 'beingDecided');

  await updateRequest(site.store, id, (one) => ({ ...one, claim: { ...one.claim, until: new Date(0).toISOString() } }));
  assert.equal((await site.call('DELETE', path, { as: 'cora' })).status, 200);
  gate.open();
  assert.deepEqual([(await slow).status, (await slow).body.decision.action], [409, 'rejected']);
  const { status, outbox } = await site.store.get(id);
  assert.deepEqual([status, outbox, await site.mails()], ['rejected', [], []]);
});

test('a waiting password is encrypted, shown to nobody, handed to the hook, and wiped at the end', async (t) => {
  const password = 'correct horse battery';
  const everything = 'Subject: All\n\n[{{v.code}}{{v_display.code}}{{#each summary}}{{value}}{{/each}}]';
  const site = await startCampus(t, {
    steps: {
      guest: { ...guest, attrs: { code: { uiType: 'password' } } },
      // Neither later step calls it a password.
      moderate: { acls: central, attrs: { code: { readOnly: true } }, notify: { added: everything }, next: 'last' },
      last: {
        acls: central,
        attrs: { code: { hidden: true } },
        notify: { accepted: everything },
        action_post: (_req, { v }) => ({ v, response: { received: v.code } }),
      },
    },
  });
  const id = await site.ask('guest', { code: password });
  assert.deepEqual((await site.call('GET', `/api/comptes/${id}/moderate`, { as: 'cora' })).body.v, {});
  await site.call('PUT', `/api/comptes/${id}/moderate`, { as: 'cora', body: {} });
  const headers = { 'Idempotency-Key': 'last' };
  const last = await site.call('PUT', `/api/comptes/${id}/last`, { as: 'cora', body: {}, headers });
  assert.equal(last.body.received, password);
  assert.equal((await site.store.get(id)).sealedSecrets, undefined);

  await eventually(async () => (await site.mails()).length === 2);
  assert.deepEqual(
    (await site.mails()).map(({ text }) => text),
    ['[]', '[]'],
  );
  const files = readdirSync(site.dataDir, { recursive: true }).map((name) => join(site.dataDir, name));
  for (const file of files.filter((one) => statSync(one).isFile()))
    assert.ok(!readFileSync(file).includes(password), file);
  assert.ok(!JSON.stringify(site.logs).includes(password));
});

test('under another secret, the log names the cause and the request can still be rejected', async (t) => {
  const steps = { guest: { ...guest, attrs: { code: { uiType: 'password' } } }, moderate: { acls: central } };
  const dataDir = temporaryFolder();
  const before = await startCampus(t, { steps, dataDir, secret: 'one'.repeat(11) });
  const after = await startCampus(t, { steps, dataDir, secret: 'two'.repeat(11) });
  const path = `/api/comptes/${await before.ask('guest', { code: 'some password' })}/moderate`;
  assert.equal((await after.call('GET', path, { as: 'cora' })).status, 500);
  assert.match(after.logs.find(({ errorId }) => errorId).err.message, /another `secret`/);
  assert.equal((await after.call('DELETE', path, { as: 'cora' })).status, 200);
});
