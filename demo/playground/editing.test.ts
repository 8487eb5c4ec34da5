import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { assertAccessible, eventually, press, sees } from '../testing/demo.ts';
import { choose, editorOf, formOf, problemsOf, settled, startHost, textOf, write } from './testing/host.ts';

let host;
before(async () => (host = await startHost()));
after(() => host.close());

const panel = (page, name) => page.getByRole('region', { name });
const jsonOf = async (page, name) => JSON.parse((await panel(page, name).textContent()) || 'null');

test('the panels show the values, what the server keeps, and its errors', async (t) => {
  const page = await host.open(t, '#example=locks');
  await formOf(page).getByLabel('Mobile').fill('12');
  await sees(panel(page, 'Errors'), /phone number/);
  assert.deepEqual(await panel(page, 'Errors').locator('code').allTextContents(), ['birthName', 'mobile']);

  await formOf(page).getByLabel('Mobile').fill('+262 6 39 98 12 34');
  await formOf(page).getByLabel('Birth name').fill(' <b>Doe ');
  await sees(page, 'The server would accept these values');
  const both = { mail: 'ada@example.org', birthName: '<b>Doe', mobile: '+262 6 39 98 12 34' };
  assert.deepEqual(await jsonOf(page, 'Current values'), { ...both, lastLogin: '2026-06-15' });
  const various = { diff: { birthName: { current: '<b>Doe' } } };
  assert.deepEqual(await jsonOf(page, 'The server keeps'), { ...both, uid: 'asample', various });
  await press(page, 'Send');
  await sees(page, 'Nothing was sent');

  await write(page, 'values', "{ birthName: 'Stored' }");
  await eventually(async () => (await jsonOf(page, 'The server keeps')).birthName === 'Stored');
});

test('a mistake is marked on its line, and keeps the last good form with what was typed', async (t) => {
  const page = await host.open(t, '#example=blank');
  const input = formOf(page).getByLabel('Given name');
  await input.fill('Ada');
  const patching = (name) => `{ if: 'truthy', then: { merge_patch_parent_properties: { ${name}: { title: 'X' } } } }`;
  for (const [pane, text, problem, piece] of [
    ['attrs', "{\n  a: {},\n  b: { title: 'Half", /^attrs:3 .*closing quote/, "'"],
    ['attrs', '{\n  a: {\n\n    maxlenght: 3 } }', /^attrs:4 .*"maxlength"/, 'maxlenght'],
    ['attrs', "{ a: {\n  uiType: 'emial' } }", /^attrs:2 .*"email"/, "'emial'"],
    ['attrs', "{ a: {\n  pattern: '(a' } }", /^attrs:2 .*regular expression/, "'(a'"],
    ['attrs', `{ z: {},\n  a: ${patching('b')},\n  b: ${patching('a')} }`, /^attrs:[23] .*cycle/],
    ['attrs', "{ a: { uiOptions: {\n readOnly__vue_template: '{{ valeu }}' } } }", /^attrs:2 .*valeu/],
    ['labels', "{ accepted: '{{ resp.login }}',\n  description: '<p v-if=\"v.a ==\">' }", /^labels:2 v-if/],
  ]) {
    const good = await textOf(page, pane);
    await write(page, pane, text);
    const problems = await problemsOf(page);
    assert.equal(problems.length, 1, problems.join('\n'));
    assert.match(problems[0], problem);
    const underlined = await editorOf(page, pane).locator('.cm-lintRange-error').allTextContents();
    assert.ok(piece ? underlined.join('') === piece : underlined.length, text);
    await sees(page, 'Last good form');
    assert.equal(await input.inputValue(), 'Ada');
    await write(page, pane, good || '{}');
  }

  await write(page, 'attrs', "export default { givenName: { title: 'First name' }, sn: { title: 'Surname' } };");
  await formOf(page).getByLabel('Surname').waitFor();
  assert.equal(await formOf(page).getByLabel('First name').inputValue(), 'Ada');
  assert.deepEqual([await problemsOf(page), page.faults], [[], []]);
});

test('a label may have links and regular expressions, and any other component is reported', async (t) => {
  const page = await host.open(t, '#example=blank');
  const link = `<router-link :to="addQueryParams({ a: 1 })">{{ "a-b".replace(/(.)-.*/, "Page $1") }}</router-link>`;
  await write(page, 'labels', `{ description: '${link} {{ conf.title }} {{ potential_homonyms.length }}' }`);
  assert.match(await formOf(page).getByRole('link', { name: 'Page a' }).getAttribute('href'), /\?a=1/);
  assert.deepEqual(await problemsOf(page), []);
  await write(
    page,
    'labels',
    `{ description: '<user-card>A</user-card>',\n title: '<router-link to="/a">A</router-link>' }`,
  );
  assert.match((await problemsOf(page)).join('\n'), /^labels:1 .*<user-card>.*\nlabels:2 .*is no link/);
});

test('the editor completes options and values, explains them, and lets the keyboard out', async (t) => {
  const page = await host.open(t, '#example=blank');
  async function complete(typed, label) {
    await page.keyboard.type(typed);
    await page.getByRole('option', { name: new RegExp(`^${label}`), selected: true }).waitFor();
    // The list ignores keys for a moment after it opens.
    await page.waitForTimeout(150);
    await page.keyboard.press('Enter');
  }
  await write(page, 'attrs', 'a: { ');
  await complete('uiT', 'uiType');
  await page.getByRole('option', { name: 'postalAddress' }).waitFor();
  await complete('ema', 'email');
  await page.keyboard.type(' }');
  await settled(page);
  assert.equal(await textOf(page, 'attrs'), "a: { uiType: 'email' }");

  await write(page, 'attrs', '{ "a": { "items": { ');
  await complete('optiona', 'optional');
  assert.equal(await textOf(page, 'attrs'), '{ "a": { "items": { "optional": true');

  await write(page, 'attrs', 'a: { uiOptions: { ');
  await complete('inputm', 'inputmode');
  await complete('num', 'numeric');
  await write(page, 'attrs', 'a: { if: { ');
  await complete('val', 'value');
  assert.equal((await textOf(page, 'attrs')).trim(), 'a: { if: { value:');

  await write(page, 'attrs', 'a: { if: { ');
  await complete('patt', 'pattern');
  await write(page, 'attrs', 'a: { maxDate: { ');
  await complete('offs', 'offset');
  await write(page, 'attrs', 'a: { uiOptions: { ');
  await complete('wid', 'width');
  await complete('2', '2/3');
  assert.equal(await textOf(page, 'attrs'), "a: { uiOptions: { width: '2/3'");
  await write(page, 'labels', '{ ');
  await complete('revi', 'review');
  await write(page, 'options', '{ ');
  await complete('tabs', 'tabs_as_pages');
  assert.equal(await textOf(page, 'options'), '{ tabs_as_pages: true');
  for (const pane of ['labels', 'options']) await write(page, pane, '{}');

  await write(page, 'attrs', '{ level: { readOnly: true, oneOf: [{ const: "high" }] }, b: { mini: 1 } }');
  await editorOf(page).getByText('readOnly').hover();
  await sees(page, 'whatever the browser sends');
  await assertAccessible(page);
  await editorOf(page).focus();
  await page.keyboard.press('Tab');
  assert.match(await page.evaluate('document.activeElement.textContent'), /^attrs:1 Unknown option/);
  await page.keyboard.press('Enter');
  await page.keyboard.type('X');
  assert.match(await textOf(page, 'attrs'), /Xmini/);

  await write(page, 'attrs', '{ level: { oneOf: [{ const: "high" }] } }');
  await write(page, 'values', '// Stored\n');
  await complete('lev', 'level');
  await complete('h', 'high');
  assert.equal(await textOf(page, 'values'), "// Stored\nlevel: 'high'");
});

test('edits outlast another example, a reload and a reset', async (t) => {
  const page = await host.open(t, '#example=dates');
  const original = await textOf(page, 'attrs');
  const halfTyped = "{ mine: { title: 'Mine' }, next: {";
  await write(page, 'attrs', "{ mine: { title: 'Mine' } }");
  await write(page, 'attrs', halfTyped);
  await choose(page, 'Passwords');
  await page.getByRole('link', { name: 'Dates (edited)' }).waitFor();
  await choose(page, 'Dates');
  await page.goto(host.url);
  await formOf(page).getByLabel('Mine').waitFor();
  assert.equal(await textOf(page, 'attrs'), halfTyped);

  await press(page, 'Reset');
  await sees(formOf(page), 'Date of birth');
  assert.equal(await textOf(page, 'attrs'), original);
  await press(page, 'Undo reset');
  await page.reload();
  await settled(page);
  assert.equal(await textOf(page, 'attrs'), halfTyped);
});

test('a browser that stores nothing says so, and keeps edits while the page lasts', async (t) => {
  const page = await host.open(t);
  await page.evaluate(`Storage.prototype.setItem = () => { throw new Error('Full') }; 0`);
  await write(page, 'attrs', '{ mine: {} }');
  await sees(page, 'does not keep your edits');
  await choose(page, 'Dates');
  await choose(page, 'Guest account');
  assert.equal(await textOf(page, 'attrs'), '{ mine: {} }');
});
