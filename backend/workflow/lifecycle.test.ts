import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../all-actions.ts';
import { eventually } from '../testing/app.ts';
import { central, startCampus } from '../testing/campus.ts';

const attrs = { givenName: {}, sn: {}, mail: { uiType: 'email' } };
const ada = { givenName: 'Ada', sn: 'Sample', mail: 'ada@example.org' };
const guest = { initialStep: true, attrs, next: 'moderate' };

test('a request goes from the guest to a moderator, and ends as an account', async (t) => {
  const site = await startCampus(t, {
    steps: {
      guest: { ...guest, labels: { accepted: 'Thanks' } },
      moderate: {
        attrs,
        acls: central,
        labels: { title: 'Guests', added: 'A moderator will answer', accepted: 'Made {{ resp.login }}' },
        notify: { added: 'moderation_needed.html' },
        action_post: actions.chain([actions.createCompte, actions.sendMail('Subject: Ready\n\nLogin {{v.uid}}')]),
      },
    },
  });
  const asked = await site.call('PUT', '/api/comptes/new/guest', { body: { ...ada, sn: 'Sampel' } });
  const { id } = asked.body;
  assert.deepEqual(asked.body, { success: true, id, step: 'moderate', labels: { added: 'A moderator will answer' } });

  const needed = await eventually(async () => (await site.mails())[0]);
  assert.deepEqual(needed.to, ['cora@example.org']);
  assert.ok(needed.text.includes(`${site.url}/moderate/${id}`));

  const path = `/api/comptes/${id}/moderate`;
  const opened = await site.call('GET', path, { as: 'cora' });
  assert.deepEqual([opened.body.id, opened.body.v], [id, { ...ada, sn: 'Sampel' }]);

  const approved = await site.call('PUT', path, { as: 'cora', body: ada });
  assert.deepEqual(approved.body, { success: true, login: 'asample', labels: { accepted: 'Made {{ resp.login }}' } });
  const ready = await eventually(async () => (await site.mails()).find(({ subject }) => subject === 'Ready'));
  assert.deepEqual([ready.to, ready.text], [[ada.mail], 'Login asample']);

  const { status, v, history } = await site.store.get(id);
  assert.deepEqual([status, v], ['finished', {}]);
  assert.deepEqual(
    history.map(({ when, ...entry }) => entry),
    [
      { step: 'guest', action: 'submitted' },
      { step: 'moderate', action: 'accepted', who: { id: 'cora', name: 'Cora Example' }, changed: ['sn'] },
    ],
  );
});

test('hooks run in order, each on the values of the one before', async (t) => {
  const calls = [];
  const hook = (name) => (_req, sv) => {
    calls.push([name, sv.step, sv.v.trail, Boolean(sv.id)]);
    return { v: { ...sv.v, trail: name }, response: { [name]: true, last: name } };
  };
  const pre = (name) => (req, sv) => hook(name)(req, sv).v;
  const site = await startCampus(t, {
    steps: {
      first: {
        initialStep: true,
        attrs: { trail: { hidden: true } },
        action_pre: pre('pre'),
        attrs_override: (req, sv) => (hook('override')(req, sv), {}),
        action_post: hook('post'),
        next: async (v) => (calls.push(['next', v.trail]), 'second'),
      },
      second: {
        acls: central,
        action_pre: pre('pre2'),
        action_pre_before_save: hook('save'),
        action_rejected: hook('no'),
      },
    },
  });
  const { body } = await site.call('PUT', '/api/comptes/new/first', { body: {} });
  assert.deepEqual([body.post, body.save, body.last], [true, true, 'save']);
  await site.call('DELETE', `/api/comptes/${body.id}/second`, { as: 'cora' });
  assert.deepEqual(calls, [
    ['pre', 'first', undefined, false],
    ['override', 'first', 'pre', false],
    ['post', 'first', 'pre', true],
    ['next', 'post'],
    ['save', 'second', 'post', true],
    ['no', 'second', 'save', true],
  ]);
});

test('a wrong value is a 400 that names each field, and runs no action', async (t) => {
  const action_post = t.mock.fn((_req, { v }) => ({ v }));
  const site = await startCampus(t, { steps: { one: { initialStep: true, attrs, action_post } } });
  const { status, body } = await site.call('PUT', '/api/comptes/new/one', { body: { givenName: 'Ada', mail: 'ada' } });
  assert.deepEqual([status, body.attrName, body.errors.map(({ attrName }) => attrName)], [400, 'sn', ['sn', 'mail']]);
  assert.equal(action_post.mock.callCount(), 0);
});

test('a link to a decided request says what happened and when', async (t) => {
  const site = await startCampus(t, { steps: { guest, moderate: { attrs, acls: central }, other: { acls: central } } });
  for (const [method, action, words] of [
    ['PUT', 'accepted', /approved on .*20\d\d/],
    ['DELETE', 'rejected', /rejected on .*20\d\d/],
  ]) {
    const id = await site.ask('guest', ada);
    await site.call(method, `/api/comptes/${id}/moderate`, { as: 'cora', body: ada });
    const { modifyTimestamp: when, v } = await site.store.get(id);
    assert.deepEqual(v, {});
    for (const again of ['GET', 'PUT', 'DELETE']) {
      const body = again === 'PUT' ? ada : undefined;
      const answer = await site.call(again, `/api/comptes/${id}/moderate`, { as: 'cora', body });
      assert.deepEqual([answer.status, answer.body.decision], [409, { action, when, who: 'Cora Example' }]);
      assert.match(answer.body.error, words);
    }
    assert.equal((await site.call('GET', `/api/comptes/${id}/moderate`, { as: 'sam' })).status, 403);
    assert.equal((await site.call('GET', `/api/comptes/${id}/other`, { as: 'cora' })).status, 404);
  }
});

test('a request opens only through the step where it waits', async (t) => {
  const site = await startCampus(t, {
    steps: { guest, moderate: { attrs, acls: central, next: 'open' }, open: { attrs } },
  });
  const id = await site.ask('guest', ada);
  const statusOf = async (path) => (await site.call('PUT', `/api/comptes/${path}`, { body: ada })).status;
  assert.equal(await statusOf(`${id}/open`), 404);
  assert.equal(await statusOf(`${id}/guest`), 409);
  assert.equal(await statusOf('new/open'), 404);
  assert.equal(await statusOf('new/constructor'), 404);
  assert.equal(await statusOf('not-an-id/open'), 404);
  assert.equal((await site.store.get(id)).step, 'moderate');
});

test('the id is kept from the applicant when it is the key to the next step', async (t) => {
  const site = await startCampus(t, {
    steps: {
      ask: { ...guest, next: 'confirm', action_post: actions.sendMail('Subject: Confirm\n\n{{sv_url}}') },
      confirm: { attrs },
      guest,
      moderate: { attrs, acls: central },
      'moderate:byLink': { attrs },
    },
  });
  for (const [step, next] of [
    ['ask', 'confirm'],
    ['guest', 'moderate'],
  ]) {
    assert.deepEqual((await site.call('PUT', `/api/comptes/new/${step}`, { body: ada })).body, {
      success: true,
      step: next,
    });
  }
  const { text: link } = await eventually(async () => (await site.mails())[0]);
  const id = link.slice(`${site.url}/confirm/`.length);
  const { revision, outbox, ...before } = await site.store.get(id);
  for (const method of ['HEAD', 'GET']) {
    assert.equal((await site.call(method, link)).status, 200);
    assert.equal((await site.call(method, `/api/comptes/${id}/confirm`)).status, 200);
  }
  assert.deepEqual({ ...(await site.store.get(id)), revision, outbox }, { ...before, revision, outbox });
  assert.equal((await site.call('PUT', `/api/comptes/${id}/confirm`, { body: ada })).status, 200);
});

test('a one-step request is stored only when it owes a mail', async (t) => {
  const action_post = (req, { id, v }) => {
    if (req.query.mail) req.mail.send({ to: 'ada@example.org', template: 'Subject: Hello\n\nHello' });
    return { v, response: { reference: id, inValues: v.id } };
  };
  const site = await startCampus(t, { steps: { one: { initialStep: true, action_post } } });
  const submit = async (query) => (await site.call('PUT', `/api/comptes/new/one${query}`, { body: {} })).body;
  const plain = await submit('');
  assert.equal(plain.inValues, plain.reference);
  assert.equal(await site.store.get(plain.reference), undefined);
  assert.equal((await site.store.get((await submit('?mail=1')).reference)).status, 'finished');
});

test('sv_history shows the history, which the browser cannot write', async (t) => {
  const withHistory = { tab: { uiType: 'tab', properties: { sv_history: {} } } };
  const site = await startCampus(t, {
    steps: { guest, moderate: { attrs: withHistory, acls: central, next: 'last' }, last: {} },
  });
  const id = await site.ask('guest', ada);
  const path = `/api/comptes/${id}/moderate`;
  assert.deepEqual((await site.call('GET', path, { as: 'cora' })).body.v, {
    sv_history: (await site.store.get(id)).history,
  });
  assert.equal((await site.call('PUT', path, { as: 'cora', body: { sv_history: 'forged' } })).status, 200);
  assert.deepEqual((await site.store.get(id)).v, { id, various: { lang: 'en' } });
});

test('nextBrowserStep is a text or a function, and takes the id', async (t) => {
  const site = await startCampus(t, {
    steps: {
      text: { initialStep: true, next: 'later', nextBrowserStep: '/later/{{id}}' },
      computed: { initialStep: true, attrs: { to: { optional: true } }, nextBrowserStep: async ({ to }) => to },
      later: {},
    },
  });
  const urlOf = async (step, body) =>
    (await site.call('PUT', `/api/comptes/new/${step}`, { body })).body.nextBrowserStep;
  assert.deepEqual(await urlOf('text', {}), { url: `/later/${(await site.pending())[0].id}` });
  assert.deepEqual(await urlOf('computed', { to: '/text' }), { url: '/text' });
  assert.equal(await urlOf('computed', {}), undefined);
});
