import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { readMailbox } from '../mail/mailbox.ts';
import { eventually } from '../testing/app.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { starterConfig } from './starter.ts';
import { outputOf, root, startServer } from './testing/command.ts';

const suggestedOverlay = /\/\/ {3}import type.*satisfies ConfigOverlay;/s
  .exec(starterConfig)[0]
  .replaceAll(/^\/\//gm, '');

test('in an empty folder, the site that it writes takes a guest who asks twice to one account, and a password', async (t) => {
  const cwd = temporaryFolder();
  const told = await outputOf(t, 0, 'init', 'my site', { cwd });
  assert.match(told, / serve 'my site\/comptex\.config\.ts' --watch\n.*:8080\/request\n/);
  const as = /as "(\w+)" with the password (\w{16})\n/.exec(told).slice(1).join(':');
  const folder = join(cwd, 'my site');
  assert.equal(statSync(join(folder, 'comptex.people.ldif')).mode & 0o077, 0);

  const { call } = await startServer(t, { cwd: folder });
  assert.match((await call('GET', '/')).body, /href="\/request">Ask for an account/);
  const lastDay = new Date(Date.now() + 10 * 86_400_000).toISOString().slice(0, 10);
  const body = { givenName: 'Ada', sn: 'Sample', mail: 'ada@example.org', employeeType: 'visitor', o: 'Elsewhere' };
  const mailTo = (address, pattern) =>
    eventually(async () =>
      (await readMailbox(join(folder, 'data'))).find(({ to, text }) => to.includes(address) && pattern.test(text)),
    );
  const linkIn = (text, path) => new URL(new RegExp(`http\\S+${path}[^\\s>\\]]+`).exec(text)[0]);

  const { id } = (await call('PUT', '/api/comptes/new/request', { body: { ...body, lastDay } })).body;
  await mailTo('moderator@example.org', new RegExp(id));
  const status = linkIn((await mailTo(body.mail, /status/)).text, '/status/');
  assert.match((await call('GET', status.pathname)).body, /in progress/);
  const approve = (request, more, options) =>
    call('PUT', `/api/comptes/${request}/moderate`, { body: { ...body, ...more }, ...options });
  assert.equal((await approve(id, { lastDay })).status, 401);
  assert.equal((await approve(id, { lastDay }, { as })).body.login, 'asample');
  const inWords = new Date(lastDay).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  await mailTo(body.mail, new RegExp(inWords));

  const { search } = linkIn(await outputOf(t, 0, 'mailbox', { cwd: folder }), '/activate');
  const userPassword = 'violet otter parade';
  assert.equal((await call('PUT', `/api/comptes/new/activate${search}`, { body: { userPassword } })).status, 200);

  const again = (await call('PUT', '/api/comptes/new/request', { body })).body.id;
  const found = (await call('POST', `/api/homonymes/${again}/moderate`, { body, as })).body;
  assert.deepEqual(
    found.map(({ uid }) => uid),
    ['asample'],
  );
  assert.equal((await approve(again, { $shown: [] }, { as })).status, 400);
  const merged = (await approve(again, { duplicate: 'asample' }, { as })).body;
  assert.deepEqual([merged.login, merged.changed], ['asample', ['endDate']]);
  assert.equal(merged.existingAccount, true);
  assert.match(merged.labels.accepted, /resp\.existingAccount \? "updated"/);
  await mailTo(body.mail, /already had an account/);
  const own = await call('GET', '/api/comptes/new/change-password', { as: `asample:${userPassword}` });
  assert.equal(own.body.v.uid, 'asample');
});

test('its French is whole', async (t) => {
  const cwd = temporaryFolder();
  await outputOf(t, 0, 'init', { cwd });
  assert.equal(await outputOf(t, 0, 'messages', 'fr', { cwd }), '// Nothing is left to translate into fr.\n');
});

test('mailbox says when there is no mail, and when the site keeps none', async (t) => {
  const cwd = temporaryFolder({
    'comptex.config.ts': 'export default { steps: {} };',
    'comptex.config.prod.ts': `export default { mail: { from: 'a@example.org', transport: { host: 'localhost' } } };`,
  });
  assert.match(await outputOf(t, 0, 'mailbox', { cwd }), /^No mail yet in /);
  assert.match(await outputOf(t, 1, 'mailbox', '--env', 'prod', { cwd }), /keeps no mailbox/);
});

test('it overwrites nothing', async (t) => {
  const cwd = temporaryFolder({ 'comptex.config.ts': 'mine' });
  const [config, people] = ['comptex.config.ts', 'comptex.people.ldif'].map((name) => join(cwd, name));
  assert.match(await outputOf(t, 1, 'init', { cwd }), /^comptex\.config\.ts exists already/);
  assert.deepEqual([readFileSync(config, 'utf8'), existsSync(people)], ['mine', false]);
  assert.match(await outputOf(t, 1, 'init', 'comptex.config.ts/inside', { cwd }), /^Cannot make the folder /);

  rmSync(config);
  writeFileSync(people, 'mine');
  const told = await outputOf(t, 0, 'init', { cwd });
  assert.match(told, /and kept comptex\.people\.ldif/);
  assert.doesNotMatch(told, /the password/);
  assert.equal(readFileSync(people, 'utf8'), 'mine');
});

test('check finds nothing in it, nor in the overlay that its comments suggest', async (t) => {
  const cwd = temporaryFolder({ 'comptex.config.prod.ts': suggestedOverlay });
  await outputOf(t, 0, 'init', { cwd });
  // `check` opens no service.
  const env = { COMPTEX_SECRET: 's'.repeat(32), MONGODB_URI: 'mongodb://127.0.0.1/comptex', LDAP_PASSWORD: 'secret' };
  assert.match(await outputOf(t, 0, 'check', { cwd }), /no problem/);
  assert.match(await outputOf(t, 0, 'check', '--env', 'prod', { cwd, env }), /no problem/);
});

test('both pass a strict type check, which finds a misspelt key in an overlay', () => {
  const files = {
    'config.mts': starterConfig,
    'prod.mts': suggestedOverlay,
    'attr.mts': `import type { ConfigOverlay } from 'comptex';
      export default { steps: { old: null, one: { attrs: { sn: { title: null }, o: null } } } } satisfies ConfigOverlay;`,
    'wrong.mts': suggestedOverlay.replace('seed:', 'sed:'),
  };
  const folder = temporaryFolder(files);
  const names = Object.keys(files).map((name) => join(folder, name));
  const program = ts.createProgram(names, {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    paths: { comptex: [join(root, 'backend/index.ts')], 'comptex/model': [join(root, 'elements/model/index.ts')] },
  });
  const found = names.flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)));
  const messages = found.map(
    ({ file, messageText }) => `${file.fileName} ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
  );
  assert.equal(messages.length, 1, messages.join('\n'));
  assert.match(messages[0], /wrong\.mts .*'sed' does not exist/);
});
