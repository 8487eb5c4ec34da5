import type { Attr } from '../model/attr.ts';
import type { Plan } from '../model/plan.ts';
import { isSection } from '../model/ui-type.ts';

export interface TabLayout {
  name: string;
  rows: Row[];
}

/** A field, a section, or tabs that follow one another. */
export interface Row {
  name: string;
  spanningTitle?: string;
  tabs?: TabLayout[];
  /** Set for a section. */
  rows?: Row[];
  /** The field has a `width` in some branch, and so may share a line. */
  shares?: boolean;
}

/** Every attr that can ever exist has its row from the start, so a condition changes only that row. */
export function layOut(plan: Plan): Row[] {
  const rowsByGroup = new Map<string | undefined, Row[]>();
  const rowsOf = (group: string | undefined): Row[] => rowsByGroup.get(group) ?? rowsByGroup.set(group, []).get(group)!;
  const [sections, sharing] = [new Set<string>(), new Set<string>()];
  function note(name: string, attr: Attr = {}): void {
    if (isSection(attr)) sections.add(name);
    if (attr.uiOptions?.width) sharing.add(name);
  }
  plan.entries.forEach((entries) => entries.forEach(({ attr }, name) => note(name, attr)));
  let spanningTitle: string | undefined;
  for (const { name, tab, base, isTab } of plan.attrs.values()) {
    const rows = rowsOf(tab);
    note(name, base);
    if (isTab) {
      if (!rows.at(-1)?.tabs) rows.push({ name, tabs: [] });
      rows.at(-1)!.tabs!.push({ name, rows: rowsOf(name) });
    } else {
      rows.push(sections.has(name) ? { name, rows: rowsOf(name) } : { name, spanningTitle, shares: sharing.has(name) });
    }
    if (base?.title?.trim()) spanningTitle = base.uiOptions?.title_rowspan ? base.title : undefined;
  }
  return rowsOf(undefined);
}
