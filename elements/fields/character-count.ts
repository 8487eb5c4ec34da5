import { css, html, type PropertyValues } from 'lit';
import { SessionElement } from '../session/session-element.ts';
import { adoptStyles } from '../session/styles.ts';

/** A screen reader is told the count once the typing has paused for this long, and not after each key. */
const PAUSE_MS = 1000;

const styles = css`
  .cx comptex-count {
    display: block;
    font-variant-numeric: tabular-nums;
  }
  .cx comptex-count > .cx-error {
    margin: 0.35em 0 0;
    font-size: 0.9375em;
  }
`;

/** `show_count`. The input is described by the limit, which never changes, and the count is for the eyes and the live region. */
export class CharacterCount extends SessionElement {
  static override properties = { input: {}, limit: {} };
  declare input: unknown;
  declare limit: number;
  #timer?: ReturnType<typeof setTimeout>;

  /** Counts as the check does: a composed, trimmed text, in which an emoji is one character. */
  get #left(): number {
    return this.limit - [...`${this.input ?? ''}`.normalize().trim()].length;
  }

  get #status(): string {
    const left = this.#left;
    return this.session.texts.message(left < 0 ? 'charactersOver' : 'charactersLeft', { count: Math.abs(left) });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.#timer);
  }

  protected override render(): unknown {
    adoptStyles(this, styles);
    return html`<div class=${this.#left < 0 ? 'cx-error' : 'cx-hint'} part="count" aria-hidden="true">
        ${this.#status}
      </div>
      <span class="cx-sr">${this.session.texts.message('charactersLimit', { count: this.limit })}</span>`;
  }

  protected override updated(changed: PropertyValues): void {
    if (!changed.has('input')) return;
    clearTimeout(this.#timer);
    const isTypedIn = (): unknown => this.closest('comptex-field')?.matches(':focus-within');
    if (isTypedIn()) this.#timer = setTimeout(() => isTypedIn() && this.session.host.announce(this.#status), PAUSE_MS);
  }
}

if (!customElements.get('comptex-count')) customElements.define('comptex-count', CharacterCount);
