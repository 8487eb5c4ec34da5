import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { auth } from '../../backend/auth/index.ts';
import { franceConnect, startKnownProvider } from '../../backend/auth/testing/known-providers.ts';
import { client, startOidcProvider } from '../../backend/auth/testing/oidc-provider.ts';
import { ada, loopback, siteFor, startSite } from '../../backend/auth/testing/site.ts';
import { createVisitor } from '../../backend/auth/testing/visitor.ts';
import { snippet, startApache } from './testing/apache.ts';
import { freePort } from './testing/process.ts';

const port = await freePort();
const root = `http://127.0.0.1:${port}`;
const claims = auth.oidc({ name: 'partner', headers: true, userAttribute: 'email', localDomains: 'example.org' });
const site = await startSite({ mainUrl: root, trustedProxies: loopback, auth: { filters: [auth.ldap(), claims] } });
const provider = await startOidcProvider();
provider.register(`${root}/login/partner/return`);
const settingsFor = (issuer, siteUrl) =>
  snippet('mod_auth_openidc')
    .replace('https://id.example.org', issuer)
    .replace('https://accounts.example.org', siteUrl)
    .replace('CLIENT_SECRET', JSON.stringify(client.clientSecret));
const settings = settingsFor(provider.url, root);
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

/** The form of `zoe`, behind an Apache of its own with edited settings. */
async function formBehind(t, server, edit) {
  t.after(server.close);
  const port = await freePort();
  const root = `http://127.0.0.1:${port}`;
  const site = await siteFor(t, { mainUrl: root, trustedProxies: loopback, auth: { default: claims } });
  server.register(`${root}/login/partner/return`);
  const settings = edit(settingsFor(server.issuer ?? server.url, root));
  const apache = await startApache({ port, backendUrl: site.url, module: 'auth_openidc', settings });
  t.after(() => apache.stop());
  const visitor = createVisitor();
  await server.signIn(visitor, `${root}/login/partner`, 'zoe');
  return (await site.ask({ root, visitor, step: 'getOidcAttrs' })).v;
}

test('in Latin-1, the default from 2.4.15 on, a name that has lost a letter is left out', async (t) => {
  const v = await formBehind(t, await startOidcProvider(), (lines) => lines.replace('base64url', 'latin1'));
  assert.deepEqual([v.givenName, v.sn], ['Zoé', undefined]);
});

test('the lines for FranceConnect pass its mock', async (t) => {
  const v = await formBehind(t, await startKnownProvider(franceConnect), (lines) =>
    lines
      .replace('OIDCPKCEMethod S256', snippet('FranceConnect', 'sign-in-providers.md'))
      .replace('openid profile', 'openid given_name family_name'),
  );
  assert.deepEqual([v.givenName, v.sn], ['Zoé Anna', 'Dvořák']);
});
