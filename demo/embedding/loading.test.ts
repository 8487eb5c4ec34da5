// What a page downloads before its form: how much, and in how many round trips.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { createGate, temporaryFolder } from '../../backend/testing/campus.ts';
import { attrsOf, fieldsOf } from '../../bench/browser/form.ts';
import { press, sees } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const BUDGET_BYTES = 40_000;

const plain = attrsOf(fieldsOf({ count: 30 }));
const rich = {
  code: {},
  kind: { title: 'Kind', oneOf: [{ const: 'a' }, { const: 'b' }], labels: { tooltip: 'Either.' } },
  phone: { title: 'Phone', uiType: 'phone', description: 'With its <b>prefix</b>' },
  guests: { title: 'Guests', items: { uiType: 'fileUpload' } },
  more: {
    title: 'More',
    uiType: 'checkbox',
    default: true,
    if: 'truthy',
    then: { merge_patch_parent_properties: { photo: { title: 'Portrait', uiType: 'photoUpload' } } },
  },
};
const shared = `export default { code: { title: 'Code', normalize: (text) => text.toUpperCase() } };`;
const portal = await startPortal({
  shared: join(temporaryFolder({ 'shared.js': shared }), 'shared.js'),
  steps: {
    plain: { initialStep: true, attrs: plain },
    rich: { initialStep: true, attrs: rich },
    proved: { initialStep: true, attrs: { phone: rich.phone }, challenge: true },
    first: { initialStep: true, attrs: {}, labels: { title: 'One', okButton: 'Go' }, nextBrowserStep: '/second' },
    second: { initialStep: true, attrs: { name: {} }, labels: { title: 'Two' } },
  },
});
after(portal.close);

const step = (attributes) => `<comptex-step ${attributes}></comptex-step>`;
const embedded = (attributes) => (prepare) => portal.open(step(attributes), { prepare });

const hosted = (name) => async (prepare) => {
  const page = await portal.newPage();
  await prepare(page);
  await page.goto(`${portal.backendUrl}/${name}`);
  return page;
};

for (const [title, open] of Object.entries({
  'from the backend': embedded('step="plain"'),
  'from the page': embedded(`attrs='${JSON.stringify(plain)}'`),
  'in French': embedded('step="plain" lang="fr"'),
  'on a hosted page': hosted('plain'),
})) {
  test(`a plain form ${title} takes one script, within the budget, up to its errors`, async () => {
    const responses = [];
    const page = await open((one) => one.on('response', (response) => responses.push(response)));
    await page.locator('[name=f0]').fill('1');
    await page.locator('comptex-step button[type=submit]').click();
    await page.locator('[part~=error-summary]').waitFor();
    const scripts = responses.filter((response) => response.request().resourceType() === 'script');
    // Without a backend's answer to carry them, the messages of the page's language are a script of their own.
    const messages = title === 'from the page' ? [`${portal.backendUrl}/elements/messages-en.js`] : [];
    assert.deepEqual(
      scripts.map((script) => script.url().replace(/-[A-Z0-9]{8}\.js$/, '.js')),
      [`${portal.backendUrl}/elements/comptex.js`, ...messages],
    );
    assert.match(scripts[0].headers()['content-encoding'], /^(br|gzip)$/);
    const { length } = gzipSync(await scripts[0].body(), { level: 9 });
    assert.ok(length <= BUDGET_BYTES, `The first load weighs ${length} bytes with gzip, over ${BUDGET_BYTES}.`);
  });
}

for (const [title, open] of Object.entries({ 'in a portal': embedded('step="rich"'), hosted: hosted('rich') })) {
  test(`a rich form, ${title}, asks for all its code before any of it has come`, async () => {
    const gate = createGate();
    const hold = async (route) => (await gate.pass(), route.continue());
    const page = await open(async (one) => {
      await one.route(/\/(shared|[\w-]+-[A-Z0-9]{8})\.js$/, hold);
      await one.addInitScript('performance.setResourceTimingBufferSize(1000)');
    });
    await gate.reached;
    // The page's own clock tells which downloads were asked for after the gate opened.
    const openedAt = await page.evaluate('new Promise((done) => setTimeout(() => done(performance.now()), 200))');
    gate.open();
    await page.locator('b', { hasText: 'prefix' }).waitFor();
    await sees(page, 'Portrait');
    const scripts = await page.evaluate(
      `performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.js')).map((one) => one.toJSON())`,
    );
    assert.ok(scripts.length > 6, `Only ${scripts.length} scripts were seen.`);
    assert.deepEqual(
      scripts.filter(({ startTime }) => startTime > openedAt).map(({ name }) => name),
      [],
    );
    assert.deepEqual(page.faults, []);
  });
}

test('chunks work with a script whose address has a query, and are kept for a year', async () => {
  const chunks = [];
  const body = `<!doctype html><script type="module" src="${portal.backendUrl}/elements/comptex.js?v=2"></script>`;
  portal.files.set('/versioned', { type: 'text/html', body: body + step('step="rich"') });
  const page = await portal.newPage();
  const origin = new URL((await portal.open('')).url()).origin;
  page.on('response', (response) => /elements\/.*\.js$/.test(response.url()) && chunks.push(response));
  await page.goto(`${origin}/versioned`);
  await page.getByLabel('Phone').fill('12');
  await page.keyboard.press('Tab');
  await sees(page, 'Enter a phone number');
  assert.deepEqual(
    [...new Set(chunks.map((chunk) => chunk.headers()['cache-control']))],
    ['public, max-age=31536000, immutable'],
  );
});

test("a form whose code does not come says so in the page's language, and can be tried again", async () => {
  const prepare = (page) => page.route('**/elements/challenge-*', (route) => route.abort(), { times: 1 });
  const page = await embedded('step="proved" lang="fr"')(prepare);
  await sees(page, 'Le serveur ne répond pas.');
  await press(page, 'Réessayer');
  await page.getByLabel('Phone').waitFor({ timeout: 20_000 });
});

test("a hosted page's title follows nextBrowserStep", async () => {
  const page = await hosted('first')(() => {});
  const before = await page.title();
  await press(page, 'Go');
  await page.locator('h1:focus').waitFor();
  assert.match(before, /^One – /);
  assert.equal(await page.title(), before.replace('One', 'Two'));
});
