// What the browser gets of a step: all that it needs to judge the form as the server will, and nothing else.
import type { Attr, Attrs, Values } from './attr.ts';
import { asList, type Baseline } from './check.ts';
import { readDay } from './dates.ts';
import { allColumns } from './declarations.ts';
import { Form } from './form.ts';
import { inventoryOf } from './inventory.ts';
import type { StepAnswer } from './protocol.ts';
import { publishAttrs } from './publish.ts';
import { canBecome, findConcealed } from './reach.ts';
import type { CheckContext } from './reader.ts';
import { isDay } from './ui-type.ts';
import { isRecord, valueIn } from './values.ts';
import { viewOf } from './view.ts';

const isNumber = ({ uiType }: Attr): boolean => uiType === 'number' || uiType === 'integer';
const isShown = (attr: Attr): boolean => !attr.hidden;

/** A row keeps the cells that one of these sets of columns shows. */
function publishRow(columnSets: Attrs[], row: Values): Values {
  const cells = Object.entries(row).flatMap(([name, cell]) => {
    const columns = columnSets.flatMap((set) => valueIn(set, name) ?? []).filter(isShown);
    return columns.length && cell !== undefined ? [[name, publishValue(columns, cell)]] : [];
  });
  return Object.fromEntries(cells);
}

/** `variants`: the options under which the person may see this value. */
function publishValue(variants: Attr[], value: unknown): unknown {
  const items = variants.flatMap((attr) => attr.items ?? []);
  const columnSets = items.flatMap(({ properties }) => (properties ? [allColumns(properties)] : []));
  if (columnSets.length) {
    const rows = asList(value).filter(isRecord);
    return rows.map((row) => publishRow(columnSets, row));
  }
  if (items.some((item) => item.items) || (items.some(isNumber) && Array.isArray(value)))
    return asList(value).map((inner) => publishValue(items, inner));
  // A directory gives numbers as text. In some languages, the form would ask whether `1.125` is a thousand and more.
  const isDecimalText = typeof value === 'string' && /^-?\d{1,3}\.\d{3}$/.test(value);
  if (isDecimalText && variants.every((attr) => isNumber(attr.items ?? attr))) return Number(value);
  return (variants.every(isDay) && readDay(value)) || value;
}

/** The options under which the person can come to see the attr. One is enough, unless a patch gives it columns. */
function shownVariants(form: Form, name: string, declarations: Attr[], baseline: Baseline): Attr[] {
  const { base } = form.plan.attrs.get(name)!;
  const now = form.get(name);
  const variants = now && isShown(now.attr) ? [now.attr] : [];
  const needsAll = declarations.some((attr) => attr !== base && attr.items?.properties);
  const isEnough = (): boolean => variants.length > 0 && !needsAll;
  function collect(attr: Attr): boolean {
    if (isShown(attr) && !variants.some(({ items }) => items === attr.items)) variants.push(attr);
    return isEnough();
  }
  if (!isEnough()) canBecome(form.plan, name, baseline, collect);
  return variants;
}

function publishValues(attrs: Attrs, concealed: Set<string>, baseline: Baseline): Pick<StepAnswer, 'v' | 'v_inactive'> {
  const { context, openedValues: stored } = baseline;
  const { names, secrets, declarations } = inventoryOf(attrs);
  const isWithheld = (name: string): boolean => concealed.has(name) || secrets.includes(name) || name === 'various';
  const given = names.filter((name) => valueIn(stored, name) !== undefined && !isWithheld(name));
  if (!given.length) return { v: {} };

  const form = new Form(attrs, { context, opened: stored });
  const active: [string, unknown][] = [];
  const inactive: [string, unknown][] = [];
  for (const name of given) {
    const variants = shownVariants(form, name, declarations.get(name)!, baseline);
    if (!variants.length) continue;
    const now = form.get(name);
    const entry: [string, unknown] = [name, publishValue(variants, stored[name])];
    if (now && isShown(now.attr) && now.opened !== undefined) active.push(entry);
    // Under a patch, even a value that `ignoreInvalidExistingValue` has dropped may count again.
    else if (form.plan.attrs.get(name)!.parents.length) inactive.push(entry);
  }
  return { v: Object.fromEntries(active), ...(inactive.length > 0 && { v_inactive: Object.fromEntries(inactive) }) };
}

/**
 * The attrs and values to answer: translated, plain JSON, with nothing hidden, no password, and `toUser` applied.
 * Do not change the attrs that it gives: the next call may get the same object.
 */
export function openStep(
  declared: Attrs,
  stored: Values,
  context: CheckContext,
): Pick<StepAnswer, 'attrs' | 'v' | 'v_inactive'> {
  const { attrs, opened } = viewOf(declared, stored, context);
  const baseline = { context, openedValues: opened };
  const concealed = findConcealed(attrs, baseline);
  return { attrs: publishAttrs(attrs, concealed, opened, context), ...publishValues(attrs, concealed, baseline) };
}
