import { LazyElement, type ViewLoader } from '../lazy-element.ts';

/**
 * The steps that this person may start. docs/inbox-and-catalog.md lists its parts.
 *
 * @tag comptex-catalog
 * @attr context - A context of the backend's config. The default is every initial step.
 * @attr api - The backend's API. The default is that of the backend that served this script.
 * @attr lang - The default is the nearest `lang`.
 * @attr oidc-url - A portal's endpoint that answers a JWT as text.
 * @event comptex-open - A link to a step is about to be followed. Cancelable.
 */
export class ComptexCatalog extends LazyElement {
  protected load: ViewLoader = () => import('./catalog.ts');
}

export function defineCatalog(): void {
  customElements.define('comptex-catalog', ComptexCatalog);
}

declare global {
  interface HTMLElementTagNameMap {
    'comptex-catalog': ComptexCatalog;
  }
}
