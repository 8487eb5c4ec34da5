import assert from 'node:assert/strict';
import { test } from 'node:test';
import { steps as proofSteps } from '../features/proofs/testing/site.ts';
import { central } from '../testing/campus.ts';
import { adminLock, ended, outcome, renew, startAccounts } from './testing/accounts.ts';

const place = { oneOf_async: async () => [{ const: 'north', title: 'North' }], optional: true };
const forCentral = { initialStep: true, acls: central, attrs: { place } };

test('an ended account uses the steps that allow it, with their lookups, and nothing else', async (t) => {
  const steps = { renew, extend: { ...forCentral, allow_ended: true }, other: forCentral };
  const site = await startAccounts(t, { steps });
  const before = await site.signIn('cora');
  await site.edit('cora', ended);
  const basic = site.callerWith({ Authorization: `Basic ${btoa('cora:cora-password')}` });

  for (const cora of [before, await site.signIn('cora'), basic]) {
    assert.equal((await cora.open('renew')).body.v.uid, 'cora');
    assert.equal((await cora.send('/extend', {})).status, 200);
    assert.equal((await cora.call('GET', '/api/search/extend/place?token=n')).body[0].const, 'north');
    for (const path of ['comptes/new/me', 'comptes/new/other', 'search/other/place?token=n', 'comptes?step=renew']) {
      assert.deepEqual(outcome(await cora.call('GET', `/api/${path}`)), [401, 'accountEnded'], path);
    }
  }
  assert.match((await before.call('GET', '/renew')).body, /Cora Example/);
  assert.doesNotMatch((await before.call('GET', '/steps')).body, /<comptex-inbox/);

  await site.edit('cora', { shadowExpire: [] });
  assert.equal((await before.open()).status, 200, 'once renewed, the session is a whole one');
});

test('sign-in leads an ended account to its step, or else shows the way there', async (t) => {
  const site = await startAccounts(t, { steps: { renew }, allowedOrigins: ['https://portal.example.org'] });
  await site.edit('sam', ended);
  for (const then of [`${site.url}/renew?lang=fr`, 'https://portal.example.org/page']) {
    assert.equal((await site.signIn('sam', undefined, then)).page.headers.get('Location'), then);
  }
  const { page } = await site.signIn('sam', undefined, '/steps');
  assert.match(page.text, /reached its end date[^]*href="[^"]+\/renew">Renew my account/);
});

test('allow_ended lets in no account that is locked, or that must change its password', async (t) => {
  const site = await startAccounts(t, { steps: { renew } });
  for (const [login, state] of Object.entries({ sam: adminLock, mia: { pwdReset: ['TRUE'] } })) {
    const session = await site.signIn(login);
    await site.edit(login, { ...ended, ...state });
    assert.equal((await session.open('renew')).status, 401);
    assert.equal((await site.signIn(login)).page.status, 403);
  }
});

test('an ended account gets a password link only for a step that allows it', async (t) => {
  const closed = await startAccounts(t, { steps: { renew } });
  const link = await closed.linkFor('sam');
  await closed.edit('sam', ended);
  assert.deepEqual(outcome(await closed.open(link)), [403, 'linkInvalid']);
  await closed.send('/forgot', { login: 'sam' });
  assert.equal((await closed.allMails()).length, 1);

  const open = await startAccounts(t, { steps: { reset: { ...proofSteps.reset, allow_ended: true } } });
  await open.edit('sam', ended);
  assert.equal((await open.send(await open.linkFor('sam'), { userPassword: 'a new password' })).status, 200);
});
