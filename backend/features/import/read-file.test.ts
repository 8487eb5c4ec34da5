import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { ImportFault } from './fault.ts';
import { readFile } from './read-file.ts';
import { encoders, xlsx } from './testing/files.ts';

const read = (file, options) =>
  readFile(Buffer.from(file), { mostRows: 1000, unnamed: (number) => `Column ${number}`, ...options });
const cellsOf = async (file, options) => {
  const { fields, rows, ragged } = await read(file, options);
  assert.deepEqual(ragged, []);
  return [fields, ...rows.map(({ cells }) => cells)];
};
const refuses = (file, code, params, options) =>
  assert.rejects(read(file, options), { code, ...(params && { params }) });

const table = [
  ['Prénom', 'Nom', 'Badge', 'Note'],
  ['Clémentine', 'Cœur', '00123', 'a, b; "c" | d'],
  ['Šárka', 'N’Diaye', '7', ''],
  ['Jo', 'Doe', '0', 'two\nlines, 5 €'],
];
const quoted = (cell) => (/[",;|\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const csv = (rows, separator = ',', end = '\n') =>
  rows.map((cells) => `${cells.map(quoted).join(separator)}\n`.replaceAll('\n', end)).join('');

for (const [encoding, encode] of Object.entries(encoders)) {
  test(`${encoding} gives the same rows with any separator, line end, title and empty rows`, async () => {
    const [header, first, ...rest] = table;
    const blank = ['', '', '', ''];
    const layouts = [
      table,
      [['Guests, summer school'], [], header, [], first, blank, ...rest, [], blank],
      [['Guests', '', '', ''], ['Exported', '2026-06-15', '', ''], blank, ...table],
    ];
    for (const rows of layouts)
      for (const separator of ',;\t|')
        for (const end of ['\n', '\r\n', '\r'])
          assert.deepEqual(await cellsOf(encode(csv(rows, separator, end))), table, csv(rows, separator, end));
  });
}

test('any table that is written with quotes is read back', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'aé0 ,;|\t"\n') }).map((text) => `x${text}x`);
  const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom(...',;\t|'), async (body, separator) => {
      const all = [['a', 'b', 'c'], ...body];
      assert.deepEqual(await cellsOf(csv(all, separator)), all);
    }),
    { seed: 5, numRuns: 300 },
  );
});

test('a damaged file gives a table or a named fault, and nothing else', async () => {
  const samples = [Buffer.from(csv(table)), xlsx({ List: table })];
  const damage = fc.tuple(fc.constantFrom(...samples), fc.nat(2000), fc.uint8Array({ maxLength: 6 }), fc.boolean());
  await fc.assert(
    fc.asyncProperty(damage, async ([sample, place, bytes, isCut]) => {
      const at = place % sample.length;
      const file = Buffer.concat([
        sample.subarray(0, at),
        bytes,
        sample.subarray(isCut ? Infinity : at + bytes.length),
      ]);
      await read(file).catch((error) => assert.ok(error instanceof ImportFault, error.stack));
    }),
    { seed: 5, numRuns: 300 },
  );
});

test('what spreadsheets and people add is taken away', async () => {
  const expected = [
    ['a', 'b'],
    ['007', '+33, 1'],
  ];
  for (const file of [
    'sep=;\na;b\n007;+33, 1',
    'a, b\n 007 , "+33, 1"\n',
    `a;b\n="007";'+33, 1\n\x1a`,
    'a;b;\n007;+33, 1;\n',
    'a;b\n007;+33, 1;\n',
    ';a;b\n;007\u00a0;+33, 1\n;a;b\n',
  ])
    assert.deepEqual(await cellsOf(file), expected, file);
});

test('a list of one column stays whole', async () => {
  assert.deepEqual(await cellsOf('name\nJo\nDoe, Al\nSam\n'), [['name'], ['Jo'], ['Doe, Al'], ['Sam']]);
});

test('blank and repeated headers get names of their own', async () => {
  assert.deepEqual((await read('a,,a,__proto__\n1,2,3,4\n')).fields, ['a', 'Column 2', 'a (2)', '__proto__']);
});

test('a ragged row is set apart with its line, counted as an editor does', async () => {
  const file = 'Title\n\na,b,c\n1,"x\ny",3\n\nshort,row\nDoe, Jo,2,\n4,5,6\n7,8,9,10\n1,2,3\n';
  const { rows, ragged, header } = await read(file);
  assert.equal(header.line, 3);
  assert.deepEqual(
    rows.map(({ line }) => line),
    [4, 9, 11],
  );
  assert.deepEqual(
    ragged.map(({ fault }) => fault.params),
    [
      { line: 7, found: 2, expected: 3 },
      { line: 8, found: 4, expected: 3 },
      { line: 10, found: 4, expected: 3 },
    ],
  );
});

test('a file that cannot be trusted is refused, with the cause', async () => {
  await refuses('', 'emptyFile');
  await refuses(' \n;;\n', 'emptyFile');
  await refuses('a,b\n1,2\n"3,4\n5,6\n', 'openQuote', { line: 3 });
  await refuses('Jo,jo@example.org\nAl,al@example.org\n', 'noHeader', { line: 1 });
  await refuses(
    [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 0x49, 0x48, 0x44, 0x52, 0, 0, 0, 1, 0],
    'notTable',
  );
  await refuses('%PDF-1.7\n', 'notTable');
  await refuses('<html><table>', 'notTable');
  await refuses([0xd0, 0xcf, 0x11, 0xe0, 0], 'oldWorkbook');
  await refuses(xlsx({ List: table }).subarray(0, 300), 'notTable');
  await refuses('a\n1\n2\n3\n', 'tooManyRows', { limit: 2 }, { mostRows: 2 });
  await refuses('a,'.repeat(300), 'tooManyColumns');
  const mixed = Buffer.concat([Buffer.from('a,b\nZoé,1\n'), encoders['Windows-1252']('Léa,2\n')]);
  await refuses(mixed, 'brokenEncoding', { line: 3, encoding: 'UTF-8' });
});

test('an assumed code page is told, and another can be asked for', async () => {
  const mac = Buffer.from('a,b\nZo\x8e,1\n', 'latin1');
  assert.equal((await read(mac)).codePage, 'windows-1252');
  assert.equal((await cellsOf(mac, { encoding: 'macintosh' }))[1][0], 'Zoé');
  assert.equal((await read('a,b\nZoé,1\n', { encoding: 'macintosh' })).codePage, undefined);
  await refuses(mac, 'unknownEncoding', { encoding: 'klingon' }, { encoding: 'klingon' });
});

test('a workbook gives the same rows, and its typed cells as text', async () => {
  assert.deepEqual(await cellsOf(xlsx({ List: [['Guests'], [], ...table, [null, null]] })), table);
  const typed = [{ serial: 29677 }, { serial: 29677.604166666 }, 0.1 + 0.2, 35600000000048, true, { error: '#N/A' }];
  assert.deepEqual((await cellsOf(xlsx({ List: [[...'abcdef'], typed] })))[1], [
    '1981-04-01',
    '1981-04-01 14:30:00',
    '0.3',
    '35600000000048',
    'true',
    '#N/A',
  ]);
});

test('of several sheets the list is read, and another can be asked for', async () => {
  const file = xlsx({ Cover: [['Read me']], Empty: [], List: table, Other: [['a', 'b']] });
  const { sheet, sheets } = await read(file);
  assert.deepEqual({ sheet, sheets }, { sheet: 'List', sheets: ['Cover', 'List', 'Other'] });
  assert.deepEqual((await read(file, { sheet: 'Other' })).fields, ['a', 'b']);
  await refuses(file, 'badOption', undefined, { sheet: 'Gone' });
});

test('a small workbook cannot fill the memory, and a styled far corner does no harm', async () => {
  await refuses(xlsx({ List: [['a'], ' '.repeat(41e6)] }), 'workbookTooLarge');
  const corner = (cell) => xlsx({ List: [...table, `<row r="1048576">${cell}</row>`] });
  await refuses(corner('<c r="XFD1048576"><v>1</v></c>'), 'workbookTooLarge');
  assert.deepEqual(await cellsOf(corner('<c r="XFD1048576" s="1"/>')), table);
});
