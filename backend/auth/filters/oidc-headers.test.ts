// The test plays mod_auth_openidc. tests/interop/mod-auth-openidc.test.ts has the real one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { auth } from '../index.ts';
import { loopback, siteFor } from '../testing/site.ts';
import { createVisitor } from '../testing/visitor.ts';

const claims = { OIDC_CLAIM_sub: 'ada', OIDC_CLAIM_iss: 'https://id.example.org/' };

test('claims count only from a trusted proxy', async (t) => {
  const site = await siteFor(t, { auth: { filters: [auth.oidc({ headers: true })] } });
  assert.equal((await site.ask({ headers: claims })).code, 'untrustedPeer');
});

test('claims in UTF-8 or Latin-1 describe an outsider', async (t) => {
  const site = await siteFor(t, { trustedProxies: loopback, auth: { filters: [auth.oidc({ headers: true })] } });
  const names = { OIDC_CLAIM_given_name: 'Zoé', OIDC_CLAIM_family_name: Buffer.from('Dvořák, Jr').toString('latin1') };
  const { user } = await site.ask({ headers: { ...claims, ...names } });
  assert.deepEqual(
    [user.id, user.dn, user.displayName, user.via],
    ['ada@id.example.org', undefined, 'Zoé Dvořák, Jr', 'oidc'],
  );
});

test('claims in base64url are known by their issuer, and can be renamed', async (t) => {
  const filter = auth.oidc({ headers: true, claimNames: { family_name: 'usual_name' } });
  const site = await siteFor(t, { trustedProxies: loopback, auth: { filters: [filter] } });
  const all = Object.entries({ ...claims, OIDC_CLAIM_given_name: 'Łucja', OIDC_CLAIM_usual_name: '李' });
  const headers = Object.fromEntries(all.map(([name, value]) => [name, Buffer.from(value).toString('base64url')]));
  const { user } = await site.ask({ headers });
  assert.deepEqual([user.id, user.displayName], ['ada@id.example.org', 'Łucja 李']);
});

test('a step that needs these claims gets them beside another sign-in', async (t) => {
  const filters = [auth.ldap(), auth.oidc({ name: 'franceconnect', headers: true })];
  const site = await siteFor(t, { trustedProxies: loopback, auth: { filters } });
  const visitor = createVisitor({ ...claims, OIDC_CLAIM_family_name: 'Sample' });
  const { authenticate } = await site.ask({ visitor, step: 'getOidcAttrs' });
  assert.deepEqual(authenticate, { type: 'franceconnect', url: `${site.url}/login/franceconnect` });
  await visitor.open(authenticate.url);
  assert.equal((await site.ask({ visitor, step: 'getOidcAttrs' })).v.sn, 'Sample');
});
