import { Unzip, UnzipInflate } from 'fflate';
import type { Pace } from '../../pace.ts';
import { neutralText } from './formatted-cell.ts';
import { addRow, mostColumns, type Grid } from './grid.ts';
import { ImportFault } from './fault.ts';
import { uncomputedFormula } from './spoilt.ts';
import { readInThread, type RawCell, type RawSheet } from './xlsx-thread.ts';

export interface Sheet {
  name: string;
  hidden: boolean;
  /** By position, from 0. */
  hiddenColumns: Set<number>;
  grid: Grid;
}

const limits = { megabytes: 40, cells: 2_000_000, sheets: 200, seconds: 30 };
/** Deflate grows a thousandfold at most, so one slice overshoots the limit by 4 MB at most. */
const sliceBytes = 4096;
const mostParts = 5000;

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

function textOf(cell: RawCell): string {
  if (cell === null) return uncomputedFormula;
  return typeof cell === 'string' ? cell.replace(/\r\n?/g, '\n') : neutralText(cell);
}

async function sheetOf(raw: RawSheet, mostRows: number, pace: Pace): Promise<Sheet> {
  const width = Math.min(raw.width, mostColumns);
  const grid: Grid = [];
  for (const row of raw.rows) {
    const [line, hidden, cells] = JSON.parse(row) as [number, boolean, RawCell[]];
    const texts = cells.map(textOf);
    while (texts.length < width) texts.push('');
    addRow(grid, line, texts, mostRows);
    const added = grid.at(-1);
    if (added?.line === line) {
      if (hidden) added.hidden = true;
      for (const [at, cell] of cells.entries()) {
        if (cell && typeof cell === 'object') (added.formatted ??= [])[at] = cell;
      }
    }
    await pace();
  }
  const isHidden = (at: number): boolean => raw.hiddenColumns.some(([first, last]) => first <= at + 1 && at < last);
  return {
    name: raw.name,
    hidden: raw.hidden,
    hiddenColumns: new Set([...Array(width).keys()].filter(isHidden)),
    grid,
  };
}

/** The sheets that hold something. `locale` gives the separators and month names that a format leaves open. */
export async function readXlsx(bytes: Uint8Array, mostRows: number, locale: string, pace: Pace): Promise<Sheet[]> {
  let workbook;
  try {
    workbook = await readInThread(await unpack(bytes, pace), locale, { ...limits, characters: limits.megabytes * 1e6 });
  } catch (cause) {
    throw cause instanceof ImportFault ? cause : new ImportFault('notTable', {}, { cause });
  }
  if (!workbook) throw new ImportFault('workbookTooLarge', limits);
  const sheets = [];
  for (const raw of workbook) sheets.push(await sheetOf(raw, mostRows, pace));
  return sheets.filter(({ grid }) => grid.length > 0);
}
