// The hosts under .test exist only for this file's proxy, which takes every call to loopback.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { proxyFor } from './outbound.ts';
import { temporaryFolder } from './testing/campus.ts';

const uri = 'http://proxy.test:3128';

test('each scheme has its own variable, and the lower-case one wins', () => {
  for (const [url, env, expected] of [
    ['https://a.test', {}, undefined],
    ['https://a.test', { HTTP_PROXY: uri }, undefined],
    ['http://a.test', { HTTPS_PROXY: uri }, undefined],
    ['http://a.test', { HTTP_PROXY: 'proxy.test:3128' }, { variable: 'HTTP_PROXY', uri }],
    ['https://a.test', { HTTPS_PROXY: 'other.test', https_proxy: uri }, { variable: 'https_proxy', uri }],
    ['https://a.test', { HTTPS_PROXY: uri, https_proxy: '' }, { variable: 'HTTPS_PROXY', uri }],
  ]) {
    assert.deepEqual(proxyFor(new URL(url), env), expected);
  }
});

test('loopback and what NO_PROXY lists are called directly', () => {
  for (const [NO_PROXY, direct, proxied] of [
    ['', ['localhost', '127.0.0.1:8443', '[::1]'], ['localhost.test']],
    ['*', ['a.test'], []],
    ['A.test, .b.test *.c.test', ['a.test', 'x.a.test', 'a.test.', 'b.test', 'x.c.test'], ['xa.test', 'a.test.x']],
    ['a.test:443,b.test:8443', ['a.test', 'b.test:8443'], ['a.test:8443', 'b.test']],
    ['192.0.2.0/25,2001:db8::1', ['192.0.2.7', '[2001:db8::1]'], ['192.0.2.200', '[2001:db8::2]', 'a.test']],
  ]) {
    const isDirect = (host) => !proxyFor(new URL(`https://${host}`), { HTTPS_PROXY: uri, NO_PROXY });
    assert.deepEqual([...direct, ...proxied].filter(isDirect), direct);
  }
});

test('a value that is no HTTP proxy is named, and not quoted', () => {
  for (const HTTPS_PROXY of ['socks5://jo:secret@proxy.test', 'http://jo:secret@']) {
    assert.throws(
      () => proxyFor(new URL('https://a.test'), { HTTPS_PROXY }),
      /^Error: HTTPS_PROXY is not an http: or https: URL. Correct it, or list a.test in NO_PROXY.$/,
    );
  }
});

const folder = temporaryFolder();
const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=id.test';
execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });

const issuer = 'https://id.test';
const keys = await generateKeyPair('RS256');
const answers = {
  '/.well-known/openid-configuration': () => ({
    issuer,
    jwks_uri: `${issuer}/keys`,
    ...Object.fromEntries(['authorization', 'token', 'userinfo'].map((one) => [`${one}_endpoint`, `${issuer}/${one}`])),
  }),
  '/keys': async () => ({ keys: [await exportJWK(keys.publicKey)] }),
  '/token': async (form) => ({
    access_token: 'a',
    token_type: 'Bearer',
    id_token: await new SignJWT({ iss: issuer, aud: 'comptex', sub: 'zoe', nonce: form.get('code') })
      .setProtectedHeader({ alg: 'RS256' })
      .setIssuedAt()
      .setExpirationTime('1h')
      .sign(keys.privateKey),
  }),
  '/userinfo': () => ({ sub: 'zoe', name: 'Zoé' }),
};
const provider = createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, async (request, response) => {
  const answer = await answers[request.url](new URLSearchParams(await text(request)));
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(answer));
});

const seen = [];
const proxy = createServer(async (request, response) => {
  seen.push(`${request.method} ${request.url} ${await text(request)}`);
  response.writeHead(request.url.endsWith('/moved') ? 307 : 204, { Location: 'http://badges.test/' }).end();
}).on('connect', ({ url, headers }, socket) => {
  seen.push(`CONNECT ${url}`);
  if (headers['proxy-authorization'] !== `Basic ${btoa('jo:p@ss')}`) return socket.end('HTTP/1.1 407 Who\r\n\r\n');
  const tunnel = connect(provider.address().port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
  for (const end of [socket, tunnel]) end.on('error', () => {});
  socket.pipe(tunnel).pipe(socket);
});
for (const server of [provider, proxy]) await once(server.listen(0, '127.0.0.1'), 'listening');
after(() => [provider, proxy].forEach((server) => server.close().closeAllConnections()));
const address = `127.0.0.1:${proxy.address().port}`;

/** Runs in a process of its own: Node reads NODE_EXTRA_CA_CERTS at its start, and this machine's variables stay out. */
async function run(env, code) {
  seen.length = 0;
  const args = ['--import', 'tsx', '--input-type=module', '-e', code];
  const options = { cwd: import.meta.dirname, env: { NODE_EXTRA_CA_CERTS: cert, ...env } };
  return JSON.parse((await promisify(execFile)(process.execPath, args, options)).stdout);
}

test('an OIDC sign-in goes through a tunnel: discovery, token, keys and userinfo', async () => {
  const outcome = await run(
    { HTTPS_PROXY: `http://jo:p%40ss@${address}` },
    `import { oidcFilter } from './auth/filters/oidc.ts';
    const { leave, comeBack } = oidcFilter({ issuer: '${issuer}', clientId: 'comptex' }).redirectFlow;
    const back = 'https://accounts.test/login/oidc';
    const { memo } = await leave(back, 's');
    const { user } = await comeBack(back, 's', new URLSearchParams({ state: 's', code: memo.nonce }), memo);
    console.log(JSON.stringify(user.displayName));`,
  );
  assert.deepEqual([outcome, [...new Set(seen)]], ['Zoé', ['CONNECT id.test:443']]);
});

test('a webhook goes as a plain request, follows no redirect, and says when the proxy or a certificate is at fault', async () => {
  const urls = ['http://badges.test/hook', 'http://badges.test/moved', 'https://other.test/hook'];
  const send = `import { createWebhookSender, sealWebhook } from './mail/webhook.ts';
    const keys = { seal: (content) => content, unseal: (content) => content };
    const reasons = [];
    for (const url of ${JSON.stringify(urls)}) {
      const call = sealWebhook(keys, { url, secret: 'whsec_' + 'a'.repeat(44), body: '{}' });
      reasons.push((await createWebhookSender(keys)(call))[0]?.reason ?? 'sent');
    }
    console.log(JSON.stringify(reasons));`;
  const [sent, moved, refused] = await run({ HTTP_PROXY: address, HTTPS_PROXY: `jo:wrong@${address}` }, send);
  assert.deepEqual([sent, moved], ['sent', 'HTTP 307']);
  assert.deepEqual(seen, [`POST ${urls[0]} {}`, `POST ${urls[1]} {}`, 'CONNECT other.test:443']);
  assert.match(refused, /^The call to other.test through HTTPS_PROXY failed: .*407/);
  assert.doesNotMatch(refused, /wrong/);
  assert.match((await run({ HTTP_PROXY: address, HTTPS_PROXY: `jo:p%40ss@${address}` }, send))[2], /does not match/);
});

test('a call through the proxy leaves the global fetch as Node made it', async () => {
  const isOurs = await run(
    { HTTP_PROXY: address },
    `import { fetchOutbound } from './outbound.ts';
    await fetchOutbound('http://badges.test/', {});
    const { Dispatcher, getGlobalDispatcher } = await import('undici');
    console.log(getGlobalDispatcher() instanceof Dispatcher);`,
  );
  assert.equal(isOurs, false);
});
