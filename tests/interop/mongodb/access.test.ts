// A server as production has it: TLS only, and accounts.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { tryServices } from '../../../backend/check/services.ts';
import { parseConfig } from '../../../backend/config/parse.ts';
import { central, startCampus, temporaryFolder } from '../../../backend/testing/campus.ts';
import { withClient } from '../../../backend/testing/mongod.ts';
import { makeCertificate, makeFolder } from '../testing/process.ts';
import { ownServer } from './testing/database.ts';

const { certificate, key } = makeCertificate();
const pem = makeFolder().write('mongod.pem', [certificate, key].map((path) => readFileSync(path, 'utf8')).join(''));
const { host } = await ownServer([
  ...['--auth', '--tlsMode', 'requireTLS', '--tlsCertificateKeyFile', pem],
  ...['--tlsCAFile', certificate, '--tlsAllowConnectionsWithoutCertificates'],
]);
const trusting = `tls=true&tlsCAFile=${certificate}`;
const urlOf = (account, options = trusting) => `mongodb://${account && `${account}@`}${host}/comptex?${options}`;

await withClient(urlOf(''), (client) =>
  client.db('admin').command({ createUser: 'root', pwd: 'root', roles: ['root'] }),
);
await withClient(`${urlOf('root:root')}&authSource=admin`, async (client) => {
  await client.db().command({ createUser: 'site', pwd: 'p@ss-w0rd', roles: ['readWrite'] });
  await client.db().command({ createUser: 'reader', pwd: 'r3ad-only', roles: ['read'] });
});

const attrs = { sn: {} };
const steps = { guest: { initialStep: true, attrs, next: 'moderate' }, moderate: { attrs, acls: central } };

async function checked(url) {
  const [store] = await Promise.all(tryServices(parseConfig({ steps, mongodb: { url } }), temporaryFolder()));
  return [store.status, store.message, store.suggestion].join(' | ');
}

test('an account with readWrite is enough for a request, its inbox and its decision', async (t) => {
  const url = urlOf('site:p%40ss-w0rd');
  assert.match(await checked(url), /^ok/);
  const { ask, call, logs } = await startCampus(t, { steps, mongodb: { url } });
  const id = await ask('guest', { sn: 'Roe' });
  assert.equal((await call('GET', '/api/comptes?q=roe', { as: 'cora' })).body[0].id, id);
  assert.equal((await call('PUT', `/api/comptes/${id}/moderate`, { as: 'cora', body: { sn: 'Roe' } })).status, 200);
  assert.equal((await call('GET', '/readyz')).status, 200);
  assert.doesNotMatch(JSON.stringify(logs), /ss-w0rd/);
});

const quickly = 'serverSelectionTimeoutMS=1000';
for (const [name, url, cause, advice] of [
  ['a wrong password', urlOf('site:wr0ng-one'), /Authentication failed/, /Check the user, the password/],
  ['no account', urlOf(''), /requires authentication/, /Check the user, the password/],
  ['an unknown authority', urlOf('site:p%40ss-w0rd', `tls=true&${quickly}`), /self.signed/, /tlsCAFile/],
  ['no TLS', urlOf('site:p%40ss-w0rd', quickly), /closed|ECONNRESET/, /tls=true/],
  ['an account that can only read', urlOf('reader:r3ad-only'), /not authorized|may not write/, /readWrite/],
]) {
  test(`${name} is a 503 whose cause is in the log, and \`check\` says what to do`, async (t) => {
    const { call, logs } = await startCampus(t, { steps, mongodb: { url } });
    assert.equal((await call('PUT', '/api/comptes/new/guest', { body: { sn: 'Roe' } })).status, 503);
    assert.equal((await call('GET', '/readyz')).status, 503);
    const [logged, said] = [JSON.stringify(logs), await checked(url)];
    assert.match(logged, cause);
    assert.match(said, cause);
    assert.match(said, advice);
    assert.doesNotMatch(logged + said, /ss-w0rd|wr0ng-one|r3ad-only/);
  });
}
