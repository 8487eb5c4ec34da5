// The checks that only the server has: `oneOf_async` and `serverValidator`, on values, items, rows and cells.
import type { Attr, Values } from './attr.ts';
import { itemFinder, matchRows, tidy } from './check-list.ts';
import { asList, isLocked, problemOf, type Baseline, type Problem } from './check.ts';
import { lookUpChoice } from './choices.ts';
import type { FieldState } from './field-state.ts';
import type { FieldError } from './protocol.ts';
import { Refusal } from './reader.ts';
import { activeColumns } from './rows.ts';
import { translateAttrText } from './translate.ts';
import { isCheckboxes, isList, itemAttrOf } from './ui-type.ts';
import { isEmpty, sameValue, valueIn } from './values.ts';

/** A whole value, an item, a row or a cell. */
interface Part {
  attr: Attr;
  value: unknown;
  opened: unknown;
  path: (string | number)[];
}

function innerParts({ attr, value, opened, path }: Part, baseline: Baseline): Part[] {
  const [values, stored] = [asList(value), asList(opened)];
  const item = { allowUnchangedValue: attr.allowUnchangedValue, ...itemAttrOf(attr) };
  const columns = item.properties;
  if (!columns) {
    const findStored = itemFinder(item, stored, baseline);
    return values.map((one, index) => ({ attr: item, value: one, opened: findStored(one), path: [...path, index] }));
  }
  return matchRows(columns, values, stored, baseline).flatMap((storedRow = {}, index) => {
    const row = values[index] as Values;
    const cells = Object.entries(activeColumns(columns, { input: row, opened: storedRow }, baseline)).map(
      ([name, column]) => ({
        attr: column,
        value: valueIn(row, name),
        opened: valueIn(storedRow, name),
        path: [...path, index, name],
      }),
    );
    return [
      { attr: { serverValidator: item.serverValidator }, value: row, opened: storedRow, path: [...path, index] },
      ...cells,
    ];
  });
}

/** The part and those inside it, without those that are locked, or that `allowUnchangedValue` lets pass. */
function partsToCheck(part: Part, baseline: Baseline): Part[] {
  const { attr, value, opened } = part;
  if (isLocked(attr, opened)) return [];
  if (attr.allowUnchangedValue && sameValue(tidy(attr, opened, baseline), tidy(attr, value, baseline))) return [];
  const inner = isList(attr) ? innerParts(part, baseline) : [];
  return [part, ...inner.flatMap((one) => partsToCheck(one, baseline))];
}

async function checkParts(
  { name, attr, value, opened }: FieldState,
  baseline: Baseline,
  check: (part: Part) => Promise<Problem | undefined>,
): Promise<FieldError[]> {
  const errors: FieldError[] = [];
  for (const part of partsToCheck({ attr, value, opened, path: [] }, baseline)) {
    await baseline.context.pace?.();
    const problem = await check(part);
    if (problem)
      errors.push({
        attrName: name,
        ...problem,
        ...(part.path.length > 0 && !isCheckboxes(attr) && { path: part.path }),
      });
  }
  return errors;
}

/** For a field that has passed the form's checks. */
export function checkSearchedChoices(field: FieldState, baseline: Baseline): Promise<FieldError[]> {
  return checkParts(field, baseline, async ({ attr, value }) => {
    const passes =
      !attr.oneOf_async ||
      isList(attr) ||
      isEmpty(value) ||
      (await lookUpChoice(attr, value, baseline.context.services));
    return passes ? undefined : problemOf(new Refusal('oneOf'), attr, baseline.context);
  });
}

export function runServerValidators(field: FieldState, v: Values, baseline: Baseline): Promise<FieldError[]> {
  return checkParts(field, baseline, async ({ attr, value }) => {
    const message = await attr.serverValidator?.(value, baseline.openedValues, v);
    if (!message) return undefined;
    return { code: 'serverValidator', message: translateAttrText(attr, message, baseline.context.texts) };
  });
}
