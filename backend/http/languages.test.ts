import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import * as locales from '../../elements/locales/index.ts';
import { createApp } from '../app.ts';
import { patternMs } from '../pattern-guard.ts';
import { temporaryFolder } from '../testing/campus.ts';

const asking = { Accept: 'application/json; messages=built-in' };

async function startSite(t, config = {}) {
  const steps = { ask: { initialStep: true, labels: { title: 'Ask' }, attrs: { sn: { title: 'Name' } } } };
  const { app, close } = await createApp({ steps, ...config }, { configDir: temporaryFolder(), log: { write() {} } });
  t.after(close);
  return (path, headers = {}) => app.request(path, { headers });
}

test('an answer carries its language’s browser messages only to a caller that asks', async (t) => {
  const get = await startSite(t, { translations: { de: { 'comptex.send': 'Los' } } });
  for (const path of ['/api/comptes/new/ask', '/api/steps/texts']) {
    const plain = await (await get(path, { 'Accept-Language': 'de', 'Accept-Encoding': 'gzip' })).json();
    const { builtInMessages, ...rest } = await (await get(path, { 'Accept-Language': 'de', ...asking })).json();
    assert.deepEqual([rest, plain.messages], [plain, { send: 'Los' }]);
    assert.deepEqual(builtInMessages, { ...locales.de.checks, ...locales.de.elements });
  }
});

test('such an answer is compressed, unless another site sent a cookie along', async (t) => {
  const get = await startSite(t);
  const open = (more) => get('/api/comptes/new/ask', { ...asking, 'Accept-Encoding': 'gzip', ...more });
  const compressed = await open({ 'Sec-Fetch-Site': 'cross-site' });
  assert.equal(JSON.parse(gunzipSync(await compressed.arrayBuffer())).builtInMessages.send, 'Send');
  assert.equal((await open({ 'Sec-Fetch-Site': 'same-site', Cookie: 'a=b' })).headers.get('Content-Encoding'), 'gzip');
  const exposed = await open({ 'Sec-Fetch-Site': 'cross-site', Cookie: 'a=b' });
  assert.equal((await exposed.json()).builtInMessages.send, 'Send');
});

test('a German browser gets no German from a site that does not offer it', async (t) => {
  const german = { 'Accept-Language': 'de-DE,de;q=0.9', ...asking };
  const get = await startSite(t, { locale: 'fr' });
  const { lang, builtInMessages } = await (await get('/api/comptes/new/ask', german)).json();
  assert.deepEqual([lang, builtInMessages.send], ['fr', 'Envoyer']);
  assert.match(
    await (await get('/nowhere', { ...german, Accept: 'text/html' })).text(),
    /<html lang="fr">[^]*Page introuvable/,
  );

  const offering = await startSite(t, { locale: 'de' });
  const page = await offering('/nowhere', { 'Accept-Language': 'de-DE,en;q=0.9', Accept: 'text/html' });
  assert.match(await page.text(), /<html lang="de">[^]*Seite nicht gefunden/);
});

test('every language states the time that patterns really have', () => {
  for (const { server } of Object.values(locales))
    assert.deepEqual(server.patternTooSlow.match(/\d+/g).map(Number), [patternMs.least, patternMs.most]);
});
