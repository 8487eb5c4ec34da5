import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { auth } from '../../backend/auth/index.ts';
import { client, startOidcProvider } from '../../backend/auth/testing/oidc-provider.ts';
import { ada, loopback, startSite } from '../../backend/auth/testing/site.ts';
import { createVisitor } from '../../backend/auth/testing/visitor.ts';
import { snippet, startApache } from './testing/apache.ts';
import { freePort } from './testing/process.ts';

const port = await freePort();
const root = `http://127.0.0.1:${port}`;
const claims = auth.oidc({ name: 'franceconnect', headers: true, userAttribute: 'email', localDomains: 'example.org' });
const site = await startSite({ mainUrl: root, trustedProxies: loopback, auth: { filters: [auth.ldap(), claims] } });
const provider = await startOidcProvider();
provider.register(`${root}/login/franceconnect/return`);
const settings = snippet('mod_auth_openidc')
  .replace('https://id.example.org', provider.url)
  .replace('https://accounts.example.org', root)
  .replace('CLIENT_SECRET', JSON.stringify(client.clientSecret));
const apache = await startApache({ port, backendUrl: site.url, module: 'auth_openidc', settings });
after(() => Promise.all([apache.stop(), provider.close(), site.close()]));

const ask = (call) => site.ask({ root, ...call });

async function signIn(login) {
  const visitor = createVisitor();
  const { authenticate } = await ask({ visitor, step: 'getOidcAttrs' });
  return { visitor, page: await provider.signIn(visitor, `${authenticate.url}?then=/getOidcAttrs`, login) };
}

test('a step asks for this sign-in, and the claims fill its form', async () => {
  const { visitor, page } = await signIn('zoe');
  assert.equal(page.url, `${root}/getOidcAttrs`);
  const { v } = await ask({ visitor, step: 'getOidcAttrs' });
  assert.deepEqual(v, { givenName: 'Zoé', sn: 'Dvořák', mail: 'zoe@elsewhere.example', birthDay: '1981-04-01' });
});

test('only a verified address names a local account', async () => {
  assert.equal((await ask(await signIn('ada'))).user.dn, ada.dn);
  assert.equal((await ask(await signIn('unverified'))).user.id, `unverified@127.0.0.1:${provider.port}`);
});

test('after sign-out, neither the module’s cookie nor a client’s own claims sign anyone in', async () => {
  const { visitor, page } = await signIn('zoe');
  const ours = [...visitor.cookies].find(([name]) => name.startsWith('comptex-')).join('=');
  const forged = { OIDC_CLAIM_sub: 'ada', OIDC_CLAIM_email: 'ada@example.org', OIDC_CLAIM_email_verified: '1' };
  assert.equal((await site.ask({ headers: { ...forged, cookie: ours } })).status, 200, 'they would count, past Apache');
  assert.equal((await ask({ headers: { ...forged, cookie: ours } })).status, 401);

  await visitor.submit(page);
  assert.ok(![...visitor.cookies.keys()].some((name) => name.startsWith('mod_auth_openidc_session')));
  assert.equal((await ask({ visitor })).status, 401);
});

test('the directory sign-in works beside it', async () => {
  const visitor = createVisitor();
  await visitor.submit(await visitor.open(`${root}/login`), { username: 'ada', password: 'ada-password' });
  assert.equal((await ask({ visitor })).user.via, 'ldap');
});
