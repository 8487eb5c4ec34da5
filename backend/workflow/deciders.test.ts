import assert from 'node:assert/strict';
import { test } from 'node:test';
import { central, startCampus } from '../testing/campus.ts';
import { testDeciders } from './testing/deciders-contract.ts';

testDeciders(() => ({}));

test('a step that leads to itself asks for a new person each time', async (t) => {
  const attrs = { sn: {} };
  const moderate = { attrs, acls: central, different_person: true, next: 'moderate' };
  const site = await startCampus(t, { steps: { ask: { initialStep: true, attrs, next: 'moderate' }, moderate } });
  const id = await site.ask('ask', { sn: 'Roe' });
  const approve = () => site.call('PUT', `/api/comptes/${id}/moderate`, { as: 'cora', body: { sn: 'Roe' } });
  assert.equal((await approve()).status, 200);
  assert.equal((await approve()).body.code, 'samePerson');
  assert.deepEqual((await site.call('GET', '/api/comptes', { as: 'cora' })).body, []);
});

const escalate = { after_days: 5, acls: central };
for (const [steps, cause] of [
  [{ a: { different_person: true } }, /steps\.a\.different_person.*expected `acls` too/],
  [{ a: { escalate } }, /steps\.a\.escalate.*expected `acls` too/],
  [{ a: { acls: central, different_person: true }, 'a:open': {} }, /a:open.*acls.*different_person/],
  [{ a: { acls: central, escalate: { after_days: 5 } } }, /steps\.a\.escalate\.acls/],
  [{ a: { acls: central, escalate: { ...escalate, after_days: 30 } } }, /after_days.*less than sv_ttl_days/],
  [{ a: { acls: central, notify: { escalated: 'moderation_needed.html' } } }, /expected with `notify.escalated`/],
]) {
  test(`the start stops at ${cause.source}`, (t) => assert.rejects(startCampus(t, { steps, sv_ttl_days: 30 }), cause));
}
