import assert from 'node:assert/strict';
import { test } from 'node:test';
import { updateRequest } from '../store/update.ts';
import { central, startCampus } from '../testing/campus.ts';
import { longestHistory } from './history-limit.ts';

test('a request that goes round in a circle stops growing before its hooks run, and can still be rejected', async (t) => {
  let runs = 0;
  const attrs = { mail: {} };
  const action_post = async (_req, { v }) => (runs++, { v });
  const site = await startCampus(t, {
    steps: {
      guest: { initialStep: true, attrs, next: 'again' },
      again: { attrs, acls: central, action_post, next: 'again', return_to: 'correct' },
      correct: { attrs },
    },
  });
  const body = { mail: 'ada@example.org' };
  const id = await site.ask('guest', body);
  await updateRequest(site.store, id, (one) => ({ ...one, history: Array(longestHistory - 1).fill(one.history[0]) }));
  const url = `/api/comptes/${id}/again`;

  assert.equal((await site.call('PUT', url, { as: 'cora', body })).status, 200);
  for (const [method, path, sent] of [
    ['PUT', url, body],
    ['POST', `${url}/return`, { comment: 'Once more' }],
  ]) {
    const answer = await site.call(method, path, { as: 'cora', body: sent });
    assert.deepEqual([answer.status, answer.body.code], [409, 'historyFull']);
    assert.match(answer.body.error, /200 times/);
  }
  assert.equal(runs, 1);
  assert.equal((await site.call('GET', url, { as: 'cora' })).status, 200);
  assert.equal((await site.call('DELETE', url, { as: 'cora' })).status, 200);
});
