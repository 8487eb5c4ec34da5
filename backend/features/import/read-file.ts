// From a file's bytes to a table of text. The kind of file is told by its bytes, since names and types often lie.
import { createPace, type Pace } from '../../pace.ts';
import { decodeText, startsWith } from './decode.ts';
import { findHeader } from './find-header.ts';
import { headerReach, type Grid } from './grid.ts';
import { tableOf, type Table, type TableHints } from './header.ts';
import { ImportFault } from './fault.ts';

export interface ReadOptions extends TableHints {
  mostRows: number;
  /** For a text file that is not Unicode. */
  encoding?: string;
  sheet?: string;
  /** For the separators and month names of a workbook's formats. */
  locale?: string;
}

interface Source {
  codePage?: string;
  /** Set when several sheets hold something, or a hidden one does: the one that was read, and all of them. */
  sheet?: string;
  sheets?: string[];
  hiddenSheets?: string[];
  /** By position in the file's rows. */
  hiddenColumns?: Set<number>;
}

const zipSignature = [0x50, 0x4b, 0x03, 0x04];
const compoundFileSignature = [0xd0, 0xcf, 0x11, 0xe0];

async function fromWorkbook(bytes: Uint8Array, options: ReadOptions, pace: Pace): Promise<Source & { grid: Grid }> {
  const { readXlsx } = await import('./xlsx.ts');
  const all = await readXlsx(bytes, options.mostRows, options.locale ?? 'en', pace);
  const hiddenSheets = all.flatMap(({ name, hidden }) => (hidden ? [name] : []));
  if (all.length < 2 && !hiddenSheets.length) return { grid: all[0]?.grid ?? [], hiddenColumns: all[0]?.hiddenColumns };

  const merits = new Map<Grid, number>();
  for (const { grid } of all) {
    for (const { cells } of grid.slice(0, headerReach)) {
      // A cover sheet names no attr, and has one column.
      merits.set(grid, Math.max(merits.get(grid) ?? 0, options.countKnown?.(cells) || (cells[1] ? 0.5 : 0)));
      await pace();
    }
  }
  const sheets = all.map(({ name }) => name);
  const chosen = options.sheet
    ? all.find(({ name }) => name === options.sheet)
    : all.toSorted((a, b) => +a.hidden - +b.hidden || merits.get(b.grid)! - merits.get(a.grid)!)[0];
  if (!chosen) throw new ImportFault('badOption', { name: 'sheet', known: sheets.join(', ') });
  const { grid, name: sheet, hiddenColumns } = chosen;
  return { grid, sheet, sheets, hiddenColumns, ...(hiddenSheets.length > 0 && { hiddenSheets }) };
}

async function fromText(bytes: Uint8Array, options: ReadOptions, pace: Pace): Promise<Source & { grid: Grid }> {
  const { text, codePage } = await decodeText(bytes, options.encoding, pace);
  const { readCsv } = await import('./csv.ts');
  const grid = await readCsv(text, options.mostRows, pace);
  // In a one-column list, a comma in the title can be taken for the separator, which would cut `Doe, Jo` in two.
  const isCutList =
    !options.forced &&
    !text.includes('"') &&
    grid.some(({ cells }) => cells.length > 1) &&
    grid[findHeader(grid, options)]!.cells.length === 1;
  return { grid: isCutList ? await readCsv(text, options.mostRows, pace, true) : grid, codePage };
}

/** Throws `ImportFault` when no row can be trusted. */
export async function readFile(bytes: Uint8Array, options: ReadOptions): Promise<Table & Source> {
  if (startsWith(bytes, compoundFileSignature)) throw new ImportFault('oldWorkbook');
  const pace = createPace();
  const { grid, ...source } = await (startsWith(bytes, zipSignature) ? fromWorkbook : fromText)(bytes, options, pace);
  if (grid.length === 0) throw new ImportFault('emptyFile');
  await pace();
  const table = await tableOf(grid, options, pace);
  const limit = options.mostRows;
  if (table.rows.length + table.ragged.length > limit) throw new ImportFault('tooManyRows', { limit });
  return { ...table, ...source };
}
