// The checks cost in proportion to their input.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { assertLinear, fuzzText } from '../../backend/testing/growth.ts';
import { keyOf, matchRows } from './check-list.ts';
import { isLocked } from './check.ts';
import { findAmongMany } from './choice-index.ts';
import { acceptSubmission, createTexts, Form, preset, summarize, uiTypes } from './index.ts';
import { readValue } from './read.ts';
import { sameValue } from './values.ts';

const context = { texts: createTexts('en'), today: '2026-01-01', timeZone: 'UTC' };
const times = (length, make) => Array.from({ length }, (_, n) => make(n));

const shapes = {
  email: { prefixes: ['a@'] },
  url: { prefixes: ['https://', 'https://a/'] },
  phone: { prefixes: ['+33'], fragments: ['(0)'] },
  number: { prefixes: ['1'], fragments: [' 000'] },
  date: { prefixes: ['2026-01-01T00:00:00.'] },
  datetime: { prefixes: ['2026-01-01T00:00:00.'] },
  postalAddress: { suffixes: ['\nFrance'] },
  fileUpload: { prefixes: ['data:', 'data:a/b;base64,'], fragments: [';a'] },
  photoUpload: { prefixes: ['/9j/'], fragments: ['////'], suffixes: [''] },
};

test('every uiType reads any long text in linear time', async () => {
  for (const uiType of uiTypes) {
    const read = (text) => readValue(text, { uiType, maxlength: 20_000 }, context);
    await fuzzText(uiType, read, { ...shapes[uiType], size: 16_000, runs: shapes[uiType] ? 40 : 5 });
  }
  const attrs = { sn: { ...preset.sn, maxlength: 20_000 }, number: { min: 0, maxlength: 20_000 } };
  await fuzzText('restrictions', (text) => new Form(attrs, { context, submitted: { sn: text, number: text } }), {
    runs: 20,
  });
});

const lists = {
  'rows with one column changed': [{ properties: { a: {}, b: {} } }, (n, b) => ({ a: `a${n}`, b })],
  'rows that a locked cell names': [{ properties: { a: { readOnly: true }, b: {} } }, (n, b) => ({ a: `a${n}`, b })],
  'equal rows': [{ properties: { a: { readOnly_ifNotEmpty: true }, b: {} } }, (_, b) => ({ a: 'a', b })],
  items: [{ serverValidator() {} }, (n, b) => b + n],
};

for (const [name, [items, make]] of Object.entries(lists)) {
  test(`a list of ${name} is checked and summarized in linear time`, async () => {
    const attrs = { list: { items, maxlength: 4000 } };
    const build = (size) => ['old', 'new'].map((cell) => ({ list: times(size, (n) => make(n, cell)) }));
    async function run([stored, body]) {
      const { v, errors } = await acceptSubmission(attrs, stored, body, context);
      assert.deepEqual([v.list, errors], [body.list, []]);
      await summarize(attrs, v, context);
    }
    await assertLinear(name, build, run, { size: 4000 });
  });
}

test('a list does not read every choice for each of its items, and sees choices that change in place', async () => {
  let reads = 0;
  const oneOf = times(1000, (n) => ({
    get const() {
      return (reads++, n);
    },
  }));
  const accept = (list) => acceptSubmission({ list: { items: { oneOf } } }, {}, { list }, context);
  assert.equal((await accept(times(1000, (n) => `${n + 1}`))).errors.length, 1);
  assert.ok(reads < 100_000, `${reads}`);
  oneOf[0] = { const: 1000 };
  assert.deepEqual((await accept(times(1000, (n) => n + 1))).errors, []);
});

test('lists within lists, and the errors of a list, have a limit', async () => {
  const rows = { items: { properties: { a: {}, b: {}, c: {} } } };
  const errorsOf = async (list, value) => (await acceptSubmission({ list }, {}, { list: value }, context)).errors;
  const full = times(1000, () => ({ a: 'a' }));
  assert.equal((await errorsOf(rows, full)).length, 1000);
  const [{ message }, ...others] = await errorsOf({ items: rows }, Array(10).fill(full));
  assert.deepEqual([message, others], ['Give at most 10000 entries.', []]);
});

const scalar = fc.constantFrom(undefined, null, '', ' ', 1, '1', true, 'true', ',', '"', '[]', '{}', 'a');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.constantFrom(new Date(0), new Date(0).toJSON()),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', 'b'), tie('value')),
  ),
}));

test('keys and indexes find what comparing would', () => {
  const values = fc.sample(value, { seed: 3, numRuns: 300 });
  for (const a of values) {
    for (const b of values) if ((keyOf(a) === keyOf(b)) !== sameValue(a, b)) assert.fail(JSON.stringify([a, b]));
  }
  const choices = [...times(60, (n) => n), '1', '', true, 'a'].map((one) => ({ const: one }));
  for (const one of values) {
    assert.equal(
      findAmongMany(choices, one),
      choices.find((choice) => sameValue(choice.const, one)),
    );
  }
});

test('a row matches the first free stored row that is the same, or else that has the same locked cells', () => {
  const columns = { a: { readOnly_ifNotEmpty: true }, b: { readOnly_ifNotEmpty: true }, c: {} };
  const cell = fc.constantFrom('', 'x', 'y');
  const rows = fc.array(fc.record({ a: cell, b: cell, c: cell }));
  fc.assert(
    fc.property(rows, rows, (sent, stored) => {
      const free = new Set(stored);
      function take(row, identifies) {
        const found = [...free].find((one) => {
          const names = Object.keys(columns).filter((name) => identifies(columns[name], one[name]));
          return (row.a || row.b || row.c) && names.length && names.every((name) => one[name] === row[name]);
        });
        return free.delete(found) ? found : undefined;
      }
      const expected = sent.map((row) => take(row, () => true)).map((one, at) => one ?? take(sent[at], isLocked));
      const ranks = (found) => found.map((one) => stored.indexOf(one));
      assert.deepEqual(ranks(matchRows(columns, sent, stored, { context, openedValues: {} })), ranks(expected));
    }),
    { seed: 4, numRuns: 300 },
  );
});
