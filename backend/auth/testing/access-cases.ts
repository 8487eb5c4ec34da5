// What must hold on each directory and each store.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { adminLock, dnOf, ended, outcome } from './accounts.ts';

const userPassword = 'a new password';

/** `start` is `startAccounts` on that directory and store. `refuseWrites` makes its store act as a full one. */
export function accessCases(start, refuseWrites) {
  for (const [what, change, code, words] of [
    ['is locked', (site) => site.edit('cora', adminLock), 'accountLocked', /is locked/],
    ['has ended', (site) => site.edit('cora', ended), 'accountEnded', /end date/],
    ['is deleted', (site) => site.directory.remove(dnOf('cora')), 'accountGone', /no longer exists/],
  ]) {
    test(`a moderator who ${what} approves nothing, is told why, and cannot sign in again`, async (t) => {
      const site = await start(t);
      const id = await site.ask('apply', { mail: 'gus@example.org' });
      const cora = await site.signIn('cora');
      assert.equal((await cora.call('GET', '/api/comptes')).body.length, 1);
      await change(site);

      const refused = await cora.send(`/moderate/${id}`, { mail: 'gus@example.org' });
      assert.deepEqual(outcome(refused), [401, code]);
      assert.match(refused.body.error, words);
      assert.equal((await cora.call('GET', '/api/comptes')).status, 401);
      assert.equal((await site.pending()).length, 1);
      assert.equal((await cora.open('forgot')).status, 200, 'public steps stay open to this browser');

      const again = await site.signIn('cora');
      assert.deepEqual([again.page.status, again.headers.cookie], [403, '']);
      assert.equal((await site.call('GET', '/api/comptes', { as: 'cora' })).status, 401);
      assert.deepEqual(outcome(await site.call('GET', '/api/comptes', { as: 'cora:guess' })), [
        401,
        'wrongCredentials',
      ]);
    });
  }

  test('a session that met a lock stays ended when the lock is lifted', async (t) => {
    const site = await start(t);
    const sam = await site.signIn('sam');
    await site.edit('sam', adminLock);
    await sam.open();
    await site.edit('sam', { pwdAccountLockedTime: [] });
    assert.deepEqual(outcome(await sam.open()), [401, 'sessionEnded']);
    assert.equal((await (await site.signIn('sam')).open()).status, 200);
  });

  test('a namesake inherits neither the session nor the password link', async (t) => {
    const site = await start(t);
    const [sam, link] = [await site.signIn('sam'), await site.linkFor('sam')];
    await site.directory.remove(dnOf('sam'));
    await site.addNamesake('sam');
    assert.deepEqual(outcome(await sam.open()), [401, 'accountGone']);
    assert.deepEqual(outcome(await site.send(link, { userPassword })), [403, 'linkInvalid']);
    assert.equal((await (await site.signIn('sam', 'the newcomer’s own')).open()).status, 200);
  });

  test('an administrator’s lock outlasts a new link, an earlier link, a change and a site’s own hooks', async (t) => {
    const site = await start(t);
    const [sam, link] = [await site.signIn('sam'), await site.linkFor('sam')];
    await site.edit('sam', adminLock);

    assert.equal((await site.send('/forgot', { login: 'sam' })).status, 200);
    assert.equal((await site.allMails()).length, 1);
    assert.deepEqual(outcome(await site.send(link, { userPassword })), [403, 'linkInvalid']);
    assert.equal((await sam.send('/change', { currentPassword: 'sam-password', userPassword })).status, 401);
    for (const step of ['/bySetPassword', '/byPeople', '/byModify']) {
      assert.deepEqual(outcome(await site.send(step, { uid: 'sam', userPassword })), [403, 'accountLocked'], step);
    }
    assert.deepEqual(await site.lockOf('sam'), adminLock.pwdAccountLockedTime);
    await site.edit('sam', { pwdAccountLockedTime: [] });
    assert.ok(await site.signsIn('sam', 'sam-password'));
  });

  test('a reset ends every session of the account, and no other', async (t) => {
    const site = await start(t);
    const [sam, mia] = [await site.signIn('sam'), await site.signIn('mia')];
    assert.equal((await site.send(await site.linkFor('sam'), { userPassword })).status, 200);
    assert.deepEqual(outcome(await sam.open()), [401, 'passwordChanged']);
    assert.equal((await mia.open()).status, 200);
    assert.equal((await (await site.signIn('sam', userPassword)).open()).status, 200);
  });

  test('the session that sets a password goes on, by whichever hook, until another sets one', async (t) => {
    const site = await start(t);
    let [currentPassword, keptBefore] = ['sam-password', undefined];
    for (const step of ['/change', '/bySetPassword', '/byPeople', '/byModify']) {
      const [own, other] = [await site.signIn('sam', currentPassword), await site.signIn('sam', currentPassword)];
      const body = { uid: 'sam', currentPassword, userPassword: `new for ${step}` };
      assert.equal((await own.send(step, body)).status, 200, step);
      assert.equal((await own.open()).status, 200, step);
      assert.deepEqual(outcome(await other.open()), [401, 'passwordChanged'], step);
      if (keptBefore) assert.equal((await keptBefore.open()).status, 401, step);
      [currentPassword, keptBefore] = [body.userPassword, own];
    }
  });

  test('a new password clears the lockout of its login, and of no look-alike', async (t) => {
    const site = await start(t, { auth: { maxFailures: 2 } });
    const attempt = async (as) => (await site.call('GET', '/api/comptes/new/me', { as })).status;
    for (const as of ['sam:1', 'sam:2']) await attempt(as);
    assert.equal(await attempt('sam'), 429);
    await site.addNamesake('s.am');
    assert.equal((await site.send('/bySetPassword', { uid: 's.am', userPassword })).status, 200);
    assert.equal(await attempt('sam'), 429);
    await site.send(await site.linkFor('sam'), { userPassword });
    assert.equal(await attempt(`Sam:${userPassword}`), 200);
  });

  test('while the store takes no write, no password is tried and none is set', async (t) => {
    const site = await start(t);
    assert.ok(await site.signsIn('sam', 'sam-password'));
    const acceptWrites = await refuseWrites(site);
    const attempt = async (as) => (await site.call('GET', '/api/comptes/new/me', { as })).status;
    const statuses = [await attempt('sam:guess'), await attempt('sam')];
    assert.ok(statuses[0] >= 500);
    assert.equal(statuses[1], statuses[0], 'the right password is not told from a wrong one');
    assert.ok((await site.send('/bySetPassword', { uid: 'sam', userPassword })).status >= 500);
    await acceptWrites();
    assert.equal(await attempt('sam'), 200);
  });
}
