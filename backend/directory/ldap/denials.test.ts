// A server that answers, and is set up to refuse the site's writes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../../all-actions.ts';
import { startApp } from '../../testing/app.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { dnOf, person } from '../testing/sites.ts';
import { openLdapDirectory } from './ldap.ts';

const steps = { guest: { initialStep: true, attrs: { sn: {}, userPassword: {} }, action_post: actions.createCompte } };
// Nothing follows this referral.
const replica = { settings: 'updatedn "cn=replicator,dc=example,dc=org"\nupdateref ldap://provider.example.org' };

async function start(t, ...options) {
  const servers = await Promise.all(options.map((one) => startSlapd(one)));
  const site = await startApp({ ldap: { ...servers[0].config, uri: servers.map(({ uri }) => uri) }, steps });
  t.after(() => site.close().then(() => Promise.all(servers.map(({ close }) => close()))));
  const body = { sn: 'Example', userPassword: 'long enough' };
  return { ...site, ask: () => site.call('PUT', '/api/comptes/new/guest', { body }) };
}

for (const [name, options, advice] of [
  ['a replica', replica, /refuses to add uid=example,.* read-only replica/],
  ['a read-only server', { settings: 'readonly on' }, /The server is read-only/],
  [
    'no right to write',
    { access: 'access to attrs=userPassword by anonymous auth\naccess to * by users read' },
    /the right to write there/,
  ],
  ['no Password Modify', { settings: 'restrict extended=1.3.6.1.4.1.4203.1.11.1' }, /Password Modify operation/],
]) {
  test(`${name} gives a 503, the fix in the log, and a word in /readyz`, async (t) => {
    const site = await start(t, options);
    const { status, body } = await site.ask();
    assert.deepEqual([status, body.code], [503, 'directoryDenies']);
    assert.doesNotMatch(body.error, /dc=/);
    assert.match(site.logs.findLast(({ err }) => err).msg, advice);
    const ready = await site.call('GET', '/readyz');
    assert.deepEqual([ready.status, ready.body.directoryWrites], [200, 'denied']);
  });
}

test('a write that a replica refuses goes to the next server, and so do the reads after it', async (t) => {
  const site = await start(t, replica, {});
  const answers = await Promise.all([site.ask(), site.ask(), site.ask()]);
  assert.deepEqual(answers.map(({ body }) => body.login).sort(), ['example', 'example2', 'example3']);
  assert.deepEqual((await site.call('GET', '/readyz')).body, { store: 'up', directory: 'up', mail: 'up' });
});

test("an owner's change goes past a replica as the owner, so the policy applies", async (t) => {
  const ldif = person('ada', { userPassword: 'first password' });
  const access =
    'access to attrs=userPassword by dn.exact="cn=comptex,ou=services,dc=example,dc=org" manage by * break';
  const servers = await Promise.all([replica, {}].map((options) => startSlapd({ ldif, access, ...options })));
  const [both, alone] = [servers, servers.slice(0, 1)].map((some) =>
    openLdapDirectory({ ...some[0].config, uri: some.map(({ uri }) => uri) }),
  );
  t.after(() => Promise.all([both, alone, ...servers].map(({ close }) => close())));
  await assert.rejects(both.setPassword(dnOf('ada'), 'abc', 'first password'), { reason: 'tooShort' });
  await assert.rejects(alone.setPassword(dnOf('ada'), 'long enough', 'first password'), /read-only replica/);
});
