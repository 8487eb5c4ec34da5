import { LazyElement, type ViewLoader } from '../lazy-element.ts';

/**
 * The requests that wait for this person, by step: live, searchable and paged. docs/inbox-and-catalog.md lists its parts.
 *
 * @tag comptex-inbox
 * @attr api - The backend's API. The default is that of the backend that served this script.
 * @attr lang - The default is the nearest `lang`.
 * @attr oidc-url - A portal's endpoint that answers a JWT as text.
 * @attr heading-level - The level of the steps' titles, from 1 to 6. The default is 2.
 * @attr page-size - The default is 20.
 * @event comptex-open - A link to a request is about to be followed. Cancelable.
 */
export class ComptexInbox extends LazyElement {
  protected load: ViewLoader = () => import('./inbox.ts');
}

export function defineInbox(): void {
  customElements.define('comptex-inbox', ComptexInbox);
}

declare global {
  interface HTMLElementTagNameMap {
    'comptex-inbox': ComptexInbox;
  }
}
