// Examples for a shell: curl against a served site, and the commands that look after one.
import assert from 'node:assert/strict';
import { startServer } from '../../backend/auth/testing/server.ts';
import { callerOf, eventually } from '../../backend/testing/app.ts';
import { startSmtp } from '../../backend/testing/smtp.ts';
import { codeOf, example } from './examples.ts';
import { run, start, startServing, transcript } from './shell.ts';
import { samples, serve } from './site.ts';
import { installedFolder, ldif, onLoopback } from './surroundings.ts';

/** curl would ask for the password. */
const forCurl = (script, site) =>
  onLoopback(script, site.url).replace(/curl( -u \w+)?/g, (_, user) => `curl -sS${user ? ' -u max:max-password' : ''}`);

/** A site whose guests wait for `max`, and get a mail. */
function guestSite(more = {}) {
  const attrs = { sn: {}, mail: {} };
  const config = `import { acl, actions } from 'comptex';
    export default { ...${JSON.stringify(more)}, ldap: { seed: 'campus.ldif' }, steps: {
      guest: { initialStep: true, attrs: ${JSON.stringify(attrs)}, next: 'moderate', action_post: actions.sendMail('Subject: Your account\\n\\nSoon.') },
      moderate: { acls: [acl.ldapGroup('moderators')] },
    } };`;
  return installedFolder({ 'comptex.config.ts': config, 'campus.ldif': ldif });
}

const ask = (site) => site.call('PUT', '/api/comptes/new/guest', { body: samples });
const waiting = async (site) => (await site.call('GET', '/api/comptes', { as: 'max' })).body.length;

example('api.md#http-api sh', 'a request is made and listed', async (t, script) => {
  const printed = await run(installedFolder(), forCurl(script, await serve(t, {})));
  assert.match(printed, /^\{"id":"([\w-]+)","step":"moderate","success":true\}\[\{"id":"\1"/);
});

for (const id of ['install.md#installing sh', 'command-line.md#command-line sh']) {
  example(id, 'the first site serves its form', async (t, script) => {
    const site = await startServing(t, installedFolder(), script);
    assert.equal((await site.call('GET', '/request')).status, 200);
    assert.ok((await site.call('GET', '/api/comptes/new/request')).body.attrs.sn);
  });
}

example('reliability.md#reliability sh', 'two tries make one request', async (t, script) => {
  const site = await serve(t, {});
  assert.match(await run(installedFolder(), forCurl(script, site)), /^(\{"id":.+"success":true\})\1$/);
  assert.equal(await waiting(site), 1);
});

example('operations.md#operations console', 'a sound site answers so', async (t, text) => {
  const [{ command, printed }] = transcript(text);
  assert.equal(await run(installedFolder(), forCurl(command, await serve(t, {}))), printed);
});

example(
  ['import.md#routes sh', 'import.md#import ts'],
  'a file is read, and its rows pass',
  async (t, script, step) => {
    const folder = installedFolder({ 'guests.csv': 'First name;Surname;E-mail\r\nAda;Sample;ada@example.org\r\n' });
    const [{ success, v }] = JSON.parse(await run(folder, forCurl(script, await serve(t, step))));
    assert.deepEqual([success, v.sn], [true, 'Sample']);
  },
);

example('operations.md#stuck-mails-and-webhooks console', 'a refused mail is listed so', async (t, text) => {
  const smtp = await startSmtp({
    onRcptTo: (_to, _session, done) => done(Object.assign(new Error('Mailbox disabled'), { responseCode: 550 })),
  });
  t.after(smtp.close);
  const folder = guestSite({ mail: smtp.config });
  const site = await startServing(t, folder, 'comptex serve');
  await ask(site);
  await eventually(() => site.output.includes('A mail is given up.'));
  await site.stop();
  const [{ command, printed }] = transcript(text);
  const withoutIds = (output) => output.replace(/\b[\da-f]{8,10}\b/g, 'ID');
  assert.equal(withoutIds(await run(folder, command)), withoutIds(printed));
});

example(
  ['operations.md#backup-and-restore console', 'operations.md#backup-and-restore sh'],
  'a restore brings back the requests of the backup',
  async (t, backup, restore) => {
    const folder = guestSite();
    const here = (text) => text.replaceAll('/var/backups/comptex', folder);
    const [{ command, printed }] = transcript(here(backup));
    const before = await startServing(t, folder, 'comptex serve');
    await ask(before);
    assert.equal(await run(folder, command), printed);
    await ask(before);
    await before.stop();
    await run(folder, here(restore));
    assert.equal(await waiting(await startServing(t, folder, 'comptex serve')), 1);
  },
);

example('configuration.md#inside-another-server ts', 'the site answers under its path, and stops', async (t, code) => {
  const { port, close } = await startServer();
  await close();
  const folder = installedFolder({
    'comptex.config.ts': codeOf('workflows.md#workflows ts'),
    'server.ts': code.replace('3000', String(port)),
  });
  const server = start(folder, `exec "${process.execPath}" --import tsx server.ts`);
  t.after(() => server.child.kill());
  const call = callerOf(`http://127.0.0.1:${port}`);
  const send = () => call('PUT', '/accounts/api/comptes/new/guest', { body: samples });
  const answer = await eventually(() => send().catch(() => assert.equal(server.child.exitCode, null, server.output)));
  assert.equal(answer.body.step, 'moderate');
  server.child.kill();
  assert.equal(await server.ended, 0);
});

example('languages.md#what-is-left-to-translate console', 'a site with little text leaves this', async (_t, text) => {
  const folder = installedFolder({
    'comptex.config.ts': `import { actions } from 'comptex';
      export default { steps: { guest: {
        initialStep: true,
        labels: { title: 'Guest account' },
        attrs: { reason: { title: 'Reason for the visit' } },
        action_post: actions.sendMail('welcome.html'),
      } } };`,
    'welcome.html': 'Subject: Welcome\n\nHello',
  });
  const [{ command, printed }] = transcript(text);
  assert.equal(await run(folder, command), printed);
});
