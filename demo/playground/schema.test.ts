import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Validator } from '@cfworker/json-schema';
import { preset, uiTypes } from 'comptex/model';
import { optionNames } from '../../elements/model/options.ts';
import config from '../comptex.config.ts';

const schema = JSON.parse(readFileSync(new URL('../../dist/attrs.schema.json', import.meta.url), 'utf8'));
const validator = new Validator(schema, '7');
const errorsOf = (attrs) => validator.validate(JSON.parse(JSON.stringify(attrs))).errors;

test("the schema accepts the demo's attrs and the preset", () => {
  const forms = Object.values(config.steps).flatMap(({ attrs }) => (typeof attrs === 'object' ? [attrs] : []));
  assert.ok(forms.length > 10);
  for (const attrs of [...forms, preset]) assert.deepEqual(errorsOf(attrs), []);
});

test('it accepts a uiType of the page, and null in place of an option', () => {
  const removed = { pattern: null, uiType: null, if: null, then: null, uiOptions: { rows: null } };
  const attrs = { a: { uiType: 'colour', if: 'truthy', then: { merge_patch_parent_properties: { b: removed } } } };
  assert.deepEqual(errorsOf(attrs), []);
});

test('it accepts the empty choice, a test of a value, and a dot in a name', () => {
  const attr = { oneOf: [{ const: null }], if: { value: 1 }, oneOf_async_options: { minChars: 2 } };
  assert.deepEqual(errorsOf({ 'a.b': attr }), []);
});

test('it refuses a misspelt option or a wrong value, at any depth', () => {
  for (const attr of [
    { readonly: true },
    { uiType: 'colour', hiden: true },
    { optional: 'yes' },
    { if: 'true' },
    { if: { valeu: 1 } },
    { if: { min: { attr: 'b' } } },
    { min: { attr: 'b', offset: '+1D' } },
    { minDate: { offset: '+1D' } },
    { uiOptions: { width: '50%' } },
    { uiOptions: { inputmode: 'digits' } },
    { uiOptions: { row: 2 } },
    { labels: { toolTip: '' } },
    { oneOf: [{ const: 1, titel: '' }] },
    { oneOf: [{ title: 'No const' }] },
    { oneOf_async: 'people' },
    { items: { properties: { b: { maxLength: 2 } } } },
    { then: { merge_patch_parent_property: {} } },
    { then: { merge_patch_parent_properties: { b: { optionnal: true } } } },
    null,
  ]) {
    assert.notDeepEqual(errorsOf({ a: attr }), [], JSON.stringify(attr));
  }
});

test('it lists every uiType, and describes every option that is not a function', () => {
  const { Attr, UiOptions, AttrLabels, BuiltInUiType } = schema.definitions;
  for (const name of Object.keys(schema.definitions)) assert.match(name, /^\w+$/);
  assert.deepEqual(BuiltInUiType.enum, uiTypes);
  const listed = [
    ...Object.keys(Attr.properties),
    ...Object.keys(UiOptions.properties).map((name) => `uiOptions.${name}`),
    ...Object.keys(AttrLabels.properties).map((name) => `labels.${name}`),
  ];
  assert.deepEqual(
    optionNames
      .filter((name) => !listed.includes(name))
      .sort()
      .join(' '),
    'computeValue formatting formatting_html homonyms normalize onChange onFocusOut onVisible oneOf_async serverValidator toUser validator',
  );
  for (const [type, { properties = {} }] of Object.entries(schema.definitions)) {
    for (const [name, option] of Object.entries(properties)) assert.ok(option.description, `${type}.${name}`);
  }
});
