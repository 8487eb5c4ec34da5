import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions_pre } from './all-actions-pre.ts';
import { actions } from './all-actions.ts';
import { createLog, hideFromLog, withRequestId } from './log.ts';
import { apiPath, startProofSite, template } from './features/proofs/testing/site.ts';
import { central, createGate, startCampus } from './testing/campus.ts';

test('each line carries the id of its own request, which is the one that the person sees', async (t) => {
  const gate = createGate();
  async function failingHook(_req, { v }) {
    if (v.a !== 'slow') return { v };
    await gate.pass();
    throw new Error('outer', { cause: new TypeError('inner') });
  }
  const site = await startCampus(t, {
    steps: { one: { initialStep: true, attrs: { a: {} }, action_post: failingHook } },
  });
  const send = (a) => site.call('PUT', '/api/comptes/new/one', { body: { a }, headers: { 'X-Request-Id': 'mine' } });
  const slow = send('slow');
  await gate.reached;
  const quick = await send('quick');
  gate.open();
  const failed = await slow;

  const linesOf = ({ headers }) => site.logs.filter(({ requestId }) => requestId === headers.get('X-Request-Id'));
  assert.deepEqual(
    [quick, failed].map((answer) => linesOf(answer).map(({ msg, status }) => status ?? msg)),
    [
      ['Request submitted', 200],
      ['Unexpected error', 500],
    ],
  );
  const [{ err, requestId }, { route }] = linesOf(failed);
  assert.deepEqual([failed.body.errorId, route], [requestId, '/api/comptes/:id/:step']);
  assert.match(err.stack, /^Error: outer\n +at .*failingHook/);
  assert.match(err.cause.stack, /^TypeError: inner\n +at /);
  assert.doesNotMatch(failed.body.error, /outer|inner/);
  for (const path of ['/', '/login/ldap', '/api/nothing']) {
    assert.match((await site.call('GET', path)).headers.get('X-Request-Id'), /^[0-9a-f]{12}$/, path);
  }
});

test('no password, token or file reaches the log or a history, even from hooks that quote them all', async (t) => {
  const password = 'a "waiting" pass/word';
  const content = Buffer.from('%PDF-1.7\nthe scan of a passport').toString('base64');
  const values = { mail: 'gus@example.org', scan: `data:application/pdf;base64,${content}` };
  const attrs = { mail: {}, scan: { uiType: 'fileUpload' } };
  let isBroken = false;
  function careless(req, sv) {
    if (!isBroken) return { v: sv.v };
    const all = JSON.stringify([sv.id, sv.v, req.query, req.header('Authorization')]);
    throw Object.assign(new Error(`Failed with ${all}`, { cause: `set-password ${sv.v.pin}` }), { sent: sv.v });
  }
  const site = await startProofSite(t, {
    steps: {
      start: {
        initialStep: true,
        attrs: { ...attrs, pin: { uiType: 'password' } },
        action_post: actions.chain([careless, actions.sendValidationEmail(template, { step: 'prove' })]),
        next: 'prove',
        status_link: true,
      },
      prove: {
        action_pre: actions_pre.requireLink,
        attrs: { ...attrs, pin: { hidden: true } },
        action_post: careless,
        next: 'judge',
      },
      judge: { acls: central, attrs: { ...attrs, pin: { hidden: true } }, action_post: careless },
    },
  });
  async function failThenPass(page, body, options?) {
    isBroken = true;
    assert.equal((await site.send(page, body, options)).status, 500);
    isBroken = false;
    const answer = await site.send(page, body, options);
    assert.equal(answer.status, 200, JSON.stringify(answer.body));
    return answer.body;
  }

  const started = await failThenPass('/start', { ...values, pin: password });
  const { link } = await site.nextMail();
  const { id } = await failThenPass(link, values);
  assert.ok(!JSON.stringify(await site.store.get(id)).includes('pass/word'));
  await failThenPass(`/judge/${id}`, values, { as: 'cora' });
  const [statusPath, statusToken] = /\/status\/(v1\.[\w-]+)/.exec(JSON.stringify(started));
  assert.equal((await site.call('GET', statusPath)).status, 200);
  assert.equal((await site.call('GET', apiPath(link))).status, 409);
  // People type their password where their login goes.
  assert.equal((await site.call('GET', '/api/comptes', { as: 'typed-too-soon:a-wrong-one' })).status, 401);

  const stored = await site.store.get(id);
  assert.deepEqual([stored.history.length, stored.v, stored.sealedSecrets], [3, {}, undefined]);
  const written = JSON.stringify([site.logs, stored.history]);
  assert.equal(site.logs.filter(({ err }) => err?.message.includes('gus@example.org')).length, 3);
  const basic = Buffer.from('cora:cora-password').toString('base64');
  const tokens = [statusToken, id, basic, ...new URL(link).searchParams.values()];
  for (const secret of ['pass/word', content, 'cora-password', 'typed-too-soon', 'a-wrong-one', ...tokens]) {
    assert.ok(!written.includes(secret), secret);
  }
});

test('a long, circular or odd error keeps its frames and loses its keys', () => {
  const lines = [];
  const log = createLog({ write: (line) => lines.push(line) });
  const err = new Error(`ldaps://app:s3cret@a.example.org/?key=k3y p%26ss%20word password 9999 ${'x'.repeat(1e6)}`);
  err.cause = new AggregateError([err, { password: 's3cret' }, null]);
  withRequestId(log, 'abc', () => {
    hideFromLog(log, ['p&ss word', undefined]);
    for (let row = 0; row < 10_000; row++) hideFromLog(log, [`password ${row}`]);
    log.error({ err });
  });
  assert.doesNotMatch(lines[0], /s3cret|k3y|p%26ss|password 9999/);
  assert.ok(lines[0].length < 30_000);
  assert.match(JSON.parse(lines[0]).err.stack, /a\.example\.org.*…\n +at .*log\.test\.ts/);
});
