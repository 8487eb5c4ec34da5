import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseConfig } from '../config/parse.ts';
import { openStore } from '../store/open.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { startSlapd } from '../testing/slapd.ts';
import { startSmtp } from '../testing/smtp.ts';
import { tryServices } from './services.ts';
import { expectFindings, start } from './testing/findings.ts';

async function tried(service, config, folder = temporaryFolder()) {
  const results = await Promise.all(tryServices(parseConfig({ steps: {}, ...config }), folder));
  const lines = results.filter((one) => one.service === service).map((one) => Object.values(one).slice(1).join(' | '));
  return lines.join('\n');
}

test('LDAP: up, a wrong password, a wrong base, and one server of two down', async (t) => {
  const [slapd, other] = await Promise.all([startSlapd(), startSlapd()]);
  t.after(() => Promise.all([slapd.close(), other.close()]));
  const ldap = (more) => tried('directory', { ldap: { ...slapd.config, ...more } });

  assert.match(await ldap(), /^ok \| LDAP at ldap:\/\/127.0.0.1:\d+, as cn=comptex/);
  const refused = await ldap({ password: 'not-the-secret' });
  assert.match(refused, /^failed .*result code 49.*Check ldap.dn and ldap.password/);
  assert.doesNotMatch(refused, /not-the-secret/);
  assert.match(
    await ldap({ base_groups: 'ou=teams,dc=example,dc=org' }),
    /^failed .*bind works, but there is no entry ou=teams,dc=example,dc=org \(ldap.base_groups\) /,
  );
  await other.stop();
  assert.match(await ldap({ uri: [slapd.uri, other.uri] }), /^ok .*\nfailed .*ECONNREFUSED.*Check ldap.uri/);
});

test('SMTP: up, a wrong password that the server quotes, no TLS, and down', async (t) => {
  const smtp = await startSmtp({
    allowInsecureAuth: true,
    onAuth: ({ password }, _session, done) =>
      password === 'right-secret' ? done(null, { user: 'a' }) : done(new Error(`${password} is wrong`)),
  });
  t.after(smtp.close);
  const mail = (more) => tried('mail', { mail: { ...smtp.config, transport: { ...smtp.config.transport, ...more } } });

  assert.match(await mail({ auth: { user: 'a', pass: 'right-secret' } }), /^ok .*takes the login/);
  assert.match(
    await mail({ auth: { user: 'a', pass: 'wrong-secret' } }),
    /^failed .*535 \[hidden\] is wrong.*Check mail.transport.auth/,
  );
  assert.match(await mail({ requireTLS: true }), /^failed .*STARTTLS.*requireTLS/);
  assert.deepEqual(smtp.mails, []);
  await smtp.close();
  assert.match(await mail(), /^failed .*ECONNREFUSED.*Check mail.transport.host/);
});

test('MongoDB: what answers there is no database, and the password is not shown', async (t) => {
  const smtp = await startSmtp();
  t.after(smtp.close);
  const url = `mongodb://comptex:mongo-secret@127.0.0.1:${smtp.port}/comptex?serverSelectionTimeoutMS=200`;
  const line = await tried('store', { mongodb: { url } });
  assert.match(line, /^failed \| MongoDB at 127.0.0.1:\d+\/comptex \|.*Check mongodb.url/);
  assert.doesNotMatch(line, /mongo-secret/);
});

test('the embedded services are tried without being made', async () => {
  const folder = temporaryFolder({ 'people.ldif': 'dn: uid=a,ou=nowhere,dc=example,dc=org\nobjectClass: person\n' });
  assert.match(await tried('store', {}, folder), /^ok .*first start/);
  assert.match(await tried('directory', { ldap: { seed: 'people.ldif' } }, folder), /^failed .*has no parent entry/);
  assert.match(await tried('mail', { dataDir: 'people.ldif/data' }, folder), /^failed .*not a folder.*Set dataDir/);
  assert.deepEqual(readdirSync(folder), ['people.ldif']);

  await (await openStore(undefined, { dataDir: join(folder, 'data') })).close();
  assert.match(await tried('store', {}, folder), /^ok .*It opens/);
  writeFileSync(join(folder, 'requests.sqlite'), 'not a database'.repeat(100));
  assert.match(await tried('store', { dataDir: '.' }, folder), /^failed .*Restore/);
});

test('MongoDB: a URL without a database is a warning, with no server', async () => {
  const mongodb = { url: 'mongodb://db.example.org' };
  await expectFindings({ a: start() }, ['warning default-database mongodb.url', /"test"/], { mongodb });
});
