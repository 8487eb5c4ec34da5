import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions, actions_pre } from '../index.ts';
import { eventually } from '../testing/app.ts';
import { byDepartment, central, startCampus } from '../testing/campus.ts';

const attrs = {
  sn: { title: 'Name' },
  mail: { title: 'Email', uiType: 'email' },
  departmentNumber: {},
  note: { title: 'Note', optional: true },
  agrees: { uiType: 'checkbox', optional: true },
};
const withDefault = { ...attrs, rank: { default: 'guest' } };
const ada = { sn: 'Lovelace', mail: 'ada@example.org', departmentNumber: 'law' };
const textsOf = ({ timeline }) => timeline.map(({ text }) => text);

test('the next moderator is told who changed which field, but for those that are hidden from them', async (t) => {
  const site = await startCampus(t, {
    steps: {
      guest: { initialStep: true, attrs, next: 'faculty', status_link: true },
      faculty: { attrs: withDefault, acls: byDepartment, next: 'central' },
      central: { attrs: { ...attrs, note: { hidden: true } }, acls: central, return_to: 'correct' },
      correct: { attrs: { sn: attrs.sn, mail: attrs.mail } },
    },
  });
  const { id, status_url } = (await site.call('PUT', '/api/comptes/new/guest', { body: ada })).body;
  const at = (step) => `/api/comptes/${id}/${step}`;
  const edited = { ...ada, sn: 'King', note: 'Private', agrees: false, rank: 'guest' };
  await site.call('PUT', at('faculty'), { as: 'lea', body: edited });
  assert.deepEqual((await site.store.get(id)).history[1].changed, ['sn', 'note']);
  await site.call('POST', `${at('central')}/return`, { as: 'cora', body: { comment: 'Your birth name' } });
  const [, token] = /correct\/(v1\.[\w-]+)/.exec((await eventually(async () => (await site.mails())[0])).text);
  const body = { sn: 'Byron', mail: 'byron@example.org' };
  const corrected = await site.call('PUT', `/api/comptes/${token}/correct`, { body });
  assert.match((await site.call('GET', corrected.body.status_url)).body, /Corrected/);

  const { moderation } = (await site.call('GET', at('central'), { as: 'cora' })).body;
  const story = [
    'Sent',
    'Approved by Lea Example. Changed: Name',
    'Returned for correction by Cora Example',
    'Corrected. Changed: Name, Email',
  ];
  assert.deepEqual(textsOf(moderation), story);
  assert.deepEqual(moderation.changes, {
    sn: ['Changed by Lea Example', 'Corrected by the applicant'],
    mail: ['Corrected by the applicant'],
  });
  assert.doesNotMatch(JSON.stringify((await site.store.get(id)).history), /King|Byron|Private|byron@/);
  assert.doesNotMatch((await site.call('GET', status_url)).body, /Changed/);

  await site.call('DELETE', at('central'), { as: 'cora' });
  const decided = async (step, as) => (await site.call('GET', at(step), { as })).body;
  assert.deepEqual(textsOf(await decided('central', 'cora')), [...story, 'Rejected by Cora Example']);
  assert.equal(textsOf(await decided('faculty', 'lea'))[1], 'Approved by Lea Example. Changed: Name, Note');
  assert.equal((await decided('faculty', 'max')).timeline, undefined);
});

test('the submits before a decision are told apart', async (t) => {
  const site = await startCampus(t, {
    steps: {
      guest: {
        initialStep: true,
        attrs,
        action_post: actions.sendValidationEmail('validation.html', { step: 'confirm' }),
        next: 'confirm',
      },
      confirm: { attrs, action_pre: actions_pre.requireLink, next: 'details' },
      details: { attrs, next: 'sponsor' },
      sponsor: { attrs, reject_reason: 'optional', next: 'moderate' },
      moderate: { attrs, acls: central },
    },
  });
  await site.call('PUT', '/api/comptes/new/guest', { body: ada });
  const [{ id }] = await site.pending();
  const { search } = new URL(
    /http\S+proof=[^\s>]+/.exec((await eventually(async () => (await site.mails())[0])).text)[0],
  );
  await site.call('PUT', `/api/comptes/${id}/confirm${search}`, { body: ada });
  const body = { ...ada, sn: 'Byron', note: 'Asked for here' };
  for (const step of ['details', 'sponsor']) await site.call('PUT', `/api/comptes/${id}/${step}`, { body });

  const { moderation } = (await site.call('GET', `/api/comptes/${id}/moderate`, { as: 'cora' })).body;
  assert.deepEqual(textsOf(moderation), [
    'Sent',
    'Email address confirmed',
    'Form completed. Changed: Name',
    'Approved',
  ]);
  assert.deepEqual(moderation.changes, { sn: ['Changed since the request was sent'] });
});
