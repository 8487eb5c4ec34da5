import assert from 'node:assert/strict';
import { test } from 'node:test';
import { closestName, findAttrProblems } from './index.ts';
import { optionNames } from './options.ts';
import { choice, patch, when } from './testing/forms.ts';

const entries = 'merge_patch_parent_properties';
const rows = (properties) => ({ items: { properties } });
const password = { uiType: 'password' };
const section = (properties) => ({ uiType: 'section', properties });
const day = { uiType: 'date' };
const after = (attr) => ({ ...day, minDate: { attr } });
const id = { readOnly: true };
const column = 'a.items.properties';
const rowEntry = `${column}.b.then.${entries}`;

/** Attrs, the path of their one problem, and its message. */
const mistakes = [
  [{ a: 'text' }, 'a', /an object of options/],
  [{ a: rows({ b: null }) }, 'a.items.properties.b', /an object of options/],
  [{ a: { readonly: true } }, 'a.readonly', /mean "readOnly"/],
  [{ a: { label: 'A' } }, 'a.label', /mean "title"/],
  [{ a: { tooltip: 'A' } }, 'a.tooltip', /mean "labels.tooltip"/],
  [{ a: { if: true, then: patch({ b: {} }) } }, 'a.if', /one of "truthy"/],
  [{ a: { pattern: '[a-z' } }, 'a.pattern', /Unterminated character class/],
  [{ a: { constructor: 1 } }, 'a.constructor', /^Unknown option\. .* attrOptions: \['constructor'\]/],
  [{ a: { uiType: 'colour', hiden: true } }, 'a.hiden', /mean "hidden"/],
  [{ a: { uiType: 'emial' } }, 'a.uiType', /mean "email"/],
  [{ a: { uiOptions: { row: 2 } } }, 'a.uiOptions.row', /mean "rows"/],
  [{ a: { labels: { tooltip: 1 } } }, 'a.labels.tooltip', /a text/],
  [{ a: { pattern: 'a)|(b' } }, 'a.pattern', /regular expression/],
  [{ a: { items: { uiType: 'homonym' } } }, 'a.items.uiType', /not inside items/],
  [{ a: { allowedChars: 'a-z' } }, 'a.allowedChars', /Did you mean "\[a-z\]"/],
  [{ a: { allowedChars: "[\\p{L}\\']" } }, 'a.allowedChars', /u flag/],
  [{ a: { maxDate: '+1M' } }, 'a.maxDate', /relative day/],
  [{ a: { min: 2, max: 0 } }, 'a.min', /above max/],
  [{ a: { minlength: 2, maxlength: 1 } }, 'a.minlength', /above maxlength/],
  [{ a: { oneOf: ['x'] } }, 'a.oneOf', /list of choices/],
  [{ a: { oneOf: [choice(1, { b: { min: '1' } })] } }, `a.oneOf.0.${entries}.b.min`, /a number/],
  [
    { a: { oneOf: [{ const: 1, merge_patch_parent_propertie: {} }] } },
    'a.oneOf.0.merge_patch_parent_propertie',
    /mean/,
  ],
  [{ a: { if: 'truthy', then: { b: {} } } }, 'a.then.b', /Unknown option/],
  [{ a: { then: patch({ b: {} }) } }, 'a.then', /without "if"/],
  [{ a: when('truthy', { b: {} }), b: when('truthy', { a: {} }) }, '', /a → b → a/],
  ...['various', '__proto__', '$where'].map((name) => [{ [name]: {} }, name, /cannot be named/]),
  [{ a: { items: {} }, 'a.0': {} }, 'a.0', /an item of "a"/],
  [{ a: { oneOf: [{ title: 'No const' }] } }, 'a.oneOf', /list of choices/],
  [{ a: { if: { value: ['x'] }, then: patch({ b: {} }) } }, 'a.if', /or \{ value \}/],
  [{ a: { if: { valeu: 'x' }, then: patch({ b: {} }) } }, 'a.if', /or \{ value \}/],
  [{ a: { oneOf_async_options: { minChar: 2 } } }, 'a.oneOf_async_options.minChar', /mean "minChars"/],
  [{ a: { oneOf_async_options: { displayLimit: 0 } } }, 'a.oneOf_async_options.displayLimit', /from 1 to 999/],
  [{ a: { uiOptions: { inputmode: 'digits' } } }, 'a.uiOptions.inputmode', /"numeric"/],
  [{ a: { ...rows({ b: {} }), ...when({ value: 1 }, { c: {} }) } }, 'a.if', /No row can equal/],
  [{ a: { homonyms: () => [] } }, 'a.homonyms', /uiType: "homonym"/],
  [{ a: { toUser: '***' } }, 'a.toUser', /a function/],
  [{ a: { uiType: 'colour', touser: String } }, 'a.touser', /mean "toUser"/],
  [{ a: { toUser: String, properties: { b: {} } } }, 'a.toUser', /on the tab's attrs/],
  [{ a: rows({ card: { toUser: String } }) }, 'a.items', /need a readOnly column without it/],
  [{ a: { uiType: 'email', items: {} } }, 'a.uiType', /Put "email" in items/],
  [{ a: { items: {}, min: 0 } }, 'a.min', /Put it in items/],
  [{ a: { items: { readOnly: true } } }, 'a.items.readOnly', /on the list or on a column/],
  [{ a: rows({ id: { hidden: true }, b: {} }) }, 'a.items', /need a readOnly column/],
  [{ a: rows({ id: { readOnly: true }, password }) }, 'a.items.properties.id.readOnly', /holds a password/],
  [{ a: { ...password, optional_ifEmpty: true } }, 'a.optional_ifEmpty', /stored password/],
  [
    { password, a: when('truthy', { password: { allowUnchangedValue: true } }) },
    `a.then.${entries}.password.allowUnchangedValue`,
    /stored password/,
  ],
  [{ a: { ...password, ...when('modified', { b: {} }) } }, 'a.if', /stored password/],
  [{ a: { ...password, readOnly: true, ...when('truthy', { b: {} }) } }, 'a.if', /stored password/],
  [
    { tab: { properties: { b: {} } }, a: when('truthy', { tab: { hidden: true } }) },
    `a.then.${entries}.tab`,
    /cannot hide or lock a tab/,
  ],
  [{ s: section({ b: {} }), a: when('truthy', { s: { readOnly: true } }) }, `a.then.${entries}.s`, /lock a section/],
  [{ a: { ...section({ b: {} }), toUser: String } }, 'a.toUser', /on the section's attrs/],
  [{ a: { oneOf: [{ const: 1 }, { title: 'B' }] } }, 'a.oneOf', /index 1 has no const/],
  [{ a: { country: 'Switzerland' } }, 'a.country', /country code/],
  [{ a: { uiOptions: { width: '50%' } } }, 'a.uiOptions.width', /"1\/2"/],

  // Bounds from another attr.
  [{ start: day, a: after('strat') }, 'a.minDate', /no attr named "strat". Did you mean "start"/],
  [{ a: after('a') }, 'a.minDate', /its own bound/],
  [{ b: section({}), a: after('b') }, 'a.minDate', /a tab or a section/],
  [{ b: { items: day }, a: after('b') }, 'a.minDate', /is a list/],
  [{ b: password, a: after('b') }, 'a.minDate', /is a password/],
  [{ b: { uiType: 'integer' }, a: after('b') }, 'a.minDate', /does not hold a day/],
  [{ b: day, a: { max: { attr: 'b' } } }, 'a.max', /does not hold a number/],
  [{ b: {}, a: { max: { attr: 'b' } } }, 'a.max', /Give it a uiType such as "integer"/],
  [{ b: { oneOf: [choice(1), choice('many')] }, a: { max: { attr: 'b' } } }, 'a.max', /not hold a number/],
  [{ b: { ...day, toUser: String }, a: after('b') }, 'a.minDate', /readOnly: true and uiHidden: true/],
  [{ t: { hidden: true, properties: { b: day } }, a: after('b') }, 'a.minDate', /is hidden/],
  [{ b: day, c: when('truthy', { b: { hidden: true } }), a: after('b') }, 'a.minDate', /is hidden/],
  [{ b: day, a: rows({ b: {}, c: after('b') }) }, 'a.items.properties.c.minDate', /does not hold a day/],
  [{ r: rows({ b: day }), a: after('b') }, 'a.minDate', /no attr named "b"/],
  [{ a: { items: after('b') } }, 'a.items.minDate', /no attr named "b"/],
  [{ b: day, a: { ...day, minDate: { attr: 'b', offset: '+1D' }, maxDate: { attr: 'b' } } }, 'a.minDate', /after max/],

  // Checks in `if`.
  ...[
    [{ min: 5, max: 4 }, /min is above its max/],
    [{ minDate: '2027-01-02', maxDate: '2027-01-01' }, /after its maxDate/],
    [{ minDate: '-16Y', maxDate: '-18Y' }, /after its maxDate/],
    [{ min: 1, maxDate: '+0D' }, /both a number and a day/],
    [{ value: 3, min: 5 }, /no number within/],
    [{ value: '2026-01-01', minDate: '2027-01-01' }, /no day within/],
    [{ value: 'ab', pattern: 'a' }, /does not match/],
  ].map(([test, message]) => [{ a: when(test, { b: {} }) }, 'a.if', message]),

  // Conditions in rows.
  [{ a: { items: when('truthy', { c: {} }) } }, 'a.items', /on the list or on a column/],
  ...[{ hidden: true }, { toUser: String }].flatMap((withheld) => [
    [{ a: rows({ id, b: { ...withheld, ...when('truthy', { c: {} }) } }) }, `${column}.b`, /needs the cell/],
    [{ a: rows({ id, c: withheld, b: when('truthy', { c: {} }) }) }, `${rowEntry}.c`, /cannot change a column/],
  ]),
  ...[
    [{ hidden: true }, '.hidden', /cannot hide/],
    [{ readOnly: false }, '.readOnly', /or unlock/],
    [{ readOnly_ifNotEmpty: true }, '.readOnly_ifNotEmpty', /lock/],
    [{ toUserOnly: true }, '.toUserOnly', /lock/],
    [{ toUser: String }, '.toUser', /mask/],
    [password, '.uiType', /of uiType "password"/],
    [{ items: password }, '.items.uiType', /of uiType "password"/],
    [{ uiType: 'iframe' }, '.uiType', /of uiType "iframe"/],
    [{ properties: { d: {} } }, '', /cannot hold a tab/],
    [{ uiType: 'section' }, '', /cannot hold a section/],
  ].map(([c, option, message]) => [{ a: rows({ b: when('truthy', { c }) }) }, `${rowEntry}.c${option}`, message]),
  [{ a: rows({ b: { then: patch({ c: {} }) } }) }, `${column}.b.then`, /without "if"/],
  [{ a: rows({ password, b: when('modified', { c: {} }) }) }, `${column}.b.if`, /holds a password/],
  [{ a: rows({ b: when('truthy', { c: {} }), c: when('truthy', { b: {} }) }) }, '', /b → c → b/],
];

for (const [attrs, path, message] of mistakes) {
  test(`${path || 'a cycle'}: ${message.source}`, () => {
    const problems = findAttrProblems(attrs);
    assert.deepEqual(
      problems.map((problem) => problem.path),
      [path],
    );
    assert.match(problems[0].message, message);
  });
}

test('every mistake is reported at once', () => {
  assert.equal(findAttrProblems({ a: { titel: 'A', min: 'x' }, b: { optional: 'yes' } }).length, 3);
});

test('a wrong option hides neither the attrs under it nor any cycle', () => {
  const problems = findAttrProblems({
    tab: { titel: 'A', properties: { inner: { readonly: true } } },
    a: { iff: 'truthy', then: patch({ b: {} }) },
    b: when('truthy', { a: {} }),
    c: when('truthy', { c: {} }),
  });
  assert.deepEqual(
    problems.map(({ path, message }) => path || /cycle: (.*?)\./.exec(message)[1]),
    ['tab.titel', 'tab.properties.inner.readonly', 'a.iff', 'a → b → a', 'c → c'],
  );
});

test('every option refuses a value of the wrong kind, but for those that take several kinds', () => {
  const attrWith = ([option, inner], value) => ({ [option]: inner ? { [inner]: value } : value });
  const lenient = optionNames.filter((name) => !findAttrProblems({ a: attrWith(name.split('.'), 10n) }).length);
  assert.deepEqual(lenient, ['default', 'uiOptions.title_rowspan', 'uiOptions.date_todayButton']);
});

test('unusual but sound attrs pass', () => {
  const attrs = {
    constructor: { uiType: 'colour', palette: [], uiOptions: { swatches: 3 } },
    kind: { oneOf: [{ const: 0, building: 'A' }], pattern: '\\-', min: 5, max: null },
    split: { then: patch({ a: {} }) },
    switch: when('truthy', { split: { if: 'falsy' }, extra: { readOnly: true, properties: { b: {} } } }),
    password: { ...password, ...when('truthy', { c: {} }) },
    history: { ...rows({ id: { hidden: true } }), readOnly: true },
  };
  assert.deepEqual(findAttrProblems(attrs), []);
});

test('sound bounds, tests and conditions in rows pass', () => {
  const attrs = {
    start: { ...day, readOnly: true, uiHidden: true, maxDate: { attr: 'end' } },
    end: { ...after('start'), maxDate: { attr: 'start', offset: '+1Y' } },
    passedOn: { ...after('absent'), hidden: true },
    seats: {
      oneOf: [choice(''), choice(2), choice('4')],
      ...when({ min: 2, max: 2, value: 2 }, { slider: { title: 'S' } }),
    },
    slider: { uiType: 'range' },
    guests: { uiType: 'integer', min: { attr: 'slider' }, max: { attr: 'seats' } },
    // It holds for some years yet, and must not stop the start afterwards.
    born: { ...day, ...when({ minDate: '+0D', maxDate: '2020-01-01' }, { b: {} }) },
    trips: rows({
      id,
      from: after('start'),
      by: when({ pattern: 'car' }, { plate: {}, id: { title: 'No.' } }),
      stops: rows({ on: after('from'), secret: { hidden: true }, id }),
    }),
  };
  assert.deepEqual(findAttrProblems(attrs), []);
});

test('what a site could call its own before it was built in still starts', () => {
  const own = { country: 'Suisse', uiOptions: { width: 200, show_count: 'words' } };
  for (const uiType of ['section', 'sections', 'checkboxes']) {
    for (const options of [
      { ...own, level: 2 },
      { items: {} },
      { oneOf: [choice(1)], max: 2 },
      { labels: { all: 'All' } },
    ]) {
      const a = { uiType, ...options };
      assert.deepEqual(findAttrProblems({ a, list: rows({ a }) }), [], JSON.stringify(a));
    }
  }
  assert.deepEqual(findAttrProblems({ a: own }, ['country', 'uiOptions.width', 'uiOptions.show_count']), []);
  assert.deepEqual(findAttrProblems({ a: own, b: { county: 'Kent', uiOptions: { widths: [] } } }, true), []);
});

test('closestName suggests only what is near', () => {
  const known = ['min', 'minDate', 'title'];
  assert.deepEqual(
    ['mindate', 'titel', 'mx', 'heading'].map((name) => closestName(name, known)),
    ['minDate', 'title', undefined, undefined],
  );
});
