// The virtual host of docs/production.md, in front of a site.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { auth } from '../../backend/auth/index.ts';
import { startApp } from '../../backend/testing/app.ts';
import { onCampus } from '../../backend/testing/campus.ts';
import { snippet, startApache } from './testing/apache.ts';
import { freePort, makeCertificate } from './testing/process.ts';

const port = await freePort();
const root = `https://127.0.0.1:${port}`;
const { certificate, key } = makeCertificate();

const site = await startApp(
  onCampus({
    mainUrl: root,
    trustedProxies: ['127.0.0.1'],
    auth: { filters: [auth.ldap({ when: { https: true } })] },
    steps: { upload: { initialStep: true, attrs: { file: { uiType: 'fileUpload' } } } },
  }),
);
const proxy = snippet('HTTPS', 'production.md')
  .replace('*:443', `127.0.0.1:${port}`)
  .replace('/etc/ssl/certs/accounts.pem', certificate)
  .replace('/etc/ssl/private/accounts.key', key);
const apache = await startApache({ port, backendUrl: site.url, module: 'ssl', proxy });
after(() => Promise.all([apache.stop(), site.close()]));

async function call(method, path, { body, ...options }) {
  const sending = request(root + path, { method, ca: readFileSync(certificate), agent: false, ...options }).end(body);
  const [response] = await once(sending, 'response');
  return { status: response.statusCode, body: await text(response) };
}

test('the site knows that the client used HTTPS', async () => {
  assert.equal((await call('GET', '/api/comptes', { auth: 'lea:lea-password' })).status, 200);
  assert.equal((await site.call('GET', '/api/comptes', { as: 'lea' })).status, 401);
});

test("a 10 MB file from the site's own page goes through", async () => {
  const file = `data:application/pdf;base64,${btoa('%PDF-'.padEnd(10_000_000))}`;
  const options = { headers: { Origin: root }, body: JSON.stringify({ file }) };
  const { status, body } = await call('PUT', '/api/comptes/new/upload', options);
  assert.equal(status, 200, body);
});
