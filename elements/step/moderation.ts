// What surrounds the form of a request that waits: its history, and the ways to say no. Loads with such a request.
import { html, nothing, render, type TemplateResult } from 'lit';
import { onElement } from '../session/on-element.ts';
import type { Moderation, TimelineEntry } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { ask } from './dialog.ts';
import { heading } from './heading.ts';
import { moderationStyles } from './moderation-styles.ts';
import type { Session } from '../session/session.ts';
import { adoptStyles } from '../session/styles.ts';
import { richText } from '../session/text-element.ts';

export type Declined = 'rejected' | 'returned';

const LONGEST_COMMENT = 2000;

/** Lit calls this before the element is in its tree. */
function styled(element: Element): void {
  queueMicrotask(() => element.isConnected && adoptStyles(element, moderationStyles));
}

function eventView({ when, time, text, stepTitle, comment }: TimelineEntry): TemplateResult {
  return html`<li>
    <b>${text}</b>
    <div class="cx-hint"><time datetime=${when}>${time}</time>${stepTitle && [' · ', richText(stepTitle)]}</div>
    ${comment && html`<div class="cx-note cx-lines">${comment}</div>`}
  </li>`;
}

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
    const { toCorrect } = this.#moderation;
    if (!toCorrect) return nothing;
    return html`<div class="cx-notice" part="notice correction">
      ${heading(level, 'cx-heading', this.message('returnedComment'))}
      <div class="cx-lines">${toCorrect}</div>
    </div>`;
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
    const { timeline } = this.#moderation;
    if (!timeline?.length) return nothing;
    return html`<div class="cx-timeline" part="timeline" ${onElement(styled)}>
      ${heading(level, 'cx-heading', this.message('history'))}
      <ol role="list">
        ${timeline.map(eventView)}
      </ol>
    </div>`;
  }

  /** Answers the body to send, or nothing when the person went back. */
  async decline(
    parent: Element,
    session: Session,
    how: Declined,
    signal: AbortSignal,
  ): Promise<{ comment?: string } | undefined> {
    const { message } = this;
    const id = `${session.idPrefix}-${how}`;
    const wanted = how === 'returned' ? 'required' : this.#moderation.rejectReason;
    const lostEdits = session.form.modified ? ` ${message('editsNotSaved')}` : '';
    const words =
      how === 'returned'
        ? { title: message('confirmReturn'), text: message('returnExplained') + lostEdits }
        : { title: message('confirmReject'), text: message('cannotUndo'), destructive: true };
    adoptStyles(parent, moderationStyles);
    const field = wanted && this.#commentField(id, how, wanted === 'required');
    const buttons = { yes: this.#label(session, how), no: message('goBack') };
    if (!(await ask(parent, id, { ...words, ...buttons, ...field, signal }))) return undefined;
    return { comment: (wanted && this.#comments[how].trim()) || undefined };
  }

  #label({ setup }: Session, how: Declined): unknown {
    const { cancelButton, returnButton = this.message('returnButton') } = setup.options.labels;
    return richText(how === 'returned' ? returnButton : cancelButton);
  }

  /** No `maxlength`: it would cut a pasted text without a word. */
  #commentField(id: string, how: Declined, required: boolean): { content: Element; accepts(): boolean } {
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
          <div class="cx-hint" id="${id}-hint">${message('commentIsShown')}</div>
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
