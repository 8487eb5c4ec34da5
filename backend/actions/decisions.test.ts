import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { createWebhookSender, sealWebhook } from '../mail/webhook.ts';
import { eventually } from '../testing/app.ts';
import { central, startCampus } from '../testing/campus.ts';
import { startSmtp } from '../testing/smtp.ts';
import { deriveKeys } from '../keys.ts';
import { actions } from '../all-actions.ts';

const attrs = { sn: {}, mail: {}, pin: { uiType: 'password', optional: true } };
const ada = { sn: 'Lovelace', mail: 'ada@example.org' };
const key = Buffer.from('a key of thirty-two bytes, truly');
const secret = `whsec_${key.toString('base64')}`;
const oneStep = (...hooks) => ({ steps: { ask: { initialStep: true, attrs, action_post: actions.chain(hooks) } } });
const submit = (site, body, headers) => site.call('PUT', '/api/comptes/new/ask', { body, headers });

/** Answers each call with the next status, then with 204. A status of 0 is silence. */
async function startReceiver(t, statuses = []) {
  const calls = [];
  const server = createServer(async (request, response) => {
    calls.push({ path: request.url, headers: request.headers, body: await text(request) });
    const status = statuses.shift() ?? 204;
    if (status) response.writeHead(status, { Location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return { calls, url: `http://127.0.0.1:${server.address().port}/hook?key=private` };
}

test('ask_confirmation saves nothing until each question has its yes', async (t) => {
  const last = t.mock.fn((req, { v }) => ({ v }));
  const site = await startCampus(t, {
    translations: { fr: { 'Sure?': 'Sûr ?', Yes: 'Oui' } },
    ...oneStep(
      actions.sendMail('Subject: Done\n\nDone'),
      actions.ask_confirmation('Sure?', { okButton: 'Yes' }),
      actions.ask_confirmation((req, { v }) => v.sn !== 'Usual' && `Is ${v.sn} right?`),
      last,
    ),
  });
  const send = (body, ...yeses) =>
    submit(site, body, { 'Idempotency-Key': body.sn, 'Accept-Language': 'fr', 'Comptex-Confirmed': yeses.join() });

  const { status, body } = await send(ada);
  const first = body.confirmation;
  assert.deepEqual([status, body.code, first.text, first.okButton], [409, 'confirmationNeeded', 'Sûr ?', 'Oui']);
  const second = (await send(ada, first.token)).body.confirmation;
  assert.equal(second.text, 'Is Lovelace right?');
  const changed = await send({ ...ada, sn: 'Byron' }, first.token, second.token);
  assert.equal(changed.body.confirmation.text, 'Is Byron right?');
  assert.equal(last.mock.callCount(), 0);
  assert.deepEqual([await site.store.listDrafts('2100-01-01T00:00:00.000Z', 9), await site.mails()], [[], []]);

  assert.equal((await send(ada, first.token, second.token)).status, 200);
  // The answer was lost, and the browser starts again without its yeses.
  assert.equal((await send(ada)).status, 200);
  assert.equal(last.mock.callCount(), 1);
  assert.equal((await send({ ...ada, sn: 'Usual' }, first.token)).status, 200);
});

test('a webhook is signed, waits encrypted, and is tried again under the same id', async (t) => {
  const { url, calls } = await startReceiver(t, [500]);
  const site = await startCampus(t, oneStep(actions.webhook({ url, secret, type: 'guest.asked' })));
  await submit(site, { ...ada, pin: 'a secret' });

  const owing = () => site.store.listDueOutbox('2100-01-01T00:00:00.000Z', 9);
  const stored = await eventually(async () => (await owing()).find(({ outbox }) => outbox[0].lastError === 'HTTP 500'));
  assert.doesNotMatch(JSON.stringify([stored, site.logs]), /private|whsec|Lovelace/);
  await eventually(async () => (await owing()).length === 0);

  assert.equal(calls.length, 2);
  assert.equal(calls[0].headers['webhook-id'], calls[1].headers['webhook-id']);
  for (const { path, headers, body } of calls) {
    const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
    assert.equal(headers['webhook-signature'], `v1,${createHmac('sha256', key).update(signed).digest('base64')}`);
    const { type, data } = JSON.parse(body);
    assert.deepEqual([path, type], ['/hook?key=private', 'guest.asked']);
    assert.deepEqual(data, { id: stored.id, step: 'ask', v: { id: stored.id, ...ada } });
  }
});

test('a webhook leaves only with a decision, with the chosen values, even while the mail server is down', async (t) => {
  const { url, calls } = await startReceiver(t);
  const smtp = await startSmtp();
  await smtp.close();
  const hook = actions.webhook({ url, secret, attrs: ['sn'] });
  const refuse = () => Promise.reject('No.');
  const site = await startCampus(t, {
    mail: smtp.config,
    steps: {
      ask: { initialStep: true, attrs, next: 'moderate' },
      moderate: {
        attrs,
        acls: central,
        reject_reason: 'optional',
        return_to: 'ask',
        action_post: actions.chain([hook, refuse]),
        action_rejected: hook,
      },
    },
  });
  const [returned, id] = [await site.ask('ask', ada), await site.ask('ask', ada)];
  const as = 'cora';
  await site.call('POST', `/api/comptes/${returned}/moderate/return`, { as, body: { comment: 'Again' } });
  assert.doesNotMatch(JSON.stringify((await site.store.get(returned)).outbox[0]), /\/ask\/v1/);
  assert.equal((await site.call('PUT', `/api/comptes/${id}/moderate`, { as, body: ada })).status, 400);
  await site.call('DELETE', `/api/comptes/${id}/moderate`, { as, body: { comment: 'Why' } });

  await eventually(() => calls.length);
  assert.deepEqual(
    calls.map(({ body }) => JSON.parse(body).data),
    [{ id, step: 'moderate', user: 'cora', comment: 'Why', v: { sn: 'Lovelace' } }],
  );
});

test('a redirect is not followed, 410 is final, and a silent receiver is left alone for a while', async (t) => {
  const { url, calls } = await startReceiver(t, [307, 410, 0]);
  const keys = deriveKeys('a secret');
  const call = sealWebhook(keys, { url, secret, body: '{}' });
  const outcome = async (send) => (await send(call)).map(({ reason, permanent }) => `${reason} ${permanent}`).join();

  assert.equal(await outcome(createWebhookSender(keys, 60_000)), 'HTTP 307 false');
  assert.equal(await outcome(createWebhookSender(keys, 60_000)), 'HTTP 410 true');
  assert.equal(calls.length, 2);
  const impatient = createWebhookSender(keys, 1000);
  assert.match(await outcome(impatient), /timeout false/);
  assert.match(await outcome(impatient), /did not answer an earlier call. false/);
  assert.match(await outcome(createWebhookSender(deriveKeys('another'))), /another `secret`.* false/);
});

test('wrong options are refused at once, without quoting them', () => {
  const url = 'https://hooks.example.org/';
  for (const [options, problem] of [
    [{ url: undefined, secret }, /expects `url`/],
    [{ url: 'https://jo:hidden@hooks.example.org/', secret }, /expects `url`/],
    [{ url, secret: 'hidden' }, /expects `secret`/],
    [{ url, secret: 'whsec_hidden' }, /expects `secret`/],
    [{ url, secret, atrs: [] }, /not "atrs"/],
  ]) {
    assert.throws(
      () => actions.webhook(options),
      ({ message }) => problem.test(message) && !message.includes('hidden'),
    );
  }
  assert.throws(() => actions.ask_confirmation(''), /expects a text/);
});
