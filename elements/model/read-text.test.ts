// What comes with a paste.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { preset } from './preset.ts';
import { typed } from './testing/forms.ts';

function read(attr, input) {
  const { value, problems } = typed(attr, input);
  return problems[0]?.code ?? value;
}

test('an email address is taken out of what surrounds it', () => {
  for (const text of [
    '\u200bada@example.org',
    '\u202aada@exam\u00adple.org\u202c\u200d',
    'Ada Sample <ada@example.org>',
    '"Sample, Ada" < ada@example.org >',
    '<mailto:ada@example.org>',
    'MAILTO:ada@example.org?subject=Hello',
  ])
    assert.equal(read(preset.mail, text), 'ada@example.org', text);
});

test('an accented domain is stored in ASCII', () => {
  assert.equal(read(preset.mail, 'Ada@Université.example.org'), 'Ada@xn--universit-j4a.example.org');
  assert.equal(read(preset.mail, 'Zoé <zoe@e\u0301cole.example.org>'), 'zoe@xn--cole-9oa.example.org');
  assert.equal(read(preset.mail, 'Ada@Example.ORG'), 'Ada@Example.ORG');
});

test('a text with two addresses, or with more than an address, is refused', () => {
  for (const text of [
    'ada@example.org, Bo <bo@example.org>',
    'Ada <ada@example.org>, Bo <bo@example.org>',
    'mailto:ada@example.org,bo@example.org',
    'mailto:ada%2Bnews@example.org',
    'ada@é.example.org/path',
    'ada@é.example.org:80',
    'ada@é@example.org',
    'zoé@example.org',
  ])
    assert.equal(read(preset.mail, text), 'email', text);
});

test('invisible marks leave every typed text, but not a password', () => {
  assert.equal(read(preset.sn, '\u200eSam\u00adple\u200f\ufeff'), 'Sample');
  assert.equal(read(preset.sn, 'Sam\u00adple'), 'Sample');
  assert.equal(read(preset.sn, '\u200cZoe\u200b\u0301\u200d'), 'Zoé');
  assert.equal(read({ uiType: 'textarea' }, '\u2067a\u2069\n\u2060b'), 'a\nb');
  assert.equal(read({ uiType: 'digits' }, '\u202d0012\u202c'), '0012');
  assert.equal(read({}, '\u200b \u200e'), 'required');
  assert.equal(read({ uiType: 'password' }, '\u200ba\u200e'), '\u200ba\u200e');
});

test('the joiners that spell a name or an emoji stay', () => {
  for (const name of ['علی\u200cرضا', 'ශ්\u200dරියානි', 'മോഹന്\u200d'])
    assert.equal(read(preset.sn, `\u200f${name}\u200e`), name);
  assert.equal(read({}, '👩\u200d🔬'), '👩\u200d🔬');
});

test('a cleaned text is read as it is', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ae\u0301\u0302 \u2003\u200b\u200c\u200d\u200e\u00adی\u212b') });
  fc.assert(
    fc.property(text, (input) => {
      const { value } = typed({ optional: true }, input);
      assert.equal(typed({ optional: true }, value).value, value);
    }),
    { seed: 14, numRuns: 2000 },
  );
});

test('a refused character that cannot be seen is named', () => {
  const { message } = typed({ allowedChars: '[a-z]' }, 'a b\u00a0é\u2062\ufe0f').problems[0];
  const named = ['00A0', '2062', 'FE0F'].map((code) => `(invisible character U+${code})`);
  assert.equal(message, `Remove these characters: (space) ${named[0]} é ${named[1]} ${named[2]}`);
});
