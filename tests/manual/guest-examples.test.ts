// The examples on guests' accounts and on personal data.
import assert from 'node:assert/strict';
import { guest } from '../../backend/features/accounts/testing/site.ts';
import { sees } from '../../demo/testing/demo.ts';
import { portalPage, visit } from './browser.ts';
import { codeOf, example } from './examples.ts';
import { run, startServing, transcript } from './shell.ts';
import { samples, serve } from './site.ts';
import { installedFolder, ldif, onLoopback, web } from './surroundings.ts';

const configId = 'guest-accounts.md#the-life-of-a-guest-account ts';
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
const jdoe = 'uid=jdoe,ou=people,dc=example,dc=org';

/** The page's config, on a campus with these guests. Its `accounts` key is left out when WITHOUT is set. */
function guestSite(guests) {
  const config = `import config from './page.ts';
    const more = { allowedOrigins: ['${web.url}'], timeZone: 'UTC', ldap: { ...config.ldap, seed: 'campus.ldif' } };
    export default { ...config, ...more, ...(process.env.WITHOUT && { accounts: undefined }) };`;
  const seed = [ldif, ...guests].join('\n\n');
  return installedFolder({ 'page.ts': codeOf(configId), 'comptex.config.ts': config, 'campus.ldif': seed });
}

example(
  [configId, 'guest-accounts.md#the-list-of-guests html'],
  'a sponsor renews a guest of their list',
  async (t, _, html) => {
    const folder = guestSite([guest('fay', inDays(-3), { manager: jdoe })]);
    assert.deepEqual(JSON.parse(await run(folder, 'comptex check --json')).findings, []);
    const { url, call } = await startServing(t, folder, 'comptex serve');
    const headers = { Authorization: `Basic ${btoa('jdoe:jdoe-password')}` };
    const page = await visit(t, portalPage(onLoopback(html, url)), (one) => one.setExtraHTTPHeaders(headers));
    await sees(page, 'fay Guest');

    const body = { lastDay: inDays(100) };
    const { id } = (await call('PUT', '/api/comptes/new/renew?uid=fay', { as: 'jdoe', body })).body;
    await call('PUT', `/api/comptes/${id}/approve`, { as: 'max', body });
    assert.equal((await call('GET', '/api/accounts', { as: 'fay' })).status, 200);
  },
);

example('guest-accounts.md#from-the-command-line console', 'a dry run prints this', async (t, text) => {
  const folder = guestSite([
    guest('fay', '2026-12-30', { cn: 'Fay Former' }),
    guest('gina', '2027-01-07', { cn: 'Gina Guest' }),
  ]);
  await (await startServing(t, folder, 'comptex serve', { WITHOUT: '1' })).stop();
  const [{ command, printed }] = transcript(text);
  assert.equal(
    await run(folder, `faketime -m '2027-01-02 12:00' ${command}`, { env: { FAKETIME_DONT_FAKE_MONOTONIC: '1' } }),
    printed,
  );
});

example('privacy.md#one-person console', 'an erasure prints this', async (t, text) => {
  const config = `import { acl } from 'comptex';
    export default { steps: {
      guest: { initialStep: true, attrs: { sn: {}, mail: {} }, next: 'moderate' },
      moderate: { acls: [acl.user_id('max')] },
    } };`;
  const folder = installedFolder({ 'comptex.config.ts': config });
  await (await startServing(t, folder, 'comptex serve')).call('PUT', '/api/comptes/new/guest', { body: samples });
  const [{ command, printed }] = transcript(text);
  assert.equal(await run(folder, command), printed);
});

example('metrics.md#alerts yaml', 'every metric and label of the alerts is served', async (t, rules) => {
  const { call } = await serve(t, { metrics: true });
  const served = (await call('GET', '/metrics')).body;
  const alerts = [...rules.matchAll(/expr: (.*)/g)].map(([, expression]) => expression);
  assert.equal(alerts.length, 4);
  for (const expression of alerts) {
    for (const name of expression.match(/comptex_\w+/g)) {
      for (const label of /by \((.*?)\)/.exec(expression)[1].split(', '))
        assert.match(served, new RegExp(`^${name}\\{.*\\b${label}="`, 'm'));
    }
  }
});
