// What surrounds the form of a request that waits: its history, and the ways to say no. Loads with such a request.
import { html, nothing } from 'lit';
import type { Moderation } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { CommentField } from './comment-field.ts';
import { explainDecline } from './decline-text.ts';
import { ask } from './dialog.ts';
import { heading } from './heading.ts';
import { moderationStyles } from './moderation-styles.ts';
import type { Session } from '../session/session.ts';
import { adoptStyles } from '../session/styles.ts';
import { richText } from '../session/text-element.ts';
import { styled, timelineView } from './timeline.ts';

export type Declined = 'rejected' | 'returned';

/** The controls where Enter would submit. */
const FIELD = 'select, input:not([type=file], [type=color], [type=button], [type=submit], [type=reset], [type=image])';

export class ModerationPanel {
  readonly message: Texts['message'];
  readonly #moderation: Moderation;
  readonly #comments: Record<Declined, CommentField>;

  constructor(texts: Texts, moderation: Moderation = {}) {
    this.message = texts.message;
    this.#moderation = moderation;
    this.#comments = {
      rejected: new CommentField(this.message, 'rejected'),
      returned: new CommentField(this.message, 'returned'),
    };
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
    const field = wanted && this.#comments[how].open({ id, required: wanted === 'required', hint });
    const buttons = { yes: this.#label(session, how), no: message('goBack'), destructive: how === 'rejected' };
    if (!(await ask(parent, id, { title, text, ...buttons, ...field, signal }))) return undefined;
    return { comment: wanted && this.#comments[how].value, address };
  }

  #label({ setup }: Session, how: Declined): unknown {
    const { cancelButton, returnButton = this.message('returnButton') } = setup.options.labels;
    return richText(how === 'returned' ? returnButton : cancelButton);
  }
}
