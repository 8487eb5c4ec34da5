import type { Attr, Attrs, Choice, Values } from './attr.ts';
import { asList } from './check.ts';
import { lookUpChoice } from './choices.ts';
import { displayValue, type OwnDisplay } from './display.ts';
import { Form } from './form.ts';
import { secretNames } from './inventory.ts';
import type { CheckContext } from './reader.ts';
import { translateAttrs } from './translate.ts';
import { isList, itemAttrOf } from './ui-type.ts';
import { isEmpty, isRecord, valueIn } from './values.ts';

export interface SummaryRow {
  name: string;
  title: string;
  value: string;
}

/** The attr with the choices that its `oneOf_async` gives for this value. */
async function withFoundChoices(attr: Attr, value: unknown, { services, pace }: CheckContext): Promise<Attr> {
  const searched = isList(attr) ? itemAttrOf(attr) : attr;
  if (!searched.oneOf_async) return attr;
  const found = [];
  for (const one of asList(value)) {
    await pace?.();
    found.push(await lookUpChoice(searched, one, services));
  }
  return { ...attr, oneOf: found.filter((choice): choice is Choice => Boolean(choice)) };
}

export const withoutMarkup = (html: string): string => html.replace(/<[^<>]*>/g, '');

/** What the step opened with: without it, a branch that needs `if: 'modified'` would be left out. */
function valuesBefore(v: Values): Values {
  const diff = isRecord(v.various) && isRecord(v.various.diff) ? v.various.diff : {};
  const before = Object.entries(diff).map(([name, change]) => [name, isRecord(change) ? change.prev : undefined]);
  return { ...v, ...Object.fromEntries(before) };
}

export interface SummaryField {
  name: string;
  attr: Attr;
  value: unknown;
}

/** That of the tab or the section that holds the attr. */
function groupTitle(form: Form, name: string): string | undefined {
  return form.get(form.plan.attrs.get(name)!.tab ?? '')?.attr.title?.trim();
}

/** The attrs that these values make active, translated and in form order. Never a password. */
export function activeFields(attrs: Attrs, v: Values, context: CheckContext): SummaryField[] {
  const secrets = secretNames(attrs);
  const form = new Form(translateAttrs(attrs, context.texts), { context, opened: valuesBefore(v), submitted: v });
  const fields = form.fields().filter(({ name }) => !secrets.includes(name));
  const uses = new Map<unknown, number>();
  for (const { attr } of fields) uses.set(attr.title, (uses.get(attr.title) ?? 0) + (attr.hidden ? 0 : 1));
  return fields.map(({ name, attr }) => {
    // Two rows named "Phone" would not say whose.
    const group = attr.title?.trim() && uses.get(attr.title)! > 1 && groupTitle(form, name);
    return { name, attr: group ? { ...attr, title: `${attr.title} (${group})` } : attr, value: valueIn(v, name) };
  });
}

export async function summaryRow(
  { name, attr, value }: SummaryField,
  context: CheckContext,
  own?: OwnDisplay,
): Promise<SummaryRow> {
  const text = isEmpty(value) ? '' : displayValue(await withFoundChoices(attr, value, context), value, context, own);
  const { texts_are_html, texts_are_vue_template } = attr.uiOptions ?? {};
  const title = attr.title?.trim() || (attr.uiType === 'checkbox' && withoutMarkup(attr.description ?? '')) || name;
  return { name, title, value: attr.oneOf && (texts_are_html || texts_are_vue_template) ? withoutMarkup(text) : text };
}

/** The values that a person may read, as text, in form order. */
export async function summarize(attrs: Attrs, v: Values, context: CheckContext): Promise<SummaryRow[]> {
  const shown = activeFields(attrs, v, context).filter(({ attr, value }) => !attr.hidden && !isEmpty(value));
  return Promise.all(shown.map((field) => summaryRow(field, context)));
}
