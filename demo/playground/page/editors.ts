// The five editors, and the list of their problems.
import type { Attrs } from 'comptex/model';
import { Editor } from '../editor/editor.ts';
import { declarationsOf } from '../review/declarations.ts';
import { schemaOf, type Schema } from '../source/schema.ts';
import { byPane, panes, type Finding, type Pane, type Sources } from '../source/setup.ts';
import { byId, element } from './element.ts';
import { selectTab } from './tabs.ts';

/** Lets the values' editor suggest the attrs' names and choices. */
function valuesSchema(attrs: Attrs): Schema {
  const properties: Record<string, Schema> = Object.create(null);
  for (const { name, attr, inList } of declarationsOf(attrs)) {
    if (inList || attr.properties || attr.uiType === 'section') continue;
    const type =
      attr.items || attr.uiType === 'checkboxes' ? 'array' : attr.uiType === 'checkbox' ? 'boolean' : undefined;
    properties[name] ??= { description: attr.title, type, enum: attr.oneOf?.map((choice) => choice.const) };
  }
  return { properties };
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export class Editors {
  /** Those of the form on screen. */
  attrs: Attrs = {};
  readonly #editors: Record<Pane, Editor>;

  constructor(changed: () => void) {
    this.#editors = byPane((pane) => {
      const getSchema = (): Schema => (pane === 'values' ? valuesSchema(this.attrs) : schemaOf(pane, ATTRS_SCHEMA));
      return new Editor(byId(`${pane}-editor`), { pane, getSchema, changed });
    });
  }

  get sources(): Sources {
    return byPane((pane) => this.#editors[pane].text);
  }

  load(sources: Sources): void {
    for (const pane of panes) this.#editors[pane].load(sources[pane]);
  }

  replace(sources: Sources): void {
    for (const pane of panes) this.#editors[pane].replace(sources[pane]);
  }

  mark(findings: Record<Pane, Finding[]>): void {
    for (const pane of panes) {
      this.#editors[pane].mark(findings[pane]);
      byId(`${pane}-tab`).dataset.severity = findings[pane][0]?.severity ?? '';
    }
    const counts = ['error', 'warning'].flatMap((severity) => {
      const { length } = panes.flatMap((pane) => findings[pane]).filter((one) => one.severity === severity);
      return length ? { severity, text: counted(length, severity) } : [];
    });
    const status = byId('status');
    const summary = counts.map(({ text }) => text).join(', ') || 'No problems';
    // Setting the same words would have a screen reader say them at each key.
    if (status.textContent !== summary) status.textContent = summary;
    status.dataset.severity = counts[0]?.severity ?? 'none';
    byId('problems').replaceChildren(...panes.flatMap((pane) => findings[pane].map((one) => this.#row(pane, one))));
  }

  #row(pane: Pane, finding: Finding): HTMLElement {
    const editor = this.#editors[pane];
    const place = element('span', { className: finding.severity }, `${pane}:${editor.lineOf(finding)}`);
    const onclick = (): void => {
      selectTab(byId(`${pane}-tab`));
      editor.reveal(finding);
    };
    return element('li', {}, element('button', { type: 'button', onclick }, place, ` ${finding.message}`));
  }
}
