import assert from 'node:assert/strict';
import { test } from 'node:test';
import { passwordSteps } from '../features/proofs/steps.ts';
import { openPeople } from '../directory/open.ts';
import { auth } from './index.ts';
import { basic, siteFor } from './testing/site.ts';
import { createVisitor, linkIn } from './testing/visitor.ts';

const attempt = async (site, name, password) => (await site.ask({ headers: basic(name, password) })).status;

test('an address signs its account in, unless another has it too', async (t) => {
  const site = await siteFor(t, { mail: { addressAttrs: ['labeledURI'] } });
  const people = await openPeople(undefined, { dataDir: site.dataDir, configDir: site.dataDir });
  t.after(() => people.directory.close());
  const { visitor } = await site.signIn('ADA@example.org');
  assert.equal((await site.ask({ visitor })).user.id, 'ada');

  await people.update('ada', { labeledURI: 'home@example.org' });
  assert.equal(await attempt(site, 'home@example.org', 'ada-password'), 200);
  await people.update('bo', { mail: 'home@example.org' });
  assert.equal(await attempt(site, 'home@example.org', 'ada-password'), 401);
  assert.equal(await attempt(site, 'home@example.org', 'mot:de passé'), 401);
});

test('a login and its address share their tries on all instances, and the answers do not link them', async (t) => {
  const site = await siteFor(t, { auth: { maxFailures: 3 } });
  const other = await siteFor(t, { auth: { maxFailures: 3 }, dataDir: site.dataDir });
  for (const name of ['ada', 'ada@example.org', 'ada']) assert.equal(await attempt(site, name, 'wrong'), 401);
  const pageFor = async (name) => {
    const { status, text } = (await other.signIn(name, 'ada-password')).page;
    return [status, text.replaceAll(name, '')];
  };
  const [paused, unknown] = [await pageFor('ada@example.org'), await pageFor('nobody@example.org')];
  assert.deepEqual(paused, unknown);
  assert.match(paused[1], /even the right password is refused for 15 minutes/);
  assert.equal(await attempt(other, 'bo', 'mot:de passé'), 200);

  t.mock.timers.enable({ apis: ['Date'], now: Date.now() + 16 * 60_000 });
  assert.equal(await attempt(other, 'ada@example.org', 'ada-password'), 200);
});

test('a right password clears the failures under every name of the account', async (t) => {
  const site = await siteFor(t, { auth: { maxFailures: 2 } });
  for (let round = 0; round < 3; round++) {
    assert.equal(await attempt(site, 'ada', 'wrong'), 401);
    assert.equal(await attempt(site, 'ada', 'ada-password'), 200);
  }
});

test('the form links to the site’s step for a forgotten password, or to where the config says', async (t) => {
  async function formOf(config) {
    const site = await siteFor(t, config);
    const page = await createVisitor().open(`${site.url}/login?username=${encodeURIComponent('"ada')}`);
    return { ...page, link: linkIn(page, /Forgotten password/)?.replace(site.url, '') };
  }
  const steps = passwordSteps();
  const { link, text } = await formOf({ steps });
  assert.equal(link, '/forgotten-password');
  assert.match(text, /Your login, or your email address[^]*value="&quot;ada"/);

  const elsewhere = 'https://help.example.org/password';
  assert.equal((await formOf({ steps, auth: { forgottenPassword: elsewhere } })).link, elsewhere);
  assert.equal((await formOf({ steps, auth: { forgottenPassword: false } })).link, undefined);
  const byPattern = await formOf({ auth: { filters: [auth.ldap({ dnPattern: 'uid={0},dc=example,dc=org' })] } });
  assert.equal(byPattern.link, undefined);
  assert.doesNotMatch(byPattern.text, /email address/);
  await assert.rejects(siteFor(t, { auth: { forgottenPassword: 'javascript:0' } }), /auth.forgottenPassword/);
});
