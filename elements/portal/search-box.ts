import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

const PAUSE_MS = 250;
const LONGEST_SEARCH = 100;

/** Searches after a pause in the typing, or at once on Enter. */
export class SearchBox {
  readonly #search: (text: string) => void;
  #timer?: ReturnType<typeof setTimeout>;
  #typed = '';

  constructor(search: (text: string) => void) {
    this.#search = search;
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  /** Shows this text, without searching for it. */
  fill(text: string): void {
    this.stop();
    this.#typed = text;
  }

  render(id: string, title: string, hint: string): TemplateResult {
    return html`<label class="cx-label" part="label" for=${id}>${title}</label>
      <input
        id=${id}
        class="cx-input"
        part="input"
        type="search"
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"
        maxlength=${LONGEST_SEARCH}
        aria-describedby="${id}-hint"
        .value=${live(this.#typed)}
        @input=${(event: Event) => this.#searchIn(PAUSE_MS, event)}
        @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && !event.isComposing && this.#searchIn(0, event)}
      />
      <div id="${id}-hint" class="cx-hint" part="hint">${hint}</div>`;
  }

  #searchIn(delay: number, { target }: Event): void {
    this.stop();
    this.#typed = (target as HTMLInputElement).value;
    this.#timer = setTimeout(() => this.#search(this.#typed.trim()), delay);
  }
}
