// `v_display`: the values as people read them, one by one or as a table, and the table of a submit's changes.
import { translateAttrs, type Attr, type Attrs, type CheckContext, type Values } from '../../elements/model/index.ts';
import type { SummaryRow } from '../../elements/model/index.ts';
import { allColumns, displayValue, isList, itemAttrOf } from '../../elements/model/internal.ts';
import { activeFields, formatLocale, isDay, listDeclarations, mergeAttr } from '../../elements/model/internal.ts';
import { readDay, readInstant, readValue, summaryRow, uiTypeOf } from '../../elements/model/internal.ts';
import { isEmpty, withoutMarkup, type OwnDisplay } from '../../elements/model/internal.ts';
import { printing, type Html } from '../mail/html.ts';
import type { DisplayOptions } from '../mail/display-options.ts';
import { table } from '../mail/tables.ts';
import { isPlainObject, variousOf } from '../values.ts';

export interface Displayed {
  /** Without its secrets. */
  v: Values;
  attrs: Attrs;
  /** Those of the form that was submitted, which `various.diff` is about. */
  submittedAttrs: Attrs;
  /** The table of changes costs look-ups of the old values, so it is made only for a template that names it. */
  withChanges: boolean;
  /** The tables list no hidden attr, whatever the options. */
  masked?: boolean;
}

function ownDisplay({ dates, tickedBoxes }: DisplayOptions, context: CheckContext): OwnDisplay {
  const formats = new Map<string, Intl.DateTimeFormat>();
  function inDigits(date: string, more: Intl.DateTimeFormatOptions): string {
    const key = JSON.stringify(more);
    const options = { day: '2-digit', month: '2-digit', year: 'numeric', ...more } as const;
    if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(formatLocale(context.texts.lang), options));
    return formats.get(key)!.format(new Date(date));
  }

  return (attr, value) => {
    if (attr.uiType === 'checkbox') {
      const isDescribed = tickedBoxes === 'description' && readValue(value, attr, context) === true;
      return (isDescribed && withoutMarkup(attr.description ?? '').trim()) || undefined;
    }
    if (dates !== 'numeric' || attr.oneOf) return undefined;
    const day = isDay(attr) && readDay(value);
    if (day) return inDigits(day, { timeZone: 'UTC' });
    const instant = (uiTypeOf(attr) === 'datetime' || value instanceof Date) && readInstant(value);
    return instant ? inDigits(instant, { hour: '2-digit', minute: '2-digit', timeZone: context.timeZone }) : undefined;
  };
}

/** A list's rows, one a line. A mail has no room for its table, so each cell comes with its column's title. */
function titledRows(attr: Attr, value: unknown, context: CheckContext, own?: OwnDisplay): string | undefined {
  const columns = isList(attr) && itemAttrOf(attr).properties;
  const rows = [value].flat();
  if (!columns || !rows.every(isPlainObject)) return undefined;
  const shown = Object.entries(allColumns(columns)).filter(([, column]) => !column.hidden);
  const cellsOf = (row: Values): string[] =>
    shown.flatMap(([name, column]) => {
      const text = displayValue(column, Object.hasOwn(row, name) ? row[name] : undefined, context, own);
      const title = column.title?.trim();
      return !text ? [] : title ? context.texts.message('mail.table.cell', { title, value: text }) : text;
    });
  return rows
    .map((row) => cellsOf(row).join(', '))
    .filter(Boolean)
    .join('\n');
}

/** `summary`: the values that a person may read, in form order. */
export function summaryOf(attrs: Attrs, v: Values, context: CheckContext): Promise<SummaryRow[]> {
  const shown = activeFields(attrs, v, context).filter(({ attr, value }) => !attr.hidden && !isEmpty(value));
  return Promise.all(shown.map((field) => readRow(field, context)));
}

const readRow: typeof summaryRow = async (field, context, own) => {
  const value = titledRows(field.attr, field.value, context, own);
  if (value === undefined) return summaryRow(field, context, own);
  return { ...(await summaryRow({ ...field, value: undefined }, context)), value };
};

/** An attr as all its branches have it: an old value may be a choice that only another branch offers. */
function declarationsOf(attrs: Attrs, { texts }: CheckContext): Map<string, Attr> {
  const merged = new Map<string, Attr>();
  for (const [attr, { name, list }] of listDeclarations(translateAttrs(attrs, texts))) {
    if (list) continue;
    const earlier = merged.get(name) ?? {};
    const oneOf = attr.oneOf && [...(earlier.oneOf ?? []), ...attr.oneOf];
    merged.set(name, mergeAttr(earlier, { ...attr, oneOf }));
  }
  return merged;
}

export async function displayOf(given: Displayed, options: DisplayOptions, context: CheckContext): Promise<Values> {
  const { v, attrs, submittedAttrs } = given;
  const { diff, ...various } = variousOf(v);
  const own = ownDisplay(options, context);
  const isReadable = (attr: Attr): boolean => !attr.hidden || options.hiddenAttrs === true;
  // With no title, an attr that the form never shows is the hooks' business.
  const isInternal = (attr: Attr): boolean => Boolean(attr.hidden || attr.uiHidden) && !attr.title;
  const isListed = (attr: Attr): boolean => (given.masked ? !attr.hidden : isReadable(attr)) && !isInternal(attr);

  /** A box with no title has its description for one, which must not be its value too. */
  async function cells(name: string, attr: Attr, values: unknown[]): Promise<string[]> {
    const display = attr.uiType === 'checkbox' && !attr.title?.trim() ? undefined : own;
    const rows = await Promise.all(values.map((value) => readRow({ name, attr, value }, context, display)));
    return [rows[0]!.title, ...rows.map(({ value }) => value)];
  }

  // To another step's conditions, this submit's changes are stored values.
  const fields = activeFields(attrs, attrs === submittedAttrs ? v : { ...v, various }, context);

  async function tableOfChanges(): Promise<Html | ''> {
    const declared = new Map([...declarationsOf(submittedAttrs, context), ...declarationsOf(attrs, context)]);
    const active = new Map(fields.map(({ name, attr }) => [name, attr]));
    const rows: string[][] = [];
    for (const [name, change] of Object.entries(diff ?? {})) {
      const { prev, current }: Values = Object(change);
      const anywhere = declared.get(name) ?? {};
      const attr = { ...(active.get(name) ?? anywhere) };
      if (attr.oneOf) attr.oneOf = [...attr.oneOf, ...(anywhere.oneOf ?? [])];
      const row = isListed(attr) ? await cells(name, attr, [prev, current]) : [];
      if (row[1] || row[2]) rows.push(row);
    }
    const headings = ['field', 'oldValue', 'newValue'].map((key) => context.texts.message(`mail.table.${key}`));
    return table(rows, headings);
  }

  const filled = fields.filter(({ attr, value }) => isReadable(attr) && !isEmpty(value));
  const read = await Promise.all(filled.map((field) => readRow(field, context, own)));
  const rows: string[][] = [];
  for (const [index, { name, attr, value }] of filled.entries()) {
    const row = read[index]!;
    if (!isListed(attr) || !row.value) continue;
    rows.push(attr.uiType === 'checkbox' ? await cells(name, attr, [value]) : [row.title, row.value]);
  }
  const texts = Object.fromEntries(read.map(({ name, value }) => [name, value]));
  const changes = given.withChanges ? await tableOfChanges() : '';
  return printing({ ...v, ...texts, various: { ...various, diff: changes } }, table(rows));
}
