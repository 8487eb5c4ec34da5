import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { inspect } from 'node:util';
import { startRelay } from '../../testing/relay.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { searchAll } from '../directory.ts';
import { dnOf, peopleBase, person, temporaryFolder } from '../testing/sites.ts';
import { openLdapDirectory } from './ldap.ts';

const down = { name: 'ServiceDownError', service: 'directory' };
const everyone = { base: peopleBase, filter: '(uid=*)', attributes: ['uid'] };
const ada = person('ada', { userPassword: 'right' });
const logins = async (directory) =>
  (await directory.search(everyone)).entries.map(({ attributes }) => attributes.uid[0]);

async function start(t, options = {}) {
  const slapd = await startSlapd({ ldif: ada, ...options });
  t.after(slapd.close);
  return slapd;
}

function connect(t, slapd, options = {}) {
  const directory = openLdapDirectory({ ...slapd.config, ...options });
  t.after(directory.close);
  return directory;
}

describe('outages', () => {
  // This server shows nothing to an anonymous client, so each answer proves a bind.
  test('binds again after a restart, for reads and for writes', async (t) => {
    const slapd = await start(t);
    const directory = connect(t, slapd);
    await assert.rejects(logins(connect(t, slapd, { dn: undefined, password: undefined })), /InsufficientAccess/);
    assert.deepEqual(await logins(directory), ['ada']);
    await slapd.restart();
    assert.deepEqual(await Promise.all([logins(directory), logins(directory)]), [['ada'], ['ada']]);
    await slapd.restart();
    await directory.remove(dnOf('ada'));
    assert.deepEqual(await logins(directory), []);
  });

  test('a server that is down is an outage, never a wrong password, and needs no restart of ours', async (t) => {
    const slapd = await start(t);
    const directory = connect(t, slapd);
    await directory.ping();
    await slapd.stop();
    await assert.rejects(logins(directory), down);
    await assert.rejects(directory.remove(dnOf('ada')), down);
    await assert.rejects(directory.checkPassword(dnOf('ada'), 'right'), down);
    await slapd.restart();
    assert.deepEqual(await logins(directory), ['ada']);
  });

  for (const fault of ['stop', 'freeze']) {
    test(`goes on with the next server after a ${fault}`, async (t) => {
      const [first, second] = await Promise.all([
        start(t),
        start(t, { ldif: person('bob', { userPassword: 'right' }) }),
      ]);
      const options = { uri: [first.uri, second.uri], timeoutSeconds: 3 };
      const directory = connect(t, first, options);
      assert.deepEqual(await logins(directory), ['ada']);
      await first[fault]();
      assert.deepEqual(await logins(directory), ['bob']);
      assert.equal(await connect(t, first, options).checkPassword(dnOf('bob'), 'right'), true);
    });
  }

  test('a silent server is given up at the greeting, long before the time-out of an operation', async (t) => {
    const slapd = await start(t);
    await slapd.freeze();
    await assert.rejects(connect(t, slapd).ping(), ({ cause }) => /The bind timed out/.test(cause.message));
  });

  test("a search gives the server the site's time-out, not the driver's", async (t) => {
    const slapd = await start(t);
    let sent = '';
    const relay = await startRelay(t, slapd.uri, (bytes) => void (sent += bytes));
    await logins(connect(t, slapd, { uri: relay.url, timeoutSeconds: 90 }));
    // In BER: the size limit 0, the time limit 90, and typesOnly false.
    assert.ok(sent.includes(Buffer.from('02010002015a010100', 'hex').toString('latin1')));
  });

  test('a write that gets no answer is not sent to the next server', async (t) => {
    const [first, second] = await Promise.all([start(t), start(t)]);
    const directory = connect(t, first, { uri: [first.uri, second.uri], timeoutSeconds: 3 });
    await directory.ping();
    await first.freeze();
    await assert.rejects(directory.remove(dnOf('ada')), down);
    assert.deepEqual(await logins(directory), ['ada']);
  });

  test("a wrong service password names the setting, and a person's bind leaves the service bound", async (t) => {
    const slapd = await start(t);
    await assert.rejects(logins(connect(t, slapd, { password: 'mistyped' })), (error) => {
      assert.match(error.cause.message, /refuses ldap\.dn and ldap\.password/);
      assert.doesNotMatch(inspect(error, { depth: 9 }), /mistyped/);
      return true;
    });
    const directory = connect(t, slapd);
    assert.equal(await directory.checkPassword(dnOf('ada'), 'wrong'), false);
    assert.equal(await directory.checkPassword(dnOf('ada'), 'right'), true);
    await directory.remove(dnOf('ada'));
  });
});

describe('1,001 matches', () => {
  const ldif = Array.from({ length: 1001 }, (_, i) => person(`p${i}`)).join('');
  const summary = ({ entries, truncated }) => [new Set(entries.map(({ dn }) => dn)).size, truncated];

  test('are paged when the server allows it, also for several searches at once', async (t) => {
    const directory = connect(t, await start(t, { ldif, settings: 'sizelimit size=1000 size.prtotal=unlimited' }));
    const results = await Promise.all(
      [undefined, undefined, 1001, 1000].map((limit) => directory.search({ ...everyone, limit })),
    );
    assert.deepEqual(results.map(summary), [
      [1001, false],
      [1001, false],
      [1001, false],
      [1000, true],
    ]);
  });

  for (const [limits, count] of [
    ['1000', 1000],
    ['12', 12],
    ['size=20 size.prtotal=disabled', 20],
    ['size.unchecked=5', 0],
  ]) {
    test(`are reported as cut under "sizelimit ${limits}"`, async (t) => {
      const directory = connect(t, await start(t, { ldif, settings: `sizelimit ${limits}` }));
      assert.deepEqual(summary(await directory.search(everyone)), [count, true]);
      assert.deepEqual(summary(await directory.search({ ...everyone, limit: 2000 })), [count, true]);
      if (count) assert.equal((await searchAll(directory, everyone)).length, 1001);
      else await assert.rejects(searchAll(directory, everyone), /Raise the service account's limits/);
    });
  }
});

describe('TLS', () => {
  function certificate(address) {
    const folder = temporaryFolder();
    const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
    const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=${address}`;
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const globalSettings = `TLSCertificateFile ${cert}\nTLSCertificateKeyFile ${key}\nsecurity tls=1`;
    return { ca: readFileSync(cert), globalSettings };
  }

  for (const [scheme, startTls] of [
    ['ldaps', false],
    ['ldap', true],
  ]) {
    const name = startTls ? 'StartTLS' : scheme;

    test(`${name} works with the site's authority, also after a restart, and not without it`, async (t) => {
      const { ca, globalSettings } = certificate('IP:127.0.0.1');
      const slapd = await start(t, { scheme, globalSettings });
      const directory = connect(t, slapd, { startTls, tls: { ca } });
      assert.deepEqual(await logins(directory), ['ada']);
      await slapd.restart();
      await directory.setPassword(dnOf('ada'), 'long enough');
      assert.equal(await directory.checkPassword(dnOf('ada'), 'long enough'), true);
      await assert.rejects(connect(t, slapd, { startTls }).ping(), ({ cause }) => /self.signed/.test(cause.message));
    });

    test(`${name} refuses a certificate for another host`, async (t) => {
      const { ca, globalSettings } = certificate('DNS:localhost');
      const directory = connect(t, await start(t, { scheme, globalSettings }), { startTls, tls: { ca } });
      await assert.rejects(directory.ping(), ({ cause }) => /does not match/.test(cause.message));
    });
  }

  test('StartTLS does not fall back to a clear connection', async (t) => {
    await assert.rejects(connect(t, await start(t), { startTls: true }).ping(), down);
  });
});
