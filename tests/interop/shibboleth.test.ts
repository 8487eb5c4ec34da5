import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { auth } from '../../backend/auth/index.ts';
import { ada, loopback, startSite } from '../../backend/auth/testing/site.ts';
import { createVisitor } from '../../backend/auth/testing/visitor.ts';
import { snippet, startApache } from './testing/apache.ts';
import { freePort } from './testing/process.ts';
import { startSamlProvider } from './testing/saml-provider.ts';
import { startShibd } from './testing/shibd.ts';

const port = await freePort();
const root = `http://127.0.0.1:${port}`;
const people = {
  local: { eppn: 'ada@example.org' },
  namesake: {
    eppn: 'ada@elsewhere.example',
    givenName: ['Zoé; Ada', 'やまだ'],
    sn: 'Dvořák',
    mail: 'ada@elsewhere.example',
  },
  // A local domain, which this provider's metadata does not list.
  overreaching: { eppn: 'ada@staff.example.org' },
};

const filter = auth.shibboleth({ localDomains: ['example.org', 'staff.example.org'] });
const site = await startSite({ mainUrl: root, trustedProxies: loopback, auth: { default: filter } });
const provider = await startSamlProvider({ spUrl: root, scopes: ['example.org', 'elsewhere.example'], people });
const shibd = await startShibd(root, provider);
const settings = `ShibConfig ${shibd.configFile}\n${snippet('Shibboleth')}`;
const apache = await startApache({ port, backendUrl: site.url, module: 'shib', settings });
after(() => Promise.all([apache.stop(), shibd.stop(), provider.stop(), site.close()]));

const ask = (call) => site.ask({ root, ...call });

async function signIn(username) {
  const visitor = createVisitor();
  const { authenticate } = await ask({ visitor });
  const form = await visitor.open(`${authenticate.url}?then=/me`);
  const assertion = await visitor.submit(form, { username, password: 'password' });
  return { visitor, page: await visitor.submit(assertion) };
}

test('from a 401 through the identity provider and back to the page, as the local account', async () => {
  const { visitor, page } = await signIn('local');
  assert.equal(page.url, `${root}/me`);
  const { attributes, ...user } = (await ask({ visitor })).user;
  assert.deepEqual(user, { ...ada, via: 'shibboleth' });
  assert.deepEqual(attributes['Shib-Identity-Provider'], [provider.entityId]);
  assert.ok(Date.parse(attributes['Shib-Authentication-Instant'][0]) <= Date.now());
  assert.equal((await ask({ visitor, step: 'getShibUserLdapAttrs' })).v.sn, 'Sample');
});

test('a namesake from elsewhere has no local account, and their attributes arrive intact', async () => {
  const { visitor } = await signIn('namesake');
  const { user } = await ask({ visitor });
  assert.deepEqual([user.id, user.dn], ['ada@elsewhere.example', undefined]);
  assert.deepEqual(user.attributes.givenName.sort(), ['Zoé; Ada', 'やまだ']);
  assert.equal((await ask({ visitor, step: 'getShibAttrs' })).v.sn, 'Dvořák');
  assert.equal((await ask({ visitor, step: 'getShibUserLdapAttrs' })).status, 403);
});

test('a provider cannot name someone of a domain that is not its own', async () => {
  const { visitor, page } = await signIn('overreaching');
  assert.match(page.text, /did not say who you are/);
  assert.equal((await ask({ visitor })).status, 401);
});

test('a client’s own identity headers do not get through Apache', async () => {
  for (const name of ['eppn', 'EPPN']) {
    const { status, text } = await createVisitor({ [name]: 'ada@example.org' }).call(`${root}/api/comptes/new/me`);
    assert.equal(status, 500);
    assert.match(text, /spoof/);
  }
  // The SP does not know this one, so it is the snippet that removes it.
  const { visitor } = await signIn('namesake');
  assert.equal((await ask({ visitor, headers: { displayName: 'The Dean' } })).user.attributes.displayName, undefined);
});

test('sign-out ends the SP’s session in this browser, by form and by fetch', async () => {
  const [byForm, byFetch] = [await signIn('local'), await signIn('local')];
  assert.match((await byForm.visitor.submit(byForm.page)).text, /close the browser/);
  await byFetch.visitor.call(`${root}/logout`, { method: 'POST', headers: { Accept: '*/*' } });
  assert.deepEqual([(await ask(byForm)).status, (await ask(byFetch)).status], [401, 401]);
});

test('the SP’s own sign-out ends ours', async () => {
  const { visitor } = await signIn('local');
  await visitor.open(`${root}/Shibboleth.sso/Logout`);
  assert.equal((await ask({ visitor })).status, 401);
});
