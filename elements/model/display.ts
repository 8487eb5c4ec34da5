import type { Attr } from './attr.ts';
import { asList } from './check.ts';
import { formatDay, formatInstant, readInstant } from './calendar.ts';
import { findAmongMany } from './choice-index.ts';
import { readDay } from './dates.ts';
import { allColumns } from './declarations.ts';
import { rules } from './on-demand.ts';
import { readValue } from './read.ts';
import type { CheckContext } from './reader.ts';
import { isDay, isFile, isList, isPassword, itemAttrOf, uiTypeOf } from './ui-type.ts';
import { choiceTitle, isEmpty, isRecord, isScalar, valueIn } from './values.ts';

/** Another wording for one value, an item or a cell. Undefined keeps the usual one. */
export type OwnDisplay = (attr: Attr, value: unknown) => string | undefined;

/** A value as people read it: a choice's title, a date in words, a file's kind and size. Never a password. */
export function displayValue(attr: Attr, value: unknown, context: CheckContext, own?: OwnDisplay): string {
  const { texts, timeZone } = context;
  if (isEmpty(value) || isPassword(attr)) return '';
  const columns = attr.properties;
  if (columns && isRecord(value)) {
    const cells = Object.entries(allColumns(columns)).map(([name, column]) =>
      column.hidden ? '' : displayValue(column, valueIn(value, name), context, own),
    );
    return cells.filter(Boolean).join(', ');
  }
  if (isList(attr) || Array.isArray(value)) {
    const item = isList(attr) ? itemAttrOf(attr) : attr;
    return asList(value)
      .map((one) => displayValue(item, one, context, own))
      .filter(Boolean)
      .join(item.properties ? '\n' : ', ');
  }
  const worded = own?.(attr, value);
  if (worded) return worded;
  if (attr.uiType === 'checkbox') return texts.message(readValue(value, attr, context) === true ? 'yes' : 'no');
  const choice = findAmongMany(attr.oneOf, value);
  if (choice) return choiceTitle(choice);
  const day = isDay(attr) && readDay(value);
  if (day) return formatDay(day, texts.lang);
  const instant = (uiTypeOf(attr) === 'datetime' || value instanceof Date) && readInstant(value);
  if (instant) return formatInstant(instant, texts.lang, timeZone);
  const file = isFile(attr) && rules.describeFile(value, texts);
  if (file) return file;
  if (typeof value === 'number')
    return value.toLocaleString(texts.lang, { useGrouping: false, maximumFractionDigits: 20 });
  return isScalar(value) ? String(value) : JSON.stringify(value);
}
