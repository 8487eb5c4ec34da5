// Numbers as files write them. A file has no language, so what could be read in two ways is refused.
import type { Attr } from '../../../elements/model/index.ts';
import { ImportFault } from './fault.ts';

/** A program that holds a column of codes as floats writes `10023.0`. Three zeros may be thousands, and stay. */
export function withoutZeroDecimals(text: string): string {
  return /^(\d+)[.,](?!000$)0+$/.exec(text)?.[1] ?? text;
}

/** A number when the text has one reading. Otherwise the text, which the model refuses or reads by its own rules. */
function readPlain(text: string): number | string {
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) throw new ImportFault('ambiguousNumber', { text });
  const [, grouping] = /^[+-]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/.exec(text) ?? [];
  const bare = (grouping ? text.replaceAll(grouping, '') : text).replace(',', '.');
  return /^[+-]?(\d+(\.\d+)?|\d(\.\d+)?E[+-]\d\d)$/i.test(bare) ? Number(bare) : text;
}

/** `80%` is 0.8 for an attr that ends at 1, and 80 for a whole number. For any other, it may be either. */
function readPercent(text: string, { uiType, max }: Attr): number | string {
  const figure = readPlain(text.slice(0, -1).trimEnd());
  if (typeof figure === 'string') return text;
  const fraction = Number((figure / 100).toPrecision(15));
  if (figure === 0 || (max !== undefined && Number(max) <= 1)) return fraction;
  if (uiType === 'integer') return figure;
  throw new ImportFault('ambiguousPercent', { text, figure: String(figure), fraction: String(fraction) });
}

export function readWrittenNumber(written: string, attr: Attr): number | string {
  const text = written.replace(/^−/, '-');
  return text.endsWith('%') ? readPercent(text, attr) : readPlain(text);
}
