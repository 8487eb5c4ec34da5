import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { choices, codesOf, formOf, typed } from './testing/forms.ts';

const codeOf = (attr, input, opened?) => typed(attr, input, opened).problems[0]?.code;
const codes = (attr, inputs, opened?) => inputs.map((input) => codeOf(attr, input, opened) ?? 'ok').join(' ');
const messageOf = (attr, input) => typed(attr, input).problems[0].message;

describe('restrictions', () => {
  test('pattern matches the whole value, with or without the u flag', () => {
    assert.equal(codes({ pattern: 'a|b' }, ['a', 'ab', 'xb']), 'ok pattern pattern');
    assert.equal(codes({ pattern: '\\p{Lu}\\p{Ll}+' }, ['Éloi', 'éloi']), 'ok pattern');
    assert.equal(codes({ pattern: '[a-z]+\\-\\d' }, ['ab-1', 'ab1']), 'ok pattern');
    assert.equal(codes({ uiType: 'textarea', pattern: 'a' }, ['a\nb']), 'pattern');
  });

  test('allowedChars names each offending character once', () => {
    assert.equal(messageOf({ allowedChars: '[a-z]' }, 'a1 b1😀'), 'Remove these characters: 1 (space) 😀');
    assert.equal(codes({ uiType: 'textarea', allowedChars: '\\p{L}' }, ['é\nß', 'é1']), 'ok allowedChars');
  });

  test('minlength and maxlength count characters, once composed', () => {
    const attr = { minlength: 2, maxlength: 3 };
    assert.equal(codes(attr, ['a', 'ab', '😀😀😀', 'e\u0301'.repeat(3), 'abcd']), 'minlength ok ok ok maxlength');
  });

  test('min and max are included, and 0 is a bound', () => {
    assert.equal(codes({ uiType: 'integer', min: 0 }, [-1, 0]), 'min ok');
    assert.equal(codes({ uiType: 'number', max: 0 }, [-5, 0, '0,1']), 'ok ok max');
    assert.equal(codes({ min: 1 }, ['2', '0', 'two']), 'ok min number');
  });

  test('minDate and maxDate are included, and named in words', () => {
    const attr = { uiType: 'date', minDate: '+0D', maxDate: new Date('2026-06-20') };
    assert.equal(codes(attr, ['2026-06-14', '2026-06-15', '2026-06-20', '2026-06-21']), 'minDate ok ok maxDate');
    assert.equal(messageOf(attr, '2000-01-01'), 'Enter a date on or after 15 June 2026.');
  });

  test("an instant is bounded by its day in the site's zone", () => {
    const attr = { uiType: 'datetime', minDate: '+0D' };
    assert.equal(
      codes(attr, ['2026-06-14T21:59Z', '2026-06-14T22:00Z', '1000-01-01T00:30+01:00']),
      'minDate ok datetime',
    );
  });

  test('normalize runs before the checks, and may empty the value', () => {
    const attr = { normalize: (text) => text.replaceAll('-', '').toUpperCase(), pattern: '[A-Z]+' };
    assert.equal(typed(attr, 'a-b').value, 'AB');
    assert.equal(codeOf(attr, '--'), 'required');
  });

  test('validator gets the value and the opened values, once the other checks pass', () => {
    const calls = [];
    const attr = {
      uiType: 'integer',
      optional: true,
      validator: (...given) => (calls.push(given), given[0] === 13 && 'Unlucky.'),
    };
    assert.equal(codes(attr, ['', 'x', '12']), 'ok integer ok');
    assert.deepEqual(calls.at(-1).slice(0, 2), [12, { a: undefined }]);
    assert.deepEqual(typed(attr, 13).problems, [{ code: 'validator', message: 'Unlucky.' }]);
  });

  test('custom_error_message words a wrong value or an unticked box, but not a missing value', () => {
    const labels = { custom_error_message: 'Like AB.' };
    assert.deepEqual(typed({ pattern: 'AB', labels }, 'x').problems, [{ code: 'pattern', message: 'Like AB.' }]);
    assert.match(messageOf({ labels }, ''), /required/);
    assert.equal(messageOf({ uiType: 'checkbox', labels }, false), 'Like AB.');
  });

  test('a missing value is asked for in the words of its control', () => {
    const verbs = [
      [{}, /Fill/],
      [{ oneOf: choices(1) }, /Choose/],
      [{ uiType: 'checkbox' }, /Tick/],
      [{ uiType: 'fileUpload' }, /Add/],
    ];
    for (const [attr, verb] of verbs) assert.match(messageOf(attr, ''), verb);
  });
});

describe('leniency', () => {
  test('optional_ifEmpty overrides optional', () => {
    assert.equal(codeOf({ optional_ifEmpty: true }, ''), undefined);
    assert.equal(codeOf({ optional_ifEmpty: true, optional: true }, '', 'old'), 'required');
    assert.equal(codeOf({ uiType: 'checkbox', optional_ifEmpty: true }, false, 'FALSE'), undefined);
  });

  test('allowUnchangedValue excuses the opened value, however it is spelt, but not an empty one', () => {
    const attr = { allowUnchangedValue: true, pattern: '[a-z]+' };
    assert.equal(codes(attr, [' A! ', 'A!', 'B!', ''], ' A! '), 'ok ok pattern required');
    assert.equal(codeOf(attr, '', ''), 'required');
    const past = { allowUnchangedValue: true, uiType: 'date', minDate: '+0D' };
    assert.equal(codeOf(past, '1981-04-01', new Date('1981-04-01')), undefined);
  });

  test('ignoreInvalidExistingValue drops a wrong value where one can be entered again', () => {
    const attr = { ignoreInvalidExistingValue: true, uiType: 'email', readOnly_ifNotEmpty: true };
    const opened = (options, a) => formOf({ a: { ...attr, ...options } }, { a }).get('a');
    assert.deepEqual([opened({}, 'nope').input, opened({}, 'nope').locked], [undefined, false]);
    assert.equal(opened({}, 'jo@example.org').locked, true);
    for (const lock of ['hidden', 'readOnly']) assert.equal(opened({ [lock]: true }, 'nope').value, 'nope');
  });
});

describe('lists', () => {
  const errorsOf = (attr, input, opened?, faults?) => {
    const form = formOf({ a: attr }, { a: opened });
    form.set('a', input, faults);
    return codesOf(form.errors());
  };

  test('each item is read, blanks are dropped, and errors keep the index of their input', () => {
    const attr = { items: { uiType: 'integer' } };
    assert.deepEqual(typed(attr, ['1', '', 0]).value, [1, 0]);
    assert.deepEqual(errorsOf(attr, ['', 'x', 2, 'y']), ['a.1:integer', 'a.3:integer']);
    assert.equal(codes(attr, [['', ' '], { 0: 1 }]), 'required type');
  });

  test('a lone value is a list of one', () => {
    const state = formOf({ a: { items: {} } }, { a: 'x' }).get('a');
    assert.deepEqual([state.value, state.modified], [['x'], false]);
  });

  test('oneOf, pattern, allowedChars and normalize of the list apply to each item', () => {
    assert.deepEqual(errorsOf({ items: {}, oneOf: choices('x') }, ['x', 'y']), ['a.1:oneOf']);
    assert.deepEqual(errorsOf({ items: {}, pattern: '..', allowedChars: 'x' }, ['x', 'xy']), [
      'a.0:pattern',
      'a.1:allowedChars',
    ]);
    assert.deepEqual(typed({ uiType: 'array', normalize: (text) => text.toUpperCase() }, ['x']).value, ['X']);
  });

  test('minlength and maxlength count filled items', () => {
    const attr = { items: {}, minlength: 2, maxlength: 2, optional: true };
    assert.equal(codes(attr, [[], ['long', ''], ['a', '', 'b'], ['a', 'b', 'c']]), 'ok minItems ok maxItems');
    assert.equal(codes({ items: {} }, [Array(1000).fill('a'), Array(1001).fill('a')]), 'ok maxItems');
  });

  test('allowUnchangedValue excuses old items beside new ones', () => {
    const attr = { items: { pattern: '[a-z]' }, allowUnchangedValue: true };
    assert.deepEqual(errorsOf(attr, ['b', '1', '2'], [' 1 ']), ['a.2:pattern']);
  });

  const rows = {
    items: {
      properties: { name: {}, age: { uiType: 'integer', optional: true }, vip: { uiType: 'checkbox', optional: true } },
    },
  };

  test('rows keep their declared cells, and a blank row is no row', () => {
    assert.deepEqual(typed(rows, [{ vip: false }, { name: ' Jo ', age: '', other: 1 }]).value, [{ name: 'Jo' }]);
    assert.deepEqual(errorsOf(rows, [{}, { age: 'x' }, 'row']), ['a.1.name:required', 'a.1.age:integer', 'a.2:type']);
  });

  test("a control's own fault replaces the error at its place, and joins the others", () => {
    const fault = (...path) => ({ code: 'input', message: 'Enter the month.', path });
    const input = [{ age: 1 }, { age: 'x' }];
    assert.deepEqual(errorsOf(rows, input, [], [fault(1, 'age')]), [
      'a.0.name:required',
      'a.1.age:input',
      'a.1.name:required',
    ]);
    assert.deepEqual(errorsOf(rows, [{}], [], [fault(0, 'age')]), ['a.0.age:input']);
    assert.deepEqual(errorsOf({ uiType: 'date' }, '?', undefined, { code: 'input', message: 'Enter the month.' }), [
      'a:input',
    ]);
  });
});
