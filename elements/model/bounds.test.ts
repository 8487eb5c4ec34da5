// Rules that read another attr: bounds, and a validator's current values.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findAttrProblems, Form } from './index.ts';
import { browserForm, codesOf, context, formOf, submit, when } from './testing/forms.ts';

const date = (options?) => ({ uiType: 'date', optional: true, ...options });
const number = (options?) => ({ uiType: 'number', optional: true, ...options });
const stay = { end: date({ minDate: { attr: 'start' }, maxDate: { attr: 'start', offset: '+1Y' } }), start: date() };

/** The errors of these inputs, which must be the same in a browser and on the server. */
async function judge(attrs, body, stored = {}) {
  const form = browserForm(attrs, stored);
  for (const [name, input] of Object.entries(body)) form.set(name, input);
  const { codes, errors } = await submit(attrs, stored, body);
  assert.deepEqual(form.errors(), errors);
  return codes.join(' ');
}

test('a day is bounded by another, with an offset, wherever that one stands', async () => {
  assert.deepEqual(findAttrProblems(stay), []);
  const ends = ['2028-02-28', '2028-02-29', '2029-02-28', '2029-03-01'];
  const results = await Promise.all(ends.map((end) => judge(stay, { end, start: '2028-02-29' })));
  assert.deepEqual(results, ['end:minDate', '', '', 'end:maxDate']);
  const { errors } = await submit(stay, {}, { start: '2027-03-01', end: '2027-02-01' });
  assert.match(errors[0].message, /1 March 2027/);
});

test('a number is bounded by another, without rounding errors', async () => {
  const attrs = { a: number(), b: number({ max: { attr: 'a', offset: 0.7 }, min: { attr: 'a' } }) };
  assert.equal(await judge(attrs, { a: '0.1', b: '0.8' }), '');
  assert.equal(await judge(attrs, { a: '0.1', b: '0.81' }), 'b:max');
  assert.equal(await judge(attrs, { a: 0, b: -1 }), 'b:min');
});

test('between two datetimes, the time counts', async () => {
  const attrs = { start: { uiType: 'datetime' }, end: { uiType: 'datetime', minDate: { attr: 'start' } } };
  assert.equal(await judge(attrs, { start: '2026-07-01T15:00Z', end: '2026-07-01T09:00Z' }), 'end:minDate');
  assert.equal(await judge(attrs, { start: '2026-07-01T15:00Z', end: '2026-07-01T17:00+02:00' }), '');
});

test("in a browser, a datetime's error gives the time as its boxes do", () => {
  const attrs = { start: { uiType: 'datetime' }, end: { uiType: 'datetime', minDate: { attr: 'start' } } };
  const submitted = { start: new Date(2027, 2, 1, 10).toJSON(), end: new Date(2027, 2, 1, 9).toJSON() };
  const form = new Form(attrs, { context: { ...context, timeZone: 'Pacific/Chatham', localTimes: true }, submitted });
  assert.match(form.errors()[0].message, /1 March 2027.*10:00/);
});

test('there is no bound while the other is empty, unreadable, inactive, or only a shown default', async () => {
  assert.equal(await judge(stay, { end: '2020-01-01' }), '');
  assert.equal(await judge(stay, { end: '2020-01-01', start: '+1Y' }), 'start:date');
  const branch = { known: { optional: true, ...when('truthy', { start: date() }) }, end: stay.end };
  assert.equal(await judge(branch, { end: '2020-01-01', start: '2026-01-01' }), '');
  assert.equal(await judge(branch, { end: '2020-01-01', start: '2026-01-01', known: 'y' }), 'end:minDate');
  const locked = { ...stay, start: date({ readOnly: true, default: '+0D' }) };
  assert.equal(await judge(locked, { end: '2020-01-01' }), '');
  assert.equal(await judge(locked, { end: '2020-01-01' }, { start: new Date('2026-01-01') }), 'end:minDate');
});

test('two attrs may bound each other, and an edit of either clears both errors', () => {
  const form = formOf({ start: date({ maxDate: { attr: 'end' } }), end: date({ minDate: { attr: 'start' } }) });
  form.set('end', '2026-07-01');
  assert.deepEqual([...form.set('start', '2026-08-01').keys()].sort(), ['end', 'start']);
  assert.deepEqual(codesOf(form.errors()), ['start:maxDate', 'end:minDate']);
  form.set('end', '2026-09-01');
  assert.deepEqual(form.errors(), []);
  assert.equal(form.get('end').attr.minDate, '2026-08-01');
});

test("in a row, a bound reads the row's own column first, then the step's attr", async () => {
  const properties = { start: date({ minDate: { attr: 'arrival' } }), end: stay.end };
  const attrs = { start: date(), arrival: date(), trips: { items: { properties } } };
  const trips = [{ start: '2026-07-01', end: '2026-06-30' }, { end: '2020-01-01' }, { start: '2026-05-01' }];
  const body = { trips, start: '2030-01-01', arrival: '2026-06-01' };
  assert.equal(await judge(attrs, body), 'trips.0.end:minDate trips.2.start:minDate');
});

test('a validator gets the current values, and runs again when one that it read changes', async () => {
  const validator = (value, _opened, v) => value !== v.mail && 'Differs.';
  const attrs = { again: { validator }, mail: { uiType: 'email' } };
  assert.equal(await judge(attrs, { mail: 'a@example.org', again: 'a@example.org' }), '');
  const form = formOf(attrs);
  form.set('again', 'a@example.org');
  form.set('mail', 'b@example.org');
  assert.deepEqual(codesOf(form.errors()), ['again:validator']);
  form.set('mail', ' a@example.org');
  assert.deepEqual(form.errors(), []);
});

test('a validator may list the values, and never gets one of the wrong shape', async () => {
  const seen = [];
  const attrs = {
    a: { validator: (_value, _opened, v) => void seen.push({ ...v }) },
    b: number(),
    c: number({ max: 1 }),
  };
  await submit(attrs, {}, { a: 'x', b: { $ne: 1 }, c: '2' });
  assert.deepEqual(seen.at(-1), { a: 'x', c: 2 });
});

test("a cell's validator has the row's cells over the step's values, and stored values behind masks", async () => {
  const seen = [];
  const cell = { validator: (_value, _opened, v) => void seen.push({ ...v }) };
  const attrs = {
    mail: { toUser: () => '…' },
    b: {},
    rows: { items: { properties: { a: cell, b: { optional: true } } } },
  };
  await submit(attrs, { mail: 'a@example.org' }, { mail: '…', b: 'step', rows: [{ a: ' x' }] });
  const { rows: _rows, ...v } = seen.at(-1);
  assert.deepEqual(v, { mail: 'a@example.org', a: 'x' });
});

test('in a form of 3,000 attrs, an edit checks only the attrs that its value bounds', () => {
  const attrs = {};
  for (let index = 0; index < 3000; index++) attrs[`n${index}`] = number(index && { min: { attr: `n${index - 1}` } });
  const form = formOf(attrs, Object.fromEntries(Object.keys(attrs).map((name, index) => [name, index])));
  const before = new Map(form.fields().map((field) => [field.name, field]));
  assert.deepEqual([...form.set('n1500', '9999').keys()], ['n1500', 'n1501']);
  assert.equal(form.fields().filter((field) => before.get(field.name) !== field).length, 2);
  assert.deepEqual(codesOf(form.errors()), ['n1501:min']);
});
