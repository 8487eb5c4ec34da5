import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findAttrProblems, preset } from './index.ts';
import { choice, when } from './testing/forms.ts';
import { slips } from './testing/slips.ts';
import { findAttrWarnings } from './warnings.ts';

const warningsOn = (attrs, own) => findAttrWarnings(attrs, own).map(({ rule, path }) => `${rule} ${path}`);

for (const [attrs, expected, words] of slips) {
  test(`it starts, with the warning ${expected}`, () => {
    assert.deepEqual(findAttrProblems(attrs), []);
    assert.deepEqual(warningsOn(attrs), [expected]);
    const [{ message, suggestion }] = findAttrWarnings(attrs);
    assert.match(`${message} ${suggestion}`, words);
  });
}

test('unusual but sound attrs get none', () => {
  const oneOf = [choice('x'), choice('y')];
  const reused = { merge_patch_parent_properties: { why: {} } };
  const attrs = {
    ...preset,
    // The options of one attr may be spread over its declarations.
    kind: { uiType: 'radio', if: 'truthy' },
    note: { uiOptions: { show_count: true } },
    more: when('truthy', { kind: { oneOf, then: reused }, note: { maxlength: 9 }, birthDay: { maxDate: '-18Y' } }),
    // Two branches may each give a name its own kind of field.
    branch: { oneOf: [choice(1, { detail: { uiType: 'checkbox' } }), choice(2, { detail: { oneOf } })] },
    same: {
      oneOf: [
        { const: 1, ...reused, building: 'A' },
        { const: 2, ...reused },
      ],
    },
    box: { uiType: 'checkbox', oneOf: [choice(true, { since: {} })] },
    floors: { oneOf: [choice(1), choice(2)], max: 1, default: '1' },
    units: { oneOf, items: { uiType: 'select' }, default: ['x'], uiOptions: { orderable: true } },
    phones: { country: 'CH', items: { uiType: 'phone' } },
    guests: { items: { title: 'Guest', properties: { sn: {}, guests: { uiType: 'integer', min: 1 } } } },
    seats: { uiType: 'integer', default: 5 },
    quota: { uiType: 'integer', readOnly: true },
    taken: { uiType: 'integer', min: { attr: 'seats' }, max: { attr: 'quota' } },
    filled: { oneOf: [], oneOf_is_dynamic: true, default: 'later' },
    shown: { uiType: 'select', readOnly: true, ratio: 1 },
    group: { uiType: 'section', readOnly: true, properties: { inner: {} } },
    retitle: when('truthy', { group: { title: 'Other', properties: { added: { readOnly: true } } } }),
  };
  assert.deepEqual([findAttrProblems(attrs), warningsOn(attrs)], [[], []]);
});

test('the options of a site or of its own field are not judged', () => {
  const custom = { uiType: 'colour', country: 'QQ', ratio: 2, uiOptions: { width: 200 } };
  const attrs = { a: custom, b: when('truthy', { a: { minDate: '+0D', uiOptions: { swatches: 3 } } }) };
  assert.deepEqual(warningsOn(attrs), ['unknown-uitype a.uiType']);
  assert.deepEqual(warningsOn({ a: { country: 'QQ' } }, ['country']), []);
  // `true` does not say which names are the site's.
  assert.deepEqual(warningsOn({ a: { uiOptions: { width: 'half' } } }, true), ['wrong-option a.uiOptions.width']);
});
