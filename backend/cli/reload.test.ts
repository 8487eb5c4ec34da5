import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { readMailbox } from '../mail/mailbox.ts';
import { campusLdif, temporaryFolder } from '../testing/campus.ts';
import { startSlapd } from '../testing/slapd.ts';
import { startSmtp } from '../testing/smtp.ts';
import { eventually, startServer } from './testing/command.ts';

const source = (version, keys = {}, group = 'central') => `
  import { existsSync } from 'node:fs';
  import { acl } from 'comptex';
  async function action_post(req, { v }) {
    if (req.header('Hold')) console.log('held');
    while (req.header('Hold') && !existsSync('go')) await new Promise((go) => setTimeout(go, 10));
    return { v, response: { version: ${version} } };
  }
  export default { ldap: { seed: 'campus.ldif' }, limits: { writesPerMinute: 1e6 }, ...${JSON.stringify(keys)}, steps: {
    one: { initialStep: true, attrs: { sn: {} }, action_post, next: 'two' },
    two: { attrs: { sn: {} }, acls: [acl.ldapGroup('${group}')], notify: { added: 'asked.html' } } } };`;

/** In the server, a reload's 20 seconds last until the file `late` exists, however slow the machine is. */
const heldClock = `
  import { existsSync } from 'node:fs';
  const { setTimeout } = globalThis;
  globalThis.setTimeout = (run, ms, ...rest) =>
    ms === 20_000 && /beginStep/.test(new Error().stack)
      ? setInterval(() => existsSync('late') && run(), 25)
      : setTimeout(run, ms, ...rest);`;

async function start(t, keys) {
  const files = { 'site.mjs': source(0, keys), 'campus.ldif': campusLdif, 'asked.html': 'Subject: {{v.sn}}\n\nHello' };
  const cwd = temporaryFolder({ ...files, 'clock.mjs': heldClock });
  const site = await startServer(t, 'site.mjs', { cwd, env: { NODE_OPTIONS: '--import ./clock.mjs' } });
  return Object.assign(site, {
    cwd,
    ask: (sn, headers) => site.call('PUT', '/api/comptes/new/one', { body: { sn }, headers }),
    reloadWith: (text) => (writeFileSync(join(cwd, 'site.mjs'), text), site.reloadBy()),
  });
}

/** A port of this test, on which `onConnection` is all that happens. */
async function portThat(t, onConnection) {
  const server = createServer((socket) => onConnection(socket.on('error', () => {}).unref()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return server.address().port;
}

function countOpen({ child }, pattern) {
  const folder = `/proc/${child.pid}/fd`;
  return readdirSync(folder).filter((name) => {
    try {
      return pattern.test(readlinkSync(join(folder, name)));
    } catch {
      // It was closed meanwhile.
      return false;
    }
  }).length;
}

describe('SIGHUP', { concurrency: 2 }, () => {
  test('a config that hangs is given up, and neither the next reload nor a stop waits for one', async (t) => {
    const site = await start(t);
    const blocks = `import { writeFileSync } from 'node:fs';
      writeFileSync('blocked', '');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600_000);`;
    const [blocked, late] = [join(site.cwd, 'blocked'), join(site.cwd, 'late')];
    const refused = site.reloadWith(blocks);
    await eventually(() => existsSync(blocked));
    assert.equal((await site.ask('Meanwhile')).body.version, 0);
    assert.deepEqual(site.logged(/refused/), []);
    writeFileSync(late, '');
    assert.match(await refused, /within 20 seconds/);
    for (const file of [blocked, late]) rmSync(file);
    assert.equal(await site.reloadWith(source(1)), undefined);

    writeFileSync(join(site.cwd, 'site.mjs'), blocks);
    site.child.kill('SIGHUP');
    await eventually(() => existsSync(blocked));
    site.child.kill('SIGTERM');
    assert.equal(await site.status, 0);
    assert.equal(site.logged(/refused/).length, 1);
  });

  test('a wrong config is refused with its reason, and the old one goes on whole', async (t) => {
    const site = await start(t);
    const port = await portThat(t, (socket) => socket.destroy());
    for (const [text, reason] of [
      ['export default {', /site\.mjs cannot be loaded/],
      ['\nthrow new Error("No key");', /No key\n.*site\.mjs:2:/],
      ['throw new Error("mongodb://me:hunter2@127.0.0.1/x");', /mongodb:\/\/(?!.*hunter2)/],
      ['process.exit(0);', /ends the process as it loads, with status 0/],
      [source(1, { titel: 'x' }), /titel: unknown key/],
      [source(1).replace("next: 'two'", "next: 'tow'"), /steps\.one\.next: there is no step/],
      [source(1, { dataDir: 'campus.ldif' }), /ENOTDIR/],
      [source(1, { ldap: { uri: `ldap://127.0.0.1:${port}`, base: 'dc=example,dc=org' } }), /directory service/],
      [source(1, { mail: { from: 'a@example.org', transport: { host: '127.0.0.1', port } } }), /mail service/],
    ]) {
      assert.match((await site.reloadWith(text)) ?? 'accepted', reason);
    }
    writeFileSync(join(site.cwd, 'asked.html'), 'Subject: {{#if');
    assert.match(await site.reloadWith(source(1)), /asked\.html is not valid/);

    assert.equal((await site.ask('Sample')).body.version, 0);
    const mail = await eventually(async () => (await readMailbox(join(site.cwd, 'data')))[0]);
    assert.equal(mail.subject, 'Sample');
  });

  test('a running call ends on the old config; sessions and requests go on; a poll holds nothing up', async (t) => {
    const site = await start(t);
    const { id } = (await site.ask('Before')).body;
    const page = await site.call('GET', '/login/ldap');
    const cookiesOf = ({ headers }) =>
      headers
        .getSetCookie()
        .map((line) => line.split(';')[0])
        .join('; ');
    const hidden = [...page.body.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((one) => one.slice(1));
    const signedIn = await site.call('POST', '/login/ldap', {
      body: String(new URLSearchParams([...hidden, ['username', 'cora'], ['password', 'cora-password']])),
      headers: { 'Content-Type': 'application/x-www-form-urlencoded', Cookie: cookiesOf(page), Origin: site.url },
    });
    const headers = { Cookie: cookiesOf(signedIn) };
    const seen = (await site.call('GET', '/api/comptes', { headers })).headers.get('Comptex-Version');
    const poll = site.call('GET', `/api/comptes?poll=${seen}`, { headers });
    const held = site.ask('Held', { Hold: 'yes' });
    await eventually(() => site.output.includes('held'));

    assert.equal(await site.reloadWith(source(1)), undefined);
    assert.equal((await site.ask('After')).body.version, 1);
    // Left waiting, it would have told of that request, by the old config's rights.
    assert.equal((await poll).status, 204);
    writeFileSync(join(site.cwd, 'go'), '');
    assert.equal((await held).body.version, 0);

    assert.equal((await site.call('PUT', `/api/comptes/${id}/two`, { headers, body: { sn: 'Before' } })).status, 200);
    await eventually(async () => (await readMailbox(join(site.cwd, 'data'))).length === 3);
  });

  test('over many reloads no call fails, each mail leaves once, and no connection or file stays open', async (t) => {
    const [slapd, smtp] = await Promise.all([startSlapd({ ldif: campusLdif }), startSmtp()]);
    t.after(() => Promise.all([slapd.close(), smtp.close()]));
    const ldapConnections = new Set();
    const relay = await portThat(t, (socket) => {
      const server = connect(Number(new URL(slapd.config.uri).port), '127.0.0.1').on('error', () => {});
      ldapConnections.add(socket.on('close', () => ldapConnections.delete(socket) && server.destroy()));
      socket.pipe(server).pipe(socket);
    });
    const keys = {
      ldap: { ...slapd.config, uri: `ldap://127.0.0.1:${relay}`, timeoutSeconds: 120 },
      mail: { ...smtp.config, digestAfter: false },
    };
    const site = await start(t, keys);
    const asked = [];
    let isReloading = true;
    const traffic = (async () => {
      while (isReloading) {
        asked.push(`Person${asked.length}`);
        assert.equal((await site.ask(asked.at(-1))).status, 200);
        await new Promise((go) => setTimeout(go, 100));
      }
    })();
    const reloads = 8;
    for (let version = 1; version <= reloads; version++) {
      assert.equal(await site.reloadWith(source(version, keys)), undefined);
      assert.equal((await site.ask(`Version${version}`)).body.version, version);
      asked.unshift(`Version${version}`);
    }
    isReloading = false;
    await traffic;
    await eventually(() => site.logged(/^Mail sent/).length >= asked.length);

    if (process.platform === 'linux') {
      // SQLite keeps a spare descriptor for each connection that was open at the same time as another.
      await eventually(() => countOpen(site, /requests\.sqlite$/) <= reloads / 2);
    }
    await eventually(() => ldapConnections.size > 0 && ldapConnections.size <= 2);
    site.child.kill('SIGTERM');
    assert.equal(await site.status, 0);
    assert.deepEqual(smtp.mails.map(({ subject }) => subject).sort(), asked.sort());
  });
});
