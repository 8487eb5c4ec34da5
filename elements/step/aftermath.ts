// Where a person can go once a step is over: after its outcome, after a reload, or when it was decided before.
import { css, html, nothing } from 'lit';
import { until } from 'lit/directives/until.js';
import type { ErrorAnswer, SubmitAnswer } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { loadTexts } from '../session/language.ts';
import { adoptStyles } from '../session/styles.ts';
import type { Sent } from './drafts.ts';
import type { StepSession } from './setup.ts';
import type { StepClient } from './step-client.ts';
import type { FlowHost, Outcome, StepFlow } from './step-flow.ts';
import { timelineView } from './timeline.ts';

type NextLink = NonNullable<SubmitAnswer['next_links']>[number];

const printedLinks = css`
  @media print {
    .cx-done a::after {
      content: ' (' attr(href) ')';
    }
  }
`;

/** On a shared computer, a tab may stay open for the next person. */
const KEPT_MS = 30 * 60_000;

const isWebAddress = (url: unknown): boolean => /^https?:\/\//i.test(`${url}`);

const linksIn = ({ next_links }: Pick<SubmitAnswer, 'next_links'>): NextLink[] =>
  [next_links ?? []].flat().filter((link) => isWebAddress(link?.url));

const linkButton = ({ url, text }: NextLink, isPrimary = false): unknown =>
  html`<a class="cx-button ${isPrimary ? 'cx-primary' : ''}" part="button" href=${url}>${text}</a>`;

function nextRequest({ api, target }: StepClient, texts: Texts): unknown {
  return until(
    import('../portal/inbox/onward.ts').then(({ onward }) => onward({ api, texts, id: target.id }), console.error),
  );
}

/** Whether the first step would show a form again: one that submits itself, or that a link opened, would not. */
function opensAgain({ first, target }: StepClient, { setup }: StepSession): boolean {
  const submitsItself = target.step === first.step ? setup.backend!.answer.noInteraction : !target.previous;
  return first.id === 'new' && !submitsItself && !new URLSearchParams(first.query).has('proof');
}

function afterOutcome(flow: StepFlow, client: StepClient, session: StepSession, { response }: Outcome): unknown {
  const { texts, setup } = session;
  const { viewer, opened, backend } = setup;
  if (backend!.answer.moderation?.decides && viewer) return nextRequest(client, texts);

  const links = linksIn(response);
  const canRestart = !links.length && opensAgain(client, session);
  // An account that was edited is shown again by its own form.
  const isEdit = !response.step && Object.keys(opened).length > 0;
  if (response.status_url || (canRestart && !isEdit))
    client.keep({ at: Date.now(), viewer, statusUrl: response.status_url });
  if (response.nextBrowserStep || !(links.length || canRestart)) return nothing;
  return html`<div class="cx-actions" part="actions onward">
    ${links.map((link, rank) => linkButton(link, rank === 0))}
    ${canRestart ? html`<button type="button" class="cx-button" part="button" @click=${() => flow.go()}>${texts.message(isEdit ? 'outcome.backToForm' : 'outcome.newForm')}</button>` : nothing}
  </div>`;
}

/** What the page had sent before a reload, if it is still this person's to see. */
function recall(client: StepClient, session?: StepSession): Sent | undefined {
  const { sent } = client;
  const isTheirs = sent && Date.now() - sent.at < KEPT_MS && (!session || sent.viewer === session.setup.viewer);
  if (!isTheirs) client.sent = undefined;
  // An open form has cleared the slot, and what is typed in it takes the place.
  if (!session?.form.edits.size) client.keep(client.sent);
  return client.sent;
}

function sentActions(flow: StepFlow, { statusUrl }: Sent, { message }: Texts): unknown {
  return html`<div class="cx-actions">
    ${isWebAddress(statusUrl) ? html`<a class="cx-button cx-primary" part="button" href=${statusUrl!}>${message('followRequest')}</a>` : nothing}
    <button type="button" class="cx-button" part="button" @click=${() => flow.go()}>
      ${message('outcome.forget')}
    </button>
  </div>`;
}

/** Above the form, which is the way to start anew. */
function afterReload(flow: StepFlow, sent: Sent, { texts, setup }: StepSession): unknown {
  const { message, lang } = texts;
  const { timeZone } = setup.context;
  const when = new Date(sent.at).toLocaleString(lang, { dateStyle: 'long', timeStyle: 'short', timeZone });
  const sentences = [
    message('outcome.sentAt', { when }),
    !sent.statusUrl && message('outcome.checkMail'),
    !setup.id && message('outcome.newBelow'),
  ];
  return html`<div class="cx-notice" part="notice sent">
    <div>${sentences.filter(Boolean).join(' ')}</div>
    ${sentActions(flow, sent, texts)}
  </div>`;
}

/** Only a request's moderators are answered its timeline. */
async function afterRefusal(
  flow: StepFlow,
  host: FlowHost,
  client: StepClient,
  refusal: ErrorAnswer,
): Promise<unknown> {
  const { timeline, public_description: description } = refusal;
  const links = linksIn(refusal);
  const wasSent = refusal.decision && flow.session;
  const sent = flow.session ? undefined : recall(client);
  const statusUrl = isWebAddress(refusal.status_url) && refusal.status_url;
  if (!wasSent && !links.length && !timeline && !description && !sent && !statusUrl) return nothing;
  const [texts, { renderHtml }] = await Promise.all([
    flow.session?.texts ?? loadTexts(host.texts().lang),
    import('../template/index.ts'),
  ]);
  const follow = statusUrl
    ? html`<div class="cx-actions">
        <a class="cx-button cx-primary" part="button" href=${statusUrl}>${texts.message('followRequest')}</a>
      </div>`
    : nothing;
  return html`${wasSent ? html`<p>${texts.message('outcome.tooLate')}</p>` : nothing}
  ${links.length > 0 ? html`<div class="cx-actions" part="actions onward">${links.map((link) => linkButton(link))}</div>` : nothing}
  ${description ? html`<div part="public-description">${renderHtml(description)}</div>` : nothing}
  ${sent?.statusUrl ? sentActions(flow, sent, texts) : follow} ${timeline ? nextRequest(client, texts) : nothing}
  ${timelineView(timeline, texts.message('history'), host.headingLevel!() + 1, renderHtml)}`;
}

/** `refusal` is the answer about a request that is past this step, or a link that has ended. */
export async function showOnward(flow: StepFlow, host: FlowHost, refusal?: ErrorAnswer): Promise<void> {
  const { session, outcome, failure } = flow;
  const client = flow.client!;
  if (refusal) {
    const view = failure?.code === refusal.code && (await afterRefusal(flow, host, client, refusal));
    if (!view || flow.failure !== failure) return;
    flow.onward = view;
    if (session && refusal.decision) {
      // Nothing in the form can be sent any more, and what it says may no longer be true.
      flow.session = undefined;
      host.draw().querySelector<HTMLElement>('[data-focus]')?.focus();
    }
  } else if (session && outcome) {
    adoptStyles(host.draw(), printedLinks);
    flow.onward = afterOutcome(flow, client, session, outcome);
  } else if (session) {
    const sent = recall(client, session);
    flow.onward = sent && afterReload(flow, sent, session);
  }
  host.draw();
}
