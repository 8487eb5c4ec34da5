import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { startApp } from '../testing/app.ts';
import { byDepartment } from '../testing/campus.ts';
import { actions } from '../all-actions.ts';
import { member, startSite } from './testing/site.ts';

const attrs = { sn: {}, mail: {}, departmentNumber: {} };
const { createCompteSafe } = actions;
const rethrow = (error) => Promise.reject(error);
const nested = actions.chain([
  actions.if_v(() => true, actions.handle_exception(createCompteSafe, rethrow)),
  actions.addAttrs({ title: 'Guest' }),
]);
const steps = {
  plain: { initialStep: true, attrs, action_post: createCompteSafe, next: 'moderate' },
  nested: { initialStep: true, attrs, action_post: nested, next: 'moderate' },
  onward: { initialStep: true, attrs, action_post: createCompteSafe, next: () => 'moderate' },
  moderate: { acls: byDepartment, attrs, action_post: actions.createCompte },
  ask: { initialStep: true, attrs, next: 'dead-end' },
  'dead-end': { initialStep: true, acls: byDepartment, attrs, action_post: nested, next: () => null },
};

let site;
before(async () => (site = await startSite('embedded', member('kim', 'law', { mail: 'kim@example.org' }), steps)));
after(() => site.close());

const put = (path, sn, mail = `${sn}@example.org`) =>
  site.call('PUT', `/api/comptes/${path}`, { as: 'lea', body: { sn, mail, departmentNumber: 'law' } });

test('a `next` that is a name takes the likely duplicates, and only them', async () => {
  for (const step of ['plain', 'nested']) {
    const [first, again] = [(await put(`new/${step}`, step)).body, (await put(`new/${step}`, step)).body];
    assert.deepEqual([first.login, first.step], [step, undefined]);
    assert.deepEqual([again.login, again.step], [undefined, 'moderate']);
  }
});

test('a `next` that is a function can lead on after the account is made', async () => {
  const { body } = await put('new/onward', 'onward');
  assert.deepEqual([body.login, body.step], ['onward', 'moderate']);
});

test('a likely duplicate with no step to go to is refused, and stays as it was', async () => {
  const { id } = (await put('new/ask', 'Asked', 'kim@example.org')).body;
  for (const path of ['new/dead-end', `${id}/dead-end`]) {
    const { status, body } = await put(path, 'Edited', 'kim@example.org');
    assert.deepEqual([status, body.code], [400, 'noNextStep']);
    assert.match(body.error, /Nothing is saved/);
  }
  assert.equal((await site.call('GET', `/api/comptes/${id}/dead-end`, { as: 'lea' })).body.v.sn, 'Asked');
  assert.equal((await put(`${id}/dead-end`, 'free')).body.login, 'free');
});

test('createCompteSafe in a step without `next` stops the start', async () => {
  for (const action_post of [createCompteSafe, nested]) {
    const started = startApp({ steps: { alone: { initialStep: true, attrs, action_post } } });
    await assert.rejects(
      started.then((app) => app.close()),
      /steps.alone.next: .*createCompteSafe/,
    );
  }
});
