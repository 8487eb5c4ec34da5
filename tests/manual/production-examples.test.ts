// From `comptex init` to a service on real LDAP and SMTP servers, with the built command.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../../backend/testing/app.ts';
import { example } from './examples.ts';
import { root } from './pages.ts';
import { run, startServing } from './shell.ts';
import { samples } from './site.ts';
import { installedFolder, onLoopback, secrets, smtp, web } from './surroundings.ts';

const ask = (site) => site.call('PUT', '/api/comptes/new/request', { body: { ...samples, employeeType: 'staff' } });
const attrsOf = async (site) => (await site.call('GET', '/api/comptes/new/request')).body.attrs;

function addAttr(folder: string, line: string): void {
  const path = join(folder, 'comptex.config.ts');
  writeFileSync(path, readFileSync(path, 'utf8').replace('const attrs: Attrs = {', `$&\n${line}`));
}

example(
  ['README.md#your-own-form sh', 'README.md#your-own-form ts'],
  'a field that is saved shows',
  async (t, script, attr) => {
    const folder = join(installedFolder(), 'my-site');
    const site = await startServing(t, root, script.replaceAll('../my-site', folder));
    assert.equal((await ask(site)).body.step, 'moderate');
    addAttr(folder, attr);
    await eventually(async () => /^\w+/.exec(attr)[0] in (await attrsOf(site)));
  },
);

const steps = [
  '1-make-the-site sh',
  '2-say-what-differs-in-production ts',
  '3-keep-secrets-in-the-environment sh',
  '4-check-it sh',
  '5-run-it-as-a-service ini',
];

example(
  steps.map((step) => `production.md#${step}`),
  'the steps lead to a service that reloads',
  async (t, init, overlay, environment, check, unit) => {
    const folder = installedFolder();
    const here = (text) => text.replace(/\/etc(?=\/comptex\.env)|\/var\/lib|\/srv\/accounts/g, folder);
    const trial = await startServing(t, folder, init);
    assert.equal((await ask(trial)).body.step, 'moderate');
    await trial.stop();

    writeFileSync(join(folder, 'comptex.config.prod.ts'), here(onLoopback(overlay)));
    const unset = { COMPTEX_SECRET: undefined, LDAP_PASSWORD: undefined };
    // The machine's accounts are left alone.
    await run(
      folder,
      here(environment)
        .replace(/^useradd .*/, '')
        .replace(/the password of[^']*/, secrets.LDAP_PASSWORD),
    );
    await run(folder, here(check), { env: unset });

    const valuesOf = (key) => [...here(unit).matchAll(new RegExp(`^${key}=(.*)`, 'gm'))].map(([, value]) => value);
    const inUnit = (...commands) => `set -a; . ${valuesOf('EnvironmentFile')}\n${commands.join('\n')}`;
    const service = await startServing(t, folder, inUnit(`exec ${valuesOf('ExecStart')}`), unset);
    const { id } = (await ask(service)).body;
    await smtp.waitForMail(({ text }) => text.includes(`https://accounts.example.org/moderate/${id}`));
    const toSignIn = await service.call('GET', '/login/cas', {
      headers: { 'X-Forwarded-Host': 'accounts.example.org', 'X-Forwarded-Proto': 'https' },
    });
    assert.ok(toSignIn.headers.get('Location').startsWith(`${web.url}/cas/login`));

    const reload = (status) =>
      run(folder, inUnit(...valuesOf('ExecReload')), { status, env: { ...unset, MAINPID: service.child.pid } });
    addAttr(folder, 'roomNumber: {},');
    await reload(0);
    await eventually(async () => 'roomNumber' in (await attrsOf(service)));
    addAttr(folder, 'l: { titel: "Town" },');
    assert.match(await reload(1), /titel/);
    assert.ok(!('l' in (await attrsOf(service))));
  },
);

example(
  ['command-line.md#environments ts', 'command-line.md#environments text', 'command-line.md#reloading text'],
  'the overlay applies, and an unset variable or a wrong reload gives these words',
  async (t, overlay, unsetError, refusedLine) => {
    const folder = installedFolder({ 'comptex.config.prod.ts': overlay });
    await run(folder, 'comptex init');
    const unset = { status: 1, env: { COMPTEX_SECRET: undefined } };
    assert.equal(await run(folder, 'comptex serve --env prod --port 0', unset), unsetError);

    const site = await startServing(t, folder, 'exec comptex serve --env prod');
    assert.match((await site.call('GET', '/request')).body, /Ask for a university account/);
    writeFileSync(join(folder, 'comptex.config.prod.ts'), "export default { titel: 'Accounts' };");
    site.child.kill('SIGHUP');
    const line = await eventually(() => /.*is refused.*(?=\n)/.exec(site.output)?.[0]);
    assert.deepEqual({ ...JSON.parse(line), time: '…' }, JSON.parse(refusedLine));
  },
);
