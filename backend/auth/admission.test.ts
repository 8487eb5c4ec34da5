import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import Database from 'libsql';
import { inMinutes, proofRecords } from '../features/proofs/records.ts';
import { deriveKeys } from '../keys.ts';
import { createIdentity } from './identity.ts';
import { auth } from './index.ts';
import { createHashedRecords } from './hashed-records.ts';
import { accessCases } from './testing/access-cases.ts';
import { adminLock, dnOf, outcome, startAccounts } from './testing/accounts.ts';

/** As on a full disk, reads and deletions go on. */
function refuseWrites({ dataDir }) {
  const file = new Database(join(dataDir, 'requests.sqlite'), { timeout: 30_000 });
  file.exec("CREATE TRIGGER no_room BEFORE INSERT ON expiring BEGIN SELECT RAISE(ABORT, 'disk is full'); END");
  return () => {
    file.exec('DROP TRIGGER no_room');
    file.close();
  };
}

describe('on the embedded directory', () => accessCases(startAccounts, refuseWrites));
describe('on slapd', () => accessCases((t, config) => startAccounts(t, { slapd: {}, ...config }), refuseWrites));

test('a session cannot be checked while the directory is down, and goes on after', async (t) => {
  const site = await startAccounts(t, { slapd: {} });
  const sam = await site.signIn('sam');
  await site.slapd.stop();
  assert.deepEqual(outcome(await sam.open()), [503, 'serviceDown']);
  await site.slapd.restart();
  assert.equal((await sam.open()).status, 200);
});

test('a password that is replaced while it is checked opens no session', async () => {
  const check = [{ id: 'sam', dn: dnOf('sam') }, undefined];
  const way = { filter: { checkPassword: async () => check.shift() } };
  const identity = createIdentity({
    throttle: (_name, _ip, verify) => verify(),
    admission: { signIn: async (user) => ({ user, passwordSetAt: Date.now() }) },
  });
  const signingIn = identity.checkPassword({ client: {} }, [way], { name: 'sam', password: 'the old one' });
  await assert.rejects(signingIn, { code: 'wrongCredentials' });
});

test('a new password clears the lockout of its address, unless another account has that address', async (t) => {
  const filters = [auth.ldap({ search: { filter: '(|(uid={0})(mail={0}))' } })];
  const site = await startAccounts(t, { auth: { filters, maxFailures: 1 } });
  const attempt = async (password) =>
    (await site.call('GET', '/api/comptes/new/me', { as: `sam@example.org:${password}` })).status;
  await attempt('guess');
  await site.edit('mia', { mail: ['sam@example.org'] });
  await site.send('/bySetPassword', { uid: 'mia', userPassword: 'a new password' });
  await site.edit('mia', { mail: [] });
  assert.equal(await attempt('sam-password'), 429);
  await site.send('/bySetPassword', { uid: 'sam', userPassword: 'a new password' });
  assert.equal(await attempt('a new password'), 200);
});

describe('what was stored before sessions and links were bound to an entry', () => {
  const secret = 'a secret of more than thirty-two characters';

  test('an account’s session ends, and an outsider’s goes on', async (t) => {
    const site = await startAccounts(t, { secret });
    const records = createHashedRecords(site.store.expiring, secret);
    const session = await site.signIn('sam');
    const key = ['session', records.hash('handle', session.headers.cookie.split('=')[1])];
    await records.put(key, { filter: 'ldap', user: { id: 'sam', dn: dnOf('sam'), via: 'ldap' } }, 10);
    assert.deepEqual(outcome(await session.open()), [401, 'sessionEnded']);
    await records.put(key, { filter: 'ldap', user: { id: 'jo@partner.example', via: 'ldap' } }, 10);
    assert.equal((await session.open()).status, 200);
  });

  test('a password link works, until a lock or a new password', async (t) => {
    const site = await startAccounts(t, { secret });
    const records = proofRecords({ store: site.store, keys: deriveKeys(secret) });
    async function oldLink(login, digit) {
      const account = { login, address: `${login}@example.org`, mailAttr: 'mail' };
      await records.put(['link', 'reset', undefined, digit.repeat(48)], { account, until: inMinutes(10), failures: 0 });
      return `/reset?proof=${digit.repeat(48)}`;
    }
    const [first, second, locked] = [await oldLink('sam', '1'), await oldLink('sam', '2'), await oldLink('mia', '3')];
    await site.edit('mia', adminLock);
    assert.equal((await site.send(first, { userPassword: 'a new password' })).status, 200);
    for (const link of [second, locked]) assert.deepEqual(outcome(await site.open(link)), [403, 'linkInvalid']);
  });
});
