// The base of the elements that show lists. Their views load on demand, so other pages do not download them.
import { html, LitElement, type PropertyValues } from 'lit';
import { startTexts } from '../session/language.ts';
import { languageOf } from '../step/page.ts';

export interface View {
  render(): unknown;
  stop(): void;
}

export type ViewLoader = () => Promise<{ default: (host: LazyElement) => View }>;

function notLoaded(host: LazyElement): View {
  const { message } = startTexts(languageOf(host));
  return { render: () => html`<p role="alert">${message('noAnswer')}</p>`, stop() {} };
}

/** The view starts over when an attribute changes, and when the element comes back into the page. */
export abstract class LazyElement extends LitElement {
  static override properties = {
    api: {},
    language: { attribute: 'lang' },
    oidcUrl: { attribute: 'oidc-url' },
    headingLevel: { attribute: 'heading-level', type: Number },
    pageSize: { attribute: 'page-size', type: Number },
    context: {},
  };
  declare api?: string;
  declare oidcUrl?: string;
  declare headingLevel?: number;
  declare pageSize?: number;
  declare context?: string;
  protected abstract load: ViewLoader;
  #view?: View;

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate('language', NaN);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#view?.stop();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.size) return;
    void this.load()
      .catch(() => ({ default: notLoaded }))
      .then((module) => {
        this.#view?.stop();
        if (this.isConnected) this.#view = module.default(this);
        this.requestUpdate();
      });
  }

  protected override render(): unknown {
    return this.#view?.render();
  }
}
