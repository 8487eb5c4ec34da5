import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { acceptSubmission } from './accept.ts';
import { createTexts, Form } from './index.ts';
import { openStep } from './open.ts';
import { numberText } from './read-number.ts';
import { context, overTheWire } from './testing/forms.ts';

const contextIn = (lang) => ({ ...context, texts: createTexts(lang) });
const stateOf = (attr, input, lang) =>
  new Form({ a: attr }, { context: contextIn(lang), submitted: { a: input } }).get('a');

function read(attr, input, lang) {
  const { value, problems } = stateOf(attr, input, lang);
  return problems[0]?.code ?? value;
}

const ASKS = 'numberAmbiguous';
const languages = ['en', 'fr', 'de', 'es', 'de-CH'];

test('a number with one reading is the same in every language', () => {
  const cases = {
    '1,234.5': 1234.5,
    '1.234,5': 1234.5,
    '1.234,567': 1234.567,
    '1 234,567': 1234.567,
    '1\u202f234.5': 1234.5,
    "1'000": 1000,
    '1’000’000.25': 1000000.25,
    '1,000,000': 1e6,
    '−1.000.000': -1e6,
    '12,34,567': 1234567,
    '0,125': 0.125,
    '0.125': 0.125,
    '1234.567': 1234.567,
    '1.5': 1.5,
    '1,50': 1.5,
    '\u200e-3': -3,
  };
  for (const lang of languages) {
    for (const [text, value] of Object.entries(cases))
      assert.equal(read({ uiType: 'number' }, text, lang), value, text);
    for (const text of [
      '1,23.5',
      '1.2.3',
      '1,000,00',
      '1,000,0000',
      '1,000.000,5',
      "1'5",
      '0,100,000',
      '1,000.',
      '1.000,',
    ])
      assert.equal(read({ uiType: 'number' }, text, lang), 'number', text);
  }
});

for (const [uiType, text, ...expected] of [
  ['number', '1,500', ASKS, 1.5, 1.5, 1.5, ASKS],
  ['number', '1.500', 1.5, ASKS, ASKS, ASKS, 1.5],
  ['number', '-1.125', -1.125, -1.125, ASKS, ASKS, -1.125],
  ['integer', '100,000', 100_000, ASKS, ASKS, ASKS, ASKS],
  ['integer', '100.000', ASKS, ASKS, 100_000, 100_000, ASKS],
  ['integer', '1,005', 1005, 'integer', 'integer', 'integer', 'integer'],
]) {
  test(`the language decides on ${text} in a ${uiType}`, () => {
    assert.deepEqual(
      languages.map((lang) => read({ uiType }, text, lang)),
      expected,
    );
  });
}

test('the question offers two texts that pass', () => {
  assert.match(stateOf({ uiType: 'number' }, '1,500', 'en').problems[0].message, /Write 1500 or 1\.5\./);
  assert.match(stateOf({ uiType: 'number' }, '1.125', 'de').problems[0].message, /1125 oder 1,125\./);
});

test('a number that is shown in a box is read back, and one written by Intl is never another', () => {
  const numbers = fc.tuple(fc.integer({ min: -2e6, max: 2e6 }), fc.nat(4)).map(([whole, shift]) => whole / 10 ** shift);
  fc.assert(
    fc.property(numbers, fc.constantFrom(...languages, 'en-IN', 'pt-BR'), (value, lang) => {
      assert.equal(read({ uiType: 'number' }, numberText(value, lang), lang), value);
      const grouped = value.toLocaleString(lang, { maximumFractionDigits: 4 });
      assert.ok([value, ASKS].includes(read({ uiType: 'number' }, grouped, lang)), grouped);
    }),
    { seed: 14, numRuns: 1000 },
  );
});

test('a stored 1.125 goes through a moderator of any language, as a number or as a directory’s text', async () => {
  const number = { uiType: 'number' };
  const attrs = { a: number, b: number, list: { items: number }, rows: { items: { properties: { c: number } } } };
  const stored = { a: 1.125, b: '1.125', list: ['1.125'], rows: [{ c: '1.125' }] };
  for (const context of languages.map(contextIn)) {
    const wire = overTheWire(openStep(attrs, stored, context));
    const form = new Form(wire.attrs, { context, opened: wire.v });
    const { v, errors } = await acceptSubmission(attrs, stored, form.submission(), context);
    assert.deepEqual([form.errors(), errors], [[], []]);
    assert.deepEqual(v, { a: 1.125, b: 1.125, list: [1.125], rows: [{ c: 1.125 }], various: { diff: {} } });
  }
});

test('min and max on a text ask too, except of a choice or of what a program would write', () => {
  assert.equal(read({ max: 500 }, '100,000', 'en'), ASKS);
  assert.equal(read({ max: 500 }, '1,000.5', 'en'), 'max');
  assert.equal(read({ max: 500 }, '1,500', 'fr'), '1,500');
  assert.equal(read({ max: 500 }, '1.125', 'de'), '1.125');
  assert.equal(read({ max: 500, oneOf: [{ const: '1.500' }] }, '1.500', 'de'), '1.500');
});

test('a number with more digits than can be kept is refused', () => {
  assert.equal(read({ uiType: 'number' }, '12345678901234567890', 'en'), 'number');
  assert.equal(read({ uiType: 'number' }, '-123456789012345', 'en'), -123456789012345);
});
