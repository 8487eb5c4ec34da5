import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Validator } from '@cfworker/json-schema';
import { uiTypes } from 'comptex/model';
import { declarationsOf } from '../review/declarations.ts';
import { parseSource } from '../source/parse.ts';
import { french } from './french.ts';
import { examples, sourcesOf } from './gallery.ts';

const schema = JSON.parse(readFileSync(new URL('../../../dist/attrs.schema.json', import.meta.url), 'utf8'));
const read = (example, pane) => parseSource(sourcesOf(example, '/')[pane], pane).data;
const declared = examples.flatMap((example) => [...declarationsOf(read(example, 'attrs'))]);

test('the gallery has every uiType', () => {
  const used = declared.map(({ attr }) => attr.uiType);
  assert.deepEqual(
    uiTypes.filter((uiType) => !used.includes(uiType)),
    [],
  );
});

test('it has each kind of condition', () => {
  const hasPatchingChoice = ({ oneOf }) => oneOf?.some((choice) => choice.merge_patch_parent_properties);
  const ifs = schema.definitions.Attr.properties.if.anyOf.flatMap((one) => one.enum ?? []);
  const kinds = {
    ...Object.fromEntries(ifs.map((kind) => [kind, ({ attr }) => attr.if === kind])),
    value: ({ attr }) => attr.if?.value !== undefined,
    check: ({ attr }) => attr.if?.min !== undefined,
    row: ({ attr, inList }) => inList && attr.then,
    choice: ({ attr }) => !attr.items && hasPatchingChoice(attr),
    item: ({ attr }) => attr.items && hasPatchingChoice(attr),
    nested: ({ attr, path }) => attr.then && path.includes('merge_patch'),
    ignore: ({ attr }) => attr.then?.merge_patch_options?.newRootProperties,
  };
  for (const [kind, isOfKind] of Object.entries(kinds)) assert.ok(declared.some(isOfKind), kind);
});

test('the schema accepts each example, and each translation serves one', () => {
  const validator = new Validator(schema, '7');
  for (const example of examples) assert.deepEqual(validator.validate(read(example, 'attrs')).errors, [], example.id);
  const used = Object.assign({}, ...examples.map((example) => read(example, 'translations').fr));
  assert.deepEqual(used, french);
});
