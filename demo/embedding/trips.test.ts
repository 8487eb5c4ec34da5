// The loading targets, on real forms: scripts, bytes and round trips.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { acl } from 'comptex';
import { uiTypes } from 'comptex/model';
import { createGate, temporaryFolder } from '../../backend/testing/campus.ts';
import config from '../comptex.config.ts';
import { eventually, press, sees, signIn } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const BUDGET_BYTES = 40_000;

const oneOf = [{ const: 'a', title: '<b>A</b>' }, { const: 'b' }];
const oneOf_async = () => oneOf;
const optionsByType = {
  array: { items: {} },
  autocomplete: { oneOf },
  checkboxes: { oneOf },
  radio: { oneOf },
  select: { oneOf },
  tab: { properties: { inner: {} } },
};
const form = (attr, more?) => ({ initialStep: true, attrs: { name: { title: 'Name' }, attr }, ...more });

/** One step for each reason to load more code. */
const forms = {
  ...Object.fromEntries(uiTypes.map((uiType) => [`type-${uiType}`, form({ uiType, ...optionsByType[uiType] })])),
  'in-a-branch': form({ oneOf: [{ const: 'a', merge_patch_parent_properties: { file: { uiType: 'fileUpload' } } }] }),
  'in-a-column': form({ items: { properties: { day: { uiType: 'datetime' } } } }),
  'searched-items': form({ items: {}, oneOf_async }),
  'searched-choices': form({ uiType: 'select', oneOf_async }),
  'html-title': form({}, { labels: { title: '<i>Title</i>' } }),
  'html-choices': form({ oneOf, uiOptions: { texts_are_html: true } }),
  'html-tooltip': form({ labels: { tooltip: '<i>Help</i>' }, uiOptions: { texts_are_html: true } }),
  'html-tab': form({ properties: { inner: {} }, labels: { tab_post_scriptum: '<i>End</i>' } }),
  'read-only-template': form({ readOnly: true, default: 'a', uiOptions: { readOnly__vue_template: '{{ value }}' } }),
  'shared-row': form({ uiOptions: { width: '1/2' } }),
  'with-a-count': form({ maxlength: 9, uiOptions: { show_count: true } }),
  'text-history': form({ uiType: 'textarea', uiOptions: { autocomplete: true } }),
  'many-rows': form({}, { allow_many: true, acls: [acl.user_id('mia')] }),
  'proof-of-work': form({}, { challenge: true }),
  'shared-functions': { initialStep: true, attrs: { name: { title: 'Name' }, code: {} } },
};

let opened = 0;
const shared = `export default { code: { title: 'Code', normalize: (text) => text.toUpperCase() } };`;
const portal = await startPortal({
  shared: join(temporaryFolder({ 'shared.js': shared }), 'shared.js'),
  steps: {
    ...forms,
    guest: config.steps.guest,
    moderate: config.steps.moderate,
    correct: config.steps.correct,
    counted: form({ title: 'Count' }, { action_pre: (req) => ({ name: '', attr: `${++opened} ${req.query.q}` }) }),
  },
});
after(portal.close);

const mia = await portal.newPage();
await mia.goto(`${portal.backendUrl}/many-rows`);
await signIn(mia, 'mia');
await mia.locator('[name=name]').waitFor();

const guestStep = '<comptex-step step="guest"></comptex-step>';

for (const lang of ['en', 'fr', 'de', 'es']) {
  test(`in a portal in "${lang}", the guest form takes one script within the budget, and one call`, async () => {
    const responses = [];
    const prepare = (page) => page.on('response', (response) => responses.push(response));
    const page = await portal.open(`<div lang="${lang}">${guestStep}</div>`, { prepare });
    await page.locator('[type=radio]').last().check();
    await page.locator('textarea').fill('A talk');
    await page.locator('button[type=submit]').click();
    await page.locator('[part~=error-summary]').waitFor();
    const ours = responses.filter((response) => response.url().startsWith(portal.backendUrl));
    assert.deepEqual(
      ours.map((response) => new URL(response.url()).pathname),
      ['/elements/comptex.js', '/api/comptes/new/guest'],
    );
    const { length } = gzipSync(await ours[0].body(), { level: 9 });
    assert.ok(length <= BUDGET_BYTES, `The script weighs ${length} bytes with gzip, over ${BUDGET_BYTES}.`);
  });
}

test('a portal that reserves the room keeps its own content still', async () => {
  const gate = createGate();
  const prepare = (page) => page.route('**/api/**', async (route) => (await gate.pass(), route.continue()));
  portal.files.set('/room.css', { type: 'text/css', body: 'comptex-step { display: block; min-height: 60em }' });
  const page = await portal.open(`<link rel="stylesheet" href="/room.css">${guestStep}<p id="below">Below</p>`, {
    prepare,
  });
  await gate.reached;
  const before = await page.locator('#below').boundingBox();
  gate.open();
  await page.locator('button[type=submit]').waitFor();
  assert.deepEqual(await page.locator('#below').boundingBox(), before);
});

/** A file that the page does not name would be a third trip. None gets an answer, and the form must show all the same. */
async function showsInTwoTrips(page, path: string, selector: string): Promise<string[]> {
  const named: string[] = [];
  const unnamed: string[] = [];
  await page.route('**/*', async (route) => {
    const { pathname } = new URL(route.request().url());
    if (named.includes(pathname)) return route.continue();
    if (!route.request().isNavigationRequest()) return unnamed.push(pathname);
    const response = await route.fetch();
    const links = (await response.text()).matchAll(
      /<(?:script type="module" src|link rel="modulepreload" href)="(.*?)"/g,
    );
    named.push(...[...links].map(([, url]) => url));
    return route.fulfill({ response });
  });
  await page.goto(portal.backendUrl + path);
  await page
    .locator(selector)
    .waitFor({ timeout: 20_000 })
    .catch(() => assert.fail(`The form waits for ${unnamed}.`));
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
  assert.deepEqual(
    unnamed.filter((one) => !/^\/api\/(search|duplicates)\//.test(one)),
    [],
  );
  assert.deepEqual(page.faults, []);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  return named;
}

for (const name of Object.keys(forms)) {
  test(`a hosted page shows "${name}" in two trips`, async () => {
    // A signed-in person is given no challenge.
    await showsInTwoTrips(name === 'proof-of-work' ? await portal.newPage() : mia, `/${name}`, '[name=name]');
  });
}

for (const locale of ['en', 'fr']) {
  test(`in "${locale}", the hosted guest form names one script, and a refusal shows in two trips`, async () => {
    const page = await portal.newPage({ locale });
    assert.deepEqual(await showsInTwoTrips(page, '/guest', '[name=sn]'), ['/elements/comptex.js']);
    await showsInTwoTrips(page, '/many-rows', '[part~=failure] a');
  });
}

test('a hosted page shows a waiting request, with its history, in two trips', async () => {
  const guest = { givenName: 'Ada', sn: 'Example', mail: 'ada@example.org', departmentNumber: 'law' };
  const { body } = await portal.call('PUT', '/api/comptes/new/guest', {
    body: { ...guest, employeeType: 'teaching', charter: true },
  });
  await showsInTwoTrips(mia, `/moderate/${body.id}`, '[part~=timeline]');
});

test('each visit of a hosted page opens the step once, with its query, its hash and its draft', async () => {
  const page = await portal.newPage();
  const count = () => page.getByLabel('Count').inputValue();
  await page.goto(`${portal.backendUrl}/counted?q=%3Cb%3E#default_name=Ada`);
  assert.deepEqual([await count(), await page.getByLabel('Name').inputValue()], ['1 <b>', 'Ada']);
  assert.equal(await page.locator('script[type="application/json"]').count(), 0);
  await page.getByLabel('Name').fill('Grace');
  await page.reload();
  assert.deepEqual([await count(), await page.getByLabel('Name').inputValue()], ['2 <b>', 'Grace']);
  await page.goto(portal.backendUrl);
  await page.goBack();
  // The browser restores the input to `2 <b>`, which the form must undo.
  await eventually(async () => (await count()) === '3 <b>');
  assert.deepEqual([await count(), await page.getByLabel('Name').inputValue()], ['3 <b>', 'Grace']);
  // The carried answer serves once.
  await page.evaluate(`document.querySelector('comptex-step').lang = 'fr'`);
  await sees(page, 'Envoyer');
  assert.equal(await count(), '4 <b>');
  await press(page, 'Envoyer');
  await page.locator('[part~=done]').waitFor();
});
