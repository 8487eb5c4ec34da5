// What the elements that show lists share: the backend, the texts, labels and links to steps.
import { html, type CSSResult, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { until } from 'lit/directives/until.js';
import { fieldStyles } from '../fields/styles.ts';
import type { SiteTexts } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { createApi, type Api } from '../session/api.ts';
import { loadTexts, messagesHeader, startTexts, textsOfAnswer } from '../session/language.ts';
import { defaultApi, languageOf } from '../step/page.ts';
import { stepStyles } from '../session/styles.ts';
import { plainText } from '../session/text-element.ts';
import type { LazyElement } from './lazy-element.ts';
import { asksForTab, hostedUrl, offerToPage, type OpenDetail } from './step-link.ts';
import { listStyles } from './styles.ts';

export type { OpenDetail };

export class Portal {
  readonly api: Api;
  texts: Texts;
  timeZone?: string;
  readonly #host: LazyElement;
  #hasSiteTexts = false;

  constructor(host: LazyElement, ...styles: CSSResult[]) {
    const lang = languageOf(host);
    this.#host = host;
    this.api = createApi(host.api ?? defaultApi, lang, host.oidcUrl);
    this.texts = startTexts(lang);
    host.shadowRoot!.adoptedStyleSheets = [stepStyles, fieldStyles, listStyles, ...styles].map(
      (one) => one.styleSheet!,
    );
  }

  /** The site's language and wording, or the built-in texts until a later call gets them. Throws when it has neither. */
  async loadTexts(): Promise<void> {
    if (this.#hasSiteTexts) return;
    const site = await this.api
      .call<SiteTexts>(['steps', 'texts'], { headers: messagesHeader() })
      .catch(() => undefined);
    this.texts = await (site ? textsOfAnswer(site) : loadTexts(this.texts.lang));
    this.timeZone = site?.timeZone;
    this.#hasSiteTexts = Boolean(site);
  }

  /** Draws now, so that the caller can move focus to what was drawn. */
  async draw(): Promise<ShadowRoot> {
    this.#host.requestUpdate();
    await this.#host.updateComplete;
    return this.#host.shadowRoot!;
  }

  /** To the step's hosted page, unless the page cancels `comptex-open` and shows the step itself. */
  link(detail: OpenDetail, content: unknown): TemplateResult {
    const follow = (click: MouseEvent): void => {
      if (!asksForTab(click) && offerToPage(this.#host, detail)) click.preventDefault();
    };
    return html`<a class="cx-name" part="link" href=${hostedUrl(this, detail)} @click=${follow}>${content}</a>`;
  }

  /** As a click on its link would. */
  open(detail: OpenDetail): void {
    if (!offerToPage(this.#host, detail)) location.assign(hostedUrl(this, detail));
  }
}

/** A label of the config, which is HTML. The sanitiser loads with the first one that has markup. */
export function label(source: string): unknown {
  if (!/<|&#?\w+;/.test(source)) return source;
  return guard([source], () => {
    const words = plainText(source);
    const sanitised = import('../template/index.ts').then(({ renderHtml }) => renderHtml(source)).catch(() => words);
    return until(sanitised, words);
  });
}
