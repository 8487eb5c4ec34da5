import Papa from 'papaparse';
import type { Pace } from '../../pace.ts';
import { addRow, commonest, longestRow, type Grid } from './grid.ts';
import { ImportFault } from './fault.ts';

/** In order of preference, when two fit as well: a comma is the likeliest to be part of a value. */
const separators = ['\t', ';', '|', ','];
const noSeparator = '\x1f';
const sampleLength = 50_000;
const mostCells = 2_000_000;
const cellsPerRow = 100;
const usualPieceLength = 16_000;

/** The separator that cuts most rows alike. Papa's own guess is misled by a title above the header. */
function findSeparator(text: string): string {
  const sample = text.trimStart().slice(0, sampleLength);
  const fits = separators.map((delimiter) => {
    const { data } = Papa.parse<string[]>(withTightQuotes(sample, delimiter), { delimiter, newline: '\n' });
    const rows = data.filter((cells) => cells.some((cell) => cell.trim()));
    const widths = rows.map((cells) => cells.length).filter((width) => width > 1);
    const { value, count } = commonest(widths);
    // A list of one column may have a stray separator, but not in its header.
    const isStray = rows[0]?.length === 1 && widths.length * 2 <= rows.length && count < 2;
    return { delimiter, cut: isStray ? 0 : widths.length + count, width: value };
  });
  const best = fits.sort((a, b) => b.cut - a.cut || b.width - a.width)[0]!;
  return best.cut > 0 ? best.delimiter : noSeparator;
}

/** People type `a, "b, c"`, and Papa sees a quoted cell only right after the separator. */
function withTightQuotes(text: string, separator: string): string {
  if (!text.includes(`${separator} "`)) return text;
  return text.replace(new RegExp(`(^|[${separator}\n]) *("[^"]*(?:""[^"]*){0,1000}")`, 'g'), '$1$2');
}

/** A spreadsheet may write a million empty rows after the last one that is filled. */
function withoutEmptyEnd(text: string, separator: string): string {
  let last = text.length - 1;
  while (last > 0 && (text[last] === separator || text[last] === '\n')) last--;
  const end = text.indexOf('\n', last + 1);
  return end < 0 ? text : text.slice(0, end + 1);
}

/** Papa builds every cell before we see a row, so a file of separators alone would fill the memory. */
function refuseTooManyCells(text: string, separator: string, cells: number): void {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    if ((text[at] === separator || text[at] === '\n') && ++count > cells)
      throw new ImportFault('textTooLarge', { cells });
  }
}

interface ParsedRow {
  cells: string[];
  isBroken: boolean;
  /** Where the next row starts. */
  end: number;
}

/**
 * The rows that start at `start`, for some thousands of characters. Given a whole file, Papa would not pause, and
 * after each quoted cell it would look for the next separator and line end, however far they are.
 */
function rowsFrom(text: string, start: number, delimiter: string, line: number): ParsedRow[] {
  for (let length = usualPieceLength; ; length = Math.min(4 * length, longestRow + 2)) {
    const rows: ParsedRow[] = [];
    // The blank first line keeps Papa from dropping a byte order mark, which would shift its cursor.
    Papa.parse<string[]>(`\n${text.slice(start, start + length)}`, {
      delimiter,
      newline: '\n',
      step: ({ data, errors, meta }) =>
        rows.push({ cells: data, isBroken: errors.length > 0, end: start + meta.cursor - 1 }),
    });
    const whole = rows.slice(1).filter(({ end }) => end < start + length || start + length >= text.length);
    if (whole.length > 0) return whole;
    if (length > longestRow) {
      const isOpen = rows[1]?.isBroken && rows[1].cells.at(-1)!.includes('\n');
      throw new ImportFault(isOpen ? 'openQuote' : 'rowTooLong', { line, limit: longestRow });
    }
  }
}

/** `text` has `\n` line ends. With `isList`, each line is one cell unless the file names its separator. */
export async function readCsv(text: string, mostRows: number, pace: Pace, isList = false): Promise<Grid> {
  if (!/[^\s,;|]/.test(text)) return [];
  // Excel's own way to name the separator. Its line stays, blank, so that line numbers are those of the file.
  const [hint = '', named] = /^"?sep=([,;|\t])"?[,;|\t]*(?=\n)/i.exec(text) ?? [];
  const delimiter = named ?? (isList ? noSeparator : findSeparator(text));
  const table = withoutEmptyEnd(text.slice(hint.length), delimiter);
  refuseTooManyCells(table, delimiter, Math.max(mostCells, mostRows * cellsPerRow));
  await pace();
  const tight = withTightQuotes(table, delimiter);
  const grid: Grid = [];
  for (let [start, line] = [0, 1]; start < tight.length;) {
    await pace();
    for (const { cells, isBroken, end } of rowsFrom(tight, start, delimiter, line)) {
      // Such a cell swallows the lines after it, so none of them can be trusted.
      if (isBroken) throw new ImportFault('openQuote', { line });
      addRow(grid, line, cells, mostRows);
      line += cells.join('').split('\n').length;
      start = end;
    }
  }
  return grid;
}
