import type { Attr } from '../../model/attr.ts';
import { allColumns } from '../../model/declarations.ts';
import type { Row } from '../../session/text-element.ts';
import type { FieldElement } from '../field-element.ts';

/** What the templates of a row's cells read in `v`: every column, shown or not, over the rows that hold this list. */
export function rowOf({ attr, binding }: FieldElement, valueOf: (name: string, column: Attr) => unknown): Row {
  const row: Row = new Map(binding?.row);
  for (const [name, column] of Object.entries(allColumns(attr.items?.properties ?? {})))
    row.set(name, { attr: column, value: valueOf(name, column) });
  return row;
}
