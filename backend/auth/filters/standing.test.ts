// The filters that take another server's word: that server may know nothing of a lock, an end date or a deletion.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { SignJWT } from 'jose';
import { auth } from '../index.ts';
import { adminLock, dnOf, ended, outcome, startAccounts } from '../testing/accounts.ts';
import { client, startOidcProvider } from '../testing/oidc-provider.ts';
import { startServer } from '../testing/server.ts';
import { loopback } from '../testing/site.ts';
import { createVisitor } from '../testing/visitor.ts';

const secret = 'a shared key of more than thirty-two bytes';
const anHourAgo = () => new Date(Date.now() - 3_600_000);
const seconds = (date) => Math.floor(date / 1000);

function startWith(t, filter, config = {}) {
  const slapd = { policy: ['pwdLockout: TRUE', 'pwdMaxFailure: 1'] };
  return startAccounts(t, { slapd, trustedProxies: loopback, auth: { filters: [filter] }, ...config });
}

/** Each answers the site, and `as`, which gives a caller whom the server has signed in at that time. */
const filters = {
  async cas(t) {
    const cas = await startServer((request, response) => {
      const [login, at] = new URL(request.url, cas.url).searchParams.get('ticket').split(' ');
      const success = `<user>${login}</user><attributes><authenticationDate>${at}[UTC]</authenticationDate></attributes>`;
      response.end(`<serviceResponse><authenticationSuccess>${success}</authenticationSuccess></serviceResponse>`);
    });
    t.after(() => cas.close());
    const site = await startWith(t, auth.cas({ url: cas.url }));
    async function as(login, at = new Date()) {
      const visitor = createVisitor();
      const left = new URL((await visitor.call(`${site.url}/login/cas`)).headers.get('Location'));
      const ticket = new URLSearchParams({ ticket: `${login} ${at.toISOString()}` });
      return site.arrive(`/login/cas${new URL(left.searchParams.get('service')).search}&${ticket}`, {}, {}, visitor);
    }
    return { site, as, hasSession: true, tellsTime: true };
  },
  async oidc(t) {
    const provider = await startOidcProvider();
    t.after(() => provider.close());
    const site = await startWith(t, auth.oidc({ issuer: provider.url, ...client, userAttribute: 'sub' }));
    provider.register(`${site.url}/login/oidc`);
    async function as(login) {
      const visitor = createVisitor();
      const { url } = await provider.signIn(visitor, `${site.url}/login/oidc`, login, /\/login\/oidc\?.*code=/);
      return site.arrive(url.slice(site.url.length), {}, {}, visitor);
    }
    return { site, as, hasSession: true };
  },
  async shibboleth(t) {
    const site = await startWith(t, auth.shibboleth({ localDomains: 'example.org' }));
    const headers = (login, at) => ({ eppn: `${login}@example.org`, 'Shib-Authentication-Instant': at.toISOString() });
    const as = (login, at = new Date()) => site.arrive('/login/shibboleth', {}, headers(login, at));
    return { site, as, hasSession: true, tellsTime: true };
  },
  async 'mod_auth_openidc, by headers alone'(t) {
    const site = await startWith(t, auth.oidc({ headers: true, userAttribute: 'sub' }));
    const as = (login, at = new Date()) => site.callerWith({ OIDC_CLAIM_sub: login, OIDC_CLAIM_iat: seconds(at) });
    return { site, as, tellsTime: true };
  },
  async portalToken(t) {
    const site = await startWith(t, auth.portalToken({ issuer: 'portal', audience: 'comptex', secret }));
    async function as(sub, at = new Date()) {
      const claims = { sub, iss: 'portal', aud: 'comptex', iat: seconds(at), exp: seconds(Date.now()) + 3600 };
      const token = await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret));
      return site.callerWith({ Authorization: `Bearer ${token}` });
    }
    return { site, as, tellsTime: true };
  },
  async trusted(t) {
    const site = await startWith(t, auth.trusted({ secret }));
    return { site, as: (login) => site.callerWith({ Authorization: `Basic ${btoa(`${login}:${secret}`)}` }) };
  },
};

for (const [name, start] of Object.entries(filters)) {
  describe(name, () => {
    test('a locked, ended or deleted account is refused, and does not come back as an outsider', async (t) => {
      const { site, as } = await start(t);
      for (const [login, change, code] of [
        ['sam', () => site.edit('sam', adminLock), 'accountLocked'],
        ['mia', () => site.edit('mia', ended), 'accountEnded'],
        ['lea', () => site.directory.remove(dnOf('lea')), 'accountGone'],
      ]) {
        const before = await as(login);
        assert.equal((await before.open()).body.v.uid, login);
        await change();
        assert.deepEqual(outcome(await before.open()), [401, code]);
        const afresh = await as(login);
        assert.equal((await afresh.open()).status, 401, code);
        assert.equal(afresh.page?.status ?? 403, 403, code);
      }
      assert.equal((await (await as('newcomer')).open()).status, 200, 'someone who never had an entry');
    });

    test('wrong passwords stop a sign-in and no session; a namesake gets no older sign-in', async (t) => {
      const { site, as, hasSession, tellsTime } = await start(t);
      const [mia, sam] = [await as('mia'), await as('sam', anHourAgo())];
      await site.directory.checkPassword(dnOf('mia'), 'guess');
      assert.equal((await mia.open()).status, hasSession ? 200 : 401);
      assert.equal((await (await as('mia')).open()).status, 401);

      assert.equal((await sam.open()).status, 200);
      await site.directory.remove(dnOf('sam'));
      await site.addNamesake('sam');
      if (hasSession || tellsTime) assert.equal((await sam.open()).status, 401);
      if (tellsTime) assert.equal((await (await as('sam', anHourAgo())).open()).status, 401);
      assert.equal((await (await as('sam')).open()).status, 200);
    });
  });
}
