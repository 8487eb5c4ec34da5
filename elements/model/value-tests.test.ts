// The checks that an `if` takes, on attrs and inside rows.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acceptSubmission, summarize, withShared } from './index.ts';
import { browserForm, choice, context, formOf, namesIn, submit, when, wireOf } from './testing/forms.ts';

const extra = { extra: {} };

function holdsFor(attr, condition, inputs) {
  const form = formOf({ a: { optional: true, ...attr, ...when(condition, extra) } });
  return inputs.filter((input) => (form.set('a', input), form.get('extra')));
}

test('min and max hold for a number within them, and never for an empty or wrong value', () => {
  assert.deepEqual(holdsFor({ uiType: 'integer' }, { min: 5 }, ['', '4', '5', '12', 'x', {}]), ['5', '12']);
  assert.deepEqual(holdsFor({ uiType: 'integer' }, { min: 0, max: 2 }, ['', '-1', '0', '2', '3']), ['0', '2']);
  assert.deepEqual(holdsFor({ items: { uiType: 'integer' } }, { max: 0 }, [[], [1], [1, 0]]), [[1, 0]]);
});

test('minDate and maxDate take relative days, and a pattern must match the whole value', () => {
  const days = ['', '2008-06-15', '2008-06-16', '2008-02-30'];
  assert.deepEqual(holdsFor({ uiType: 'date' }, { maxDate: '-18Y' }, days), ['2008-06-15']);
  assert.deepEqual(holdsFor({ uiType: 'date' }, { minDate: new Date('2008-06-16') }, days), ['2008-06-16']);
  assert.deepEqual(holdsFor({}, { pattern: '97.*|' }, ['', '97400', '19700']), ['97400']);
});

test('a pattern that the server has stopped refuses the value, and does not just skip the branch', async () => {
  const stopping = { ...context, checkPattern: () => 'patternTooSlow' };
  const { errors } = await acceptSubmission({ a: when({ pattern: '(a+)+' }, extra) }, {}, { a: 'aaa' }, stopping);
  assert.deepEqual(
    errors.map(({ code }) => code),
    ['patternTooSlow'],
  );
});

test('the browser gets the stored values of a branch that a check can open, and not of one that it cannot', () => {
  const stored = { a: 'x', extra: 'kept' };
  assert.deepEqual(wireOf({ a: when({ pattern: '\\d+' }, extra) }, stored).v_inactive, { extra: 'kept' });
  assert.equal(wireOf({ a: { readOnly: true, ...when({ pattern: '\\d+' }, extra) } }, stored).v_inactive, undefined);
});

test('a masked or hidden value decides its check, and is not told', () => {
  for (const veil of [{ toUser: () => '…' }, { hidden: true }]) {
    const attrs = { age: { uiType: 'integer', ...veil, ...when({ min: 18 }, extra) } };
    assert.deepEqual(wireOf(attrs, { age: 43 }), wireOf(attrs, { age: 44 }));
    assert.ok(namesIn(browserForm(attrs, { age: 43 })).includes('extra'));
    assert.ok(!namesIn(browserForm(attrs, { age: 17 })).includes('extra'));
  }
});

const line = { title: 'Line', oneOf: [{ const: 't1', title: 'Tram 1' }] };
const trips = {
  title: 'Trips',
  items: {
    properties: {
      by: {
        oneOf: [
          choice('car', { km: { uiType: 'integer', ...when({ min: 100 }, { why: {} }) } }),
          choice('tram', { line }),
        ],
      },
      note: { optional: true },
    },
  },
};

test('each row has the columns of its own answers, and keeps no other cell', async () => {
  const rows = [
    { by: 'car', km: '120' },
    { by: 'car', km: '5', why: 'x' },
    { by: 'tram', km: 'x' },
  ];
  assert.deepEqual((await submit({ trips }, {}, { trips: rows })).codes, [
    'trips.0.why:required',
    'trips.2.line:required',
  ]);
  const { v } = await submit({ trips }, {}, { trips: [rows[1], { ...rows[2], line: 't1' }] });
  assert.deepEqual(v.trips, [
    { by: 'car', km: 5 },
    { by: 'tram', line: 't1' },
  ]);
  assert.deepEqual(wireOf({ trips }, v).v, v);
  assert.equal((await summarize({ trips }, v, context))[0].value, 'car, 5\ntram, Tram 1');
});

test("the server's own checks reach a column that a patch creates, and only where it exists", async () => {
  const properties = {
    a: { optional: true, ...when('truthy', { b: { serverValidator: () => 'No.' } }) },
    c: { optional: true },
  };
  const { codes } = await submit(
    { rows: { items: { properties } } },
    {},
    {
      rows: [
        { c: 'x', b: 'x' },
        { a: 'x', b: 'x' },
      ],
    },
  );
  assert.deepEqual(codes, ['rows.1.b:serverValidator']);
});

test('shared options do not come back over a column through a patch that changes it', () => {
  const properties = { a: when('truthy', { b: { optional: true } }), b: { title: 'Own' } };
  const { rows } = withShared({ rows: { items: { properties } } }, { b: { title: 'Shared' } });
  assert.deepEqual(rows.items.properties.a.then.merge_patch_parent_properties.b, { optional: true });
});
