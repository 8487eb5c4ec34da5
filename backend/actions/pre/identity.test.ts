import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { auth } from '../../auth/index.ts';
import { basic, loopback, siteFor, startSite } from '../../auth/testing/site.ts';
import { attrsOfAttributes, attrsOfClaims } from './asserted.ts';
import { actions_pre } from '../../all-actions-pre.ts';

const shibboleth = auth.shibboleth({ localDomains: 'example.org', attributes: ['uid', 'sn', 'mail'] });
const site = await startSite({ trustedProxies: loopback, auth: { filters: [auth.ldap(), shibboleth], cascade: true } });
after(() => site.close());

const local = { eppn: 'ada@example.org', sn: 'Asserted' };
const namesake = {
  eppn: 'ada@elsewhere.example',
  uid: 'ada',
  sn: 'Elsewhere',
  mail: 'a@elsewhere.example;b@elsewhere.example',
};
const byPassword = basic('ada', 'ada-password');
const entry = {
  uid: 'ada',
  givenName: 'Ada',
  sn: 'Sample',
  mail: 'ada@example.org',
  telephoneNumber: '+33 1 99 00 00 01',
};
const asserted = { eduPersonPrincipalName: 'ada@elsewhere.example', sn: 'Elsewhere', mail: 'a@elsewhere.example' };
const valuesFor = async (step, headers) => (await site.ask({ step, headers })).v;

test('each hook asks an anonymous caller to sign in, the way that it needs', async () => {
  const offers = {};
  const steps = ['getShibAttrs', 'getOidcAttrs', 'getShibUserLdapAttrs', 'getShibOrCasAttrs'];
  for (const step of steps) offers[step] = (await site.ask({ step })).authenticate;
  const ldap = { type: 'ldap', url: `${site.url}/login/ldap` };
  assert.deepEqual(offers, {
    getShibAttrs: { type: 'shibboleth', url: `${site.url}/login/shibboleth` },
    // This site has no such filter, and a link to another would lead in a circle.
    getOidcAttrs: { type: 'oidc' },
    getShibUserLdapAttrs: ldap,
    getShibOrCasAttrs: ldap,
  });
});

test('getShibAttrs gives what the provider released, and takes no other sign-in', async () => {
  assert.deepEqual(await valuesFor('getShibAttrs', namesake), asserted);
  assert.equal((await valuesFor('getShibAttrs', local)).sn, 'Asserted');
  assert.equal((await site.ask({ step: 'getShibAttrs', headers: byPassword })).authenticate.type, 'shibboleth');
});

test('getShibUserLdapAttrs gives one’s own entry, and never that of a namesake', async () => {
  assert.deepEqual(await valuesFor('getShibUserLdapAttrs', local), entry);
  assert.deepEqual(await valuesFor('getShibUserLdapAttrs', byPassword), entry);
  const { status, error } = await site.ask({ step: 'getShibUserLdapAttrs', headers: namesake });
  assert.equal(status, 403);
  assert.match(error, /signed in as ada@elsewhere.example/);
});

test('getShibOrCasAttrs gives the entry of a local person, and the released attributes of another', async () => {
  assert.deepEqual(await valuesFor('getShibOrCasAttrs', local), entry);
  assert.deepEqual(await valuesFor('getShibOrCasAttrs', namesake), asserted);
});

test('a read-only value from the identity cannot be changed, and nothing else of the entry is kept', async (t) => {
  const attrs = { sn: { readOnly: true }, reason: {} };
  const action_post = (_, { v }) => ({ v, response: { seen: v } });
  const own = await siteFor(t, {
    steps: { ask: { initialStep: true, attrs, action_pre: actions_pre.getShibOrCasAttrs, action_post } },
  });
  const { body } = await own.call('PUT', '/api/comptes/new/ask', {
    body: { sn: 'Forged', reason: 'Visit' },
    headers: byPassword,
  });
  const { id, various, ...seen } = body.seen;
  assert.deepEqual(seen, { sn: 'Sample', reason: 'Visit' });
});

test('affiliations stay lists, and facts about the sign-in are left out', () => {
  const attributes = { affiliation: ['staff@example.org'], isFromNewLogin: ['true'], 'Shib-Identity-Provider': ['x'] };
  assert.deepEqual(attrsOfAttributes(attributes), { affiliation: ['staff@example.org'] });
});

test('a birth date with an unknown part is left for the person to type', () => {
  for (const date of ['1981', '0000-04-01', '1981-00-00', '1981-04-00'])
    assert.deepEqual(attrsOfClaims({ birthdate: [date] }), {});
});
