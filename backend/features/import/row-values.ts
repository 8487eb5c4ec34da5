// A row as the step's form takes it: its values, the defaults of its blank cells, and remarks on how it was read.
import { Form } from '../../../elements/model/index.ts';
import type { Remark } from '../../../elements/model/internal.ts';
import type { FieldError, FieldState, Values } from '../../../elements/model/index.ts';
import {
  countryName,
  displayValue,
  isEmpty,
  isList,
  itemAttrOf,
  phoneOf,
  sameValue,
  uiTypeOf,
  viewOf,
} from '../../../elements/model/internal.ts';
import { invalidValues } from '../../workflow/refusals.ts';
import { checkContext, type Site } from '../../workflow/site.ts';
import { only, without } from '../../values.ts';
import type { Visit } from '../../workflow/visit.ts';
import type { Column } from './columns.ts';
import type { DateOrder } from './dates.ts';
import { ImportFault } from './fault.ts';
import { remark, type RemarkCode } from './report.ts';
import { rowReader } from './row-reader.ts';

export interface RowValues {
  /** What the step's form would have sent. */
  body: Values;
  /**
   * The values that were given, as the form reads them: trimmed, parsed and normalised. Defaults are not among them:
   * these make the row's key, and `+30D` is another date each day.
   */
  values: Values;
  defaults: Values;
  /** The same as `values`, had no default opened or closed a branch. Only when one has. */
  valuesWithoutDefaults?: Values;
  remarks: Remark[];
}

export function valuesReader(
  site: Site,
  visit: Visit,
  columns: Column[],
  order: DateOrder,
  common: string[],
): (given: Values) => Promise<RowValues> {
  const { texts } = visit.caller;
  const context = checkContext(site, texts);
  // A row is read as the browser's form would read it, so that no answer depends on a value behind a mask.
  const { attrs, opened } = viewOf(visit.attrs, visit.v, context);
  const readRow = rowReader(site, visit, columns, order);
  const formOf = (submitted: Values): Form => new Form(attrs, { context, opened, submitted });
  const own = columns.filter(({ name }) => !common.includes(name));
  // Where an `x` ticks a box, a blank is a no.
  const withDefault = own.filter(({ attr }) => attr.default !== undefined && uiTypeOf(attr) !== 'checkbox');

  /** What the form starts with where a cell is blank, in the branches that the other cells open. */
  function defaultsFor(cells: Values): Values {
    const blanks = withDefault.map(({ name }) => name).filter((name) => name in cells && isEmpty(cells[name]));
    if (blanks.length === 0) return {};
    const form = new Form(attrs, { context, opened });
    for (const [name, input] of Object.entries(without(cells, blanks))) form.set(name, input);
    const started = form.fields().filter((field) => blanks.includes(field.name) && startsWithDefault(field));
    return Object.fromEntries(started.map(({ name, value, input }) => [name, value ?? input]));
  }

  /** A number without its calling code is given a country, which may be the wrong one. */
  function phoneReadings({ attr }: FieldState, input: unknown): string[] {
    const item = isList(attr) ? itemAttrOf(attr) : attr;
    if (uiTypeOf(item) !== 'phone') return [];
    return [input].flat().flatMap((text) => {
      const number = phoneOf(String(text), item, context);
      if (!number?.isNational) return [];
      const country = number.country && countryName(number.country, texts.lang);
      return [number.international + number.extension, country].filter(Boolean).join(', ');
    });
  }

  function remarksOn({ name, title: label }: Column, field: FieldState | undefined, row: Read): Remark[] {
    const say = (code: RemarkCode, params = {}): Remark => remark(texts, code, { label, ...params }, name);
    if (field && name in row.defaults) {
      // A password is never displayed.
      return [say('default', { value: displayValue(field.attr, field.value, context) || '•••' })];
    }
    const cell = row.cells[name];
    if (isEmpty(cell) && !row.faults.some(({ attrName }) => attrName === name)) return [];
    if (!field || field.locked) return field && sameValue(field.value, cell) ? [] : [say('leftOut')];
    return phoneReadings(field, cell).map((number) => say('phone', { number }));
  }

  return async (given) => {
    const { body: cells, faults } = await readRow(given);
    const defaults = defaultsFor(cells);
    const body = { ...cells, ...defaults };
    const form = formOf(body);
    const errors = withFaults(form, faults);
    if (errors[0]) throw invalidValues(errors[0], errors);

    const values = without(givenValues(form, body), Object.keys(defaults));
    const isBlank = Object.keys(without(values, common)).length === 0;
    if (isBlank && form.errors().length === 0) throw new ImportFault('emptyRow');
    const bare = Object.keys(defaults).length > 0 ? givenValues(formOf(cells), cells) : values;
    return {
      body,
      values,
      defaults,
      valuesWithoutDefaults: sameValue(bare, values) ? undefined : bare,
      remarks: own.flatMap((column) => remarksOn(column, form.get(column.name), { cells, faults, defaults })),
    };
  };
}

interface Read {
  cells: Values;
  faults: FieldError[];
  defaults: Values;
}

function startsWithDefault({ locked, opened, input }: FieldState): boolean {
  return !locked && isEmpty(opened) && !isEmpty(input);
}

function givenValues(form: Form, body: Values): Values {
  const names = form.fields().flatMap(({ name, locked }) => (!locked && Object.hasOwn(body, name) ? name : []));
  return only(form.values(), names);
}

/** With a cell that could not be read, all of the row's errors, in form order. Otherwise none: the step checks it. */
function withFaults(form: Form, faults: FieldError[]): FieldError[] {
  const fields = form.fields().filter(({ locked }) => !locked);
  if (!faults.some(({ attrName }) => fields.some(({ name }) => name === attrName))) return [];
  return fields.flatMap(
    ({ name, problems }) =>
      faults.find(({ attrName }) => attrName === name) ?? problems.map((problem) => ({ attrName: name, ...problem })),
  );
}
