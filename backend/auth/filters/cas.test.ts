// Answers that a sound CAS server cannot be made to give. tests/interop/cas.test.ts has the real one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions_pre } from '../../all-actions-pre.ts';
import { auth } from '../index.ts';
import { startServer } from '../testing/server.ts';
import { ada, loopback, siteFor } from '../testing/site.ts';
import { createVisitor } from '../testing/visitor.ts';
import { readSessionIndex, readValidation } from './cas-xml.ts';

const response = (inner) =>
  `<cas:serviceResponse xmlns:cas="http://www.yale.edu/tp/cas">${inner}</cas:serviceResponse>`;
const success = (inner) => `<cas:authenticationSuccess>${inner}</cas:authenticationSuccess>`;
const failure = (code) => `<cas:authenticationFailure code="${code}">no</cas:authenticationFailure>`;
const user = (name) => `<cas:user>${name}</cas:user>`;
const logoutRequest = (ticket) =>
  `<p:LogoutRequest xmlns:p="urn:oasis:names:tc:SAML:2.0:protocol"><p:SessionIndex>${ticket}</p:SessionIndex></p:LogoutRequest>`;

async function setUp(t, options = {}, config = {}) {
  const asked = [];
  const cas = await startServer((request, answer) => {
    asked.push(new URL(request.url, cas.url));
    answer.writeHead(cas.status ?? 200).end(cas.xml ?? response(success(user('ada'))));
  });
  t.after(() => cas.close());
  const site = await siteFor(t, { auth: { filters: [auth.cas({ url: `${cas.url}/cas/`, ...options })] }, ...config });

  async function leave(visitor) {
    return new URL((await visitor.call(`${site.url}/login/cas`)).headers.get('Location')).searchParams.get('service');
  }

  async function signIn(ticket = 'ST-1', visitor = createVisitor()) {
    const service = await leave(visitor);
    const page = await visitor.call(
      `${site.url}/login/cas${new URL(service).search}&${new URLSearchParams({ ticket })}`,
    );
    return { visitor, service, page };
  }

  return { cas, site, asked, leave, signIn };
}

test('what Apereo CAS says of the sign-in itself stays out of the values', async (t) => {
  const own =
    `clientIpAddress serverIpAddress userAgent geoLocation credentialType authenticationMethod authnContextClass
    successfulAuthenticationHandlers bypassMultifactorAuthentication isFromNewLogin`.split(/\s+/);
  const steps = {
    keys: {
      initialStep: true,
      attrs: { names: { readOnly: true } },
      action_pre: async (req, sv) => ({
        names: Object.keys(await actions_pre.getShibOrCasAttrs(req, { ...sv, v: {} })).join(),
      }),
    },
  };
  const { cas, site, signIn } = await setUp(t, {}, { steps });
  const attributes = [...own, 'sn'].map((name) => `<cas:${name}>x</cas:${name}>`).join('');
  cas.xml = response(success(`${user('zoe')}<cas:attributes>${attributes}</cas:attributes>`));
  assert.equal((await site.ask({ ...(await signIn()), step: 'keys' })).v.names, 'sn');
});

test('text stays as written, and both forms of attributes are one', () => {
  const attributes =
    '<cas:attributes><cas:sn>C&#339;ur &amp;lt;</cas:sn><cas:ou>a</cas:ou><cas:ou><![CDATA[b<]]></cas:ou></cas:attributes>';
  const pairs = '<cas:attribute name="ou" value="a"/><cas:attribute name="code" value="007"/>';
  assert.deepEqual(readValidation(response(success(user('\n  00123 ') + attributes + pairs))), {
    user: '00123',
    attributes: { sn: ['Cœur &lt;'], ou: ['a', 'b<'], code: ['007'] },
  });
});

test('anything but one clear success names nobody', () => {
  const ok = success(user('ada'));
  for (const xml of [
    '',
    'yes\nada\n',
    `<html>${response(ok)}</html>`,
    response(ok).slice(0, -5),
    response(ok + ok),
    response(ok + failure('INVALID_TICKET')),
    response(`<cas:authenticationFailure code="X">${ok}</cas:authenticationFailure>`),
    response(success(user('ada') + user('bo'))),
    response(success(user(''))),
    response(success(user('a<b/>da'))),
    `<!DOCTYPE x [<!ENTITY name "ada">]>${response(success(user('&name;')))}`,
  ]) {
    assert.equal(readValidation(xml)?.user, undefined, xml);
  }
  assert.equal(readSessionIndex('<a'), undefined);
});

test('behind a proxy, `service` comes from mainUrl and is the same at login and validation', async (t) => {
  const { asked, signIn } = await setUp(
    t,
    {},
    { mainUrl: 'https://www.example.org/accounts', trustedProxies: loopback },
  );
  const { service, page } = await signIn(
    'ST-1&service=x',
    createVisitor({ 'X-Forwarded-Host': 'internal.example.org' }),
  );
  assert.match(service, /^https:\/\/www\.example\.org\/accounts\/login\/cas\?state=\w+$/);
  assert.equal(asked[0].pathname, '/cas/p3/serviceValidate');
  assert.deepEqual(
    [...asked[0].searchParams],
    [
      ['service', service],
      ['ticket', 'ST-1&service=x'],
    ],
  );
  assert.equal(page.headers.get('Location'), 'https://www.example.org/accounts/');
});

test('a server that is down or makes no sense gives 503, never a session', async (t) => {
  const { cas, site, signIn } = await setUp(t);
  for (const state of [
    { down: true },
    { status: 500 },
    { status: 404 },
    { xml: '<h1>Maintenance</h1>' },
    { xml: response(failure('INTERNAL_ERROR')) },
  ]) {
    Object.assign(cas, { down: false, status: 200, xml: undefined }, state);
    const { visitor, page } = await signIn('ST-secret');
    assert.equal(page.status, 503, JSON.stringify(state));
    assert.equal((await site.ask({ visitor })).status, 401);
  }
  assert.doesNotMatch(JSON.stringify(site.logs), /ST-secret/);
});

test('two tabs can sign in at once, and a trip expires', async (t) => {
  const { site, leave } = await setUp(t);
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const visitor = createVisitor();
  const services = [await leave(visitor), await leave(visitor), await leave(visitor)];
  for (const service of services.slice(0, 2)) assert.equal((await visitor.call(`${service}&ticket=ST-1`)).status, 303);
  assert.equal((await site.ask({ visitor })).user.dn, ada.dn);
  t.mock.timers.tick(31 * 60_000);
  assert.match((await visitor.call(`${services[2]}&ticket=ST-1`)).text, /has expired/);
});

test('single logout ends the session of that ticket, and no other', async (t) => {
  const { site, signIn } = await setUp(t);
  const [first, second] = [await signIn('ST-1'), await signIn('ST-2')];
  const post = async (xml) =>
    (await fetch(first.service, { method: 'POST', body: new URLSearchParams({ logoutRequest: xml }) })).status;
  assert.deepEqual(
    [await post(logoutRequest('ST-1')), await post(logoutRequest('ST-9')), await post('nonsense')],
    [200, 200, 400],
  );
  assert.deepEqual([(await site.ask(first)).status, (await site.ask(second)).status], [401, 200]);
});
