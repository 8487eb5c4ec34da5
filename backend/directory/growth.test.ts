import { test } from 'node:test';
import { assertLinear, fuzzText } from '../testing/growth.ts';
import { mayContain, withoutAccents } from './accents.ts';
import { converters } from './converters.ts';
import { DirectoryError } from './directory.ts';
import { childDn, normalizeDn, withoutBitString } from './dn.ts';
import { LdifError, parseLdif } from './embedded/ldif.ts';
import { termsOf } from './embedded/terms.ts';
import { parseFilter } from './filter-syntax.ts';
import { filters } from './filters.ts';
import { createMapping } from './mapping.ts';

const runs = 30;
const numbered = (size: number) => Array.from({ length: size }, (_, i) => `v${i}`);

test('a DN is read in linear time', async () => {
  const fragments = ['cn=', 'cn=a,', 'cn=a+', '\\,', '\\c3', '\\cc\\81', '\\cc\\a3', "#'", "#'01"];
  const read = (text: string) => [normalizeDn(withoutBitString(text)), normalizeDn(childDn('cn', text, 'o=x'))];
  await fuzzText('normalizeDn', read, { fragments, prefixes: ['cn='], runs });
});

test('a filter is read and built in linear time', async () => {
  const isRefusal = (error: unknown) => error instanceof DirectoryError;
  const fragments = ['(a=b)', '(&', '(!', 'a*', '\\2a', ':dn', ':a', ':='];
  const options = { fragments, prefixes: ['(cn=', '(|'], suffixes: [')'], isRefusal, runs };
  await fuzzText('parseFilter', (text) => [filters.not(text), parseFilter(text)], options);
});

test('LDIF is read in linear time', async () => {
  const isRefusal = (error: unknown) => error instanceof LdifError;
  const fragments = ['dn: o=a\n\n', 'cn: a\n', '\n ', '#\n', 'QQ', '= '];
  await fuzzText('parseLdif', parseLdif, { fragments, prefixes: ['dn: o=a\ncn:', 'dn: o=a\ncn::'], isRefusal, runs });
  await assertLinear('many attributes', (size) => `dn: o=a\n${numbered(size).join(': a\n')}: a`, parseLdif);
});

test('text is folded and indexed in linear time', async () => {
  const fold = (text: string) => [
    withoutAccents(text),
    termsOf({ dn: 'o=a', attributes: { cn: [text], member: [text] } }),
  ];
  await fuzzText('folding', fold, { runs });
  await fuzzText('mayContain', (text) => mayContain(['cn'], text), { runs, size: 5000 });
});

test('values are converted in linear time', async () => {
  const { date, datetime, days, number, postalAddress, photo, dn } = converters;
  const isRefusal = (error: unknown) => error instanceof TypeError;
  for (const [name, converter] of Object.entries({
    date,
    datetime,
    days,
    number,
    postalAddress,
    photo,
    dn: dn('uid', 'o=a'),
  })) {
    const both = (text: string) => [converter.fromLdap(text), converter.toLdap(text)];
    await fuzzText(name, both, { prefixes: ['2026-06-15T', '2026061508'], isRefusal, runs: 10 });
  }
});

test('a long list is written in linear time', async () => {
  const mapping = createMapping({ ou: { multiple: true } });
  await assertLinear('toAttributes', numbered, (ou) => mapping.toAttributes({ ou }));
  await assertLinear('replace', numbered, (ou) => mapping.replace(ou, 'ou', ou), { size: 10_000 });
});
