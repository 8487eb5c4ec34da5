import type { InboxRow } from '../../model/inbox-protocol.ts';
import type { Page } from './feed.ts';

/** A request that has left its step and come back is another row: nobody has seen its new values. */
export const keyOf = ({ id, stepName, turn }: InboxRow): string => `${id} ${turn} ${stepName}`;

/** The rows on the screen, which may lag behind the feed, and those of them that are selected. */
export class Listing {
  drawn: Page;
  latest: Page;
  readonly #selected: Set<string>;
  #present = new Set<string>();

  constructor(page: Page, selected: string[] = []) {
    this.drawn = this.latest = page;
    this.#selected = new Set(selected);
    this.take(page);
  }

  /** The screen stays as it is until `catchUp`. */
  take(page: Page): void {
    this.latest = page;
    this.#present = new Set(page.rows.map(keyOf));
    for (const key of this.#selected) if (!this.#present.has(key)) this.#selected.delete(key);
  }

  catchUp(): void {
    this.drawn = this.latest;
  }

  get isBehind(): boolean {
    const { drawn, latest } = this;
    return drawn.next !== latest.next || String(drawn.rows.map(keyOf)) !== String(latest.rows.map(keyOf));
  }

  isGone(row: InboxRow): boolean {
    return !this.#present.has(keyOf(row));
  }

  isSelected(row: InboxRow): boolean {
    return this.#selected.has(keyOf(row));
  }

  /** In the order of the screen. */
  get rows(): InboxRow[] {
    return [...this.drawn.rows].sort((one, other) => one.stepName.localeCompare(other.stepName));
  }

  get selection(): InboxRow[] {
    return this.rows.filter((row) => this.isSelected(row));
  }

  select(rows: InboxRow[], isSelected: boolean): void {
    for (const row of rows) this.#selected[isSelected && !this.isGone(row) ? 'add' : 'delete'](keyOf(row));
  }
}
