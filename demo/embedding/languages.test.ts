// What a browser downloads and shows in each language, with the built scripts.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import * as locales from '../../elements/locales/index.ts';
import { press, sees } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const shared = `import { preset } from 'comptex/model';
export default { sn: preset.sn, code: { normalize: (text) => text.trim() } };`;
const portal = await startPortal({
  locale: 'en',
  translations: { de: {} },
  shared: join(temporaryFolder({ 'shared.js': shared }), 'shared.js'),
  steps: { ask: { initialStep: true, attrs: { sn: {} } }, coded: { initialStep: true, attrs: { code: {} } } },
});
after(portal.close);

const ownForm = (more = '') => `<comptex-step ${more} attrs='{"sn":{"title":"Name"}}'></comptex-step>`;
const languageOf = (page) => page.locator('[part~=root]').first().getAttribute('lang');

async function open(markup, { fails, ...options } = {}) {
  const requests = [];
  async function prepare(page) {
    page.on('request', (request) => requests.push(request));
    if (fails) await page.route(fails, (route) => route.abort());
  }
  const page = await portal.open(markup, { prepare, ...options });
  const languageScripts = () => requests.flatMap((request) => /messages-([a-z]+)-/.exec(request.url())?.[1] ?? []);
  return { page, requests, languageScripts };
}

test('the first script and the shared module hold no language’s form or server messages', async () => {
  const first = readFileSync(new URL('../../dist/elements/comptex.js', import.meta.url), 'utf8');
  const { shared: path } = (await portal.call('GET', '/api/comptes/new/coded')).body;
  const module = await (await fetch(new URL(path, `${portal.backendUrl}/api/`))).text();
  assert.match(module, /Nachname/);
  for (const { elements, server } of Object.values(locales)) {
    for (const text of [elements.sent, server.pageNotFoundTitle]) assert.ok(!(first + module).includes(text), text);
  }
});

test('a site’s form is in the page’s language if the site offers it, and else wholly in the site’s', async () => {
  const german = await open('<comptex-step step="ask" lang="de-AT"></comptex-step>');
  await press(german.page, 'Absenden');
  await sees(german.page, 'Nachname: Dies ist ein Pflichtfeld.');
  assert.deepEqual([await languageOf(german.page), german.languageScripts()], ['de', []]);

  const spanish = await open('<comptex-step step="ask" lang="es"></comptex-step>');
  await press(spanish.page, 'Send');
  await sees(spanish.page, 'Family name: This field is required.');
  assert.equal(await languageOf(spanish.page), 'en');
});

test('a page is sent the messages once', async () => {
  const { page, requests } = await open('<comptex-step step="ask" lang="de"></comptex-step>');
  await sees(page, 'Absenden');
  await page.locator('comptex-step').evaluate((step) => step.setAttribute('step', 'coded'));
  await page.locator('[name=code]').waitFor();
  await sees(page, 'Absenden');
  const calls = requests.filter((request) => request.url().includes('/api/comptes/'));
  assert.deepEqual(
    calls.map((call) => /messages=/.test(call.headers().accept)),
    [true, false],
  );
});

test('a form with no backend loads its own language only', async () => {
  const { page, languageScripts } = await open(ownForm('lang="es-MX"'));
  await sees(page, 'Enviar');
  assert.deepEqual(languageScripts(), ['es']);
});

test('with no backend and no `lang`, a German browser gets German only if the page translates to it', async () => {
  const { page } = await open('', { locale: 'de-DE' });
  await page.evaluate(() => document.documentElement.removeAttribute('lang'));
  const show = (translations) =>
    page.evaluate((translations) => {
      const step = Object.assign(document.createElement('comptex-step'), { attrs: { sn: {} }, translations });
      document.querySelector('main').replaceChildren(step);
    }, translations);
  await show(undefined);
  await page.getByRole('button', { name: 'Send', exact: true }).waitFor();
  assert.equal(await languageOf(page), 'en');
  await show({ de: {} });
  await sees(page, 'Absenden');
});

test('when the backend or a language’s script cannot be reached, the page says so in its language', async () => {
  const down = await open('<comptex-step step="ask" lang="es"></comptex-step>', { fails: '**/api/**' });
  await sees(down.page, 'El servidor no responde.');
  await down.page.unroute('**/api/**');
  await press(down.page, 'Reintentar');
  await down.page.getByLabel('Family name').waitFor();

  const own = await open(ownForm('lang="de"'), { fails: '**/messages-*' });
  await sees(own.page, 'Dieses Formular kann nicht angezeigt werden. Der Server antwortet nicht.');

  for (const tag of ['comptex-catalog', 'comptex-inbox']) {
    const { page } = await open(`<${tag} lang="de"></${tag}>`, { fails: /\/api\/|messages-/ });
    await sees(page, 'Der Server antwortet nicht.');
    assert.deepEqual(page.faults, []);
  }
});
