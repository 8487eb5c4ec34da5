// From a workbook's cells to the values of a row, through both routes.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startCampus } from '../../testing/campus.ts';
import { readFile } from './read-file.ts';
import { formatted, xlsx } from './testing/files.ts';

const choices = (...codes) => ({ oneOf: codes.map((code) => ({ const: code, title: `Choice ${code}` })) });
const kinds = {
  text: {},
  digits: { uiType: 'digits' },
  postcode: { uiType: 'frenchPostalCode' },
  siret: { uiType: 'siret' },
  phone: { format: 'phone' },
  number: { uiType: 'number' },
  integer: { uiType: 'integer' },
  share: { uiType: 'number', max: 1 },
  day: { uiType: 'date' },
  instant: { uiType: 'datetime' },
  box: { uiType: 'checkbox' },
  grade: choices(1, 1.5, 2, 15, 20),
  room: choices('001', '002'),
  codes: { items: { uiType: 'digits' } },
};
const attrs = Object.fromEntries(Object.entries(kinds).map(([name, attr]) => [name, { ...attr, optional: true }]));
const site = await startCampus(
  { after },
  { timeZone: 'UTC', steps: { many: { initialStep: true, allow_many: true, attrs } } },
);

async function post(body, query = 'step=many') {
  return (await fetch(`${site.url}/api/csv2json?${query}`, { method: 'POST', body })).json();
}

/** Each case is an attr, its cell, and its value or `!` and an error's code. Each gets a row of one file. */
async function assertImports(cases, write = (rows) => xlsx({ List: rows }), query?) {
  const names = Object.keys(attrs);
  const rows = cases.map(([name, cell]) => names.map((one) => (one === name ? cell : '')));
  const { lines } = await post(write([names, ...rows]), query);
  const { body } = await site.call('PUT', '/api/comptes/new_many/many?dry_run&date_order=dmy', { body: lines });
  const found = body.map(({ v, errors }, at) => [...cases[at].slice(0, 2), v ? v[cases[at][0]] : `!${errors[0].code}`]);
  assert.deepEqual(found, cases);
}

const phone = formatted(639980001, '0#" "##" "##" "##" "##');
const rounded = formatted(1.5, '0');
const grouped = formatted(1500, 3);
const day = 29677;

test('a text takes what the sheet shows', () =>
  assertImports([
    ['text', formatted(123, '00000'), '00123'],
    ['text', phone, '06 39 98 00 01'],
    ['text', formatted(12, '"A-"0000'), 'A-0012'],
    ['text', formatted('7b', '"Room "@'), 'Room 7b'],
    ['text', rounded, '2'],
    ['text', formatted(2.1, '0.00'), '2.10'],
    ['text', grouped, '1,500'],
    ['text', formatted(0.8, 9), '80%'],
    ['text', formatted(1234.5, '#,##0.00\\ "€"'), '1,234.50 €'],
    ['text', formatted(1234, 11), '1.23E+03'],
    ['text', formatted(day, '[$-40C]mmmm yyyy'), 'avril 1981'],
    ['text', formatted(14.5 / 24, 20), '14:30'],
    ['text', formatted(1.5, 46), '36:00:00'],
    // The look of this one is up to the computer that opens the file.
    ['text', { serial: day }, '1981-04-01'],
    ['text', formatted(35600000000048, 11), '35600000000048'],
    ['text', formatted(7, '0"'), '7'],
  ]));

test('a code takes the zeros and spaces that are shown, and is never rounded', () =>
  assertImports([
    ['digits', formatted(123, '00000'), '00123'],
    ['codes', formatted(123, '00000'), ['00123']],
    ['digits', grouped, '1500'],
    ['digits', formatted(10023, '0.00'), '10023'],
    ['digits', rounded, '!digits'],
    ['digits', formatted(1500, '0,'), '1500'],
    ['postcode', formatted(1000, '00\\ 000'), '01000'],
    ['phone', phone, '+262 6 39 98 00 01'],
    ['siret', formatted(35600000000048, 11), '35600000000048'],
    // Sixteen digits were typed, and the spreadsheet kept fifteen.
    ['digits', formatted(1234567890123450, '0'), '!spoiltCell'],
  ]));

test('a number takes the value, whatever is shown', () =>
  assertImports([
    ['number', rounded, 1.5],
    ['integer', rounded, '!integer'],
    ['integer', grouped, 1500],
    ['number', 1.234, 1.234],
    ['number', formatted(-1234.567, 8), -1234.567],
    ['number', formatted(1500, '0,"k"'), 1500],
    ['number', formatted(0.00000012, 11), 0.00000012],
    ['number', formatted(0.75, 12), 0.75],
    ['number', { serial: day }, '!number'],
    ['number', formatted(0.8, 9), '!ambiguousPercent'],
    ['integer', formatted(1, 9), 100],
    ['integer', formatted(0.805, 9), '!integer'],
    ['share', formatted(0.805, 9), 0.805],
    ['box', formatted(1, '"On";;"Off"'), true],
    ['grade', rounded, 1.5],
    ['grade', formatted(2, '000'), 2],
    ['room', formatted(2, '000'), '002'],
  ]));

test('a date takes the day, whatever is shown', async () => {
  await assertImports([
    ['day', formatted(day, 'mm/dd/yy'), '1981-04-01'],
    ['day', formatted(day + 0.9, 'mmm yyyy'), '1981-04-01'],
    ['day', formatted(1041981, '00000000'), '1981-04-01'],
    ['day', formatted(0.5, 20), '!notDate'],
    ['instant', formatted(day + 14.5 / 24, 'h:mm'), '1981-04-01T14:30:00.000Z'],
  ]);
  const from1904 = (rows) => xlsx({ List: rows }, '<workbookPr date1904="true"/>');
  const cell = formatted(day - 1462, 'd mmm yyyy');
  await assertImports(
    [
      ['day', cell, '1981-04-01'],
      ['text', cell, '1 Apr 1981'],
    ],
    from1904,
  );
});

test('rows that were read without a step get no wrong number, and keep their zeros', () =>
  assertImports(
    [
      ['digits', formatted(123, '00000'), '00123'],
      ['phone', phone, '+262 6 39 98 00 01'],
      ['number', formatted(1.5, '00'), 1.5],
      ['number', formatted(150, '00"."00'), 150],
      ['integer', grouped, 1500],
      ['day', formatted(day, 'mm/dd/yyyy'), '1981-04-01'],
    ],
    undefined,
    '',
  ));

test('whole numbers that a program wrote as floats', () =>
  assertImports(
    [
      ['digits', '10023.0', '10023'],
      ['digits', '00123,00', '00123'],
      ['digits', '10.000', '!digits'],
      ['digits', '10023.5', '!digits'],
      ['codes', '1.0|2.0', ['1', '2']],
      ['postcode', '75005.0', '75005'],
      ['siret', '35600000000048.0', '35600000000048'],
      ['phone', '0639980001.0', '+262 6 39 98 00 01'],
      ['phone', '063998000.0', '!phone'],
      ['integer', '12.0', 12],
      ['box', '1.0', true],
      ['day', '19810401.0', '1981-04-01'],
      ['grade', '2.0', 2],
      ['grade', '1,5', 1.5],
      ['grade', '-1', '!oneOf'],
      ['text', '2.0', '2.0'],
    ],
    (rows) => rows.map((cells) => cells.join(';')).join('\n'),
  ));

test('`match` reads a column for the attr that the caller gives it', async () => {
  const file = xlsx({
    List: [
      ['Who', 'Weight', 'Badge'],
      ['Jo', rounded, 7],
    ],
  });
  const { formatted: fields, lines } = await post(file);
  assert.deepEqual([fields, lines[0].Weight], [['Weight'], '1.5']);
  const answer = await post(file, 'step=many&match=&match=text');
  assert.deepEqual([answer.matches, answer.lines[0].Weight], [[null, 'text', null], '2']);
  assert.equal((await post(file, 'step=many&match=nothing')).code, 'badOption');
});

test('a formula gives its stored result, and is an error without one', async () => {
  const cells = [
    '<c t="str"><f>A9</f><v>a_x000D_b</v></c>',
    '<c s="1"><f>A9</f><v>29677</v></c>',
    '<c t="str"><f>""</f><v></v></c>',
    '<c><f>1-1</f><v>0</v></c>',
    '<c><f>1+1</f><v/></c>',
  ];
  const rows = [['text', 'day', 'digits', 'integer', 'number'], `<row>${cells.join('')}</row>`];
  const { lines } = await post(xlsx({ List: rows }));
  assert.deepEqual(Object.values(lines[0]), ['a\nb', '1981-04-01', '', '0', '#FORMULA!']);
  const { body } = await site.call('PUT', '/api/comptes/new_many/many?dry_run', { body: [{ text: '#FORMULA!' }] });
  assert.equal(body[0].errors[0].code, 'uncomputedFormula');
  const uncomputed = await post(xlsx({ List: rows }, '<calcPr fullCalcOnLoad="1"/>'));
  assert.equal(uncomputed.lines[0].integer, '#FORMULA!');
});

test('cells as other programs write them', async () => {
  const cells = [
    '<x:c r="A2" t="inlineStr"><x:is><x:r><x:t>Do</x:t></x:r><x:r><x:t><![CDATA[e & ]]>&#233;</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c>',
    '<x:c r="C2" t="d"><x:v>1981-04-01T14:30:00</x:v></x:c>',
    '<x:c r="D2"><x:v>12345678901234567</x:v></x:c>',
  ];
  const { lines } = await post(xlsx({ List: [[...'abcd'], `<x:row r="2">${cells.join('')}</x:row>`] }));
  assert.deepEqual(lines, [{ a: 'Doe & é', b: '', c: '1981-04-01 14:30:00', d: '12345678901234567' }]);
});

test('separators and month names that a format leaves open follow the locale', async () => {
  const file = xlsx({
    List: [
      ['a', 'b'],
      [formatted(1.5, 2), formatted(day, 'mmmm')],
    ],
  });
  const { rows } = await readFile(file, { mostRows: 9, unnamed: String, locale: 'fr' });
  assert.deepEqual(
    rows[0].formatted.map(({ shown }) => shown),
    ['1,50', 'avril'],
  );
});

test('what a workbook hides is told, and still read unless the caller says otherwise', async () => {
  const file = xlsx({
    Old: { rows: [['text', 'digits', 'phone', 'day'], ['old']], hidden: true },
    List: {
      rows: [['', 'text', 'TEXT', 'digits'], ['', 'a', 'A', 1], ['', 'b', 'B', 2], [], ['', 'c', 'C', 3]],
      hiddenLines: [3, 4],
      hiddenColumns: [2, 4],
    },
  });
  const { sheet, hiddenSheets, lineNumbers, hiddenLines, hiddenFields, matches } = await post(file);
  assert.deepEqual([sheet, hiddenSheets, lineNumbers, hiddenLines], ['List', ['Old'], [2, 3, 5], [3]]);
  assert.deepEqual(
    [hiddenFields, matches],
    [
      ['text', 'digits'],
      [null, 'text', 'digits'],
    ],
  );
  const shown = await post(file, 'skip_hidden');
  assert.deepEqual(
    [shown.lineNumbers, shown.lines.map(({ text }) => text)],
    [
      [2, 5],
      ['a', 'c'],
    ],
  );
  assert.equal((await post(file, 'sheet=Old')).lines[0].text, 'old');
});
