import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { errorSummary } from './error-summary.ts';
import { layOut } from './layout.ts';
import type { PagedForm } from './pages/pages-view.ts';
import { withRows } from './rows.ts';
import type { StepFlow } from './step-flow.ts';
import { richText, type TextKind } from '../session/text-element.ts';
import type { StepSession } from './setup.ts';

export interface FormView {
  session: StepSession;
  flow: Pick<StepFlow, 'decline' | 'pages'>;
  root: ParentNode;
  /** Of the headings inside the form. */
  level: number;
  sending: boolean;
  disabled: boolean;
  /** The page's own form, which then has the button. */
  hostForm: HTMLFormElement | null;
  /** Why the last submit failed. */
  notice: unknown;
  submit(): void;
  reject(): void;
}

export function isWaitingForChange({ setup, form }: StepSession): boolean {
  return setup.options.if_no_modification === 'disable-okButton' && !form.modified;
}

/** An empty label means no button. No label means none either, unless there is something to fill in. */
function okLabel({ session, hostForm }: FormView): string | undefined {
  const { setup, form, texts } = session;
  return setup.options.labels.okButton ?? (!hostForm && form.editable ? texts.message('send') : undefined);
}

function actions(view: FormView, paged?: PagedForm): unknown {
  const { session, sending } = view;
  const { texts, setup } = session;
  const next = paged?.nextLabel;
  const ok = next ?? okLabel(view);
  const cancel = setup.id && setup.options.labels.cancelButton;
  const returnButton = setup.moderationPanel?.returnButton(session, sending, () => void view.flow.decline('returned'));
  if (!ok && !cancel && !returnButton && !paged?.backButton) return nothing;
  const waiting = !next && isWaitingForChange(session);
  // While sending, the buttons are not `disabled`: that would drop the focus.
  return html`<div class="cx-actions" part="actions">
    ${ok ? html`<button type="submit" class="cx-button cx-primary" part="button ${next ? 'next' : 'ok'}-button" @click=${paged?.dropDoubleClick} ?disabled=${waiting} aria-disabled=${sending || nothing}><span>${richText(ok)}</span></button>` : nothing}
    ${paged?.backButton} ${returnButton}
    ${cancel ? html`<button type="button" class="cx-button cx-danger" part="button cancel-button" aria-disabled=${sending || nothing} @click=${view.reject}><span>${richText(cancel)}</span></button>` : nothing}
    ${sending ? html`<span class="cx-busy">${session.waitingFor ?? texts.message('sending')}</span>` : nothing}
    ${ok && waiting ? html`<span class="cx-hint">${texts.message('nothingChanged')}</span>` : nothing}
  </div>`;
}

function onEnter(event: KeyboardEvent, view: FormView): void {
  if (!view.flow.pages?.hasNext) view.session.setup.moderationPanel?.ignoreEnter(event);
  if (event.key !== 'Enter' || event.defaultPrevented || !(event.target instanceof HTMLInputElement)) return;
  // Safari ends a composition before it sends the Enter that confirmed it, and marks that key with code 229.
  if (event.isComposing || event.keyCode === 229) return event.preventDefault();
  if (okLabel(view) || view.flow.pages?.hasNext || event.target.type === 'file') return;
  event.preventDefault();
  view.hostForm?.requestSubmit();
}

function prose(part: string, source: string | undefined, kind: TextKind = 'template'): unknown {
  return source ? html`<div class="cx-prose" part=${part}>${richText(source, kind)}</div>` : nothing;
}

export function formView(view: FormView): TemplateResult {
  const { session } = view;
  const { moderationPanel, options, backend } = session.setup;
  const { labels } = options;
  // Before the summary, since it may open another page and keep only that page's errors.
  const paged = view.flow.pages?.render(view);
  function onSubmit(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
    view.submit();
  }
  // Rows go in an inner element: added one by one to a <form>, they take a time that grows with its size.
  return html`
    ${moderationPanel?.correction(view.level)}
    ${paged?.isLater ? nothing : [prose('description', labels.description), prose('public-description', backend?.answer.public_description, 'html')]}
    <form
      part="form"
      novalidate
      method="post"
      @submit=${onSubmit}
      @keydown=${(event: KeyboardEvent) => onEnter(event, view)}
    >
      ${view.notice} ${errorSummary(session, view.root, view.level)}
      <fieldset class="cx-group" role="none" ?disabled=${view.disabled}>
        ${paged?.content ?? html`<div ${guard([session.form.plan], () => withRows(session, layOut(session.form.plan)))}></div>`}
        ${actions(view, paged)}
      </fieldset>
    </form>
    ${prose('post-scriptum', labels.post_scriptum)} ${moderationPanel?.timeline(view.level)}
  `;
}
