import { html, nothing } from 'lit';
import type { Attr } from '../../model/attr.ts';
import { asList } from '../../model/check.ts';
import { readInstant } from '../../model/calendar.ts';
import { toCsv } from '../../model/csv.ts';
import { readDay } from '../../model/dates.ts';
import { isDay, uiTypeOf } from '../../model/ui-type.ts';
import { localText } from '../datetime.ts';
import type { FieldElement } from '../field-element.ts';
import { fieldLabel } from '../label.ts';
import { columnsOf } from './columns.ts';
import { cellOf, isBlank } from './entries.ts';
import { icon } from './icons.ts';
import { valueText } from './table.ts';

/** As the form shows it, but with dates in the form that every spreadsheet reads as dates. */
function cellText(field: FieldElement, column: Attr, value: unknown): string {
  const instant = uiTypeOf(column) === 'datetime' && readInstant(value);
  if (instant) return localText(instant).replace('T', ' ');
  return (isDay(column) && readDay(value)) || valueText(field, column, value);
}

function download(field: FieldElement): void {
  const columns = columnsOf(field.attr)!;
  const rows = asList(field.input)
    .filter((row) => !isBlank(field.attr, row))
    .map((row) => columns.map(([name, column]) => cellText(field, column, cellOf(row, name))));
  const titles = columns.map(([name, column]) => fieldLabel(column, name));
  const file = new Blob([toCsv([titles, ...rows], field.texts.lang)], { type: 'text/csv;charset=utf-8' });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: `${field.label}.csv` }).click();
  // Safari reads the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function exportButton(field: FieldElement): unknown {
  const { attr, input, texts, controlId } = field;
  const isOffered = attr.uiOptions?.object_items_export_csv && attr.items?.properties;
  if (!isOffered || asList(input).every((row) => isBlank(attr, row))) return nothing;
  return html`<button
    type="button"
    class="cx-button"
    part="button export-button"
    aria-describedby="${controlId}--legend"
    @click=${() => download(field)}
  >
    ${icon('export')}${texts.message('list.export')}
  </button>`;
}
