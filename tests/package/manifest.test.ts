// dist/custom-elements.json against the elements. It needs `npm run build`.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { Ajv } from 'ajv';
import { startApp } from '../../backend/testing/app.ts';
import { central, onCampus } from '../../backend/testing/campus.ts';
import { launchChromium } from '../../demo/testing/demo.ts';
import { uiTypes } from '../../elements/model/index.ts';

const require = createRequire(import.meta.url);
const manifest = require('comptex/custom-elements.json');
const elements = Object.fromEntries(manifest.modules[0].declarations.map((element) => [element.tagName, element]));
const namesOf = (list) => list.map(({ name }) => name);
const everyName = (key) => new Set(Object.values(elements).flatMap((element) => namesOf(element[key])));

const folder = join(import.meta.dirname, '../../elements');
const code = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.ts') && !/\.test\.ts$|\btesting\b/.test(name))
  .map((name) => readFileSync(join(folder, name), 'utf8').replace(/^\s*(\/?\*|\/\/).*/gm, ''))
  .join('\n');
const found = (pattern) => [...code.matchAll(pattern)].map(([, name]) => name);

const attrs = { sn: { title: 'Family name' } };
const steps = { guest: { initialStep: true, attrs, next: 'moderate' }, moderate: { attrs, acls: central } };
const site = await startApp(onCampus({ steps }));
const browser = await launchChromium();
after(() => Promise.all([browser.close(), site.close()]));
await site.call('PUT', '/api/comptes/new/guest', { body: { sn: 'Sample' } });
const page = await browser.newPage({ extraHTTPHeaders: { Authorization: `Basic ${btoa('cora:cora-password')}` } });
page.setDefaultTimeout(60_000);
await page.goto(`${site.url}/steps`);
await page.locator('comptex-inbox [part=item]').waitFor();
await page.locator('comptex-catalog [part=item]').waitFor();

const partsIn = (tag) =>
  page.locator(`${tag} [part]`).evaluateAll((nodes) => [...new Set(nodes.flatMap(({ part }) => [...part]))]);

test('it follows the schema of custom elements manifests', () => {
  const ajv = new Ajv({ strict: false });
  assert.ok(ajv.validate(require('custom-elements-manifest/schema.json'), manifest), ajv.errorsText());
});

test('it has the tags that TypeScript knows', () => {
  const typed = found(/interface HTMLElementTagNameMap \{\s*'([\w-]+)'/g);
  assert.deepEqual(Object.keys(elements).sort(), typed.sort());
});

test('its attributes are those that the elements observe, and each sets its property', async () => {
  const readOnce = ['name', 'no-shadow'];
  const observedBy = (tag) => page.evaluate((tag) => customElements.get(tag).observedAttributes, tag);
  const documentedFor = (...tags) => new Set(tags.flatMap((tag) => namesOf(elements[tag].attributes)));
  assert.deepEqual(documentedFor('comptex-step'), new Set([...(await observedBy('comptex-step')), ...readOnce]));
  // These two have one base class, which observes for both.
  assert.deepEqual(documentedFor('comptex-inbox', 'comptex-catalog'), new Set(await observedBy('comptex-inbox')));
  for (const name of readOnce) assert.match(code, new RegExp(`(get|has)Attribute\\('${name}'\\)`));

  for (const [tag, { attributes }] of Object.entries(elements)) {
    for (const { name, fieldName, type } of attributes.filter((one) => one.fieldName && !readOnce.includes(one.name))) {
      // JSON is parsed later, when the form opens.
      const value = { number: 3, boolean: true }[type.text] ?? '{}';
      const property = await page.evaluate(
        ([tag, name, text, fieldName]) => {
          const element = document.createElement(tag);
          element.setAttribute(name, text);
          return element[fieldName];
        },
        [tag, name, String(value), fieldName],
      );
      assert.deepEqual(property, value, `${tag} ${name}`);
    }
  }
});

test('its events are those that the elements fire', () => {
  assert.deepEqual(everyName('events'), new Set(found(/(?:emit|new CustomEvent)\(\s*'(comptex-[\w-]+)'/g)));
});

test('its custom properties are those that the stylesheets read', () => {
  assert.deepEqual(everyName('cssProperties'), new Set(found(/var\((--comptex-[\w-]+)/g)));
  const radius = elements['comptex-step'].cssProperties.find(({ name }) => name === '--comptex-radius');
  assert.equal(radius.default, '6px');
});

test('its parts are those that the elements draw', async () => {
  const choices = { oneOf: [{ const: 'a' }] };
  const more = { radio: choices, select: choices, autocomplete: choices, tab: { properties: { inner: {} } } };
  const all = Object.fromEntries(uiTypes.map((uiType) => [uiType, { uiType, title: uiType, ...more[uiType] }]));
  all.array = { title: 'List', items: {}, uiOptions: { orderable: true }, default: ['a', 'b'] };
  const labels = { title: 'All', description: 'Before', post_scriptum: 'After', okButton: 'Go' };
  await page.evaluate(
    (properties) => document.body.append(Object.assign(document.createElement('comptex-step'), properties)),
    { attrs: all, labels },
  );
  await page.getByRole('button', { name: 'Go' }).click();
  for (const part of ['error-summary', 'up-button', 'day', 'line1', 'drop-zone', 'tab'])
    await page.locator(`comptex-step [part~=${part}]`).first().waitFor({ state: 'attached' });

  const drawn = [];
  for (const [tag, { cssParts }] of Object.entries(elements)) {
    const parts = await partsIn(tag);
    assert.deepEqual(
      parts.filter((part) => !namesOf(cssParts).includes(part)),
      [],
      tag,
    );
    drawn.push(...parts);
  }
  // The rest show only in other states, so the templates are read for them.
  const written = [
    ...found(/\bpart="([^"]*)"/g).map((names) => names.replace(/\$\{\w+ \? '(\w+)' : '(\w+)'\}(\S*)/, '$1$3 $2$3')),
    ...found(/\bpart=\$\{([^}]*)\}/g).flatMap((expression) => expression.match(/(?<=[?:] ')[^']+/g) ?? []),
    ...found(/\bpart(?:\.add\(| = |: )'([^']+)'(?! \|)/g),
  ].flatMap((names) => names.split(' ').filter((name) => !name.includes('$')));
  assert.deepEqual(everyName('cssParts'), new Set([...drawn, ...written]));
});
