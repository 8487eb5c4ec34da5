// A workbook's number or date has a value and a look. Which of them an import takes depends on the attr that it fills.
import type { Attr } from '../../../elements/model/index.ts';
import { itemAttrOf, isList, uiTypeOf } from '../../../elements/model/internal.ts';
import type { Column } from './columns.ts';
import { isSpoilt } from './spoilt.ts';

export interface FormattedCell {
  /** A `code` is padded or spaced, like `00123`. An `amount` may be rounded or grouped, and have a unit. */
  kind: 'code' | 'amount' | 'percent' | 'date';
  /** Unrounded, with a decimal point. A date is in ISO order. */
  value: string;
  shown: string;
}

export type CellText = (cell: FormattedCell) => string;

/** The uiTypes whose value is digits, in which a zero at the start counts. */
export const codeTypes = ['digits', 'frenchPostalCode', 'siret', 'phone', 'frenchMobilePhone'];

const digitsOf = (text: string): string => text.replace(/\D/g, '').replace(/^0+/, '');

/** The look of a code, unless it has rounded the value. */
const asCode: CellText = ({ kind, value, shown }) => (kind === 'code' && /^\d+$/.test(value) ? shown : value);

/** For a column whose attr is not known: the value, with the zeros that its format puts before it. No attr misreads that. */
export const neutralText: CellText = (cell) => {
  const shown = asCode(cell);
  const isPadded = /^0\d/.test(shown) && !/^\d+[.,]\d+$/.test(shown) && digitsOf(shown) === cell.value;
  return isPadded ? shown : cell.value;
};

const asNumber: CellText = ({ kind, value }) => {
  if (kind === 'percent') return `${Number((Number(value) * 100).toPrecision(15))}%`;
  // As text, 1.234 could be 1234. The final zero says that it is not.
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(value) ? `${value}0` : value;
};

/** `3.56E+13` stands for digits that the workbook still has. */
const asText: CellText = ({ value, shown }) => (isSpoilt(shown) ? value : shown);

/** A choice's code may be the number, or its look. With 1.5 shown as 2, and both on offer, it is the number. */
function asChoice(attrs: Attr[]): CellText {
  const choices = attrs.flatMap(({ oneOf = [] }) => oneOf);
  const codes = new Set(choices.map((choice) => String(choice.const)));
  const titles = new Set(choices.map(({ title }) => title));
  return (cell) => {
    const { kind, value, shown } = cell;
    if (codes.has(asCode(cell))) return asCode(cell);
    if (codes.has(value)) return value;
    return titles.has(shown) || kind === 'percent' ? shown : asCode(cell);
  };
}

export function cellTextFor(column: Column | undefined): CellText {
  if (!column) return neutralText;
  const valueAttr = (attr: Attr): Attr => (isList(attr) ? itemAttrOf(attr) : attr);
  const attr = valueAttr(column.attr);
  const uiType = uiTypeOf(attr);
  if (uiType === 'checkbox') return ({ value }) => value;
  if (attr.oneOf || attr.oneOf_async) return asChoice(column.wordings.map(valueAttr));
  if (uiType === 'integer' || uiType === 'number') return asNumber;
  // A date may be a number of eight digits, such as 01041981.
  return [...codeTypes, 'date', 'dateThreeInputs', 'datetime'].includes(uiType) ? asCode : asText;
}
