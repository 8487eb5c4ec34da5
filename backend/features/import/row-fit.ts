// Tells the rows whose cells are under their headers from those that a separator may have shifted.
import { announcesAddress, isAddress } from './find-header.ts';
import { commonest, usedWidth } from './grid.ts';

type Kind = 'address' | 'date';

function kindOf(cell: string): Kind | undefined {
  if (isAddress(cell)) return 'address';
  return /^\d{1,4}([-/.])\d\d?\1\d{1,4}$/.test(cell) ? 'date' : undefined;
}

/** For each column, what its header and the sound rows show that it holds. */
function kindsIn(names: string[], sound: string[][]): Set<Kind | undefined>[] {
  return names.map((name, at) => {
    const announced = announcesAddress(name) ? 'address' : /\bdate\b/i.test(name) ? 'date' : undefined;
    return new Set([announced, ...sound.map((cells) => kindOf(cells[at] ?? ''))]);
  });
}

export function rowFitter(names: string[], body: string[][]): (cells: string[]) => boolean {
  // Some programs end every row with a separator.
  const usualLength = commonest(body.map(({ length }) => length)).value;
  const isWithin = (cells: string[]): boolean => cells.length >= usedWidth(names) && usedWidth(cells) <= names.length;
  const isSound = (cells: string[]): boolean =>
    isWithin(cells) && (cells.length <= names.length || cells.length === usualLength);
  let kinds: Set<Kind | undefined>[] | undefined;

  /** `Doe, Jo,,` also ends with an empty cell too many. An address or a date in its own column shows that nothing moved. */
  function isUnshifted(cells: string[]): boolean {
    const width = usedWidth(cells);
    if (width === 1) return true;
    const at = cells.findLastIndex(kindOf);
    // Two filled cells after that column may be one value, cut at a separator.
    if (at < 0 || at < width - 2) return false;
    kinds ??= kindsIn(names, body.filter(isSound));
    const kind = kindOf(cells[at]!);
    const from = Math.max(0, at - (cells.length - names.length));
    const mayHaveMoved = kinds
      .slice(from, at)
      .some((held, step) => held.has(kind) && kindOf(cells[from + step]!) !== kind);
    return kinds[at]!.has(kind) && !mayHaveMoved;
  }

  return (cells) => isSound(cells) || (isWithin(cells) && isUnshifted(cells));
}
