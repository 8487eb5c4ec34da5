import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hasStackedMarks } from './stacked-marks.ts';

test('every character that normalizing turns into marks alone counts as one', () => {
  let marks = 0;
  for (let code = 0; code < 0x20000; code++) {
    const character = String.fromCodePoint(code);
    if (!/^\p{M}+$/u.test(character.normalize('NFKD'))) continue;
    marks++;
    assert.deepEqual([hasStackedMarks(character.repeat(30)), hasStackedMarks(character.repeat(31))], [false, true]);
  }
  assert.ok(marks > 2000);
});

test('no writing system is refused', () => {
  for (const text of ['Nguyễn', 'श्रीकृष्ण', 'བསྒྲུབས', 'שָׁלוֹם', 'ｶﾞｷﾞ', '👩‍👩‍👧', '1️⃣']) {
    assert.equal(hasStackedMarks(text.normalize('NFD').repeat(50)), false, text);
  }
});
