import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { getCountries, getExampleNumber, parsePhoneNumberFromString } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { phonePlans as plansOfLibrary } from '../../scripts/phone-plans.mjs';
import { createTexts, Form, preset } from './index.ts';
import { phonePlans } from './phone-plans.ts';
import { phoneKey, phoneOf, readFrenchMobilePhone, readPhone } from './read-phone.ts';
import { Refusal } from './reader.ts';
import { context } from './testing/forms.ts';

const formatted = { uiType: 'phone', format: 'phone' };
const asTyped = { uiType: 'phone' };
const stateOf = (attr, input, site = {}) =>
  new Form({ a: attr }, { context: { ...context, ...site }, submitted: { a: input } }).get('a');

function read(attr, input, country?) {
  const { value, problems } = stateOf(attr, input, { country });
  return problems[0]?.code ?? value;
}

test('a number is read as it is dialled from the country, and then is the same everywhere', () => {
  for (const [country, text, value] of [
    [undefined, '079 123 45 67', '+33 7 91 23 45 67'],
    ['CH', '079 123 45 67', '+41 79 123 45 67'],
    ['CH', '(0)79/123 45 67', '+41 79 123 45 67'],
    ['CH', '0033 1 99 00 12 34', '+33 1 99 00 12 34'],
    ['US', '(202) 555-0142', '+1 202 555 0142'],
    ['US', '1-202-555-0142 x12', '+1 202 555 0142 ext. 12'],
    ['US', '011 44 20 7946 0958', '+44 20 7946 0958'],
    ['GB', '020 7946 0958, Ext. 3', '+44 20 7946 0958 ext. 3'],
    ['IT', '06 1234 5678', '+39 06 1234 5678'],
    ['AR', '011 15-2345-6789', '+54 91123456789'],
    ['RE', '06 12 34 56 78', '+33 6 12 34 56 78'],
    ['NC', '75.12.34', '+687 75 12 34'],
    ['FR', '0690 12 34 56', '+590 6 90 12 34 56'],
    ['FR', '0590 12 34 56', '+590 5 90 12 34 56'],
    ['FR', '+33 2 62 12 34 56', '+262 2 62 12 34 56'],
    ['FR', '05 08 41 23 45', '+508 41 23 45'],
    ['FR', '01 99 00 12 34 poste 56', '+33 1 99 00 12 34 ext. 56'],
    ['FR', '+49 30/901820', '+49 30 901820'],
    ['FR', '+41 079 123 45 67', '+41 79 123 45 67'],
    ['FR', '+44 (0)20 7946 0958', '+44 20 7946 0958'],
    ['FR', '+39 (0)6 1234 5678', '+39 06 1234 5678'],
    ['FR', 'tel:+1-202-555-0142;ext=7', '+1 202 555 0142 ext. 7'],
    ['JP', '０３－１２３４－５６７８', '+81 3 1234 5678'],
  ]) {
    assert.equal(read(preset.mobile, text, country), value, text);
    for (const other of [undefined, 'CH', 'US', 'AU']) assert.equal(read(preset.mobile, value, other), value);
  }
});

test('what is no whole number of the country is refused, and never taken for another', () => {
  for (const [country, text] of [
    ['FR', '(202) 555-0142'],
    ['FR', '020 7946 0958'],
    ['CH', '01 99 00 12 34'],
    ['GB', '202 555 0142'],
    ['US', '345-6789'],
    ['DE', '901820'],
    ['DE', '030 901820/21'],
    ['FR', '+41 79/123'],
    ['FR', '01 99 00 12 34 x'],
    ['AQ', '01 99 00 12 34'],
    ['constructor', '01 99 00 12 34'],
  ])
    assert.equal(read(formatted, text, country), 'phone', `${text} in ${country}`);
});

test('the attr’s country comes before the site’s', () => {
  assert.equal(read({ ...formatted, country: 'CH' }, '079 123 45 67', 'US'), '+41 79 123 45 67');
});

test('the error gives an example of the country', () => {
  const message = (country, lang = 'en') =>
    stateOf(formatted, '12', { country, texts: createTexts(lang) }).problems[0].message;
  assert.match(message(undefined), /like 01 99 00 12 34 \(France\)\. For another country, start with \+/);
  assert.match(message('US'), /like \(201\) 555-0123 \(United States\)/);
  assert.match(message('CH', 'de'), /078 123 45 67 \(Schweiz\)/);
});

test('the example of each country passes there', () => {
  for (const country of getCountries()) {
    const { example } = (readPhone('12', { country }, context) as Refusal).params;
    assert.equal(typeof readPhone(example, { country }, context), 'string', `${example} in ${country}`);
  }
});

test('without a format, a number stays as typed, in ASCII, unless another step would misread it', () => {
  assert.equal(read(asTyped, '01\u00a099\u202f00–12−34'), '01 99 00-12-34');
  assert.equal(read(asTyped, '(202) 555-0142 #4', 'US'), '(202) 555-0142 ext. 4');
  assert.equal(read({ ...asTyped, country: 'CH' }, '079 123 45 67'), '+41 79 123 45 67');
  assert.equal(read({ ...asTyped, country: 'CH' }, '+41 (0)79 123 45 67'), '+41 (0)79 123 45 67');
  assert.equal(read({ uiType: 'frenchMobilePhone' }, '07 91 23 45 67', 'CH'), '+33 7 91 23 45 67');
});

test('frenchMobilePhone takes French mobiles only, wherever the site is', () => {
  const attr = { uiType: 'frenchMobilePhone', format: 'phone', country: 'CH' };
  assert.equal(read(attr, '0709 01 23 45'), '+590 7 09 01 23 45');
  for (const text of ['+41 79 123 45 67', '0590 12 34 56', '06 12 34 56 78 x1'])
    assert.equal(read(attr, text), 'frenchMobilePhone');
});

test('two spellings of a number have one key', () => {
  const keys = (...texts) => new Set(texts.map((text) => phoneKey(text, asTyped, context))).size;
  assert.equal(keys('0590.12.34.56', '+590 590 12 34 56', '+33 (0)5 90 12 34 56'), 1);
  assert.equal(keys('01 99 00 12 34', '01 99 00 12 34 x1', '01 99 00 12 34 x2', 'none', 'other'), 5);
});

test('the plans are those of the installed library: run scripts/phone-plans.mjs', () => {
  assert.deepEqual(phonePlans, plansOfLibrary());
});

test('each country’s numbers are read as libphonenumber reads them', () => {
  let compared = 0;
  for (const country of getCountries()) {
    const example = getExampleNumber(country, examples);
    const { nationalNumber, countryCallingCode } = example;
    const tails = fc.sample(fc.stringMatching(/^\d{12}$/), { seed: 14, numRuns: 12 });
    const near = tails.map((tail, at) => (nationalNumber.slice(0, at % 4) + tail).slice(0, nationalNumber.length));
    for (const digits of [nationalNumber, ...near]) {
      const number = parsePhoneNumberFromString(`+${countryCallingCode}${digits}`);
      if (!number?.isValid() || number.number.length < 8) continue;
      compared++;
      assert.equal(phoneKey(number.formatInternational(), {}, context), number.number);
      assert.ok(phoneOf(number.number, {}, context).isKnown, number.number);
      // Overseas, a service number of ten digits is France's own.
      if (/^(262|508|59[046])$/.test(countryCallingCode) && /^[89]/.test(digits)) continue;
      const national = number.formatNational();
      // A number that is dialled without the trunk prefix may be refused, but not misread.
      const key = phoneKey(national, { country: number.country }, context);
      assert.ok(
        key === number.number || (key === national && national.replace(/\D/g, '') === digits),
        `${national} in ${country}: ${key}`,
      );
    }
  }
  assert.ok(compared > 1000);
});

test('a number under a shared calling code has its own country', () => {
  const texts = ['+1 202 555 0142', '+1 416 555 0142', '+1 876 555 0142', '+7 771 000 9998', '+262 639 01 23 45'];
  assert.deepEqual(
    [...texts, '+800 1234 5678'].map((text) => phoneOf(text, {}, context).country),
    ['US', 'CA', 'JM', 'KZ', 'YT', undefined],
  );
});

test('the overseas blocks are those that libphonenumber gives to each territory', () => {
  for (let block = 20_000; block < 80_000; block++) {
    if (!/^(26|59|6[39]|70)/.test(`${block}`)) continue;
    const digits = `${block}1234`;
    const owner = ['262', '508', '590', '594', '596', '33'].find((code) =>
      parsePhoneNumberFromString(`+${code}${digits}`).isValid(),
    );
    const key = phoneKey(`0${digits}`, {}, context);
    if (owner && owner !== '33') assert.equal(key, `+${owner}${digits}`);
  }
});

/** The rule of the first release. */
function firstRule(typed, shape, hasFormat) {
  const overseasMobiles = { 590: /^\+3369[01]/, 262: /^\+336(9[23]|39)/, 594: /^\+33694/, 596: /^\+3369[67]/ };
  const text = typed.replace(/\p{Cf}/gu, '').trim();
  const spaced = text
    .replace(/\(0\)/, ' ')
    .replace(/[\s.()\p{Pd}]+/gu, ' ')
    .trim()
    .replace(/^(00|\+) ?/, '+');
  const compact = spaced.replace(/\s/g, '').replace(/^(0|\+330)/, '+33');
  if (!shape.test(compact)) return undefined;
  if (!hasFormat) return text;
  const [, typedCountry, national] = /^\+(33|(?:262|59[046])(?=6))(.{9})$/.exec(compact) ?? [];
  if (!national) return spaced;
  const [country = typedCountry] = Object.entries(overseasMobiles).find(([, start]) => start.test(compact)) ?? [];
  return `+${country} ${national.replace(/\B(?=(..)+$)/g, ' ')}`;
}

const gap = fc.constantFrom(...Array(24).fill(''), ...'   .-()\u00a0–\u200e\u2061', '(0)');
const written = fc
  .tuple(
    fc.constantFrom(...'0 0 06 07 069 059 +33 +336 +330 0033 + 00 +1 +39 +41 +410 +49 +2626 +5907 +508'.split(' ')),
    fc.oneof(fc.stringMatching(/^\d{7,9}$/), fc.stringMatching(/^\d{5,14}$/)),
    fc.array(gap, { minLength: 20, maxLength: 20 }),
  )
  .map(([start, digits, gaps]) => [...start, ...digits].map((one, at) => gaps[at] + one).join(''));

for (const [uiType, reader, shape] of [
  ['phone', readPhone, /^\+(33[1-9]\d{8}|(?!33)[1-9]\d{6,14})$/],
  ['frenchMobilePhone', readFrenchMobilePhone, /^\+(33|262|59[046])[67]\d{8}$/],
]) {
  test(`every ${uiType} of the first release passes, and is stored the same unless that was wrong`, () => {
    let passed = 0;
    fc.assert(
      fc.property(written, fc.boolean(), (text, hasFormat) => {
        const before = firstRule(text, shape, hasFormat);
        if (!before) return;
        passed++;
        const attr = { uiType, format: hasFormat ? 'phone' : undefined };
        const value = reader(text, attr, context);
        assert.equal(typeof value, 'string');
        assert.equal(reader(value, attr, context), value);
        if (!hasFormat) return assert.equal(value, before.replace(/\s/g, ' ').replaceAll('–', '-'));
        const isOverseas = /^\+33 (2 6[2389]|5 9[0468]|5 08|7 0[89])/.test(before);
        const zeroAfterCode = /^\+(?!33)\d{1,3}0/;
        const mayMoveZero = [before, value].some((one) => zeroAfterCode.test(one.replaceAll(' ', '')));
        if (!isOverseas && !mayMoveZero) assert.equal(value, before);
      }),
      { seed: 14, numRuns: 10_000 },
    );
    assert.ok(passed > 300, `${passed}`);
  });
}

test('in any country, a value is read as itself, and one with its calling code is not touched by the country', () => {
  fc.assert(
    fc.property(
      written,
      fc.constantFrom(...getCountries()),
      fc.constantFrom(asTyped, formatted),
      (text, country, attr) => {
        const value = readPhone(text, { ...attr, country }, context);
        if (text.startsWith('+'))
          assert.equal(value instanceof Refusal, readPhone(text, attr, context) instanceof Refusal);
        if (value instanceof Refusal) return;
        assert.equal(readPhone(value, { ...attr, country }, context), value);
        assert.equal(phoneKey(value, attr, context), phoneKey(text, { country }, context));
      },
    ),
    { seed: 14, numRuns: 5000 },
  );
});
