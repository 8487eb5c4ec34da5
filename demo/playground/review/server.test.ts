import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { endsWithin } from './backtracking.ts';
import { removeSlowPatterns } from './patterns.ts';
import { judge, submit } from './server.ts';

const schema = JSON.parse(readFileSync(new URL('../../../dist/attrs.schema.json', import.meta.url), 'utf8'));
const remarksOn = (setup) =>
  judge({ attrs: {}, ...setup }, schema, '/sample.html').remarks.map(
    (one) => `${one.severity} ${one.pane}.${one.path}: ${one.message}`,
  );

test('each mistake gets one remark, at its own path', () => {
  for (const [setup, expected] of [
    [{ attrs: { a: { readonly: true } } }, 'error attrs.a.readonly: Unknown option. Did you mean "readOnly"?'],
    [{ attrs: { 'é/ %': { optional: 1 } } }, 'error attrs.é/ %.optional: Expected true or false.'],
    [
      { attrs: { a: { oneOf: [{ const: 1 }, { title: 'B' }] } } },
      'error attrs.a.oneOf: The choice at index 1 has no const. Expected a list of choices like { const, title }.',
    ],
    [{ attrs: { a: { oneOf: [{ const: 1, title: 2 }] } } }, 'warning attrs.a.oneOf.0.title: Expected a text.'],
    [
      { attrs: { a: { oneOf: [{ const: 1, titel: 'A' }] } } },
      'warning attrs.a.oneOf.0.titel: Unknown option. Did you mean "title"?',
    ],
    [
      { attrs: { a: { translations: { fr: { A: 1 } } } } },
      'warning attrs.a.translations.fr: Expected texts by source text.',
    ],
    [{ attrs: { 'a.b': { minlength: 'x' } } }, 'error attrs.a.b.minlength: Expected a number.'],
    [
      { attrs: { a: { oneOf_async_options: { minChar: 1 } } } },
      'error attrs.a.oneOf_async_options.minChar: Unknown option. Did you mean "minChars"?',
    ],
    [{ labels: { okbutton: 'Go' } }, 'error labels.okbutton: Unknown option. Did you mean "okButton"?'],
    [{ options: { tabs_as_page: true } }, 'error options.tabs_as_page: Unknown option. Did you mean "tabs_as_pages"?'],
    [{ options: { country: 'UK' } }, 'error options.country: "UK" is not a known country. Did you mean "GB"?'],
    [{ translations: { fr: 'Non' } }, 'error translations.fr: Expected an object.'],
    [
      { attrs: { mail: {} }, values: { mial: '' } },
      'warning values.mial: No attr has this name, so the server drops it. Did you mean "mail"?',
    ],
  ]) {
    assert.deepEqual(remarksOn(setup), [expected]);
  }
});

test('the form only gets the patterns that cannot stall it', (t) => {
  // The verdicts must not depend on the machine's speed.
  t.mock.timers.enable({ apis: ['Date'] });
  const isKept = (pattern, values = {}) => {
    const attrs = { a: { items: { properties: { b: { pattern } } } } };
    removeSlowPatterns(attrs, values);
    return 'pattern' in attrs.a.items.properties.b;
  };
  for (const pattern of ['[a-z]+(-[a-z]+)*', '(?=.*\\d)(?=.*[a-z]).{8,}', '.+@.+\\..+', '\\p{L}+', '[(]\\d+']) {
    assert.ok(isKept(pattern), pattern);
  }
  for (const pattern of ['(a+)+', '(a|a)*', '(a?){40}a{40}', '(?=(a+)+b).*', 'a*a*a*a*a*a*a*a*b', '\\\\(a+)+']) {
    assert.ok(!isKept(pattern), pattern);
  }
  assert.ok(!isKept('.+@.+\\..+', { a: [{ b: '@.'.repeat(5000) }] }));
});

test('a condition whose pattern could stall the form never holds there', () => {
  const attrs = { a: { if: { pattern: '(a+)+' } } };
  assert.deepEqual(removeSlowPatterns(attrs, {}), ['a.if.pattern']);
  assert.doesNotMatch('aa', new RegExp(attrs.a.if.pattern, 'u'));
});

test('everyday patterns reach the form, however slow the machine', (t) => {
  let now = 0;
  t.mock.method(Date, 'now', () => (now += 10_000));
  const patterns = String.raw`\p{L}+([ '-]\p{L}+)*
    \p{Lu}\p{Ll}+(?:[ -]\p{Lu}\p{Ll}+)*
    [a-z][a-z0-9]{1,30}(\.[a-z0-9]{1,30})?
    [\w.+-]+@([a-z0-9-]+\.)+[a-z]{2,}
    .+@(.+\.)?example\.(org|com)
    ^(?!.*@example\.org$).*$
    (?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[^\w\s]).{12,}
    (?:(?:\+|00)33|0)\s*[1-9](?:[\s.-]*\d{2}){4}
    \+?(\d[ .-]?){6,14}\d
    \(?\d{3}\)?[ -]?\d{3}\-?\d{4}
    ((25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(25[0-5]|2[0-4]\d|1?\d?\d)
    [A-Z]{2}\d{2}( ?[A-Z0-9]{4}){2,7}( ?[A-Z0-9]{1,3})?`.split(/\n +/);
  for (const pattern of patterns) assert.deepEqual(removeSlowPatterns({ a: { pattern } }, {}), [], pattern);
});

test('the count of steps vouches for no pattern that can stall', () => {
  const patterns = String.raw`\w+([.-]?\w+)*@\w+
    (\p{L}+ ?)+
    (\p{Lu}|\p{Script=Deseret})*
    ([^\0-\u{10fffd}]|\P{L})*
    (\ud801|[\ud800-\ud802])*
    (\s|[^\0-\u2fff])*\-
    (a{1,2}){1,20}(a{1,2}){1,20}
    (|){40}b
    (a*)*
    (?:){999999999}
    (.*a){8}
    (?:(?=.*.*.*b).)*
    .*(?<=(a+)+b)
    (?i:a|A)*
    (a)(\1|a)*`.split(/\n +/);
  for (const pattern of patterns) {
    assert.equal(endsWithin(20_000_000, pattern, !pattern.endsWith('\\-'), 300), false, pattern);
  }
});

test('the form only gets a frame that shows the sample page', () => {
  const frame = { uiType: 'iframe', default: '/sample.html' };
  const patch = { if: 'truthy', then: { merge_patch_parent_properties: { a: { default: '/other.html' } } } };
  const hasFrame = (setup) => JSON.stringify(judge(setup, schema, '/sample.html').form.attrs).includes('iframe');
  assert.ok(hasFrame({ attrs: { a: frame } }));
  assert.ok(!hasFrame({ attrs: { a: frame }, values: { a: '/other.html' } }));
  assert.ok(!hasFrame({ attrs: { a: frame, b: patch } }));
  assert.ok(!hasFrame({ attrs: { list: { items: { properties: { a: frame } } } } }));
});

test('a stored value that the form no longer has was emptied', async () => {
  const setup = { attrs: { a: { optional: true }, b: { hidden: true } }, values: { a: 'A', b: 'B' } };
  const { various, ...kept } = (await submit(setup, {}, 'en')).v;
  assert.deepEqual([kept, various.diff], [{ a: '', b: 'B' }, { a: { prev: 'A', current: '' } }]);
});
