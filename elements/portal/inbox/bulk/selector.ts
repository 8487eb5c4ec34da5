// The checkboxes of the waiting requests, and the bar that acts on those that are ticked.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { InboxRow } from '../../../model/inbox-protocol.ts';
import type { Texts } from '../../../model/texts.ts';
import type { Listing } from '../listing.ts';
import { ACTIONS, offers, type BulkAction } from './actions.ts';

export interface Selector {
  toolbar: TemplateResult;
  checkbox(row: InboxRow, name: string): unknown;
}

export interface SelectorView {
  texts: Texts;
  listing: Listing;
  changed(): void;
  press(action: BulkAction): void;
}

const isDecidable = ({ step }: InboxRow): boolean => ACTIONS.some((action) => offers(step.labels, action));

/** The buttons are above the rows, many stops of Tab away. */
function onKey(event: KeyboardEvent): void {
  if (event.key !== 'Enter') return;
  // Or this key would press the button too.
  event.preventDefault();
  const desk = (event.target as Element).closest('.cx-desk')!;
  desk.querySelector<HTMLElement>('.cx-bulk button')?.focus();
}

/** Undefined when no row of the page can be decided from here. */
export function selector({ texts: { message }, listing, changed, press }: SelectorView): Selector | undefined {
  const decidable = listing.rows.filter(isDecidable);
  if (decidable.length === 0) return undefined;
  const { selection } = listing;
  const isWhole = selection.length > 0 && selection.length === decidable.filter((row) => !listing.isGone(row)).length;

  const toggle = (rows: InboxRow[]) => (event: Event) => {
    listing.select(rows, (event.target as HTMLInputElement).checked);
    changed();
  };

  // A row that has gone is not `disabled`: that would drop the focus.
  const checkbox = (row: InboxRow, name: string): unknown =>
    isDecidable(row)
      ? html`<label class="cx-tick">
          <input
            type="checkbox"
            part="checkbox"
            aria-label=${message('bulk.select', { name })}
            aria-disabled=${listing.isGone(row) || nothing}
            .checked=${live(listing.isSelected(row))}
            @change=${toggle([row])}
            @keydown=${onKey}
          />
        </label>`
      : nothing;

  function button(action: BulkAction): unknown {
    const count = selection.filter(({ step }) => offers(step.labels, action)).length;
    if (count === 0) return nothing;
    return html`<button
      type="button"
      class="cx-button ${action === 'approve' ? 'cx-primary' : 'cx-danger'}"
      part="button"
      @click=${() => press(action)}
    >
      ${message(`bulk.${action}.button`, { count })}
    </button>`;
  }

  const toolbar = html`<div
    class="cx-bulk ${selection.length > 0 ? 'cx-stuck' : ''}"
    part="toolbar"
    role="group"
    aria-label=${message('bulk.actions')}
  >
    <div class="cx-choice">
      <input
        id="page"
        type="checkbox"
        part="checkbox"
        aria-describedby="keys"
        .checked=${live(isWhole)}
        .indeterminate=${live(selection.length > 0 && !isWhole)}
        @change=${toggle(decidable)}
        @keydown=${onKey}
      /><label for="page">${message('bulk.selectPage')}</label>
    </div>
    <div class="cx-bulk-buttons">
      ${selection.length > 0 ? ACTIONS.map(button) : html`<span class="cx-hint">${message('bulk.hint')}</span>`}
    </div>
    <span id="keys" hidden>${message('bulk.keys')}</span>
    <span class="cx-sr" role="status"
      >${selection.length > 0 ? message('bulk.selected', { count: selection.length }) : nothing}</span
    >
  </div>`;
  return { toolbar, checkbox };
}
