import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createPatternCheck } from './pattern-guard.ts';

test('each kind of backtracking is stopped', () => {
  for (const [source, text] of [
    ['(a+)+', `${'a'.repeat(60)}!`],
    ['(?:a|a){1,99}', `${'a'.repeat(60)}!`],
    ['.*a.*a.*a.*b', 'a'.repeat(10_000)],
    ['(a|\\w)'.repeat(50), `${'a'.repeat(50)}!`],
  ]) {
    assert.equal(createPatternCheck()(new RegExp(`^(?:${source})$`, 'u'), text), 'patternTooSlow', source);
  }
});

test('a slow value costs no other form its time, nor the next row of an import', async () => {
  const [check, other, words] = [createPatternCheck(), createPatternCheck(), /^(?:(a+)+)$/];
  assert.equal(check(words, `${'a'.repeat(60)}!`), 'patternTooSlow');
  assert.deepEqual([other(words, 'aa'), other(words, 'ab')], [undefined, 'pattern']);
  await nextTurn();
  assert.deepEqual([check(words, 'aa'), check(words, 'ab')], [undefined, 'pattern']);
});

test('the watch itself is charged, and a pattern that needs none takes any number of values', () => {
  const verdicts = (pattern) => {
    const check = createPatternCheck();
    return Array.from({ length: 3200 }, (_, n) => check(pattern, `${n}`));
  };
  assert.equal(verdicts(/^(?:(\d)+)$/).at(-1), 'patternTooSlow');
  assert.deepEqual(new Set(verdicts(/^(?:\d+)$/)), new Set([undefined]));
});
