import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { checkConfig } from '../../../backend/check/check.ts';
import { slips } from '../../../elements/model/testing/slips.ts';
import { examples, sourcesOf } from '../gallery/gallery.ts';
import { parseSource } from '../source/parse.ts';
import { byPane } from '../source/setup.ts';
import { judge } from './server.ts';

const schema = JSON.parse(readFileSync(new URL('../../../dist/attrs.schema.json', import.meta.url), 'utf8'));

function inPlayground(setup) {
  return judge(setup, schema, '/charter.html')
    .remarks.map(({ severity, pane, path, message }) => `${severity} ${pane}.${path}: ${message}`)
    .map((line) => line.replace(' options.', ' '))
    .sort();
}

/** The playground has no notes, and no need to say that what it underlines is not valid. */
async function inCheck({ attrs, labels = {}, options: { country, ...options } = {}, translations }) {
  const steps = { a: { initialStep: true, attrs, labels, ...options } };
  const { findings } = await checkConfig({ steps, translations, country }, import.meta.dirname);
  return findings
    .map(({ severity, path, message, suggestion }) => `${severity} ${path}: ${message} ${suggestion}`)
    .map((line) => line.replace(/^note/, 'warning').replace('steps.a.', '').replace('This is not valid. ', ''))
    .sort();
}

const template = (description) => ({ attrs: { sn: { description, uiOptions: { texts_are_vue_template: true } } } });

const setups = [
  ...slips.map(([attrs]) => ({ attrs })),
  { attrs: { a: { readonly: true, uiType: 'photo' } } },
  { attrs: { a: { oneOf: [{ const: 1 }, { title: 'B' }] } } },
  { attrs: { a: { uiType: 'date', minDate: { attr: 'b' } } } },
  { attrs: { a: {} }, options: { tabs_as_pages: true } },
  { attrs: { a: { title: '{{ v.a }}' } } },
  { attrs: {}, labels: { description: '<p v-if="false">{{ nope }}</p>', title: '<user-card></user-card>' } },
  template('<p v-if="v.sn">{{ sn }}</p>'),
  { attrs: { mail: {} }, labels: { description: '{{ v.mial }}' } },
  { ...template('Hello'), translations: { fr: { Hello: '{{ v.sn + }}' } } },
];

test('the playground and comptex check say the same of each mistake', async () => {
  for (const setup of setups) {
    const said = inPlayground(setup);
    assert.notDeepEqual(said, [], JSON.stringify(setup));
    assert.deepEqual(said, await inCheck(setup));
  }
});

test('neither finds a mistake in the gallery', async () => {
  for (const example of examples) {
    const setup = byPane((pane) => parseSource(sourcesOf(example, '/')[pane], pane).data);
    assert.deepEqual([inPlayground(setup), await inCheck(setup)], [[], []], example.id);
  }
});
