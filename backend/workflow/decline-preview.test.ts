import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../testing/app.ts';
import { central, startCampus } from '../testing/campus.ts';

const attrs = { sn: {}, mail: { uiType: 'email', optional: true }, birthDay: { optional: true } };
const typo = 'ada@exmaple.example.org';
const ada = { sn: 'Lovelace', mail: typo, birthDay: '1815-12-10' };
const moderate = { attrs, acls: central, reject_reason: 'optional', return_to: 'correct' };
const hook = (_req, { v }) => ({ v });

const steps = {
  guest: { initialStep: true, attrs, next: 'moderate' },
  moderate,
  'moderate:silent': { attrs, acls: central },
  'moderate:hook': { attrs, acls: central, action_rejected: hook },
  'moderate:locked': { ...moderate, attrs: { ...attrs, mail: { readOnly: true } } },
  'moderate:masked': { ...moderate, attrs: { ...attrs, mail: { toUser: () => 'a…@…' } } },
  'moderate:narrow': { ...moderate, attrs: { ...attrs, birthDay: { hidden: true } } },
  'moderate:author': { ...moderate, notify_applicant: { to: () => 'sam@example.org' } },
  'moderate:faulty': { ...moderate, return_to: 'faulty', notify_applicant: { to: (v) => v.author.mail } },
  correct: { attrs, attrs_override: ({ user }) => (user ? {} : { sn: { readOnly: true } }) },
  faulty: { attrs, attrs_override: ({ user }) => user.options },
};

async function start(t) {
  const site = await startCampus(t, { steps });
  return {
    ...site,
    preview: async (id, step) => (await site.call('GET', `/api/comptes/${id}/${step}`, { as: 'cora' })).body.moderation,
    reject: (id, body, step = 'moderate') => site.call('DELETE', `/api/comptes/${id}/${step}`, { as: 'cora', body }),
    sendBack: (id, body, step = 'moderate') =>
      site.call('POST', `/api/comptes/${id}/${step}/return`, { as: 'cora', body: { comment: 'Check', ...body } }),
  };
}

test('a moderator is told beforehand who would get a mail, and what the applicant could correct', async (t) => {
  const site = await start(t);
  const id = await site.ask('guest', ada);
  const fixed = { sent: true, to: [typo] };
  const open = { ...fixed, attrName: 'mail' };
  for (const [step, mails] of Object.entries({
    moderate: { rejected: open, returned: open },
    'moderate:silent': { rejected: { sent: false } },
    'moderate:hook': { rejected: { to: [typo], attrName: 'mail' } },
    'moderate:locked': { rejected: fixed, returned: fixed },
    'moderate:masked': { rejected: { sent: true }, returned: { sent: true } },
    // The correction link would show this moderator a date that is hidden from them.
    'moderate:narrow': { rejected: open, returned: fixed },
    'moderate:author': { rejected: { sent: true }, returned: { sent: true } },
    'moderate:faulty': undefined,
  })) {
    assert.deepEqual((await site.preview(id, step)).mails, mails, step);
  }
  assert.deepEqual((await site.preview(id, 'moderate')).correctable, { names: ['mail', 'birthDay'] });
  assert.deepEqual((await site.preview(id, 'moderate:narrow')).correctable, { names: ['mail'], unseen: true });
  assert.equal((await site.preview(id, 'moderate:faulty')).correctable, undefined);

  const noAddress = await site.ask('guest', { sn: 'Byron' });
  assert.deepEqual((await site.preview(noAddress, 'moderate')).mails.returned, { sent: false, attrName: 'mail' });
});

test('a rejection or a return goes to the address that the moderator has corrected, and the history says so', async (t) => {
  const site = await start(t);
  const [rejected, returned] = [await site.ask('guest', ada), await site.ask('guest', ada)];
  assert.equal((await site.reject(rejected, { address: 'ada@example.org' })).status, 200);
  assert.equal((await site.sendBack(returned, { address: 'byron@example.org' })).status, 200);

  await eventually(async () => (await site.mails()).length === 2);
  assert.deepEqual((await site.mails()).flatMap(({ to }) => to).sort(), ['ada@example.org', 'byron@example.org']);
  for (const id of [rejected, returned]) assert.deepEqual((await site.store.get(id)).history[1].changed, ['mail']);
  const { v, typed } = await site.store.get(returned);
  assert.deepEqual([v.mail, v.sn, typed.includes('mail')], ['byron@example.org', 'Lovelace', true]);
});

test('an address is refused when it is wrong, or not this moderator’s to change', async (t) => {
  const site = await start(t);
  const id = await site.ask('guest', ada);
  const address = 'cora@example.org';
  for (const [answer, code] of [
    [await site.reject(id, { address: 'not an address' }), 'invalid'],
    [await site.reject(id, { address: [address] }), 'malformed'],
    [await site.reject(id, { address }, 'moderate:locked'), 'addressNotTaken'],
    [await site.reject(id, { address }, 'moderate:author'), 'addressNotTaken'],
    [await site.sendBack(id, { address }, 'moderate:narrow'), 'addressNotTaken'],
  ]) {
    assert.deepEqual([answer.status, answer.body.code], [400, code]);
  }
  const { v, history } = await site.store.get(id);
  assert.deepEqual([v.mail, history.length], [typo, 1]);
});
