// The attrs that the items and the cells of a list are shown with.
import type { Attr, Attrs } from '../../model/attr.ts';
import { allColumns } from '../../model/declarations.ts';
import { itemAttrOf } from '../../model/ui-type.ts';

export type Column = [name: string, attr: Attr];

export function shownColumns(columns: Attrs): Column[] {
  return Object.entries(columns).filter(([, column]) => !column.hidden && column.uiHidden !== true);
}

/** Those of every branch. Undefined for a list of plain items. */
export function columnsOf({ items }: Attr): Column[] | undefined {
  return items?.properties && shownColumns(allColumns(items.properties));
}

/** Each item inherits the list's options about choices and about its input. */
export function shownItemAttr(list: Attr): Attr {
  const { formatting, formatting_html, uiPlaceholder, oneOf_async_options } = list;
  const { texts_are_html, texts_are_vue_template, autofill_detail_tokens, inputmode } = list.uiOptions ?? {};
  const item = itemAttrOf(list);
  return {
    formatting,
    formatting_html,
    uiPlaceholder,
    oneOf_async_options,
    ...item,
    uiOptions: { texts_are_html, texts_are_vue_template, autofill_detail_tokens, inputmode, ...item.uiOptions },
  };
}

/** A description that uses `value` is drawn in place of a read-only value. Any other is only a hint. */
export function describesValue({ description = '' }: Attr): boolean {
  return /(\{\{[^}]*|(\sv-[\w:-]+|\s:[\w-]+)=("[^"]*|'[^']*))\bvalue\b/.test(description);
}

export function lockedCellAttr(column: Attr): Attr {
  if (!describesValue(column)) return column;
  const { description, ...rest } = column;
  return { ...rest, uiOptions: { readOnly__vue_template: description, ...column.uiOptions } };
}
