// What the server keeps of a submission.
import type { Attr, Attrs, Values } from './attr.ts';
import type { Baseline } from './check.ts';
import { allColumns, declaredColumns } from './declarations.ts';
import type { FieldState } from './field-state.ts';
import { secretNames } from './inventory.ts';
import type { FieldError } from './protocol.ts';
import type { CheckContext } from './reader.ts';
import { checkSearchedChoices, runServerValidators } from './server-checks.ts';
import { isList, isPassword } from './ui-type.ts';
import { isEmpty, isRecord, sameValue, valueIn } from './values.ts';
import { submittedFields } from './view.ts';

export interface Accepted {
  /** To be used only when there is no error. */
  v: Values;
  errors: FieldError[];
}

/** A limit for each field: an empty row takes three bytes to send, and can give an error for every column. */
const MAX_ERRORS = 1000;

/** Without the cells of `toUserOnly` columns. */
function withoutDisplayCells({ items, properties: columns }: Attr, value: unknown): unknown {
  if (items && Array.isArray(value)) return value.map((one) => withoutDisplayCells(items, one));
  if (!columns || !isRecord(value)) return value;
  const cells = Object.entries(value).flatMap(([name, cell]) => {
    const column = valueIn(allColumns(columns), name) ?? {};
    return column.toUserOnly ? [] : [[name, withoutDisplayCells(column, cell)]];
  });
  return Object.fromEntries(cells);
}

function keptValue({ name, attr, value, locked, problems }: FieldState, stored: Values, body: Values): unknown {
  if (problems.length) return undefined;
  if (locked || !isEmpty(value)) return withoutDisplayCells(attr, value);
  // The browser never gets a waiting password, so a blank cannot mean that it was removed.
  if (isPassword(attr)) return valueIn(stored, name);
  // Hooks can tell a value that was emptied from one that never was, even at a later step.
  const before = valueIn(stored, name);
  const wasEmptied = before != null && isEmpty(before);
  if (!wasEmptied && !(Object.hasOwn(body, name) && Object.hasOwn(stored, name))) return undefined;
  return isList(attr) ? [] : '';
}

/** Assigning to `__proto__` would change what the object inherits. */
function define(values: Values, name: string, value: unknown): void {
  if (name !== '__proto__') values[name] = value;
  else Object.defineProperty(values, name, { value, enumerable: true, writable: true, configurable: true });
}

function keptValues(fields: FieldState[], stored: Values, body: Values, secrets: string[]): Values {
  const kept: Values = {};
  const diff: Values = {};
  for (const field of fields) {
    const { name, attr, modified, opened } = field;
    if (attr.toUserOnly) continue;
    const prev = valueIn(stored, name);
    const current = keptValue(field, stored, body);
    if (current !== undefined) define(kept, name, current);
    const wasIgnored = !sameValue(prev, opened);
    if ((modified || wasIgnored) && !secrets.includes(name)) define(diff, name, { prev, current });
  }
  kept.various = { ...(isRecord(stored.various) && stored.various), diff };
  return kept;
}

/** Most fields have no check of the server's own, and need not be waited for. A list may have one on its parts. */
function has(check: 'oneOf_async' | 'serverValidator', attr: Attr): boolean {
  const { items } = attr;
  const parts = items ? [items, ...declaredColumns(items.properties ?? {}).map(([, column]) => column)] : [];
  return Boolean(attr[check]) || parts.some((part) => has(check, part));
}

async function findErrors(fields: FieldState[], v: Values, baseline: Baseline): Promise<FieldError[]> {
  const errors: FieldError[] = [];
  for (const field of fields) {
    for (const problem of field.problems.slice(0, MAX_ERRORS)) errors.push({ attrName: field.name, ...problem });
    if (!field.problems.length && has('oneOf_async', field.attr))
      errors.push(...(await checkSearchedChoices(field, baseline)).slice(0, MAX_ERRORS));
  }
  // A server validator reads the other values, so it runs only on values that are all right.
  if (errors.length) return errors;
  for (const field of fields) {
    if (has('serverValidator', field.attr))
      errors.push(...(await runServerValidators(field, v, baseline)).slice(0, MAX_ERRORS));
  }
  return errors;
}

/** Checks a body as the form does, then with the checks that only the server has. */
export async function acceptSubmission(
  attrs: Attrs,
  stored: Values,
  body: Values,
  context: CheckContext,
): Promise<Accepted> {
  const fields = submittedFields(attrs, stored, body, context);
  const v = keptValues(fields, stored, body, secretNames(attrs));
  return { v, errors: await findErrors(fields, v, { context, openedValues: stored }) };
}
