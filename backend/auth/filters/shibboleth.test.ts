// The test plays the SP. tests/interop/shibboleth.test.ts has the real one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { auth } from '../index.ts';
import { ada, loopback, siteFor } from '../testing/site.ts';
import { createVisitor } from '../testing/visitor.ts';

const [ours, theirs] = ['https://idp.example.org/idp', 'https://idp.elsewhere.example/idp'];
const utf8 = (text) => Buffer.from(text).toString('latin1');

async function behindSp(t, options = {}) {
  const site = await siteFor(t, {
    trustedProxies: loopback,
    auth: { filters: [auth.shibboleth({ localDomains: 'example.org', ...options })] },
  });
  async function who(headers) {
    const { user } = await site.ask({ headers });
    return [user.id, user.dn];
  }
  return { ...site, who };
}

test('identity headers from a peer that is not trusted are refused', async (t) => {
  for (const trustedProxies of [[], ['192.0.2.1']]) {
    const site = await siteFor(t, {
      trustedProxies,
      auth: { filters: [auth.shibboleth({ localDomains: 'example.org' })] },
    });
    const headers = { eppn: 'ada@example.org', 'X-Forwarded-For': '192.0.2.1' };
    const { status, code } = await site.ask({ headers });
    assert.deepEqual([status, code], [401, 'untrustedPeer']);
    assert.match((await createVisitor(headers).call(`${site.url}/login/shibboleth`)).text, /trusted proxies/);
  }
});

test('only a name of a local domain is a local account', async (t) => {
  const site = await behindSp(t);
  assert.deepEqual(await site.who({ eppn: 'Ada@EXAMPLE.org' }), ['ada', ada.dn]);
  for (const eppn of [
    'ada@elsewhere.example',
    'ada@notexample.org',
    'ada@example.org.example',
    'ada@example.org@elsewhere.example',
    'nobody@example.org',
  ]) {
    assert.deepEqual(await site.who({ eppn }), [eppn, undefined]);
  }
  assert.deepEqual(await site.who({ eppn: 'ada', 'Shib-Identity-Provider': theirs }), [
    'ada@idp.elsewhere.example/idp',
    undefined,
  ]);
  assert.equal((await site.ask({ headers: { eppn: 'ada@example.org;bo@example.org' } })).code, 'noIdentity');
  assert.equal((await site.ask({ headers: { eppn: '*@example.org' } })).code, 'invalidUserName');
});

test('with localProviders, no other provider can name a local account', async (t) => {
  const site = await behindSp(t, { userAttribute: 'uid', localProviders: ours });
  for (const uid of ['ada', 'ada@example.org']) {
    assert.deepEqual(await site.who({ uid, 'Shib-Identity-Provider': ours }), ['ada', ada.dn]);
    assert.deepEqual(await site.who({ uid, 'Shib-Identity-Provider': theirs }), [
      `${uid}@idp.elsewhere.example/idp`,
      undefined,
    ]);
  }
});

test('a prefix, a pattern of domains and a rewriting', async (t) => {
  const rewrite = (name) => name.replace(/^staff-|@.*$/g, '');
  const site = await behindSp(t, { attributePrefix: 'Shib-', localDomains: /^(\w+\.)?example\.org$/, rewrite });
  assert.deepEqual(await site.who({ 'Shib-eppn': 'staff-ada@law.example.org' }), ['ada', ada.dn]);
  assert.deepEqual(await site.who({ 'Shib-eppn': 'staff-ada@elsewhere.example' }), [
    'staff-ada@elsewhere.example',
    undefined,
  ]);
  assert.equal((await site.ask({ headers: { eppn: 'ada@example.org' } })).status, 401);
});

test('attributes are UTF-8 lists, and only the listed ones are read', async (t) => {
  const site = await behindSp(t, { attributes: ['sn', 'ou', 'mail'] });
  const headers = {
    eppn: 'zoe@elsewhere.example',
    sn: utf8('Dvořák'),
    ou: 'Law\\; ethics;Music',
    mail: '',
    title: 'Dean',
  };
  assert.deepEqual((await site.ask({ headers })).user.attributes, {
    eppn: ['zoe@elsewhere.example'],
    sn: ['Dvořák'],
    ou: ['Law; ethics', 'Music'],
  });
});

test('the sign-in page does not loop when the SP gives no name, and keeps no identity of its own', async (t) => {
  const site = await behindSp(t);
  const visitor = createVisitor();
  const stuck = await visitor.call(`${site.url}/login/shibboleth`, { headers: { eppn: '' } });
  assert.equal(stuck.status, 403);
  assert.match(stuck.text, /&quot;eppn&quot; is missing/);
  const sent = await visitor.call(`${site.url}/login/shibboleth?then=/me`, { headers: { eppn: 'ada@example.org' } });
  assert.equal(sent.headers.get('Location'), `${site.url}/me`);
  assert.equal((await site.ask({ visitor })).status, 401);
});
