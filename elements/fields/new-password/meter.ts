import { html, nothing, type TemplateResult } from 'lit';
import { foldForSearch } from '../../model/fold.ts';
import type { FieldElement } from '../field-element.ts';
import type { Estimate, Strength } from './estimate.ts';

/** A screen reader then speaks after the typing, not over it. */
const PAUSE_MS = 350;

/** The words of the form's other short values: names, mail address, year of birth. */
function personalWords({ session }: FieldElement): string[] {
  return Object.values(session.liveValues())
    .filter((value): value is string => typeof value === 'string' && value.length <= 100)
    .flatMap((text) => [text, foldForSearch(text)])
    .flatMap((text) => text.match(/[\p{L}\p{N}]{3,}/gu) ?? []);
}

/** Advice only: neither a weak password nor an estimator that fails to load stops a submit. */
export class StrengthMeter {
  readonly #field: FieldElement;
  #estimate?: Promise<Estimate | undefined>;
  #timer?: ReturnType<typeof setTimeout>;
  #password = '';
  #strength?: Strength;

  constructor(field: FieldElement) {
    this.#field = field;
  }

  release(): void {
    clearTimeout(this.#timer);
    this.#password = '';
    this.#strength = undefined;
  }

  render(password: string, id: string): TemplateResult {
    if (password !== this.#password) this.#follow(password);
    const score = this.#strength?.score;
    const isLit = (bar: number): boolean => score !== undefined && bar <= score;
    return html`<div class="cx-strength" part="strength" data-score=${score ?? nothing}>
      <div class="cx-strength-bars" aria-hidden="true">
        ${[0, 1, 2, 3, 4].map((bar) => html`<span ?data-lit=${isLit(bar)}></span>`)}
      </div>
      <div class="cx-hint" id=${id}>${this.#words()}</div>
    </div>`;
  }

  #words(): string {
    const { message } = this.#field.texts;
    if (!this.#strength) return message('strengthStart');
    const { score, advice } = this.#strength;
    return message('strength', { level: message(`strength${score}`) }) + (advice ? ` ${message(advice)}` : '');
  }

  #follow(password: string): void {
    if (!password) return this.release();
    clearTimeout(this.#timer);
    this.#password = password;
    this.#estimate ??= import('./estimate.ts').then(
      ({ createEstimate }) => createEstimate(),
      () => undefined,
    );
    this.#timer = setTimeout(() => void this.#measure(password), PAUSE_MS);
  }

  async #measure(password: string): Promise<void> {
    const estimate = await this.#estimate;
    if (!estimate || password !== this.#password) return;
    const field = this.#field;
    const before = this.#words();
    this.#strength = estimate(password, personalWords(field));
    field.refresh();
    // Announced only while the field has the focus: later, it could cut off an error's announcement.
    const hasFocus = field.contains((field.getRootNode() as Document).activeElement);
    if (hasFocus && this.#words() !== before) field.session.host.announce(this.#words());
  }
}
