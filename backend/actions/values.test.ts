import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions_pre } from '../all-actions-pre.ts';
import { actions } from '../all-actions.ts';
import { templatesOf } from '../hook-tags.ts';

function request(more = {}) {
  const sent = [];
  const mail = { send: ({ template }) => sent.push(template) };
  return { lang: 'en', today: '2026-06-15', translate: (text) => text, sent, mail, ...more };
}
const run = (hook, v, req = request()) => hook(req, { step: 'any', v, history: [] });

test('addAttrs lays fixed or computed values over v, and shares none between requests', async () => {
  const hook = actions.chain([
    actions.addAttrs({ o: 'Guests', ou: ['a'] }),
    actions.addAttrs(async (v, req) => ({ title: `${v.o} since ${req.today}` })),
  ]);
  (await run(hook, {})).v.ou.push('b');
  const { v } = await run(hook, { o: 'Typed', sn: 'Doe' });
  assert.deepEqual(v, { sn: 'Doe', o: 'Guests', ou: ['a'], title: 'Guests since 2026-06-15' });
  await assert.rejects(
    run(
      actions.addAttrs(() => {}),
      {},
    ),
    /actions.addAttrs expects values/,
  );
});

test('mutate_v edits a copy', async () => {
  const given = { ou: ['a'] };
  const { v } = await run(
    actions.mutate_v((v) => v.ou.push('b')),
    given,
  );
  assert.deepEqual([v, given], [{ ou: ['a', 'b'] }, { ou: ['a'] }]);
});

test('addProfileAttrs adds the chosen profile, and refuses any other', async () => {
  const hook = actions.addProfileAttrs({ reader: { ou: 'library' }, 2: (v) => ({ ou: v.sn }) }, 'kind');
  assert.equal((await run(hook, { kind: 'reader' })).v.ou, 'library');
  assert.equal((await run(hook, { kind: 2, sn: 'Doe' })).v.ou, 'Doe');
  for (const kind of ['constructor', undefined]) {
    await assert.rejects(run(hook, { kind }), ({ status, details }) => status === 400 && details.attrName === 'kind');
  }
});

test('if_v runs one branch, and tells the templates of both', async () => {
  const hook = actions.if_v(async (v) => v.ok, actions.sendMail('yes.html'), actions.sendMail('no.html'));
  const req = request();
  for (const ok of [true, false]) await run(hook, { ok, mail: 'a@example.org' }, req);
  assert.deepEqual(req.sent, ['yes.html', 'no.html']);
  assert.deepEqual(templatesOf(hook), ['yes.html', 'no.html']);
  assert.deepEqual(
    await run(
      actions.if_v(() => false, assert.fail),
      { a: 1 },
    ),
    { v: { a: 1 } },
  );
});

test('handle_exception answers for a hook that fails, without its mails or its changes', async () => {
  function risky(req, { v }) {
    v.touched = true;
    if (v.fails) throw 'No room left';
    return { v };
  }
  const hook = actions.handle_exception(actions.chain([actions.sendMail('done.html'), risky]), (error, req, { v }) => ({
    v,
    response: { error },
  }));
  const req = request();
  const v = { fails: true, mail: 'a@example.org' };
  assert.deepEqual(await run(hook, { ...v }, req), { v, response: { error: 'No room left' } });
  assert.deepEqual(req.sent, []);
  assert.equal((await run(hook, { mail: 'a@example.org' }, req)).v.touched, true);
  assert.deepEqual([req.sent, templatesOf(hook)], [['done.html'], ['done.html']]);
});

test('handle_exception holds webhooks back too, and lets a question through', async () => {
  const posted = [];
  const req = request({ header: () => undefined, webhook: { send: ({ url }) => posted.push(url) } });
  const notify = actions.webhook({ url: 'https://hooks.example.org/', secret: `whsec_${'x'.repeat(32)}` });
  const guarded = (hooks) => actions.handle_exception(actions.chain(hooks), (error, req, { v }) => ({ v }));
  await run(guarded([notify, () => assert.fail()]), {}, req);
  assert.deepEqual(posted, []);
  await run(guarded([notify]), {}, req);
  assert.deepEqual(posted, ['https://hooks.example.org/']);
  await assert.rejects(run(guarded([actions.ask_confirmation('Sure?')]), {}, req), /Sure/);
});

test('validateAndFilterQueryParams reads parameters as a form would, and hides the others from later hooks', async () => {
  const hook = actions_pre.chain([
    actions_pre.validateAndFilterQueryParams({
      kind: { oneOf: [{ const: 'a' }, { const: 'b' }] },
      days: { uiType: 'integer', max: 30, optional: true },
    }),
    actions_pre.addAttrs((v, req) => ({ seen: req.query })),
  ]);
  const open = (query, v = {}, lang = 'en') => run(hook, v, request({ query, lang }));
  assert.deepEqual(await open({ kind: ' a', days: '7', uid: 'x', various: 'y' }), {
    kind: 'a',
    days: 7,
    seen: { kind: 'a', days: '7' },
  });
  assert.equal((await open({ kind: 'a' }, { kind: 'b' })).kind, 'b');
  await assert.rejects(open({}), { status: 400, message: /lacks its “kind” parameter/ });
  await assert.rejects(open({ kind: 'a', days: '31' }, {}, 'fr'), { status: 400, message: /« days ».*30/ });
});

test('a wrong argument is named when the config is read', () => {
  for (const [make, message] of [
    [() => actions.addAttrs('o'), /actions.addAttrs expects values/],
    [() => actions.mutate_v({}), /mutate_v expects a function/],
    [() => actions.if_v(() => true, undefined), /if_v expects a hook/],
    [() => actions.handle_exception(actions.genLogin), /handle_exception expects a function/],
    [() => actions.addProfileAttrs({ reader: 1 }), /addProfileAttrs \(reader\)/],
    [() => actions_pre.chain([actions_pre.getExistingUser, undefined]), /item 2 is undefined/],
    [() => actions_pre.validateAndFilterQueryParams({ a: { pattern: '(' } }), /a\.pattern/],
  ]) {
    assert.throws(make, message);
  }
});
