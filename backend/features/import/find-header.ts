// Tells a grid's header from the titles above it and the values under it.
import { commonest, headerReach, type Grid } from './grid.ts';
import { ImportFault } from './fault.ts';

export interface HeaderHints {
  /** How many of these cells name an attr of the step. */
  countKnown?(cells: string[]): number;
  /** The columns, by position. The file then needs no header. */
  forced?: string[];
  /** The header's line, as the caller wrote it. */
  headerLine?: string;
}

export const isAddress = (cell: string): boolean => /^[^\s@]+@[^\s@]+$/.test(cell);
export const announcesAddress = (header: string): boolean => /mail|courriel/i.test(header);
const isFigure = (cell: string): boolean => /^\d[\d\s/.,:-]*$/.test(cell);
const filledCount = (cells: string[]): number => cells.filter(Boolean).length;

function headerAtLine(top: Grid, wanted: string): number {
  const lines = top.map(({ line }) => String(line));
  if (!lines.includes(wanted)) throw new ImportFault('badOption', { name: 'header_line', known: lines.join(', ') });
  return lines.indexOf(wanted);
}

/** A list of one column, under titles that may have several cells. */
function loneHeader(grid: Grid, known: number[]): number {
  const isLone = grid.slice(0, 5 * headerReach).map(({ cells }) => filledCount(cells) === 1);
  const named = known.findIndex((count, at) => count > 0 && isLone[at]);
  if (known.some((count, at) => count > 0 && !isLone[at])) return -1;
  if (named >= 0) {
    // Above a wider table, it is a title.
    const under = isLone.slice(named + 1);
    return under.filter(Boolean).length * 2 >= under.length ? named : -1;
  }
  // When no cell names an attr, only mail addresses tell a one-column list from short rows under a wider header.
  const start = isLone.lastIndexOf(false) + 1;
  const firstAddress = grid.slice(0, headerReach).findIndex(({ cells }) => cells.some(isAddress));
  if (firstAddress <= start) return -1;
  return grid[firstAddress - 1]!.cells.some(announcesAddress) ? firstAddress - 1 : start;
}

/** A title fills a cell or two. The header is the first row that is about as full as those under it. */
function headerByShape(grid: Grid, known: number[]): number {
  const counts = grid.slice(0, 5 * headerReach).map(({ cells }) => filledCount(cells));
  const usual = commonest(counts.filter((count) => count > 1)).value;
  const firstValues = grid.slice(0, headerReach).findIndex(({ cells }, at) => cells.some(isAddress) && counts[at]! > 1);
  const candidates = [...counts.slice(0, firstValues < 0 ? headerReach : firstValues).keys()];
  const full = candidates.filter((at) => counts[at]! >= usual);
  const index = pastWideTitles(grid, full, known) ?? candidates.findLastIndex((at) => counts[at]! > 1);
  const { line, cells } = grid[index] ?? grid[Math.max(firstValues, 0)]!;
  if (index < 0 || cells.some(isAddress)) throw new ImportFault('noHeader', { line });
  return index;
}

/**
 * Prefers the first row that is full enough, since the rows above the header are dropped. A later one needs clear
 * evidence.
 */
function pastWideTitles(grid: Grid, full: number[], known: number[]): number | undefined {
  const isWords = (at: number): boolean => !grid[at]!.cells.some(isFigure);
  const isOverAddress = (at: number): boolean => Boolean(grid[at + 1]?.cells.some(isAddress));
  const [first] = full;
  if (first === undefined) return undefined;
  const named = full.find((at) => known[at] && isWords(at));
  if (named !== undefined && (named === first || isOverAddress(named) || !isWords(first))) return named;
  // A title often holds a year or a date, so those do not show that a row is data.
  const worded = full.find(isWords);
  return worded !== undefined && !known[first] && isOverAddress(worded) ? worded : first;
}

/** The header's index in the grid. With forced columns, -1 when there is none. */
export function findHeader(grid: Grid, { countKnown, forced, headerLine }: HeaderHints): number {
  const top = grid.slice(0, headerReach);
  if (headerLine) return headerAtLine(top, headerLine);
  const known = top.map(({ cells }) => countKnown?.(cells) ?? 0);
  const best = Math.max(...known);
  // One name alone may be chance.
  if (best > 1) return known.indexOf(best);
  if (forced) return best > 0 && forced.length === 1 ? loneHeader(grid, known) : -1;
  const lone = loneHeader(grid, known);
  return lone >= 0 ? lone : headerByShape(grid, known);
}
