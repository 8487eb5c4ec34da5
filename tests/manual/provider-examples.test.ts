// The recipe of each provider, from sign-in to sign-out, against its mock.
import assert from 'node:assert/strict';
import { getRequestListener } from '@hono/node-server';
import { actions_pre, createApp } from 'comptex';
import { entraId, franceConnect, proConnect, startKnownProvider } from '../../backend/auth/testing/known-providers.ts';
import { client } from '../../backend/auth/testing/oidc-provider.ts';
import { startServer } from '../../backend/auth/testing/server.ts';
import { createVisitor, linkIn } from '../../backend/auth/testing/visitor.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { example } from './examples.ts';
import { load } from './site.ts';
import { siteFolder } from './surroundings.ts';

const names = ['login', 'givenName', 'sn', 'mail', 'birthDay'];
const form = {
  initialStep: true,
  attrs: Object.fromEntries(names.map((name) => [name, { readOnly: true }])),
  action_pre: (req, sv) => ({ ...actions_pre.getOidcAttrs(req, sv), login: req.user.dn ? req.user.id : 'outsider' }),
};

/** Serves the recipe with `changes`. The mock takes the place of the issuer's host. */
async function setUp(t, rules, code, changes = {}) {
  const [provider, server] = [await startKnownProvider(rules), await startServer()];
  t.after(() => Promise.all([provider.close(), server.close()]));
  const local = code
    .replace(/(?<=issuer: ')https:\/\/[^/]+/, provider.url)
    .replace('process.env.OIDC_CLIENT_ID!', JSON.stringify(client.clientId))
    .replace('process.env.OIDC_SECRET', JSON.stringify(client.clientSecret));
  const [recipe] = (await load(local, server.url)).default;
  assert.equal(recipe.issuer, provider.issuer);
  const config = { mainUrl: server.url, dataDir: temporaryFolder(), ldap: { seed: 'campus.ldif' }, steps: { form } };
  const { app, close } = await createApp(
    { ...config, auth: { default: { ...recipe, ...changes } } },
    { configDir: siteFolder, log: { write() {} } },
  );
  t.after(close);
  server.handle = getRequestListener(app.fetch);
  const loginUrl = `${server.url}/login/${recipe.name}`;
  provider.register(loginUrl, `${server.url}/`);

  async function signIn(login) {
    const visitor = createVisitor();
    const page = await provider.signIn(visitor, loginUrl, login);
    const read = async () => JSON.parse((await visitor.call(`${server.url}/api/comptes/new/form`)).text).v;
    return { visitor, page, read, v: await read() };
  }

  /** The page that follows our own sign-out. */
  const signOut = async (visitor) => visitor.submit(await visitor.open(`${server.url}/logout`));

  async function checkSignOut({ visitor, read }) {
    const question = await visitor.open(linkIn(await signOut(visitor), /Sign out of/));
    assert.equal(await read(), undefined);
    const home = await visitor.submit(question, { logout: 'yes' });
    assert.deepEqual([home.status, home.url.replace(/=[\w-]{32,}$/, '')], [200, `${server.url}/?state`]);
    assert.match((await visitor.open(loginUrl)).text, /name="login"/);
  }

  return { signIn, signOut, checkSignOut, firstPage: async () => (await createVisitor().open(loginUrl)).text };
}

const zoe = { login: 'outsider', givenName: 'Zoé', sn: 'Dvořák', mail: 'zoe@elsewhere.example' };
const recipe = (section) => `sign-in-providers.md#${section} ts`;

example(recipe('franceconnect'), 'a citizen signs in and out', async (t, code) => {
  const site = await setUp(t, franceConnect, code);
  const person = await site.signIn('zoe');
  assert.deepEqual(person.v, { ...zoe, givenName: 'Zoé Anna', sn: 'Sample', birthDay: '1981-04-01' });
  await site.checkSignOut(person);
  assert.deepEqual((await site.signIn('sam')).v, { login: 'outsider', givenName: 'Sam', sn: 'Example' });
  assert.equal(linkIn(await site.signOut(createVisitor()), /Sign out of/), undefined, 'no ID token, so no link');
});

example(recipe('franceconnect'), 'the defaults are refused', async (t, code) => {
  const changed = (changes) => setUp(t, franceConnect, code, changes);
  assert.equal(await (await changed({ pkce: true })).firstPage(), 'unknown code_challenge');
  assert.equal(await (await changed({ parameters: {} })).firstPage(), 'missing acr_values');
  assert.match((await (await changed({ clientAuthentication: 'basic' })).signIn('zoe')).page.text, /invalid_client/);
});

example(recipe('proconnect'), 'an agent signs in and out', async (t, code) => {
  const site = await setUp(t, proConnect, code);
  const person = await site.signIn('zoe');
  assert.deepEqual(person.v, zoe);
  await site.checkSignOut(person);
});

example(recipe('proconnect'), 'the defaults lose the family name and the sign-out', async (t, code) => {
  const site = await setUp(t, proConnect, code, { claimNames: undefined, postLogoutRedirectUri: undefined });
  const { visitor, v } = await site.signIn('zoe');
  assert.deepEqual([v.givenName, v.sn], ['Zoé', undefined]);
  assert.equal((await visitor.open(linkIn(await site.signOut(visitor), /Sign out of/))).text, 'missing state');
});

example([`${recipe('proconnect')} 2`, recipe('proconnect')], 'a second factor is needed', async (t, more, code) => {
  const site = await setUp(t, proConnect, code, { parameters: (await load(more)).parameters });
  assert.deepEqual((await site.signIn('zoe')).v, zoe);
  assert.equal((await site.signIn('sam')).v, undefined);
});

example(recipe('entra-id'), 'a member has their account, and a guest with their address does not', async (t, code) => {
  const site = await setUp(t, entraId, code);
  const person = await site.signIn('member');
  assert.deepEqual(person.v, { login: 'jdoe', givenName: 'Jo', sn: 'Doe', mail: 'jo.doe@example.org' });
  await site.checkSignOut(person);
  assert.deepEqual((await site.signIn('guest')).v, { ...zoe, mail: 'jdoe@example.org' });
});

example(recipe('entra-id'), 'an address names nobody, and userinfo is another host to reach', async (t, code) => {
  const signIn = async (changes) => (await setUp(t, entraId, code, changes)).signIn('guest');
  assert.equal((await signIn({ userAttribute: 'email' })).v.login, 'outsider');
  assert.equal((await signIn({ userinfo: true })).page.status, 503);
});
