import { html, nothing, type TemplateResult } from 'lit';

/** Shows one of an element's lists. */
export function viewButton(label: unknown, isCurrent: boolean, show: () => void): TemplateResult {
  return html`<button
    type="button"
    class="cx-view"
    part=${isCurrent ? 'view current-view' : 'view'}
    aria-current=${isCurrent ? 'true' : nothing}
    @click=${show}
  >
    ${label}
  </button>`;
}
