import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { followsPage } from '../session/follow-page.ts';
import { withImport } from './import-offer.ts';
import type { Texts } from '../model/texts.ts';
import { failureNotice, failureTitle } from './failure.ts';
import { formView, type FormView } from './form-view.ts';
import { heading } from './heading.ts';
import type { Outcome, StepFlow } from './step-flow.ts';
import { richText } from '../session/text-element.ts';
import type { StepSession } from './setup.ts';

export interface StepView extends Pick<FormView, 'root' | 'level' | 'disabled' | 'hostForm'> {
  flow: StepFlow;
  /** The same step on the backend's own site. */
  hostedPage?: URL;
  texts: Texts;
  /** The live region. It stays in place, or screen readers would miss its changes. */
  status: Element;
}

function toPrevious(flow: StepFlow): (() => void) | undefined {
  const previous = flow.client?.target.previous;
  return previous && (() => flow.go(previous));
}

function outcomeView({ label, response }: Outcome, session: StepSession): TemplateResult {
  return html`<div class="cx-notice cx-done" part="notice done" role="status" tabindex="-1" data-focus>
    <div>${richText(label, 'template', { resp: response, id: response.id ?? session.setup.id })}</div>
  </div>`;
}

function sessionView(view: StepView, session: StepSession): TemplateResult {
  const { flow, level } = view;
  const { title } = session.setup.options.labels;
  const body = flow.outcome
    ? [outcomeView(flow.outcome, session), flow.onward]
    : formView({
        ...view,
        session,
        level: title ? level + 1 : level,
        sending: flow.sending,
        notice: [
          flow.failure && failureNotice(flow.failure, session.texts, undefined, undefined, toPrevious(flow)),
          flow.onward,
        ],
        submit: () => void flow.submit(),
        reject: () => void flow.reject(),
      });
  const offersImport = session.setup.options.allow_many && !flow.outcome;
  return html`<div ?hidden=${flow.settling}>
    ${title ? heading(level, 'cx-title', richText(title)) : nothing}
    ${offersImport ? withImport(session, body, title ? level + 1 : level) : body}
  </div>`;
}

export function stepView(view: StepView): TemplateResult {
  const { flow, texts, level } = view;
  const { session, failure } = flow;
  const isLoading = session ? flow.settling : flow.client && !failure;
  return html`<div class="cx" part="root" lang=${texts.lang} tabindex="-1" ${followsPage}>
    ${isLoading ? html`<div class="cx-busy cx-loading" part="loading" role="status">${texts.message('loading')}</div>` : nothing}
    ${failure && !session ? [heading(level, 'cx-title', failureTitle(failure, texts)), failureNotice(failure, texts, () => flow.retry(), view.hostedPage, toPrevious(flow)), flow.onward] : nothing}
    ${session ? keyed(session, sessionView(view, session)) : nothing} ${view.status}
  </div>`;
}
