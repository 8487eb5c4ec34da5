import { test } from 'node:test';
import { assertLinear, fuzzText } from '../testing/growth.ts';
import { split } from './parts.ts';
import { codesInPattern } from './code-pattern.ts';
import { termsOf } from './terms.ts';
import { aPdf, aRequest } from './testing/fixtures.ts';

const filed = (v) => termsOf(split(aRequest({ v })).document);

test('filing a text takes linear time', () =>
  fuzzText('filing', (text) => filed({ text, list: [text] }), {
    fragments: ['\u0301', '\u0323', '\uff9e', ' ', ';', 'A', '='],
    prefixes: ['data:', 'data:a/b;base64,', '/9j/'],
  }));

test('filing rows with files takes linear time', () => {
  const scan = aPdf(1000);
  return assertLinear('filing', (n) => ({ rows: Array.from({ length: n }, (_, at) => ({ at, scan })) }), filed, {
    size: 1000,
  });
});

test("reading an ACL's pattern takes linear time", () =>
  fuzzText('codesInPattern', (text) => codesInPattern(`^ *(?:${text}) *(?![\\s\\S])`, 'i'), {
    fragments: [' +', ' ', '|', '\\.', '\\', ') *'],
  }));
