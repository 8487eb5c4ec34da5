import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { auth } from '../../backend/auth/index.ts';
import { ada, siteFor } from '../../backend/auth/testing/site.ts';
import { createVisitor, linkIn } from '../../backend/auth/testing/visitor.ts';
import { startCasServer } from './testing/cas-server.ts';

const credentials = { username: 'ada', password: 'cas-password' };
const attributes = {
  sn: 'Cœur & <Fils>',
  eppn: 'ada@elsewhere.example',
  affiliation: ['staff', 'member'],
  code: '00123',
};
const cas = await startCasServer({ ...credentials, attributes });
after(() => cas.stop());

async function setUp(t, options = {}) {
  const site = await siteFor(t, { auth: { default: auth.cas({ url: cas.url, ...options }) } });
  const loginUrl = `${(await site.ask()).authenticate.url}?then=/me`;

  /** A visitor whom CAS is about to send back to `url`, with a ticket. */
  async function almostBack() {
    const visitor = createVisitor();
    return { visitor, url: (await visitor.submit(await visitor.open(loginUrl), credentials, /ticket=/)).url };
  }

  async function signIn() {
    const { visitor, url } = await almostBack();
    return { visitor, page: await visitor.open(url) };
  }

  return { site, loginUrl, almostBack, signIn };
}

for (const protocol of [2, 3]) {
  test(`protocol ${protocol}: from a 401 through CAS and back to the page, with attributes`, async (t) => {
    const { site, signIn } = await setUp(t, { protocol });
    const { visitor, page } = await signIn();
    assert.equal(page.url, `${site.url}/me`);
    const { attributes: released, ...user } = (await site.ask({ visitor })).user;
    assert.deepEqual(user, { ...ada, via: 'cas' });
    assert.deepEqual(
      [released.sn, released.affiliation, released.code],
      [['Cœur & <Fils>'], ['staff', 'member'], ['00123']],
    );
    assert.equal((await site.ask({ visitor, step: 'getShibOrCasAttrs' })).v.sn, 'Sample');
    assert.ok(cas.output().includes(protocol === 2 ? 'GET /cas/serviceValidate' : 'GET /cas/p3/serviceValidate'));
  });
}

test('someone of another institution is not the local namesake, and their attributes fill the form', async (t) => {
  const { site, signIn } = await setUp(t, { userAttribute: 'eppn', localDomains: 'example.org' });
  const { visitor } = await signIn();
  assert.equal((await site.ask({ visitor })).user.dn, undefined);
  const { v } = await site.ask({ visitor, step: 'getShibOrCasAttrs' });
  assert.deepEqual(v, { sn: 'Cœur & <Fils>', eduPersonPrincipalName: 'ada@elsewhere.example' });
});

test('a ticket works once, and only for the sign-in that it was made for', async (t) => {
  const { site, loginUrl, almostBack } = await setUp(t);
  const other = createVisitor();
  async function presentElsewhere(url) {
    const service = new URL((await other.call(loginUrl)).headers.get('Location')).searchParams.get('service');
    return (await other.call(`${service}&ticket=${new URL(url).searchParams.get('ticket')}`)).text;
  }

  const { visitor, url } = await almostBack();
  assert.equal((await visitor.call(url)).status, 303);
  assert.match((await visitor.call(url)).text, /already used/);
  assert.match(await presentElsewhere(url), /INVALID_TICKET/);
  assert.match(await presentElsewhere((await almostBack()).url), /INVALID_SERVICE/);
  assert.equal((await site.ask({ visitor: other })).status, 401);
});

test('signing out of CAS ends our session, and not that of another browser', async (t) => {
  const { site, signIn } = await setUp(t);
  const [leaving, staying] = [await signIn(), await signIn()];
  await leaving.visitor.open(`${cas.url}/logout`);
  assert.deepEqual([(await site.ask(leaving)).status, (await site.ask(staying)).status], [401, 200]);
});

test('our sign-out leads on to that of CAS, which then asks for the password again', async (t) => {
  const { site, loginUrl, signIn } = await setUp(t);
  const { visitor, page } = await signIn();
  const signedOut = await visitor.submit(page);
  assert.equal((await site.ask({ visitor })).status, 401);
  assert.equal((await visitor.open(linkIn(signedOut, /Sign out of/))).url, `${site.url}/`);
  assert.match((await visitor.open(loginUrl)).text, /name="password"/);
});

// Last, since it stops the server.
test('when CAS is down a ticket gives 503, and existing sessions go on', async (t) => {
  const { site, almostBack, signIn } = await setUp(t);
  const [before, late] = [await signIn(), await almostBack()];
  await cas.stop();
  assert.equal((await late.visitor.call(late.url)).status, 503);
  assert.deepEqual([(await site.ask(late)).status, (await site.ask(before)).status], [401, 200]);
});
