import { LazyElement, type ViewLoader } from '../lazy-element.ts';

/**
 * A sponsor's guests, and for a manager all of them, by end date. docs/guest-accounts.md lists its parts.
 *
 * @tag comptex-accounts
 * @attr api - The backend's API. The default is that of the backend that served this script.
 * @attr lang - The default is the nearest `lang`.
 * @attr oidc-url - A portal's endpoint that answers a JWT as text.
 * @attr page-size - The default is 20.
 * @event comptex-open - A link to a step is about to be followed. Cancelable.
 */
export class ComptexAccounts extends LazyElement {
  protected load: ViewLoader = () => import('./accounts.ts');
}

export function defineAccounts(): void {
  customElements.define('comptex-accounts', ComptexAccounts);
}

declare global {
  interface HTMLElementTagNameMap {
    'comptex-accounts': ComptexAccounts;
  }
}
