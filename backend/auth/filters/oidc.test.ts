import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { auth } from '../index.ts';
import { client, startOidcProvider } from '../testing/oidc-provider.ts';
import { startServer } from '../testing/server.ts';
import { ada, siteFor } from '../testing/site.ts';
import { createVisitor, linkIn } from '../testing/visitor.ts';

const callback = /\/login\/oidc\?.*(code|error)=/;

async function setUp(t, options = {}, metadata = {}, settings = {}) {
  const provider = await startOidcProvider();
  t.after(() => provider.close());
  const site = await siteFor(t, { auth: { filters: [auth.oidc({ issuer: provider.url, ...client, ...options })] } });
  provider.register(`${site.url}/login/oidc`, metadata, settings);
  const loginUrl = `${site.url}/login/oidc?then=/me`;

  /** A visitor whom the provider is about to send back to `url`. */
  async function almostBack(login) {
    const visitor = createVisitor();
    return { visitor, url: (await provider.signIn(visitor, loginUrl, login, callback)).url };
  }

  async function userFor(login) {
    const { visitor, url } = await almostBack(login);
    assert.equal((await visitor.open(url)).url, `${site.url}/me`);
    return (await site.ask({ visitor })).user;
  }

  return { provider, site, loginUrl, almostBack, userFor };
}

test('the code flow with PKCE signs in an outsider, whose claims fill a form', async (t) => {
  const { provider, site, loginUrl } = await setUp(t);
  const visitor = createVisitor();
  assert.equal((await provider.signIn(visitor, loginUrl, 'zoe')).url, `${site.url}/me`);
  const { user } = await site.ask({ visitor });
  assert.deepEqual([user.id, user.displayName, user.via], [`zoe@127.0.0.1:${provider.port}`, 'Zoé Dvořák', 'oidc']);
  const { v } = await site.ask({ visitor, step: 'getOidcAttrs' });
  assert.deepEqual(v, { givenName: 'Zoé', sn: 'Dvořák', mail: 'zoe@elsewhere.example', birthDay: '1981-04-01' });
});

test('a subject is a local login only when the site says so', async (t) => {
  assert.equal((await (await setUp(t)).userFor('ada')).dn, undefined);
  assert.equal((await (await setUp(t, { userAttribute: 'sub' })).userFor('ada')).dn, ada.dn);
});

test('a mail address names a local account only when it is verified, and of a local domain', async (t) => {
  const { userFor } = await setUp(t, { userAttribute: 'email', localDomains: 'example.org' });
  assert.equal((await userFor('ada')).dn, ada.dn);
  const impostor = await userFor('unverified');
  assert.match(impostor.id, /^unverified@/);
  assert.equal(impostor.dn, undefined);
  assert.equal((await userFor('zoe')).id, 'zoe@elsewhere.example');
});

for (const [how, options, metadata, settings] of [
  ['a secret in the body', { clientAuthentication: 'post' }, { token_endpoint_auth_method: 'client_secret_post' }],
  ['a public client', { clientSecret: undefined }, { token_endpoint_auth_method: 'none', client_secret: undefined }],
  ['signed user info', {}, { userinfo_signed_response_alg: 'RS256' }, { features: { jwtUserinfo: { enabled: true } } }],
]) {
  test(`it works with ${how}`, async (t) => {
    assert.equal((await (await setUp(t, options, metadata, settings)).userFor('zoe')).mail, 'zoe@elsewhere.example');
  });
}

test('extra parameters reach the provider, but cannot replace ours', async (t) => {
  const { loginUrl } = await setUp(t, { parameters: { acr_values: 'eidas1', code_challenge_method: 'plain' } });
  const { searchParams } = new URL((await createVisitor().call(loginUrl)).headers.get('Location'));
  assert.deepEqual([searchParams.get('acr_values'), searchParams.get('code_challenge_method')], ['eidas1', 'S256']);
});

test('a code works once, in the browser that asked for it', async (t) => {
  const { site, loginUrl, almostBack } = await setUp(t);
  const { visitor, url } = await almostBack('zoe');
  const other = createVisitor();
  const otherState = new URL((await other.call(loginUrl)).headers.get('Location')).searchParams.get('state');
  assert.match((await other.call(url)).text, /started in another browser/);

  assert.equal((await visitor.call(url)).status, 303);
  assert.match((await visitor.call(url)).text, /already used/);
  const reused = await other.call(url.replace(/state=\w+/, `state=${otherState}`));
  assert.equal(reused.status, 403);
  assert.match(reused.text, /invalid_grant/);
  assert.equal((await site.ask({ visitor: other })).status, 401);
});

test('an answer in the name of another issuer is refused', async (t) => {
  const { visitor, url } = await (await setUp(t)).almostBack('zoe');
  assert.match(
    (await visitor.call(url.replace(/iss=[^&]+/, 'iss=https://elsewhere.example'))).text,
    /does not pass our checks/,
  );
});

test('someone who cancels at the provider is told, and can try again for the same page', async (t) => {
  const { site, loginUrl } = await setUp(t);
  const visitor = createVisitor();
  const form = await visitor.open(loginUrl);
  const page = await visitor.open(new URL(linkIn(form, /Cancel/), form.url).href);
  assert.match(page.text, /access_denied/);
  assert.equal(new URL(linkIn(page, /Try again/)).searchParams.get('then'), `${site.url}/me`);
});

test('a wrong client secret is told to the log, and no token is', async (t) => {
  const { site, almostBack } = await setUp(t, { clientSecret: 'not the secret' });
  const { visitor, url } = await almostBack('zoe');
  assert.equal((await visitor.call(url)).status, 403);
  assert.match(JSON.stringify(site.logs), /invalid_client/);
  assert.ok(!JSON.stringify(site.logs).includes(new URL(url).searchParams.get('code')));
});

test('a provider that is down gives 503, at the start or at the return, and sign-in recovers', async (t) => {
  const { provider, site, loginUrl, almostBack, userFor } = await setUp(t);
  provider.down = true;
  assert.equal((await createVisitor().call(loginUrl)).status, 503);
  provider.down = false;
  const { visitor, url } = await almostBack('zoe');
  provider.down = true;
  const page = await visitor.call(url);
  assert.equal(page.status, 503);
  assert.match(page.text, /sign-in service does not answer/);
  assert.equal((await site.ask({ visitor })).status, 401);
  provider.down = false;
  assert.ok(await userFor('zoe'));
});

test('sign-out offers to end the provider’s session too', async (t) => {
  const { provider, site, loginUrl } = await setUp(t);
  const visitor = createVisitor();
  const page = await visitor.submit(await provider.signIn(visitor, loginUrl, 'zoe'));
  assert.equal((await site.ask({ visitor })).status, 401);
  await visitor.submit(await visitor.open(linkIn(page, /Sign out of/)), { logout: 'yes' });
  assert.match((await visitor.open(loginUrl)).text, /name="password"/);
});

const [ownKeys, spareKeys] = [generateKeyPair('RS256'), generateKeyPair('RS256')];

/** The page that the person comes back to, from a provider that answers what a sound one would not. */
async function comeBackWith(t, { parameters, claims = {}, idKey, infoKey, alg = 'RS256' }) {
  const [provider, keys] = [await startServer(), await ownKeys];
  t.after(() => provider.close());
  const site = await siteFor(t, { auth: { filters: [auth.oidc({ issuer: provider.url, ...client, parameters })] } });
  const visitor = createVisitor();
  const sign = (more, key = keys.privateKey) =>
    new SignJWT({ iss: provider.url, aud: client.clientId, sub: 'zoe', ...more })
      .setProtectedHeader({ alg })
      .setIssuedAt()
      .setExpirationTime('1h')
      .sign(key);
  const answers = {
    '/.well-known/openid-configuration': () => ({
      issuer: provider.url,
      ...Object.fromEntries(
        ['authorization', 'token', 'userinfo'].map((name) => [`${name}_endpoint`, `${provider.url}/${name}`]),
      ),
      jwks_uri: `${provider.url}/keys`,
      id_token_signing_alg_values_supported: [alg],
      userinfo_signing_alg_values_supported: [alg],
    }),
    '/keys': async () => ({
      keys: await Promise.all([await spareKeys, keys].map(({ publicKey }) => exportJWK(publicKey))),
    }),
    '/token': async () => ({
      access_token: 'a',
      token_type: 'Bearer',
      id_token: await sign({ nonce: asked.get('nonce'), ...claims }, idKey),
    }),
    '/userinfo': () => sign({ acr: 'eidas3' }, infoKey),
  };
  provider.handle = async (request, response) => {
    const answer = await answers[request.url]();
    const isJwt = typeof answer === 'string';
    response.writeHead(200, { 'Content-Type': isJwt ? 'application/jwt' : 'application/json' });
    response.end(isJwt ? answer : JSON.stringify(answer));
  };
  const asked = new URL((await visitor.call(`${site.url}/login/oidc`)).headers.get('Location')).searchParams;
  return visitor.call(`${site.url}/login/oidc?code=a&state=${asked.get('state')}`);
}

test('the level that acr_values asks for is required, or a higher one of eIDAS', async (t) => {
  for (const [acr_values, acr, status] of [
    ['eidas3', 'eidas1', 403],
    ['eidas1', undefined, 403],
    ['gold silver', 'bronze', 403],
    ['gold silver', 'silver', 303],
    ['eidas2', 'eidas3', 303],
  ]) {
    const page = await comeBackWith(t, { parameters: { acr_values }, claims: { acr } });
    assert.equal(page.status, status, `${acr} for ${acr_values}`);
    if (status === 403) assert.match(page.text, /level that this site asks for/);
  }
});

test('an acr in the claims parameter is required when it is essential', async (t) => {
  for (const [asked, acr, status] of [
    [{ essential: true, values: ['eidas1-mfa', 'eidas2'] }, 'eidas1', 403],
    [{ essential: true, value: 'gold' }, undefined, 403],
    [{ essential: true, value: 'gold' }, 'gold', 303],
    [{ values: ['gold'] }, 'bronze', 303],
    [null, undefined, 303],
  ]) {
    const parameters = { claims: JSON.stringify({ id_token: { acr: asked } }) };
    assert.equal((await comeBackWith(t, { parameters, claims: { acr } })).status, status, parameters.claims);
  }
});

test('a sign-in older than max_age is refused, and so is one of no known age', async (t) => {
  const now = Math.floor(Date.now() / 1000);
  for (const [auth_time, status] of [
    [now - 86_400, 403],
    [undefined, 403],
    [now, 303],
  ]) {
    assert.equal((await comeBackWith(t, { parameters: { max_age: '600' }, claims: { auth_time } })).status, status);
  }
});

test('an ID token and userinfo count only if the provider has signed them', async (t) => {
  const { privateKey: unknown } = await generateKeyPair('RS256');
  const [secret, wrong] = [Buffer.from(client.clientSecret), Buffer.from('another secret')];
  for (const [signing, status] of [
    [{ infoKey: unknown }, 403],
    [{ idKey: unknown }, 403],
    [{ alg: 'HS256', idKey: secret, infoKey: wrong }, 403],
    [{ alg: 'HS256', idKey: secret, infoKey: secret }, 303],
  ]) {
    assert.equal((await comeBackWith(t, signing)).status, status);
  }
});
