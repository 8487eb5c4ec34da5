// Applies a workbook's number formats. It runs in the thread of xlsx-worker.js, and makes the `RawCell` of xlsx-thread.ts.
import { format, getFormatFromId, getFormatInfo, isValidFormat } from 'numfmt';

/** Excel's own limit. */
const longestPattern = 255;
const daysFrom1900To1904 = 1462;
const serialOf1970 = 25_569;
const secondsInDay = 86_400;
/** The file does not say how these look: the computer that opens it does. */
const isSystemDate = (given) => given === 14 || given === 22 || /\[\$-(F800|x-sysdate)\]/i.test(given);

function describe(given, locale) {
  const pattern = typeof given === 'number' ? getFormatFromId(given) : given;
  if (!pattern || pattern.length > longestPattern || !isValidFormat(pattern) || /^(general|@)$/i.test(pattern))
    return undefined;
  const { type, isDate, maxDecimals, scale } = getFormatInfo(pattern);
  // A code's format only pads and spaces the digits of a whole number.
  const isCode = type === 'number' && maxDecimals === 0 && scale === 1;
  const kind = isDate ? 'date' : type === 'percent' ? 'percent' : isCode ? 'code' : 'amount';
  const show = (value) => format(pattern, value, { locale }).trim();
  return { kind, show, isTime: type === 'time', isSystem: isSystemDate(given), showsText: pattern.includes('@') };
}

/** A spreadsheet keeps 15 digits. After them it writes the noise of binary fractions, or zeros for digits that it lost. */
function numberText(written) {
  if (/^-?\d{1,15}$|^-?\d{15}\d*[1-9]0*$/.test(written)) return written;
  const number = Number(Number(written).toPrecision(15));
  if (Math.abs(number) >= 1e15) return number.toExponential(14).toUpperCase();
  return Math.abs(number) < 1e-6 ? number.toFixed(20).replace(/\.?0+$/, '') : String(number);
}

/** A workbook's dates have no zone. */
function wallClock(serial) {
  const time = new Date(Math.round((serial - serialOf1970) * secondsInDay) * 1000).toJSON() ?? '#VALUE!';
  return time.replace(/(T00:00:00)?\.000Z$/, '').replace('T', ' ');
}

function serialOf(isoDate) {
  const text = /^\d\d:/.test(isoDate) ? `1899-12-30T${isoDate}` : isoDate;
  const time = Date.parse(text.replace(/(T[\d:.]+)$/, '$1Z'));
  if (Number.isNaN(time)) throw new Error(`${isoDate} is not a date`);
  return serialOf1970 + time / 1000 / secondsInDay;
}

/** A whole number or a date that is shown as it is reads the same for every attr. */
const cellOf = (kind, value, shown) => (value === shown && !value.includes('.') ? value : { kind, value, shown });

function dateCell(serial, look) {
  const value = wallClock(serial);
  return look?.kind === 'date' && !look.isSystem ? cellOf('date', value, look.show(serial)) : value;
}

/** Answers the function that turns a cell of `readSheet` into a `RawCell`. */
export function cellFormatter({ formats, from1904 }, locale) {
  const looks = new Map();
  const lookOf = (style) => (looks.has(style) ? looks : looks.set(style, describe(formats[style], locale))).get(style);

  return ({ style, value }) => {
    if (!value) return null;
    const look = lookOf(style);
    if (value.text !== undefined) return look?.showsText ? look.show(value.text) : value.text;
    const number = value.isoDate ? serialOf(value.isoDate) : Number(value.number);
    // A time of day or a duration has no day to give.
    if (look?.isTime && number < 366) return look.show(number);
    if (value.isoDate) return dateCell(number, look);
    if (look?.kind === 'date') return dateCell(number + (from1904 ? daysFrom1900To1904 : 0), look);
    const exact = numberText(value.number);
    // No format gives back the digits that a long number has lost, and none may lose those that it has.
    const isLong = Math.abs(number) >= 1e15;
    return cellOf(look?.kind ?? 'amount', exact, look && !isLong ? look.show(number) : exact);
  };
}
