import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createTexts, findAttrProblems, preset, translateAttrs } from './index.ts';
import { typed } from './testing/forms.ts';

const names = [
  ...[
    'Nguyễn',
    'Dvořák',
    'Cœur',
    'van der Biest',
    'N’Diaye',
    "O'Neil-Smith, Jr.",
    'Gal·la',
    'Kaʻiulani',
    'Ali s/o Abu',
    'O',
  ],
  ...['Παπαδόπουλος', 'Иванова', 'Հակոբյան', 'ბერიძე', 'عبد الله', 'علی\u200cرضا', 'ג׳ורג׳', 'בן־דוד', 'አበበ፡ቢቂላ'],
  ...[
    'लक्ष्मी',
    'முருகன்',
    'ශ්\u200dරී',
    'สมศักดิ์',
    'བསྟན་འཛིན',
    '山田\u3000太郎',
    '𠮷田',
    'ジャン＝ポール・デュポン',
    '김민준',
    'ᏍᏏᏉᏯ',
  ],
];

test('the name attrs store names of every script as typed', () => {
  for (const attr of [preset.sn, preset.givenName, preset.birthName, preset.displayName]) {
    for (const name of names) assert.deepEqual([typed(attr, name).value, typed(attr, name).problems], [name, []]);
  }
});

test('the name attrs refuse what is in no name', () => {
  for (const name of ['R2D2', '<b>', 'jo@example.org', '😀', 'a\u2062b']) {
    assert.equal(typed(preset.sn, name).problems[0]?.code, 'allowedChars', name);
  }
});

test('a birth date lies in the past', () => {
  const codes = ['1981-04-01', '2026-06-16', '1881-04-01'].map((day) => typed(preset.birthDay, day).problems[0]?.code);
  assert.deepEqual(codes, [undefined, 'maxDate', 'minDate']);
});

test('the preset is a valid config, with titles in both languages', () => {
  assert.deepEqual(findAttrProblems(preset), []);
  const french = translateAttrs(preset, createTexts('fr-CA'));
  assert.deepEqual([preset.sn.title, french.sn.title], ['Family name', 'Nom']);
  assert.deepEqual(
    Object.keys(preset).filter((name) => french[name].title === preset[name].title),
    ['jpegPhoto'],
  );
});
