// Examples of `auth`: each is served, and someone signs in, or is sent where the page says.
import assert from 'node:assert/strict';
import { actions_pre } from 'comptex';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { ended, startAccounts } from '../../backend/auth/testing/accounts.ts';
import { sees } from '../../demo/testing/demo.ts';
import { portalPage, scriptOf, visit } from './browser.ts';
import { example } from './examples.ts';
import { load, serve } from './site.ts';
import { files, onLoopback, provider, secrets, web } from './surroundings.ts';

const profile = {
  initialStep: true,
  labels: { description: 'Signed in as {{ v.login }}' },
  attrs: { login: { readOnly: true } },
  action_pre: ({ user }) => (user ? { login: user.id } : Promise.reject('Unauthorized')),
};
const withProfile = (config) => ({ trustedProxies: ['127.0.0.1'], ...config, steps: { profile } });
const from = (address) => ({ 'X-Forwarded-For': address });

/** The login, or the kind of sign-in that is offered. */
async function outcome(site, options) {
  const { body } = await site.call('GET', '/api/comptes/new/profile', options);
  return body.v?.login ?? `sign in: ${body.authenticate.type}`;
}

const redirectOf = async (site, path, headers?) => (await site.call('GET', path, { headers })).headers.get('Location');

example('sign-in.md#sign-in ts', 'scripts of one network use a password, and the others CAS', async (t, code) => {
  const site = await serve(t, code, withProfile);
  const headers = { ...from('192.0.2.7'), 'User-Agent': 'curl/8' };
  assert.equal(await outcome(site, { as: 'jdoe', headers }), 'jdoe');
  assert.equal(await outcome(site, { as: 'jdoe' }), 'sign in: cas');
});

example('sign-in.md#ldap ts', 'each of the three takes a password', async (t, code) => {
  const filters = (await load(code)).default;
  for (const [index, as] of ['jdoe', 'jdoe@example.org:jdoe-password', 'jdoe'].entries()) {
    assert.equal(await outcome(await serve(t, withProfile({ auth: { default: filters[index] } })), { as }), 'jdoe');
  }
});

for (const [id, name, server] of [
  ['sign-in.md#cas ts', 'cas', `${web.url}/cas/login?service=`],
  ['sign-in.md#openid-connect ts', 'oidc', `${provider.url}/auth?`],
]) {
  example(id, 'people are sent to the server', async (t, code) => {
    const site = await serve(t, withProfile({ auth: { default: (await load(code)).default[0] } }));
    provider.register(`${site.url}/login/oidc`);
    assert.equal((await redirectOf(site, `/login/${name}`)).slice(0, server.length), server);
  });
}

example(['sign-in.md#cas json', 'sign-in.md#cas ts'], 'serviceId matches our service only', async (t, json, code) => {
  const auth = { default: (await load(code)).default[0] };
  const site = await serve(t, withProfile({ auth, mainUrl: 'https://accounts.example.org' }));
  const service = new URL(await redirectOf(site, '/login/cas')).searchParams.get('service');
  const pattern = new RegExp(`^${JSON.parse(json).serviceId}$`);
  assert.match(service, pattern);
  assert.doesNotMatch(service.replace('accounts.', 'accounts-'), pattern);
});

example('sign-in.md#shibboleth ts', "only the site's own domain gives a login", async (t, code) => {
  const site = await serve(t, code, withProfile);
  assert.equal(await outcome(site, { headers: { eppn: 'jdoe@example.org' } }), 'jdoe');
  assert.equal(await outcome(site, { headers: { eppn: 'jdoe@elsewhere.example' } }), 'jdoe@elsewhere.example');
});

example('sign-in.md#behind-apaches-module ts', 'getOidcAttrs asks for the second filter', async (t, code) => {
  const citizen = { initialStep: true, action_pre: actions_pre.getOidcAttrs };
  const site = await serve(t, code, (config) => ({ ...config, steps: { profile, citizen } }));
  assert.equal(await outcome(site), 'sign in: cas');
  assert.equal((await site.call('GET', '/api/comptes/new/citizen')).body.authenticate.type, 'partner');
});

example(
  ['sign-in.md#portal-token ts', 'sign-in.md#portal-token html'],
  "the portal's token signs in",
  async (t, code, html) => {
    const site = await serve(t, code, withProfile);
    const { publicKey, privateKey } = await generateKeyPair('ES256');
    const claims = new SignJWT({ iss: web.url, aud: site.url, sub: 'jdoe' }).setExpirationTime('5m');
    files.set('/keys.json', { type: 'application/json', body: JSON.stringify({ keys: [await exportJWK(publicKey)] }) });
    files.set('/portal/api/token', {
      type: 'text/plain',
      body: await claims.setProtectedHeader({ alg: 'ES256' }).sign(privateKey),
    });
    await sees(await visit(t, portalPage(scriptOf(site) + html)), 'Signed in as jdoe');
  },
);

example(
  ['frameworks.md#uportal ts', 'frameworks.md#uportal html'],
  'a token signs in, and a guest token does not',
  async (t, code, html) => {
    const site = await serve(t, code, withProfile);
    async function pageFor(sub) {
      const portal = `${web.url}/uPortal`;
      const token = new SignJWT({ iss: portal, aud: portal, sub })
        .setExpirationTime('5m')
        .setProtectedHeader({ alg: 'HS512' });
      const body = await token.sign(Buffer.from(secrets.UPORTAL_SIGNATURE_KEY, 'base64'));
      files.set('/uPortal/api/v5-1/userinfo', { type: 'application/jwt', body });
      return visit(t, `${portalPage(onLoopback(html, site.url))}?pCt=portlet`);
    }
    await sees(await pageFor('jdoe'), 'Signed in as jdoe');
    await (await pageFor('guest')).getByRole('link', { name: 'Sign in' }).waitFor();
  },
);

example('sign-in.md#trusted ts', 'the robot is known from its own address only', async (t, code) => {
  const site = await serve(t, code, withProfile);
  const as = `hr-robot:${secrets.HR_SECRET}`;
  assert.equal(await outcome(site, { as, headers: from('192.0.2.10') }), 'hr-robot');
  assert.equal(await outcome(site, { as }), 'sign in: ldap');
});

example('sign-in.md#unauthenticated ts', 'nobody signs in at a kiosk', async (t, code) => {
  const site = await serve(t, code, withProfile);
  assert.equal(await outcome(site, { as: 'jdoe', headers: from('192.0.2.65') }), 'sign in: unauthenticated');
  assert.equal(await outcome(site, { as: 'jdoe' }), 'jdoe');
});

example('sign-in.md#redirect ts', 'sign-in moves to the other host', async (t, code) => {
  const site = await serve(t, code, withProfile);
  const headers = { 'X-Forwarded-Host': 'comptes.example.org' };
  const { pathname } = new URL(await redirectOf(site, '/login', headers));
  const location = await redirectOf(site, pathname, headers);
  assert.equal(new URL(location).hostname, 'accounts.example.org');
});

example('sign-in.md#ended-accounts ts', 'an ended account opens this step and no other', async (t, code) => {
  const site = await startAccounts(t, { steps: (await load(code)).default.steps });
  await site.edit('sam', ended);
  const sam = await site.signIn('sam');
  assert.equal((await sam.open('renew')).body.v.uid, 'sam');
  assert.equal((await sam.open('me')).status, 401);
});
