import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp } from '../../app.ts';
import { eventually, startApp } from '../../testing/app.ts';
import { byDepartment, onCampus, startCampus, temporaryFolder } from '../../testing/campus.ts';

const attrs = { sn: {}, departmentNumber: {} };

/** Its ACL says when a call has come as far as its rights, and can take them away. */
function watchedSteps() {
  const seen = { calls: 0, isAllowed: true };
  const [rule] = byDepartment;
  async function loggedUser_to_mongo_filter(user, people) {
    const filter = seen.isAllowed && (await rule.loggedUser_to_mongo_filter(user, people));
    seen.calls++;
    return filter;
  }
  const moderate = { attrs, acls: [{ ...rule, loggedUser_to_mongo_filter }] };
  return { seen, steps: { guest: { initialStep: true, attrs, next: 'moderate' }, moderate } };
}

/** Starts a wait, and resolves once the server holds it. */
async function startWait(site, seen, poll?) {
  poll ??= (await site.call('GET', '/api/comptes', { as: 'lea' })).headers.get('Comptex-Version');
  const { calls } = seen;
  const answer = site.call('GET', `/api/comptes?poll=${poll}`, { as: 'lea' });
  await eventually(() => seen.calls > calls);
  await sleep(100);
  return { answer };
}

test('a wait ends with another instance’s write, and not with another department’s', async (t) => {
  const { seen, steps } = watchedSteps();
  const site = await startCampus(t, { steps });
  const other = await startApp(onCampus({ steps, dataDir: site.dataDir }));
  const ask = (sn, departmentNumber) => other.call('PUT', '/api/comptes/new/guest', { body: { sn, departmentNumber } });
  try {
    const { answer } = await startWait(site, seen);
    await ask('Elsewhere', 'maths');
    await sleep(1200);
    const { id } = (await ask('Here', 'law')).body;
    assert.deepEqual(
      (await answer).body.map(({ v }) => v.sn),
      ['Here'],
    );

    const second = await startWait(site, seen, 'true');
    await other.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'lea' });
    assert.deepEqual((await second.answer).body, []);
  } finally {
    await other.close();
  }
});

test('a right that is lost during the wait is lost for its answer', async (t) => {
  const { seen, steps } = watchedSteps();
  const site = await startCampus(t, { steps });
  const { answer } = await startWait(site, seen);
  seen.isAllowed = false;
  await site.ask('guest', { sn: 'Private', departmentNumber: 'law' });
  assert.deepEqual((await answer).body, []);
  assert.equal((await site.call('GET', '/api/comptes?poll=true')).status, 401);
});

test('a server that stops ends its waits first', async (t) => {
  const { seen, steps } = watchedSteps();
  const site = await startCampus(t, { steps });
  const { answer } = await startWait(site, seen);
  const closing = site.close();
  const outcome = await Promise.race([answer, sleep(20_000, { status: 'still waiting' }, { ref: false })]);
  assert.equal(outcome.status, 204);
  await closing;
});

test('a mounted app ends a wait when its caller leaves, and when it closes', async () => {
  const { seen, steps } = watchedSteps();
  const { app, close } = await createApp(onCampus({ steps, dataDir: temporaryFolder() }), { log: { write() {} } });
  const headers = { Authorization: `Basic ${btoa('lea:lea-password')}` };
  const path = `/api/comptes?poll=${(await app.request('/api/comptes', { headers })).headers.get('Comptex-Version')}`;
  const leaving = new AbortController();
  const [left, stayed] = [app.request(path, { headers, signal: leaving.signal }), app.request(path, { headers })];
  await eventually(() => seen.calls === 3);
  leaving.abort();
  assert.equal((await left).status, 204);
  await close();
  assert.equal((await stayed).status, 503);
});

test('the elements get the site’s language, zone and wording', async (t) => {
  const translations = { de: { 'comptex.inboxOne': 'Ein Antrag.', Guest: 'Gast' } };
  const site = await startCampus(t, { steps: watchedSteps().steps, translations });
  const { body } = await site.call('GET', '/api/steps/texts', { headers: { 'Accept-Language': 'de-AT' } });
  assert.deepEqual(body, { lang: 'de', timeZone: 'UTC', messages: { inboxOne: 'Ein Antrag.' } });
});
