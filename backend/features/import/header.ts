// Lines a grid's rows up under its header, and lists separately those that do not fit.
import type { Pace } from '../../pace.ts';
import { findHeader, type HeaderHints } from './find-header.ts';
import type { Grid, GridRow } from './grid.ts';
import { ImportFault } from './fault.ts';
import { rowFitter } from './row-fit.ts';

export interface TableHints extends HeaderHints {
  /** The name of a column whose header is blank. */
  unnamed(number: number): string;
}

export interface Table {
  /** All different. */
  fields: string[];
  /** Where each field is in the file's rows, from 0. */
  positions: number[];
  /** As the file has it. With forced columns it may have none. */
  header?: GridRow;
  /** With one cell for each field. */
  rows: GridRow[];
  ragged: (GridRow & { fault: ImportFault })[];
}

function distinct(names: string[]): string[] {
  const taken = new Set<string>();
  for (const name of names) {
    let free = name;
    for (let rank = 2; taken.has(free); rank++) free = `${name} (${rank})`;
    taken.add(free);
  }
  return [...taken];
}

export async function tableOf(grid: Grid, hints: TableHints, pace: Pace): Promise<Table> {
  const index = findHeader(grid, hints);
  const header = grid[index];
  const names = hints.forced ?? header!.cells;
  // Exports that are put end to end repeat their header.
  const headerText = header?.cells.join('\n');
  const body = grid.slice(index + 1).filter(({ cells }) => cells.join('\n') !== headerText);

  const cellsFit = rowFitter(
    names,
    body.map(({ cells }) => cells),
  );
  const fitting: GridRow[] = [];
  const ragged: GridRow[] = [];
  for (const row of body) {
    (cellsFit(row.cells) ? fitting : ragged).push(row);
    await pace();
  }
  const isKept = names.map((name, at) => name !== '' || fitting.some(({ cells }) => cells[at]));
  const columns = [...names.keys()].filter((at) => isKept[at]);
  await pace();

  return {
    fields: distinct(columns.map((at) => names[at]?.replace(/\s+/g, ' ') || hints.unnamed(at + 1))),
    positions: columns,
    header,
    rows: fitting.map((row) => ({
      ...row,
      cells: columns.map((at) => row.cells[at] ?? ''),
      ...(row.formatted && { formatted: columns.map((at) => row.formatted![at]) }),
    })),
    ragged: ragged.map(({ line, cells, hidden }) => {
      const fault = new ImportFault('raggedRow', { line, found: cells.length, expected: names.length });
      // Without the blank columns that the fields have lost, so that the cells still start under the first field.
      return { line, cells: cells.filter((cell, at) => cell || isKept[at] !== false), hidden, fault };
    }),
  };
}
