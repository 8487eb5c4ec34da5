// Anyone can call the sign-in routes, so what they read is bounded, and read in linear time.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { foldRecipient } from '../features/proofs/issue.ts';
import { startProofSite, steps as proofSteps } from '../features/proofs/testing/site.ts';
import { fuzzText } from '../testing/growth.ts';
import { networkOf, plainAddress } from './addresses.ts';
import { createClientReader } from './client.ts';
import { clearProxyCookies, createCookie } from './cookies.ts';
import { readSessionIndex, readValidation } from './filters/cas-xml.ts';
import { portalTokenFilter } from './filters/portal-token.ts';
import { askServer, largestAnswer } from './filters/server.ts';
import { shibbolethFilter } from './filters/shibboleth.ts';
import { readBasic } from './identity.ts';
import { auth } from './index.ts';
import { Refusal } from './refusal.ts';
import { createSiteUrls } from './site-urls.ts';
import { startServer } from './testing/server.ts';
import { basic, loopback, siteFor } from './testing/site.ts';
import { createVisitor } from './testing/visitor.ts';
import { createRedirectFlows } from './redirect-flows.ts';

const mainUrl = 'https://accounts.example.org';
const client = { ip: '192.0.2.1', host: 'accounts.example.org', secure: false, viaTrustedProxy: true };
const noPeople = { get: async () => undefined };
const fuzz = (what, parse, options) =>
  test(`${what} is read in linear time`, () =>
    fuzzText(what, parse, { runs: 40, isRefusal: (error) => error instanceof Refusal, ...options }));

/** A call whose every header has this text, or whose named ones have. */
function callWith(text, names) {
  const header = (name) => (!names || names.includes(name) ? text : undefined);
  const env = { incoming: { socket: { remoteAddress: '127.0.0.1' } } };
  const req = { url: mainUrl, header, raw: { headers: { get: header } } };
  return { client, c: { env, req, header: () => {} } };
}

const xml = { fragments: ['<a>', '</a>', '<a b="c" ', '<!--', '<![CDATA[', '<?', '&#', '&amp;', '<a/>', ' b=', 'p:'] };
fuzz('a CAS answer', readValidation, {
  ...xml,
  prefixes: ['<serviceResponse><authenticationSuccess><user>a</user><attributes>', '<a '],
  suffixes: ['</attributes></authenticationSuccess></serviceResponse>', '/>'],
});
fuzz('a CAS logout request', readSessionIndex, {
  ...xml,
  prefixes: ['<LogoutRequest>'],
  suffixes: ['</LogoutRequest>'],
});
fuzz('HTTP Basic', readBasic, { prefixes: ['Basic '], fragments: ['Ojo6'] });
fuzz('a recipient', foldRecipient, { suffixes: ['@example.org'] });
fuzz('an address', (text) => networkOf(plainAddress(text) ?? ''), { prefixes: ['['], fragments: [']:1', '::ffff:'] });

const readClient = createClientReader(loopback);
fuzz('a forwarded header', (text) => readClient(callWith(text).c), { fragments: ['127.0.0.1,', 'xn--', 'xn--a.'] });

const site = createSiteUrls(mainUrl, [], { methods: [] });
fuzz('`then`', (text) => site.readThen({ client }, text), { prefixes: ['https://', '/'], fragments: ['../'] });

const cookie = createCookie('session', mainUrl, 'Lax');
fuzz('a cookie', (text) => [cookie.read(callWith(text)), clearProxyCookies(callWith(text), /^_shibsession_\w+$/)], {
  prefixes: ['__Host-comptex-session-', 'a='],
  fragments: ['a=b;', '_shibsession_a=1;'],
});

const shibboleth = shibbolethFilter({ localDomains: '*.example.org' }, noPeople);
fuzz('a Shibboleth header', (text) => shibboleth.identify(callWith(text)), { fragments: ['\\;', 'a@', 'a;'] });

const portal = portalTokenFilter({ issuer: 'a', audience: 'b', secret: 'x'.repeat(32) }, noPeople);
fuzz('a token', (text) => portal.identify(callWith(`Bearer ${text}`)), {
  prefixes: [`${Buffer.from('{"alg":"HS256"}').toString('base64url')}.`],
  suffixes: ['.a', '.a.a'],
  fragments: ['W1tb'],
});

test('a name, a password, `then` and a logout request are refused past their limits', async (t) => {
  const filters = [auth.ldap(), auth.cas({ url: 'http://127.0.0.1/cas', when: { query: 'cas' } })];
  const site = await siteFor(t, { auth: { filters } });
  const marks = '\u0301'.repeat(2500) + '\u0323'.repeat(2500);
  assert.equal((await site.ask({ headers: basic(marks, 'any') })).code, 'invalidUserName');
  assert.match((await site.ask({ headers: basic('ada', 'x'.repeat(1025)) })).error, /at most 1,?024/);

  const visitor = createVisitor();
  for (const then of ['/'.padEnd(4097, 'a'), `/${'é'.repeat(1000)}`]) {
    const page = await visitor.call(`${site.url}/login/cas?${new URLSearchParams({ then })}`);
    assert.equal(page.status, 400);
    assert.match(page.text, /more than 4,?096/);
  }
  const body = new URLSearchParams({ logoutRequest: '<a>'.repeat(3000) });
  const page = await visitor.call(`${site.url}/login/cas`, { method: 'POST', body });
  assert.equal(page.status, 413);
  assert.match(page.text, /8,?192/);
});

test('a login, an address and a new password are refused past their limits', async (t) => {
  const steps = { loose: { initialStep: true, attrs: { mail: {} }, action_post: proofSteps.ask.action_post } };
  const site = await startProofSite(t, { steps });
  for (const [page, body] of [
    ['/forgot', { login: 'a'.repeat(513) }],
    ['/loose', { mail: `${'+'.repeat(513)}@example.org` }],
    ['/change', { currentPassword: 'sam-password', userPassword: 'a'.repeat(1025) }],
  ]) {
    const { status, body: answer } = await site.send(page, body, { as: 'sam' });
    assert.deepEqual([status, answer.attrName], [400, Object.keys(body).at(-1)]);
    assert.match(answer.error, /512|1,?024/);
  }
});

test('a chain of more than 20 proxies names no client', async () => {
  const ipBehind = (proxies) =>
    readClient(callWith(`192.0.2.1${',127.0.0.1'.repeat(proxies)}`, ['X-Forwarded-For']).c).ip;
  assert.deepEqual([ipBehind(19), ipBehind(20)], ['192.0.2.1', 'unknown']);
});

test('an answer of a sign-in server is not read past its limit', async (t) => {
  const server = await startServer((request, response) => response.end('x'.repeat(Number(request.url.slice(1)))));
  t.after(() => server.close());
  assert.equal((await (await askServer(`${server.url}/${largestAnswer}`)).text()).length, largestAnswer);
  await assert.rejects(askServer(`${server.url}/${largestAnswer + 1}`), ({ cause }) => /524288 bytes/.test(cause));
});

test('in a flood of sign-ins each network may start only a few, and a refused one stores nothing', async () => {
  const counts = new Map([['all-trips', 50_000]]);
  let stored = 0;
  const records = {
    get: async (key) => counts.get(key.join()),
    count: async (key) => counts.set(key.join(), (counts.get(key.join()) ?? 0) + 1).get(key.join()),
    put: async () => void stored++,
  };
  const trips = createRedirectFlows(records, { read: () => 'browser', write: () => {} });
  const start = (ip) => trips.start({ client: { ip } }, { leave: async () => ({ url: 'there' }) }, 'back', 'then');
  for (let n = 0; n < 20; n++) await start('192.0.2.1');
  await assert.rejects(start('192.0.2.1'), { code: 'tooManySignIns', params: { limit: 20, minutes: 30 } });
  assert.equal(await start('192.0.2.2'), 'there');
  assert.equal(stored, 21);
});
