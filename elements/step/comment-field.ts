// The reason for a rejection or a return, in a dialog.
import { html, nothing, render } from 'lit';
import type { Texts } from '../model/texts.ts';

const LONGEST_COMMENT = 2000;

export interface CommentOptions {
  /** The dialog's. */
  id: string;
  required: boolean;
  hint: string;
}

/** It outlives its dialog, so that a text is still there after "Go back" or a call that failed. */
export class CommentField {
  readonly #message: Texts['message'];
  readonly #how: 'rejected' | 'returned';
  #text = '';

  constructor(message: Texts['message'], how: 'rejected' | 'returned') {
    this.#message = message;
    this.#how = how;
  }

  get value(): string | undefined {
    return this.#text.trim() || undefined;
  }

  /** For `ask`, with `moderationStyles`. No `maxlength`: it would cut a pasted text without a word. */
  open({ id, required, hint }: CommentOptions): { content: Element; accepts(): boolean } {
    const [message, how, opened] = [this.#message, this.#how, this.#text];
    const content = Object.assign(document.createElement('div'), { className: 'cx-comment' });
    let error: string | undefined;

    const problem = (): string | undefined => {
      const { length } = this.#text.trim();
      if (length > LONGEST_COMMENT) return message('commentTooLong', { limit: LONGEST_COMMENT });
      return required && !length ? message(`${how}CommentNeeded`) : undefined;
    };
    const onInput = (event: Event): void => {
      this.#text = (event.target as HTMLTextAreaElement).value;
      error &&= problem();
      draw();
    };
    function draw(): void {
      const optional = required ? nothing : html` <span class="cx-optional">${message('optional')}</span>`;
      render(
        html`<label class="cx-label" for="${id}-comment">${message(`${how}Comment`)}${optional}</label>
          <div class="cx-hint" id="${id}-hint">${hint}</div>
          <div class="cx-error" id="${id}-error" ?hidden=${!error}>${error}</div>
          <textarea
            class="cx-input"
            part="input"
            id="${id}-comment"
            rows="4"
            autofocus
            aria-required=${required}
            aria-invalid=${Boolean(error)}
            aria-describedby="${id}-hint ${id}-error"
            .value=${opened}
            @input=${onInput}
          ></textarea>`,
        content,
      );
    }
    draw();

    function accepts(): boolean {
      error = problem();
      draw();
      if (error) content.querySelector('textarea')!.focus();
      return !error;
    }
    return { content, accepts };
  }
}
