import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exportJWK, exportSPKI, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { auth } from '../index.ts';
import { startServer } from '../testing/server.ts';
import { ada, siteFor } from '../testing/site.ts';

const [issuer, audience] = ['https://portal.example.org', 'https://accounts.example.org'];
const secret = 'a shared key of more than thirty-two bytes';
const now = Math.floor(Date.now() / 1000);
const usual = { iss: issuer, aud: audience, sub: 'ada', exp: now + 3600 };

const sign = (claims, key = Buffer.from(secret), header = { alg: 'HS256' }) =>
  new SignJWT({ ...usual, ...claims }).setProtectedHeader(header).sign(key);

async function portalSite(t, options) {
  const site = await siteFor(t, {
    auth: { filters: [auth.portalToken({ issuer, audience, ...options }), auth.ldap()], cascade: true },
  });
  return {
    ...site,
    present: async (token, call = {}) => site.ask({ ...call, headers: { Authorization: `Bearer ${await token}` } }),
  };
}

test('a token by shared key names the user, over any session', async (t) => {
  const site = await portalSite(t, { secret });
  const { visitor } = await site.signIn('bo', 'mot:de passé');
  const { attributes, ...user } = (await site.present(sign({ groups: ['a', 'b'] }), { visitor })).user;
  assert.deepEqual(user, { ...ada, via: 'portalToken' });
  assert.deepEqual(attributes.groups, ['a', 'b']);
  assert.equal((await site.present(sign({ sub: 'ada@elsewhere.example' }))).user.dn, undefined);
});

test("a token for the portal's visitors names nobody, even when the directory has that login", async (t) => {
  const site = await portalSite(t, { secret, anonymous: ['Ada'] });
  for (const sub of ['ada', 'ADA']) assert.equal((await site.present(sign({ sub }))).code, 'signInNeeded');
  assert.equal((await site.present(sign({ sub: 'bo' }))).user.id, 'bo');
});

test('each wrong token gets a 401 that says what is wrong, even beside a session', async (t) => {
  const site = await portalSite(t, { secret });
  const { visitor } = await site.signIn();
  for (const [token, reason] of [
    [sign({ exp: now - 60 }), /has expired/],
    [sign({ exp: undefined }), /"exp"/],
    [sign({ nbf: now + 3000 }), /"nbf"/],
    [sign({ aud: 'https://elsewhere.example' }), /"aud"/],
    [sign({ iss: 'https://elsewhere.example' }), /"iss"/],
    [sign({ sub: undefined }), /"sub"/],
    [sign({ sub: '*' }), /not a user name/],
    [sign({}, Buffer.from(`another ${secret}`)), /not a JWT that the portal has signed/],
    [new UnsecuredJWT(usual).encode(), /not a JWT/],
    ['nonsense', /not a JWT/],
    ['', /not a JWT/],
  ]) {
    const { status, error, headers } = await site.present(token, { visitor });
    assert.equal(status, 401, reason.source);
    assert.match(error, reason);
    assert.match(headers.get('WWW-Authenticate'), /^Bearer/);
  }
});

test('published keys: a 503 while they cannot be read, and a public key is no shared key', async (t) => {
  const [keys, strangers] = [await generateKeyPair('RS256'), await generateKeyPair('RS256')];
  const keySet = JSON.stringify({ keys: [{ ...(await exportJWK(keys.publicKey)), kid: 'one' }] });
  const portal = await startServer((_, response) => response.end('<h1>Maintenance</h1>'));
  t.after(() => portal.close());
  const site = await portalSite(t, { jwksUrl: portal.url, userAttribute: 'login' });
  const claims = { sub: '17', login: 'ada' };
  const token = await sign(claims, keys.privateKey, { alg: 'RS256', kid: 'one' });

  assert.equal((await site.present(token)).status, 503);
  portal.handle = (_, response) => response.end(keySet);
  portal.down = true;
  assert.equal((await site.present(token)).status, 503);
  portal.down = false;
  assert.equal((await site.present(token)).user.dn, ada.dn);

  for (const forged of [
    sign(claims, strangers.privateKey, { alg: 'RS256', kid: 'one' }),
    sign(claims, strangers.privateKey, { alg: 'RS256', kid: 'two' }),
    sign(claims, Buffer.from(await exportSPKI(keys.publicKey)), { alg: 'HS256', kid: 'one' }),
  ]) {
    assert.equal((await site.present(forged)).code, 'tokenInvalid');
  }
});

test('a visitor’s token is nobody’s, even in a browser that has someone’s cookie', async (t) => {
  const site = await portalSite(t, { secret, anonymous: ['guest'] });
  const { visitor } = await site.signIn();
  assert.equal((await site.present(sign({ sub: 'guest' }), { visitor })).code, 'signInNeeded');
  assert.equal((await site.ask({ visitor })).user.id, 'ada');
});
