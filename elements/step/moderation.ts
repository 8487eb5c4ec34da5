// What surrounds the form of a request that waits: its history, and the ways to say no. Loads with such a request.
import { html, nothing, render } from 'lit';
import type { Moderation } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { explainDecline } from './decline-text.ts';
import { ask } from './dialog.ts';
import { heading } from './heading.ts';
import { moderationStyles } from './moderation-styles.ts';
import type { Session } from '../session/session.ts';
import { adoptStyles } from '../session/styles.ts';
import { richText } from '../session/text-element.ts';
import { styled, timelineView } from './timeline.ts';

export type Declined = 'rejected' | 'returned';

const LONGEST_COMMENT = 2000;

/** The controls where Enter would submit. */
const FIELD = 'select, input:not([type=file], [type=color], [type=button], [type=submit], [type=reset], [type=image])';

export class ModerationPanel {
  readonly message: Texts['message'];
  readonly #moderation: Moderation;
  /** Kept, so that a text is still there after "Go back" or a call that failed. */
  readonly #comments = { rejected: '', returned: '' };

  constructor(texts: Texts, moderation: Moderation = {}) {
    this.message = texts.message;
    this.#moderation = moderation;
  }

  /** Above the form, for the applicant. */
  correction(level: number): unknown {
    const { toCorrect, canWithdraw } = this.#moderation;
    if (!toCorrect) return nothing;
    return html`<div class="cx-notice cx-correction" part="notice correction" ${styled}>
      ${heading(level, 'cx-heading', this.message('returnedComment'))}
      <div class="cx-lines">${toCorrect}</div>
      ${canWithdraw && html`<div class="cx-hint">${this.message('withdrawHint')}</div>`}
    </div>`;
  }

  /** A browser submits a form on Enter in a field. A decision takes a press of its own button. */
  ignoreEnter(event: KeyboardEvent): void {
    const isField = (event.target as Element).matches(FIELD);
    if (this.#moderation.decides && event.key === 'Enter' && isField) event.preventDefault();
  }

  returnButton(session: Session, sending: boolean, press: () => void): unknown {
    if (!this.#moderation.canReturn || session.setup.options.labels.returnButton === '') return undefined;
    return html`<button
      type="button"
      class="cx-button"
      part="button return-button"
      aria-disabled=${sending || nothing}
      @click=${press}
    >
      <span>${this.#label(session, 'returned')}</span>
    </button>`;
  }

  timeline(level: number): unknown {
    return timelineView(this.#moderation.timeline, this.message('history'), level, richText);
  }

  /** Answers the body to send, or nothing when the person went back. */
  async decline(
    parent: Element,
    session: Session,
    how: Declined,
    signal: AbortSignal,
  ): Promise<{ comment?: string; address?: string } | undefined> {
    const { message } = this;
    const id = `${session.idPrefix}-${how}`;
    const { title, text, address, isMailed, isImpossible } = explainDecline(session, this.#moderation, how);
    adoptStyles(parent, moderationStyles);
    if (isImpossible) return void (await ask(parent, id, { title, text, yes: message('goBack'), signal }));

    const wanted = how === 'returned' ? 'required' : this.#moderation.rejectReason;
    const hint = message(isMailed ? 'commentIsShown' : 'decline.commentIsKept');
    const field = wanted && this.#commentField(id, how, wanted === 'required', hint);
    const buttons = { yes: this.#label(session, how), no: message('goBack'), destructive: how === 'rejected' };
    if (!(await ask(parent, id, { title, text, ...buttons, ...field, signal }))) return undefined;
    return { comment: (wanted && this.#comments[how].trim()) || undefined, address };
  }

  #label({ setup }: Session, how: Declined): unknown {
    const { cancelButton, returnButton = this.message('returnButton') } = setup.options.labels;
    return richText(how === 'returned' ? returnButton : cancelButton);
  }

  /** No `maxlength`: it would cut a pasted text without a word. */
  #commentField(id: string, how: Declined, required: boolean, hint: string): { content: Element; accepts(): boolean } {
    const { message } = this;
    const content = Object.assign(document.createElement('div'), { className: 'cx-comment' });
    let error: string | undefined;

    const problem = (): string | undefined => {
      const { length } = this.#comments[how].trim();
      if (length > LONGEST_COMMENT) return message('commentTooLong', { limit: LONGEST_COMMENT });
      return required && !length ? message(`${how}CommentNeeded`) : undefined;
    };
    const onInput = (event: Event): void => {
      this.#comments[how] = (event.target as HTMLTextAreaElement).value;
      error &&= problem();
      draw();
    };
    const opened = this.#comments[how];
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
