import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../all-actions.ts';
import { central, startCampus } from '../testing/campus.ts';

const attrs = { sn: {}, mail: { optional: true } };
const ada = { sn: 'Sample' };
const responding =
  (response, more = {}) =>
  (_req, { v }) => ({ v, response, ...more });
const initial = (more) => ({ initialStep: true, attrs, ...more });

test('a hook’s response.step says where the request waits, when nothing else does', async (t) => {
  const site = await startCampus(t, {
    steps: {
      bare: initial({ action_post: actions.chain([responding({ step: 'review' }), responding({ other: 1 })]) }),
      undecided: initial({ action_post: responding({ step: 'review' }), next: () => undefined }),
      decided: initial({ action_post: responding({ step: 'review' }), next: 'desk' }),
      ends: initial({ action_post: responding({ step: 'done' }) }),
      review: {
        attrs,
        acls: central,
        labels: { added: 'It waits' },
        notify: { added: 'moderation_needed.html' },
        action_pre_before_save: actions.addAttrs({ mail: 'desk@example.org' }),
      },
      desk: { attrs, acls: central },
    },
  });
  const submit = async (step) => (await site.call('PUT', `/api/comptes/new/${step}`, { body: ada })).body;

  const { id, ...answer } = await submit('bare');
  assert.deepEqual(answer, { success: true, step: 'review', other: 1, labels: { added: 'It waits' } });
  const { step, v, outbox } = await site.store.get(id);
  assert.deepEqual([step, v.sn, v.mail], ['review', 'Sample', 'desk@example.org']);
  assert.equal(outbox.length + (await site.mails()).length > 0, true);

  assert.equal((await submit('undecided')).step, 'review');
  assert.equal((await submit('decided')).step, 'desk');
  assert.deepEqual(await submit('ends'), { success: true, step: 'done' });
  assert.ok(site.logs.some(({ msg }) => /steps\.ends\.action_post.*not the name of a step/.test(msg)));
  assert.deepEqual((await site.pending()).map((one) => one.step).sort(), ['desk', 'review', 'review']);
});

test('a request that its hook keeps at the same step is saved again, and does not arrive there', async (t) => {
  const ids = [];
  const site = await startCampus(t, {
    steps: {
      draft: initial({
        action_pre_before_save: () => assert.fail('it does not arrive'),
        action_post: (_req, { id, v }) => (ids.push(id), { v, response: v.mail ? {} : { step: 'draft' } }),
      }),
      staff: initial({ acls: central, action_post: responding({ step: 'staff' }) }),
    },
  });
  const first = await site.call('PUT', '/api/comptes/new/draft', { body: ada });
  // Its id would open it.
  assert.deepEqual(first.body, { success: true, step: 'draft' });
  const path = `/api/comptes/${ids[0]}/draft`;
  await site.call('PUT', path, { body: { sn: 'Second' } });
  assert.equal((await site.call('GET', path)).body.v.sn, 'Second');
  await site.call('PUT', path, { body: { ...ada, mail: 'ada@example.org' } });
  assert.equal((await site.call('GET', path)).status, 409);

  const hasInboxLink = async () => /href="[^"]*\/steps"/.test((await site.call('GET', '/', { as: 'cora' })).body);
  assert.equal(await hasInboxLink(), false);
  await site.call('PUT', '/api/comptes/new/staff', { as: 'cora', body: ada });
  assert.equal(await hasInboxLink(), true);
});

test('nextBrowserStep takes a step’s name for its path', async (t) => {
  let given;
  const site = await startCampus(t, {
    steps: {
      chosen: initial({ nextBrowserStep: () => given }),
      answered: initial({ action_post: responding({ nextBrowserStep: { url: 'chosen' } }) }),
    },
  });
  const urlAfter = async (step) =>
    (await site.call('PUT', `/api/comptes/new/${step}`, { body: ada })).body.nextBrowserStep.url;
  const expected = {
    answered: '/answered',
    'answered?a=b': '/answered?a=b',
    '/answered': '/answered',
    'thanks.html': 'thanks.html',
    'https://example.org/answered': 'https://example.org/answered',
  };
  for (given of Object.keys(expected)) assert.equal(await urlAfter('chosen'), expected[given]);
  assert.equal(await urlAfter('answered'), '/chosen');
});

test('public info stays with a waiting request: in the inbox, above the form, on a stale link', async (t) => {
  const info = { title_in_list: '<b>Urgent</b>', description: `<p>${'Long. '.repeat(4000)}</p>` };
  const site = await startCampus(t, {
    steps: {
      ask: initial({ action_post: actions.chain([responding({}, { additional_public_info: info })]), next: 'first' }),
      wrong: initial({ action_post: responding({}, { additional_public_info: 'Urgent' }), next: 'first' }),
      first: { attrs, acls: central, next: 'second' },
      second: { attrs, acls: central },
    },
  });
  const id = await site.ask('ask', ada);
  const call = (method, path, as = 'cora') => site.call(method, path, { as, ...(method === 'PUT' && { body: ada }) });
  assert.equal((await call('GET', '/api/comptes')).body[0].public_title, info.title_in_list);
  assert.equal((await call('GET', `/api/comptes/${id}/first`)).body.public_description, info.description);

  await call('PUT', `/api/comptes/${id}/first`);
  const stale = await call('GET', `/api/comptes/${id}/first`);
  assert.deepEqual([stale.status, stale.body.public_description], [409, info.description]);
  assert.equal((await call('GET', `/api/comptes/${id}/first`, 'sam')).body.public_description, undefined);
  await call('PUT', `/api/comptes/${id}/second`);
  assert.deepEqual((await site.store.get(id)).v, {});

  assert.equal((await call('PUT', '/api/comptes/new/wrong')).status, 500);
  assert.match(JSON.stringify(site.logs), /steps\.wrong\.action_post must give additional_public_info/);
});

test('action_pre_v_ldap reshapes the directory’s values, and cannot show a hidden one', async (t) => {
  const shown = { uid: {}, sn: {}, mail: { hidden: true } };
  const site = await startCampus(t, {
    steps: {
      ask: initial({ attrs: shown, next: 'review' }),
      review: {
        attrs: shown,
        acls: central,
        labels: { acls: 'The central desk' },
        action_pre_v_ldap: (req, { v }) => ({ ...v, sn: `${v.sn} (${req.user.id})` }),
      },
    },
  });
  const id = await site.ask('ask', { uid: 'sam', sn: 'Sample' });
  const { v, v_ldap, step } = (await site.call('GET', `/api/comptes/${id}/review`, { as: 'cora' })).body;
  assert.deepEqual([v.sn, v_ldap, step.labels], ['Sample', { uid: 'sam', sn: 'Example (cora)' }, {}]);
});

test('a moderator is told which attrs the directory has no place for, so that none is shown as missing there', async (t) => {
  const attrs = { uid: {}, title: {}, reason: {} };
  const steps = { ask: initial({ attrs, next: 'review' }), review: { attrs, acls: central } };
  const site = await startCampus(t, { steps });
  const id = await site.ask('ask', { uid: 'sam', title: 'Dean', reason: 'Elected' });
  const { v_ldap, unmapped } = (await site.call('GET', `/api/comptes/${id}/review`, { as: 'cora' })).body;
  assert.deepEqual([v_ldap, unmapped], [{ uid: 'sam' }, ['reason']]);
});

test('what a site keeps in various under ordinary names is stored, and shown to nobody', async (t) => {
  const various = { unsaved: ['note'], note: 'Kept', additional_public_info: { description: 'For the hooks' } };
  const site = await startCampus(t, {
    steps: {
      ask: initial({ action_post: actions.addAttrs({ various }), next: 'review' }),
      review: { attrs, acls: central },
    },
  });
  const id = await site.ask('ask', ada);
  assert.deepEqual((await site.store.get(id)).v.various, { lang: 'en', ...various });
  assert.equal(
    (await site.call('GET', `/api/comptes/${id}/review`, { as: 'cora' })).body.public_description,
    undefined,
  );
});
