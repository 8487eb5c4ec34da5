import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { rootCertificates } from 'node:tls';
import { temporaryFolder } from '../../testing/campus.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { auth } from '../index.ts';
import { ada, basic, ldif, siteFor } from '../testing/site.ts';
import { createVisitor } from '../testing/visitor.ts';
import { serverOptions } from './ldap-server.ts';

// This server says yes to a name with an empty password, as some do.
const slapd = await startSlapd({ ldif, globalSettings: 'allow bind_anon_dn' });
after(() => slapd.close());

const { uri, dn, password, base, base_people } = slapd.config;
const dnPattern = `uid={0},${base_people}`;
const search = { base: base_people, filter: '(|(uid={0})(mail={0}))' };
const withFilter = (options) => ({ auth: { filters: [auth.ldap(options)] } });

for (const [how, config] of Object.entries({
  'the embedded directory': {},
  'the site’s slapd': { ldap: slapd.config },
  'a fast bind on the site’s slapd': { ldap: slapd.config, ...withFilter({ dnPattern }) },
  'a search of the site’s slapd': { ldap: slapd.config, ...withFilter({ search }) },
  'a fast bind on another server': withFilter({ uri, dnPattern }),
  'a search of another server': withFilter({ uri, dn, password, search }),
})) {
  describe(how, () => {
    test('knows the person by form and by Basic, under the login as the directory spells it', async (t) => {
      const site = await siteFor(t, config);
      const { visitor } = await site.signIn(' ADA ', 'ada-password');
      assert.deepEqual((await site.ask({ visitor })).user, { ...ada, via: 'ldap' });
      assert.equal((await site.ask({ headers: basic('Doe, Jo (ext)', 'jo-password') })).user.id, 'doe, jo (ext)');
    });

    test('says why it refuses, but not whether the name exists', async (t) => {
      const site = await siteFor(t, config);
      for (const [name, typed, code] of [
        ['ada', 'wrong', 'wrongCredentials'],
        ['nobody', 'ada-password', 'wrongCredentials'],
        ['ada', '', 'emptyCredentials'],
        ['', '', 'emptyCredentials'],
        ['*', 'ada-password', 'invalidUserName'],
        ['ad*', 'ada-password', 'invalidUserName'],
        ['ada\0', 'ada-password', 'invalidUserName'],
        ['ada)(uid=ada', 'ada-password', 'wrongCredentials'],
        ['\\61da', 'ada-password', 'wrongCredentials'],
        ['$&', 'ada-password', 'wrongCredentials'],
      ]) {
        const answer = await site.ask({ headers: basic(name, typed) });
        assert.deepEqual([answer.status, answer.code], [401, code], name);
      }
    });
  });
}

test('a search can take a mail address, and knows nobody when two entries match', async (t) => {
  const site = await siteFor(t, { ldap: slapd.config, ...withFilter({ search: { ...search, base } }) });
  assert.equal((await site.ask({ headers: basic('ada@example.org', 'ada-password') })).user.dn, ada.dn);
  for (const typed of ['ada-password', 'visitor-password']) {
    assert.equal((await site.ask({ headers: basic('ada', typed) })).status, 401);
  }
});

test('a namesake in another branch, or at a partner, is not the local account', async (t) => {
  const guests = `uid={0},ou=guests,${base}`;
  const branch = await siteFor(t, { ldap: slapd.config, ...withFilter({ dnPattern: guests }) });
  assert.equal((await branch.ask({ headers: basic('ada', 'visitor-password') })).user.dn, undefined);

  const filters = [auth.ldap(), auth.ldap({ name: 'partner', uri, dnPattern: guests, domain: 'partner.example' })];
  const site = await siteFor(t, { auth: { filters, cascade: true } });
  const { user } = await site.ask(await site.signIn('Ada', 'visitor-password'));
  assert.deepEqual([user.id, user.dn], ['ada@partner.example', undefined]);
});

test('the alternate server takes over; with none left it is a 503, which is no failure and no way in', async (t) => {
  const first = await startSlapd({ ldif });
  t.after(() => first.close());
  const both = await siteFor(t, withFilter({ uri: [first.uri, slapd.uri], dnPattern }));
  const filters = [auth.ldap({ uri: first.uri, dnPattern }), auth.unauthenticated()];
  const alone = await siteFor(t, { auth: { filters, cascade: true, maxFailures: 1 } });
  const headers = basic('ada', 'ada-password');

  await first.stop();
  assert.equal((await both.ask({ headers })).status, 200);
  assert.equal((await alone.ask({ headers })).status, 503);
  const visitor = createVisitor();
  const page = await visitor.submit(await visitor.open(`${alone.url}/login`), {
    username: 'ada',
    password: 'ada-password',
  });
  assert.deepEqual([page.status, visitor.cookies.size], [503, 0]);
  assert.match(page.text, /The directory does not answer/);

  await first.restart();
  assert.equal((await alone.ask({ headers })).status, 200);
});

test('another server is reached by StartTLS, under its own authority or that of `ldap.tls`', async (t) => {
  const folder = temporaryFolder();
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const globalSettings = `TLSCertificateFile ${cert}\nTLSCertificateKeyFile ${key}\nsecurity tls=1`;
  const strict = await startSlapd({ ldif, globalSettings });
  t.after(() => strict.close());
  const tls = { ca: readFileSync(cert) };

  for (const [what, options, config, status] of [
    ['its own tls', { tls }, {}, 200],
    ['the site’s', {}, { ldap: { ...strict.config, startTls: true, tls } }, 200],
    ['an unknown authority', { startTls: true }, {}, 503],
    ['a server with no TLS', { uri, tls }, {}, 503],
  ]) {
    const site = await siteFor(t, { ...config, ...withFilter({ uri: strict.uri, dnPattern, ...options }) });
    assert.equal((await site.ask({ headers: basic('ada', 'ada-password') })).status, status, what);
  }
});

test('a password goes to another host in clear only if the site says so', () => {
  const remote = { uri: ['ldap://127.0.0.1', 'ldap://ldap.example.org'] };
  assert.equal(serverOptions(remote).startTls, true);
  assert.equal(serverOptions({ ...remote, startTls: false }, { startTls: true }).startTls, false);
  assert.equal(serverOptions({ uri: 'ldap://localhost' }).startTls, false);

  const { ca, ...others } = serverOptions(remote, {
    tls: { ca: 'ours', servername: 'a', rejectUnauthorized: false },
  }).tls;
  assert.deepEqual([ca.at(-1), ca[0], others], ['ours', rootCertificates[0], {}]);
});
