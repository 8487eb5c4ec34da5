// What CSV and xlsx have in common: rows of text cells, before anything is known of a header.
import { hasStackedMarks } from '../../stacked-marks.ts';
import { ImportFault } from './fault.ts';
import type { FormattedCell } from './formatted-cell.ts';

export interface GridRow {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: string[];
  /** In a workbook: by position, the numbers and dates whose text depends on the attr that they fill. */
  formatted?: (FormattedCell | undefined)[];
  /** In a workbook: hidden by a filter or by hand. */
  hidden?: true;
}

/** Holds no blank row. */
export type Grid = GridRow[];

/** How many rows are searched for the header. */
export const headerReach = 20;
export const mostColumns = 200;
/** In characters. Twice what a `textarea` takes. */
export const longestRow = 200_000;

/** Without blanks around it, and without what keeps a spreadsheet from reading it as a number or a formula. */
function cleanCell(cell: string): string {
  // Most cells are empty, or plain words.
  if (/^(\w([ -~]*\w)?)?$/.test(cell)) return cell;
  const text = cell.replace(/[\u200b\ufeff]/g, '').trim();
  const bare = /^="([^"]*)"$/.exec(text)?.[1] ?? text.replace(/^'(?=[=+\-@])/, '');
  // Such a cell is an error of its row, once the row is imported.
  return hasStackedMarks(bare) ? bare : bare.normalize();
}

/** Up to the last cell that is filled. */
export function usedWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

export function addRow(grid: Grid, line: number, rawCells: string[], mostRows: number): void {
  if (rawCells.reduce((sum, { length }) => sum + length, 0) > longestRow)
    throw new ImportFault('rowTooLong', { line, limit: longestRow });
  const width = rawCells.findLastIndex((cell) => /\S/.test(cell)) + 1;
  if (width === 0) return;
  if (width > mostColumns) throw new ImportFault('tooManyColumns', { line, limit: mostColumns });
  if (grid.length >= mostRows + headerReach) throw new ImportFault('tooManyRows', { limit: mostRows });
  const cells = rawCells.slice(0, mostColumns).map(cleanCell);
  if (cells.some(Boolean)) grid.push({ line, cells });
}

/** Of equally common numbers, the one that comes first. */
export function commonest(numbers: number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const [value = 0, count = 0] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [];
  return { value, count };
}
