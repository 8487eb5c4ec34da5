// A file or a list of rows costs in proportion to its size, and so does its answer.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import Papa from 'papaparse';
import { createTexts } from '../../../elements/model/index.ts';
import { central, startCampus } from '../../testing/campus.ts';
import { assertLinear, fuzzText } from '../../testing/growth.ts';
import { cellReader } from './cells.ts';
import { matchHeaders } from './columns.ts';
import { ImportFault } from './fault.ts';
import { readFile } from './read-file.ts';
import { xlsx } from './testing/files.ts';
import { readInThread } from './xlsx-thread.ts';

const times = (length, make) => Array.from({ length }, (_, n) => make(n));
const open = { initialStep: true, allow_many: true, attrs: { a: {} } };
const many = '/api/comptes/new_many/open?dry_run';
const isRefusal = (error) => error instanceof ImportFault;
const read = (file, more?) => readFile(Buffer.from(file), { mostRows: 20_000, unnamed: String, ...more });
const columnOf = (attr) => ({ name: 'a', title: 'A', attr, wordings: [attr], usualNames: [], secret: false });

function withParts(workbook, parts) {
  const added = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync({ ...unzipSync(workbook), ...Object.fromEntries(added) }, { level: 1 });
}

test('a file is read only for a caller who could import it somewhere', async (t) => {
  const statuses = async (steps) => {
    const site = await startCampus(t, { steps });
    const send = async (as) => (await site.call('POST', '/api/csv2json', { as, body: 'a,b\n1,2' })).status;
    return [await send(undefined), await send('sam'), await send('cora')];
  };
  const closed = { ...open, acls: central };
  assert.deepEqual(await statuses({ one: { ...open, allow_many: false } }), [403, 403, 403]);
  assert.deepEqual(await statuses({ closed }), [401, 403, 200]);
  assert.deepEqual(await statuses({ closed, open }), [200, 200, 200]);
});

test('a file whose answer, line or form would be too large is refused by name', async (t) => {
  const site = await startCampus(t, { steps: { open } });
  const form = { 'Content-Type': 'multipart/form-data; boundary=b' };
  const part = (headers) => `--b\r\nContent-Disposition: form-data; name="a"\r\n${headers}\r\nx\r\n`;
  for (const [body, words, headers] of [
    [`${'x'.repeat(10_000)},${'y'.repeat(10_000)}\n${'a,a\n'.repeat(20_000)}`, /15000000 bytes/],
    // JSON takes six bytes for each of these.
    [`a,b\n${`a,${'\x01'.repeat(100_000)}\n`.repeat(30)}`, /15000000 bytes/],
    [`a,b\n1,2\n${'"",'.repeat(100_000)}`, /Line 3 has more than 200000 characters/],
    [`${part('').repeat(101)}--b--\r\n`, /100 parts/, form],
    [`${part('a: b\r\n'.repeat(2000))}--b--\r\n`, /10000 bytes of headers/, form],
  ]) {
    const answer = await site.call('POST', '/api/csv2json', { body, headers });
    assert.deepEqual([answer.status, answer.body.code], [413, 'tooLarge']);
    assert.match(answer.body.error, words);
  }
});

test('once the results reach their limit, the other rows are not tried, and say so', async (t) => {
  const attrs = { a: { pattern: 'x', labels: { custom_error_message: 'No. '.repeat(25_000) } } };
  const site = await startCampus(t, { steps: { open: { ...open, attrs } } });
  const { body } = await site.call('PUT', many, { body: times(1000, () => ({ a: 'y' })) });
  const tried = body.findIndex(({ code }) => code === 'tooLarge');
  assert.deepEqual([body.length, tried], [1000, 75]);
  assert.ok(body.slice(tried).every(({ success, error }) => !success && /not tried.*15000000 bytes/.test(error)));
});

test('stacked marks are an error of their row alone, and no header can stall the file', async (t) => {
  const site = await startCampus(t, { steps: { open } });
  // Reading a cell drops the zero-width spaces, and so makes one run of the marks.
  const stacked = `a${'\u0301\u200b'.repeat(20_000)}${'\u0323\u200b'.repeat(20_000)}`;
  const file = `a,${stacked.slice(0, 9000)}\nfine,b\n${stacked},b`;
  const { lines } = (await site.call('POST', '/api/csv2json?step=open', { body: file })).body;
  const [first, second] = (await site.call('PUT', many, { body: lines })).body;
  assert.deepEqual([first.success, second.success], [true, false]);
  assert.match(second.error, /30 accents/);
});

test('a workbook that is small to send and large to read is refused', async () => {
  const shared = (line) => `<row r="${line}"><c r="A${line}" t="s"><v>0</v></c></row>`;
  const sharedStrings = (length) => ({ 'xl/sharedStrings.xml': `<sst><si><t>${'x'.repeat(length)}</t></si></sst>` });
  const repeated = (rows) => xlsx({ sheet: times(rows, (n) => shared(n + 1)) });
  assert.deepEqual((await read(withParts(repeated(2), sharedStrings(3)))).fields, ['xxx']);
  await assert.rejects(read(withParts(repeated(2), sharedStrings(200_001))), { code: 'rowTooLong' });
  for (const workbook of [
    withParts(repeated(1000), sharedStrings(100_000)),
    xlsx({ unnumbered: ['<row></row>'.repeat(10_000), '<row><c r="XFD1"><v>1</v></c></row>'] }),
    xlsx({ prefixed: ['<row x:r="9999999"><c r="A1"><v>1</v></c></row>'] }),
    xlsx(Object.fromEntries(times(201, (n) => [`s${n}`, [['a']]]))),
  ]) {
    await assert.rejects(read(workbook), { code: 'workbookTooLarge' });
  }
  const parts = new Map(Object.entries(unzipSync(xlsx({ a: [['a']] }))));
  assert.equal(await readInThread(parts, 'en', { characters: 99, cells: 9, sheets: 9, seconds: 0 }), undefined);
});

test('a CSV file is read alike wherever its pieces are cut', async () => {
  const unit = fc.constantFrom(...'ab",\n é\ufeff');
  const cell = fc.string({ unit, maxLength: 40 }).map((text) => `x${text}x`);
  const rows = fc.sample(fc.tuple(cell, cell, cell), { seed: 5, numRuns: 8000 });
  rows[4000][1] = 'long\n'.repeat(20_000) + 'cell';
  const written = rows.map((cells) => `\ufeffn,${Papa.unparse([cells])}`);
  for (const newline of ['\n', '\r\n', '\r\r\n']) {
    const table = await read(`sep=,\nn,a,b,c\n${written.join('\n')}`.replaceAll('\n', newline));
    let line = 3;
    const expected = rows.map((cells) => {
      const row = { line, cells: ['n', ...cells.map((text) => text.replaceAll('\ufeff', ''))] };
      line += cells.join('').split('\n').length;
      return row;
    });
    assert.deepEqual(table.rows, expected);
  }
  await assert.rejects(read(`a,b\n1,"2\n${'3,4\n'.repeat(100_000)}`), {
    code: 'openQuote',
    params: { line: 2, limit: 200_000 },
  });
});

test('files, headers and cells are read in linear time', async () => {
  const columns = [columnOf({ title: 'Name' })];
  const countKnown = (cells) => matchHeaders(cells, columns).filter(Boolean).length;
  const fragments = [', "', '"a",', '"a"\n', 'a@b', '="', '\u200b', '\ufdfa', '(dd'];
  const files = { fragments, prefixes: ['a,b\n'], isRefusal, size: 16_000, runs: 40 };
  await fuzzText('readFile', (text) => read(text, { countKnown }), files);
  await fuzzText('matchHeaders', (text) => matchHeaders([text], columns), { fragments });

  const context = { texts: createTexts('en'), today: '2026-01-01', timeZone: 'UTC' };
  const attrs = [{ uiType: 'number' }, { uiType: 'datetime' }, { oneOf: [{ const: 'a' }] }, { items: {} }];
  for (const attr of attrs) {
    const options = { fragments: [',000'], prefixes: ['1'], isRefusal, size: 9000, runs: 30 };
    await fuzzText(JSON.stringify(attr), cellReader(columnOf(attr), 'dmy', context), options);
  }
  async function readChoices(oneOf) {
    const readCell = cellReader(columnOf({ oneOf }), 'dmy', context);
    for (const { const: code } of oneOf) assert.equal(await readCell(`CHOICE-${code}`), code);
  }
  await assertLinear('choices', (size) => times(size, (n) => ({ const: n, title: `Choice ${n}` })), readChoices, {
    size: 2000,
  });
  const quoted = (size) => `a\n${'"some words in a list of one column"\n'.repeat(size)}`;
  await assertLinear('quoted lines', quoted, read, { size: 19_000 });
});
