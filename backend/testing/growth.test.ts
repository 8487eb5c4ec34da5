import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertLinear, fuzzText } from './growth.ts';

test('a pattern that backtracks is caught, and its shape is named', async () => {
  await assert.rejects(
    fuzzText('trimEnd', (text) => text.replace(/ +$/, '')),
    /trimEnd, given .*"runs":\[" "\].* is worse than linear/,
  );
});

test('a nested loop is caught, and the same work with a set passes', async () => {
  const names = (size: number) => Array.from({ length: size }, (_, index) => index + 0.5);
  await assert.rejects(
    assertLinear('indexOf', names, (list) => list.filter((name, index) => list.indexOf(name) === index), {
      size: 30_000,
    }),
    /indexOf is worse than linear/,
  );
  await assertLinear('Set', names, (list) => new Set(list), { size: 30_000 });
});

test('an error fails, unless it is a refusal', async () => {
  await assert.rejects(fuzzText('JSON', JSON.parse), /JSON, given .* throws at size/);
  await fuzzText('JSON', JSON.parse, { isRefusal: (error) => error instanceof SyntaxError });
});

test('the shapes are the same at each run, and hold the parser’s own fragments', async () => {
  const seen: string[][] = [[], []];
  for (const texts of seen) await fuzzText('push', (text) => texts.push(text), { size: 64, fragments: ['cn='] });
  assert.deepEqual(new Set(seen[0]), new Set(seen[1]));
  assert.ok(seen[0].some((text) => text.includes('cn=cn=cn=')));
});
