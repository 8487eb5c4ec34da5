// What only a browser decides: which cookies go with a call, CORS, and the content policy. It needs the built elements.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import axe from 'axe-core';
import { SignJWT } from 'jose';
import { chromium } from 'playwright-core';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import { auth } from './index.ts';
import { ended, renew, startAccounts } from './testing/accounts.ts';
import { client, startOidcProvider } from './testing/oidc-provider.ts';
import { startServer } from './testing/server.ts';
import { loopback, siteFor } from './testing/site.ts';

// The provider's development pages ask another host for a font.
const loopbackOnly = [
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];
const launchOptions = {
  executablePath: findProgram('chromium'),
  args: [...chromiumArguments, ...loopbackOnly],
};
const browser = await chromium.launch(launchOptions);
after(() => browser.close());

async function newPage(t, options = {}) {
  const context = await browser.newContext({ locale: 'en', ...options });
  context.setDefaultTimeout(60_000);
  t.after(() => context.close());
  return context.newPage();
}

/** The contexts of `newPage` are private windows, where Chromium blocks every third-party cookie. */
async function pageWithThirdPartyCookies(t) {
  const profile = mkdtempSync(join(tmpdir(), 'comptex-profile-'));
  mkdirSync(join(profile, 'Default'));
  writeFileSync(join(profile, 'Default/Preferences'), JSON.stringify({ profile: { cookie_controls_mode: 0 } }));
  const context = await chromium.launchPersistentContext(profile, { ...launchOptions, locale: 'en' });
  context.setDefaultTimeout(60_000);
  t.after(() => context.close().then(() => rmSync(profile, { recursive: true, maxRetries: 3 })));
  return context.newPage();
}

/** The backend is on 127.0.0.1. To a browser, another port of it is the same site, and `localhost` is another site. */
async function startPortal(t, host, config = {}, attributes = '') {
  const portal = await startServer();
  t.after(() => portal.close());
  const origin = `http://${host}:${portal.port}`;
  const site = await siteFor(t, { allowedOrigins: [origin], ...config });
  const tokens = [];
  portal.handle = ({ url }, response) => {
    if (url === '/token') return response.end(tokens.shift());
    response.setHeader('Content-Type', 'text/html');
    response.end(`<!doctype html><html lang="en"><script type="module" src="${config.mainUrl ?? site.url}/elements/comptex.js"></script>
      <comptex-step step="getShibOrCasAttrs" ${attributes}></comptex-step>`);
  };
  return { site, tokens, pageUrl: `${origin}/page?tab=2#form` };
}

const signInLink = (page) => page.getByRole('link', { name: 'Sign in' });
const familyName = (page) => page.locator('[name=sn]').inputValue();

async function typePassword(page, password = 'ada-password') {
  await page.getByLabel('User name').fill('ada');
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

test('a hosted page: sign in, come back, sign out', async (t) => {
  const [site, page] = [await siteFor(t), await newPage(t)];
  await page.goto(`${site.url}/getShibOrCasAttrs`);
  await signInLink(page).click();
  await typePassword(page);
  assert.equal(await familyName(page), 'Sample');
  assert.equal(await page.evaluate('document.cookie'), '');
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('heading', { name: 'You are signed out' }).waitFor();
  await page.goto(`${site.url}/getShibOrCasAttrs`);
  await signInLink(page).waitFor();
});

test('an ended account is told so by a step, and finds its way to the one that renews it', async (t) => {
  const [site, page] = [await startAccounts(t, { steps: { renew } }), await newPage(t)];
  await site.edit('sam', ended);
  await page.goto(`${site.url}/me`);
  await signInLink(page).click();
  await page.getByLabel('User name').fill('sam');
  await page.getByLabel('Password').fill('sam-password');
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.getByRole('link', { name: 'Renew my account' }).click();
  assert.equal(await page.locator('[name=uid]').inputValue(), 'sam');
  await page.goto(`${site.url}/me`);
  await page.getByText('This account has reached its end date.').waitFor();
});

test('a portal of the same site: sign in, come back to the same address, and submit', async (t) => {
  const [{ pageUrl }, page] = [await startPortal(t, '127.0.0.1'), await newPage(t)];
  await page.goto(pageUrl);
  await signInLink(page).click();
  await typePassword(page);
  assert.equal(await familyName(page), 'Sample');
  assert.equal(page.url(), pageUrl);
  const answer = page.waitForResponse((response) => response.request().method() === 'PUT');
  await page.getByRole('button', { name: 'Send' }).click();
  assert.equal((await answer).status(), 200);
});

test('a portal, by way of an OpenID provider on another site', async (t) => {
  const provider = await startOidcProvider('localhost');
  t.after(() => provider.close());
  const { site, pageUrl } = await startPortal(t, '127.0.0.1', {
    auth: { default: auth.oidc({ issuer: provider.url, ...client }) },
  });
  provider.register(`${site.url}/login/oidc`);
  const page = await newPage(t);
  await page.goto(pageUrl);
  await signInLink(page).click();
  await page.locator('[name=login]').fill('zoe');
  await page.locator('[name=password]').fill('any');
  await page.getByRole('button', { name: 'Sign-in' }).click();
  await page.getByRole('button', { name: 'Continue' }).click();
  assert.equal(await familyName(page), 'Dvořák');
  assert.equal(page.url(), pageUrl);
});

for (const crossSiteCookie of [false, true]) {
  test(`a portal of another site ${crossSiteCookie ? 'gets the cookie with crossSiteCookie' : 'does not get the cookie'}`, async (t) => {
    const proxy = await startServer();
    t.after(() => proxy.close());
    const { site, pageUrl } = await startPortal(t, 'localhost', {
      mainUrl: proxy.url,
      trustedProxies: loopback,
      auth: { crossSiteCookie },
    });
    // The site believes that it is behind TLS, and Chromium takes Secure cookies from loopback.
    proxy.handle = (incoming, outgoing) => {
      const options = { method: incoming.method, headers: { ...incoming.headers, 'x-forwarded-proto': 'https' } };
      const forwarded = request(site.url + incoming.url, options, (answer) =>
        answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
      );
      incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
    };
    const page = await pageWithThirdPartyCookies(t);
    await page.goto(`${proxy.url}/login?then=${encodeURIComponent(pageUrl)}`);
    const answer = page.waitForResponse(/\/api\/comptes\//);
    await typePassword(page);
    assert.equal((await answer).status(), crossSiteCookie ? 200 : 401);
  });
}

test('a portal of another site hands out tokens, and an expired one is replaced', async (t) => {
  const options = { issuer: 'portal', audience: 'comptex', secret: 'a shared key of more than thirty-two bytes' };
  const { tokens, pageUrl } = await startPortal(
    t,
    'localhost',
    { auth: { default: auth.portalToken(options) } },
    'oidc-url="/token"',
  );
  for (const life of ['1 hour ago', '1 hour']) {
    const token = new SignJWT({ iss: 'portal', aud: 'comptex', sub: 'ada' }).setProtectedHeader({ alg: 'HS256' });
    tokens.push(await token.setExpirationTime(life).sign(Buffer.from(options.secret)));
  }
  const page = await newPage(t);
  await page.goto(pageUrl);
  assert.equal(await familyName(page), 'Sample');
  assert.deepEqual(tokens, []);
});

test('a page of an unlisted origin cannot read an answer, though the cookie goes with its call', async (t) => {
  const { site, pageUrl } = await startPortal(t, '127.0.0.1', { allowedOrigins: [] });
  const page = await newPage(t);
  await page.goto(`${site.url}/login`);
  await typePassword(page);
  await page.getByText('Signed in as Ada Sample').waitFor();
  const read = `fetch('${site.url}/api/comptes/new/me', { credentials: 'include' }).then((r) => r.status, (e) => e.name)`;
  assert.equal(await page.evaluate(read), 200);
  await page.goto(pageUrl);
  assert.equal(await page.evaluate(read), 'TypeError');
});

for (const colorScheme of ['light', 'dark']) {
  test(`the pages pass axe and fit 320 px, in ${colorScheme}`, async (t) => {
    const site = await siteFor(t, {
      auth: { filters: [auth.cas({ url: 'https://cas.example.org/cas' }), auth.ldap()] },
    });
    const page = await newPage(t, { colorScheme, viewport: { width: 320, height: 640 } });
    async function check(text) {
      await page.getByText(text).first().waitFor();
      await page.evaluate(axe.source);
      assert.deepEqual(
        await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))'),
        [],
        text,
      );
      assert.ok(await page.evaluate('document.documentElement.scrollWidth <= 320'), text);
    }

    await page.goto(`${site.url}/login/ldap`);
    await check('User name');
    await typePassword(page, 'wrong');
    await check('the password is wrong');
    assert.equal(await page.locator(':focus').getAttribute('name'), 'password');
    await page.goto(`${site.url}/login/cas?ticket=ST-1`);
    await check('already used');
    await page.goto(`${site.url}/logout`);
    await check('Do you want to sign out');
    await page.getByRole('button', { name: 'Sign out' }).click();
    await check('Sign out of cas.example.org');
  });
}
