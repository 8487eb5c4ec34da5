// How a form's rows fall into pages.
import type { Form } from '../../model/form.ts';
import type { StepOptions } from '../../model/protocol.ts';
import { layOut, type Row } from '../layout.ts';

/** The name of the check-your-answers page. No attr's name starts with `$`. */
export const REVIEW = '$review';

export interface Page {
  /** Its tab's name, or else its first row's. */
  name: string;
  rows: Row[];
  isTab?: boolean;
}

export interface Split {
  /** Those of every branch, in form order. */
  pages: Page[];
  /** By the name of each attr. */
  pageOf: Map<string, Page>;
}

/** Each root tab is a page, and so is each run of rows outside the tabs. */
function pagesOf(rows: Row[]): Page[] {
  const pages: Page[] = [];
  for (const row of rows) {
    const last = pages.at(-1);
    if (row.tabs) pages.push(...row.tabs.map((tab) => ({ ...tab, isTab: true })));
    else if (last && !last.isTab) last.rows.push(row);
    else pages.push({ name: row.name, rows: [row] });
  }
  return pages;
}

/** What a section or a line of tabs holds. Undefined for a field. */
export const innerRows = ({ tabs, rows }: Row): Row[] | undefined => tabs ?? rows;

export function splitForm({ plan }: Form, { tabs_as_pages, labels }: StepOptions): Split {
  const rows = layOut(plan);
  const pages = tabs_as_pages && rows.length ? pagesOf(rows) : [{ name: '$form', rows }];
  const pageOf = new Map<string, Page>();
  function note(row: Row, page: Page): void {
    pageOf.set(row.name, page);
    for (const inner of innerRows(row) ?? []) note(inner, page);
  }
  for (const page of pages) note(page, page);
  if (labels.review) pages.push({ name: REVIEW, rows: [] });
  return { pages, pageOf };
}

/** Whether a field, a tab or a section now shows anything but its title. */
function showsSomething(form: Form, row: Row): boolean {
  if (row.tabs) return row.tabs.some((tab) => showsSomething(form, tab));
  const state = form.get(row.name);
  if (!state?.visible || state.attr.hidden) return false;
  const { description, labels } = state.attr;
  if (!row.rows?.length || description || labels?.tab_post_scriptum) return true;
  return row.rows.some((inner) => showsSomething(form, inner));
}

export function hasContent(form: Form, page: Page): boolean {
  if (page.name === REVIEW) return true;
  return page.isTab ? showsSomething(form, page) : page.rows.some((row) => showsSomething(form, row));
}
