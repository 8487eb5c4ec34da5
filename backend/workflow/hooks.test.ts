import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../all-actions.ts';
import { central, startCampus } from '../testing/campus.ts';

const attrs = { givenName: {}, sn: {}, mail: { uiType: 'email' } };
const ada = { givenName: 'Ada', sn: 'Sample', mail: 'ada@example.org' };
const guest = { initialStep: true, attrs, next: 'moderate' };

test('whatever a hook throws, the request stays as it was and no mail leaves', async (t) => {
  let thrown;
  const site = await startCampus(t, {
    translations: { fr: { 'Not today': 'Pas aujourd’hui' } },
    steps: {
      guest,
      moderate: {
        attrs,
        acls: central,
        notify: { accepted: 'moderation_accepted.html', rejected: 'moderation_rejected.html' },
        action_post: actions.sendMail('Subject: Early\n\nToo early'),
        action_rejected: () => Promise.reject(thrown),
        next: 'last',
      },
      last: { action_pre_before_save: (_req, { v }) => (thrown ? Promise.reject(thrown) : { v }) },
    },
  });
  const id = await site.ask('guest', ada);
  const { revision, ...before } = await site.store.get(id);
  const call = (method) =>
    site.call(method, `/api/comptes/${id}/moderate`, { as: 'cora', body: ada, headers: { 'Accept-Language': 'fr' } });

  for (const [value, status, expected] of [
    ['Unauthorized', 401, { authenticate: { type: 'ldap', url: `${site.url}/login/ldap` } }],
    ['Forbidden', 403, { code: 'forbidden' }],
    ['Not today', 400, { error: 'Pas aujourd’hui' }],
    [
      { code: 400, error: 'Taken', attrName: 'mail' },
      400,
      { errors: [{ attrName: 'mail', code: 'refused', message: 'Taken' }] },
    ],
    [new Error('private detail'), 500, { code: 'unexpected' }],
    [{ code: 418, error: 'private detail' }, 500, { code: 'unexpected' }],
  ]) {
    thrown = value;
    for (const method of ['PUT', 'DELETE']) {
      const answer = await call(method);
      assert.equal(answer.status, status);
      assert.deepEqual(answer.body, { ...answer.body, ...expected });
      assert.doesNotMatch(JSON.stringify(answer.body), /private detail/);
      const { revision, ...after } = await site.store.get(id);
      assert.deepEqual(after, before);
    }
  }
  assert.deepEqual(await site.mails(), []);
  thrown = undefined;
  assert.equal((await call('PUT')).status, 200);
});

test('the log has the stack and the causes under the id that the person sees, and nothing hung on the error', async (t) => {
  const error = Object.assign(new Error('outer', { cause: new Error('inner') }), { sent: 'a password' });
  const site = await startCampus(t, { steps: { one: { initialStep: true, action_pre: () => Promise.reject(error) } } });
  const { body } = await site.call('GET', '/api/comptes/new/one');
  const line = site.logs.find(({ errorId }) => errorId === body.errorId);
  assert.ok(body.error.includes(body.errorId));
  assert.match(line.err.stack, /hooks\.test\.ts/);
  assert.deepEqual([line.err.cause.message, line.route], ['inner', '/api/comptes/:id/:step']);
  assert.doesNotMatch(JSON.stringify(site.logs), /a password/);
});

test('a function that answers something unusable is named in the log, and nothing is saved', async (t) => {
  const faults = {
    action_pre: { action_pre: () => undefined },
    action_post: { action_post: (_req, { v }) => v },
    attrs_override: { attrs_override: () => ({ a: { pattern: '(' } }) },
    next: { next: () => 'nowhere' },
    nextBrowserStep: { nextBrowserStep: () => 42 },
  };
  const steps = Object.entries(faults).map(([name, fault]) => [name, { initialStep: true, next: 'last', ...fault }]);
  const site = await startCampus(t, { steps: { ...Object.fromEntries(steps), last: {} } });
  for (const name of Object.keys(faults)) {
    const { body } = await site.call('PUT', `/api/comptes/new/${name}`, { body: {} });
    assert.match(
      site.logs.findLast(({ errorId }) => errorId === body.errorId).err.message,
      RegExp(`steps.${name}.${name} `),
    );
  }
  assert.deepEqual(await site.pending(), []);
});

test('an action_pre that wraps its values as the other hooks do is named in the log', async (t) => {
  const site = await startCampus(t, { steps: { one: { initialStep: true, action_pre: (_req, { v }) => ({ v }) } } });
  assert.equal((await site.call('GET', '/api/comptes/new/one')).status, 500);
  assert.match(
    site.logs.findLast(({ errorId }) => errorId).err.message,
    /steps.one.action_pre must return the values them/,
  );
});

test('attrs_override merges deeply, removes with null, and holds on submit', async (t) => {
  const site = await startCampus(t, {
    steps: {
      one: {
        initialStep: true,
        attrs: { a: { title: 'A', optional: true, uiOptions: { rows: 2 } }, b: {} },
        attrs_override: ({ query }) =>
          query.other && { a: { optional: null, uiOptions: { title_hidden: true } }, b: null },
        action_post: (_req, { v }) => ({ v, response: { names: Object.keys(v).sort() } }),
      },
    },
  });
  const path = '/api/comptes/new/one';
  const { attrs } = (await site.call('GET', `${path}?other=1`)).body;
  assert.deepEqual(attrs, { a: { title: 'A', uiOptions: { rows: 2, title_hidden: true } } });
  assert.deepEqual(Object.keys((await site.call('GET', path)).body.attrs), ['a', 'b']);
  assert.equal((await site.call('PUT', `${path}?other=1`, { body: {} })).body.attrName, 'a');
  assert.deepEqual((await site.call('PUT', `${path}?other=1`, { body: { a: '1', b: '2' } })).body.names, [
    'a',
    'id',
    'various',
  ]);
});
