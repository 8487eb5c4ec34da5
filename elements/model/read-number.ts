import type { Attr } from './attr.ts';
import { matching, textReader, withoutSpaces } from './read-text.ts';
import { Refusal, type Reader } from './reader.ts';

/** Takes a decimal point or comma, and thousands set apart in any usual way. A lone mark is decimal. NaN for anything else. */
export function parseNumber(input: unknown): number {
  if (typeof input === 'number') return input;
  const text = String(input)
    .replace('−', '-')
    .replace(/(\d)[\s'’](?=\d{3}(\D|$))/g, '$1')
    // A mark groups digits when it comes twice, or before the other one. India groups by two, as in 1,00,000.
    .replace(/^[+-]?[1-9]\d{0,2}([.,])(?=\d+[.,]\d)(\d{2,3}\1)*\d{3}(?=$|(?!\1)[.,])/, (whole, mark: string) =>
      whole.replaceAll(mark, ''),
    )
    .replace(',', '.');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text) ? Number(text) : NaN;
}

const writes = (lang: string, sample: number, mark: string): boolean => sample.toLocaleString(lang).includes(mark);

/** As people of this language type it. `readNumber` gives it back. */
export function numberText(value: number, lang: string): string {
  const text = value.toLocaleString('en', { useGrouping: false, maximumFractionDigits: 20 });
  return writes(lang, 0.5, ',') ? text.replace('.', ',') : text;
}

/** `parseNumber` for what a person wrote: in `1,500` or `1.500`, the language says what the mark is, or else we ask. */
export function readNumber(input: unknown, lang: string, isInteger?: boolean): number | Refusal {
  const decimal = parseNumber(input);
  const mark = typeof input === 'string' && /^[+−-]?[1-9]\d{0,2}([.,])\d{3}$/.exec(input)?.[1];
  if (!mark) return decimal;
  const whole = Math.round(decimal * 1000);
  const groups = writes(lang, 1e6, mark);
  if (isInteger && groups) return whole;
  // Programs write `1.125` in every language, but no zero at the end.
  const isDecimal = isInteger ? whole % 1000 : writes(lang, 0.5, mark) || (!groups && input === `${decimal}`);
  return isDecimal ? decimal : new Refusal('numberAmbiguous', { whole, decimal: numberText(decimal, lang) });
}

/** For `min` and `max`. A text that stays a text, as `1.125` or a choice's code, means what a program takes it for. */
export function numberToBound(value: unknown, { oneOf }: Attr, lang: string): number | Refusal {
  const plain = parseNumber(value);
  return oneOf || value === `${plain}` ? plain : readNumber(value, lang);
}

function numberReader(isRight: (value: number) => boolean, code: string): Reader {
  const check = (value: number | Refusal): unknown =>
    value instanceof Refusal ? value : isRight(value) ? value || 0 : new Refusal(code);
  const fromText = textReader((text, _, { texts }) => {
    const value = readNumber(text, texts.lang, code === 'integer');
    // Past this, a number cannot hold all the digits that were typed.
    return check(Math.abs(+value) > Number.MAX_SAFE_INTEGER ? NaN : value);
  });
  return (input, attr, context) => (typeof input === 'number' ? check(input) : fromText(input, attr, context));
}

export const numberReaders = {
  digits: matching(/^\d+$/, 'digits', withoutSpaces),
  integer: numberReader(Number.isSafeInteger, 'integer'),
  number: numberReader(Number.isFinite, 'number'),
};
