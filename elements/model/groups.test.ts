// Sections, groups of checkboxes, and repeats in lists.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attrNames, findAttrProblems, Form, summarize } from './index.ts';
import {
  browserForm,
  choice,
  choices,
  context,
  formOf,
  namesIn,
  submit,
  typed,
  when,
  wireOf,
} from './testing/forms.ts';

const section = (properties, options?) => ({ uiType: 'section', title: 'Part', properties, ...options });
const boxes = (options?) => ({ uiType: 'checkboxes', oneOf: choices('wifi', 'mail', 3), ...options });

test("a section's values stay flat, and it passes its locks on", async () => {
  const attrs = {
    one: section({ a: {}, two: section({ b: {} }, { readOnly: true }) }),
    three: section({ c: {} }, { hidden: true }),
  };
  assert.deepEqual(attrNames(attrs), ['a', 'b', 'c']);
  assert.deepEqual(wireOf(attrs, { b: 'kept', c: 'secret' }).v, { b: 'kept' });
  assert.deepEqual((await submit(attrs, { b: 'kept' }, { a: 'x', b: 'x', c: 'x', one: 'x' })).v, { a: 'x', b: 'kept' });
});

test('a summary tells two fields of one title apart by their sections', async () => {
  const attrs = {
    you: section({ a: { title: 'Phone' } }, { title: 'You' }),
    kin: section({ b: { title: 'Phone' }, c: { title: 'Name' } }),
  };
  const rows = await summarize(attrs, { a: '1', b: '2', c: '3' }, context);
  assert.deepEqual(
    rows.map(({ title }) => title),
    ['Phone (You)', 'Phone (Part)', 'Name'],
  );
});

test('static text asks for nothing, and takes nothing', async () => {
  const attrs = { note: { uiType: 'section', description: 'Read this.' } };
  assert.deepEqual([namesIn(formOf(attrs)), formOf(attrs).editable], [[], false]);
  const { v, codes } = await submit(attrs, {}, { note: 'x' });
  assert.deepEqual([v, codes], [{}, []]);
});

test("a tab that a patch creates from inside a section stands beside the section's tab", () => {
  const form = formOf({
    first: { properties: { part: section({ a: when('truthy', { b: {}, second: { properties: {} } }) }) } },
  });
  assert.deepEqual(
    ['b', 'second'].map((name) => form.plan.attrs.get(name).tab),
    ['part', undefined],
  );
});

test('checkboxes give each value once, in the order of the choices', async () => {
  assert.deepEqual(typed(boxes(), [3, 'wifi', '3', 'wifi']).value.map(String), ['wifi', '3']);
  assert.deepEqual(typed(boxes(), 'mail').value, ['mail']);
  assert.equal(typed(boxes(), ['wifi', 'mail'], ['mail', 'wifi']).modified, false);
  assert.deepEqual((await submit({ a: boxes({ optional: true }) }, { a: ['wifi'] }, { a: [] })).v, { a: [] });
  assert.equal((await summarize({ a: boxes() }, { a: ['wifi', 3] }, context))[0].value, 'wifi, 3');
});

test('the errors of checkboxes are on the group, and speak of boxes', async () => {
  const problem = (options, input) => typed(boxes(options), input).problems;
  assert.deepEqual(problem({}, []), [{ code: 'required', message: 'An answer is required. Tick at least one box.' }]);
  assert.deepEqual(problem({ minlength: 2 }, ['wifi', 'wifi']), [
    { code: 'minItems', message: 'Tick at least 2 boxes.' },
  ]);
  assert.deepEqual(problem({ maxlength: 1 }, ['wifi', 3]), [{ code: 'maxItems', message: 'Tick at most 1 box.' }]);
  const searched = {
    uiType: 'checkboxes',
    oneOf_async: (token) => choices('wifi').filter((one) => one.const === token),
  };
  for (const a of [boxes(), searched])
    assert.deepEqual((await submit({ a }, {}, { a: ['wifi', 'x', 'y'] })).codes.slice(0, 1), ['a:oneOf']);
});

test('each ticked box switches its own patch on', () => {
  const form = browserForm({ a: boxes({ oneOf: [choice('wifi', { b: {} }), choice('mail', { c: {} })] }) });
  assert.deepEqual(
    [['mail'], ['mail', 'wifi'], []].map((ticked) => (form.set('a', ticked), `${namesIn(form)}`)),
    ['a,c', 'a,b,c', 'a'],
  );
});

test("a page's own section or checkboxes holds its value, in the browser and on the server", async () => {
  const attrs = { a: { uiType: 'section', title: 'Section', panel: 'law' }, b: boxes() };
  assert.deepEqual(findAttrProblems(attrs), []);
  assert.equal(wireOf(attrs).attrs.a.panel, 'law');
  const form = new Form(attrs, { context, ownTypes: ['section', 'checkboxes', 'stars'] });
  assert.deepEqual(
    form.errors().map(({ code }) => code),
    ['required', 'required'],
  );
  form.set('a', '27');
  form.set('b', 'wifi');
  const { v } = await submit(attrs, {}, form.submission());
  assert.deepEqual(v, { a: '27', b: 'wifi' });
  assert.deepEqual(wireOf(attrs, v).v, v);
});

test('a body cannot take another built-in uiType, or a lock, for its own', async () => {
  const attrs = {
    a: { uiType: 'email' },
    b: { uiType: 'iframe' },
    c: { uiType: 'section', readOnly: true },
    d: section({}),
  };
  const { v, codes } = await submit(
    attrs,
    {},
    { a: 'x', b: 'x', c: 'x', d: 'x', $own: ['email', 'iframe', 'section'] },
  );
  assert.deepEqual([v, codes], [{}, ['a:email']]);
});

test('a choice, an address or a phone number twice in a list is an error on the second', async () => {
  const codes = async (a, list, stored?) => (await submit({ a }, { a: stored }, { a: list })).codes;
  assert.deepEqual(await codes({ items: {}, oneOf: choices('wifi', 'mail') }, ['wifi', 'mail', 'wifi']), [
    'a.2:repeated',
  ]);
  assert.deepEqual(await codes({ items: { uiType: 'email' } }, ['a@example.org', 'A@Example.org']), ['a.1:repeated']);
  assert.deepEqual(await codes({ items: { uiType: 'phone' } }, ['01 99 00 12 34', '+33 1.99.00.12.34']), [
    'a.1:repeated',
  ]);
  assert.deepEqual(await codes({ items: { uiType: 'integer' } }, [2, 2]), []);
  const [lenient, twice] = [{ items: {}, oneOf: choices('wifi'), allowUnchangedValue: true }, ['wifi', 'wifi']];
  assert.deepEqual(await codes(lenient, twice, twice), []);
  assert.deepEqual(await codes(lenient, twice, ['wifi']), ['a.1:repeated']);
});
