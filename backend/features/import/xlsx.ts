import { Unzip, UnzipInflate, zipSync } from 'fflate';
import type { Pace } from '../../pace.ts';
import { addRow, type Grid } from './grid.ts';
import { ImportFault } from './fault.ts';
import { readInThread, type RawCell } from './xlsx-thread.ts';

export interface Sheet {
  name: string;
  grid: Grid;
}

const limits = { megabytes: 40, cells: 2_000_000, sheets: 200, seconds: 30 };
/** Deflate grows a thousandfold at most, so one slice overshoots the limit by 4 MB at most. */
const sliceBytes = 4096;
const mostParts = 5000;
const pieceLength = 100_000;

/** The XML parts, by path. What comes out is counted: the sizes that an archive declares prove nothing. */
async function unpack(bytes: Uint8Array, pace: Pace): Promise<Map<string, Buffer>> {
  const parts = new Map<string, Uint8Array[]>();
  let [size, entries] = [0, 0];
  let failure: Error | undefined;
  const archive = new Unzip((file) => {
    entries++;
    if (!/\.(xml|rels)$/.test(file.name)) return;
    const chunks: Uint8Array[] = [];
    parts.set(file.name, chunks);
    file.ondata = (error, chunk) => {
      if (error) return void (failure ??= error);
      size += chunk.length;
      chunks.push(chunk);
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += sliceBytes) {
    archive.push(bytes.subarray(at, at + sliceBytes), at + sliceBytes >= bytes.length);
    if (failure) throw failure;
    if (size > limits.megabytes * 1e6 || entries > mostParts) throw new ImportFault('workbookTooLarge', limits);
    await pace();
  }
  return new Map([...parts].map(([path, chunks]) => [path, Buffer.concat(chunks)]));
}

/** Drops the cells and rows that have only a style, and keeps `#N/A`, which the library would read as an empty cell. */
function tidySheet(xml: string): string {
  return xml
    .replace(/<(?:\w+:)?c\s[^<>]*\/>/g, '')
    .replace(/<(?:\w+:)?row\s[^<>]*(?:\/>|><\/(?:\w+:)?row>)/g, '')
    .replace(/<(?:\w+:)?c\s[^<>]*>/g, (tag) => tag.replace(' t="e"', ' t="str"'));
}

/** Cut before a row where there is one nearby, and else before any tag. */
function* piecesOf(xml: string): Generator<string> {
  for (let start = 0; start < xml.length;) {
    const from = start + pieceLength;
    const row = xml.slice(from, from + pieceLength).search(/<(?:\w+:)?row\s/);
    const end = row >= 0 ? from + row : xml.indexOf('<', from);
    if (end < 0 ? xml.length > from + 10 * pieceLength : end > from + 10 * pieceLength)
      throw new ImportFault('notTable');
    yield xml.slice(start, end < 0 ? undefined : end);
    start = end < 0 ? xml.length : end;
  }
}

/** The library fills the whole rectangle, so one value in a far corner would cost gigabytes. */
async function measuredSheet(xml: string, pace: Pace): Promise<{ tidy: Buffer; cells: number }> {
  const pieces = [];
  let [lastRow, unnumbered, columns] = [0, 0, 1];
  for (const written of piecesOf(xml)) {
    const piece = tidySheet(written);
    for (const [, address = ''] of piece.matchAll(/(?:\s|(?<!xmlns):)r\s*=\s*["']([^"'<]*)/g)) {
      const [, letters = '', digits] = /^([A-Z]{0,3})(\d{1,7})$/.exec(address) ?? [];
      if (!digits) throw new ImportFault('notTable');
      const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
      [lastRow, columns] = [Math.max(lastRow, Number(digits)), Math.max(columns, column)];
    }
    unnumbered += piece.match(/<(?:\w+:)?row\b(?![^<>]*\sr\s*=)/g)?.length ?? 0;
    pieces.push(Buffer.from(piece));
    await pace();
  }
  return { tidy: Buffer.concat(pieces), cells: (lastRow + unnumbered) * columns };
}

/** The same workbook, uncompressed and known to be within the limits. */
async function bounded(bytes: Uint8Array, pace: Pace): Promise<Uint8Array<ArrayBuffer>> {
  const parts = await unpack(bytes, pace);
  const index = parts.get('xl/workbook.xml')?.toString() ?? '';
  if (index.split(/<(?:\w+:)?sheet\s/, limits.sheets + 2).length > limits.sheets + 1)
    throw new ImportFault('workbookTooLarge', limits);
  let cells = 0;
  for (const [path, part] of parts) {
    if (!part.includes('sheetData')) continue;
    const sheet = await measuredSheet(part.toString(), pace);
    if ((cells += sheet.cells) > limits.cells) throw new ImportFault('workbookTooLarge', limits);
    parts.set(path, sheet.tidy);
  }
  await pace();
  return zipSync(Object.fromEntries(parts), { level: 0 });
}

function cellText(value: RawCell): string {
  if (value === null || typeof value !== 'object') return String(value ?? '').replace(/\r\n?/g, '\n');
  if ('number' in value) return numberText(value.number);
  // A workbook's dates have no zone: the library gives the wall clock as UTC, a rounding error short at times.
  const wallClock = new Date(Math.round((value.time ?? NaN) / 1000) * 1000).toJSON() ?? '#VALUE!';
  return wallClock.replace(/(T00:00:00)?\.000Z$/, '').replace('T', ' ');
}

/** A spreadsheet keeps 15 digits, and writes the noise of binary fractions after them. */
function numberText(stored: string): string {
  return /^-?\d+$/.test(stored) ? stored : String(Number(Number(stored).toPrecision(15)));
}

/** The sheets that hold something. */
export async function readXlsx(bytes: Uint8Array, mostRows: number, pace: Pace): Promise<Sheet[]> {
  const within = { characters: limits.megabytes * 1e6, seconds: limits.seconds };
  let workbook;
  try {
    workbook = await readInThread(await bounded(bytes, pace), within);
  } catch (cause) {
    throw cause instanceof ImportFault ? cause : new ImportFault('notTable', {}, { cause });
  }
  if (!workbook) throw new ImportFault('workbookTooLarge', limits);
  const sheets = [];
  for (const { name, rows } of workbook) {
    const grid: Grid = [];
    for (const row of rows) {
      const [line, cells] = JSON.parse(row) as [number, RawCell[]];
      addRow(grid, line, cells.map(cellText), mostRows);
      await pace();
    }
    if (grid.length > 0) sheets.push({ name, grid });
  }
  return sheets;
}
