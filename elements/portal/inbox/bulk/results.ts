// The progress of a bulk decision, then what came of each request.
import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { failureNotice, type Failure } from '../../../step/failure.ts';
import { heading } from '../../../step/heading.ts';
import type { Outcome } from './decision.ts';
import type { Item, Run } from './run.ts';

export interface ResultsView {
  run: Run;
  level: number;
  /** Set once the inbox is refused to this person. */
  refusal?: Failure;
  resume(): void;
  close(): void;
}

/** What asks most of the moderator comes first. */
const OUTCOMES: Outcome[] = ['unknown', 'waiting', 'failed', 'queued', 'decided', 'done'];
/** A screen reader would fall behind if it were told of each request. */
const ANNOUNCE_EVERY = 10;

function outcomeView({ order: { portal, action } }: Run, outcome: Outcome): TemplateResult {
  const word = portal.texts.message(outcome === 'done' ? `bulk.${action}.done` : `bulk.${outcome}`);
  const kind = outcome === 'done' && action === 'reject' ? 'rejected' : outcome;
  return html`<span class="cx-outcome" data-outcome=${kind}>${word}</span>`;
}

function itemView(run: Run, item: Item): TemplateResult {
  const { portal } = run.order;
  const { id, stepName, name, outcome, message, next } = item;
  const reason = outcome === 'unknown' ? portal.texts.message('bulk.noAnswer') : item.reason;
  const nextPage = portal.texts.message('bulk.nextPage');
  const nextLink =
    typeof next === 'string'
      ? html`<a class="cx-name" part="link" href=${next}>${nextPage}</a>`
      : next && portal.link(next, nextPage);
  // Leaving the page would cut the run short.
  const isLinked = !run.isRunning && outcome !== 'done';
  return html`<li part="item result">
    <div class="cx-row-head">
      ${isLinked ? portal.link({ step: stepName, id, query: '' }, name) : html`<span class="cx-name">${name}</span>`}
      ${run.isRunning && outcome === 'queued' ? nothing : outcomeView(run, outcome)}
    </div>
    ${reason && html`<div class="cx-remark cx-lines" part="description">${reason}</div>`}
    ${message && html`<div class="cx-remark ${item.isUnmailed ? 'cx-note' : 'cx-muted'}" part="description">${message}</div>`}
    ${nextLink && !run.isRunning ? html`<div class="cx-remark">${nextLink}</div>` : nothing}
  </li>`;
}

function button(text: string, press: () => void, className = '', isOff = false): TemplateResult {
  return html`<button
    type="button"
    class="cx-button ${className}"
    part="button"
    aria-disabled=${isOff || nothing}
    @click=${press}
  >
    ${text}
  </button>`;
}

function progress(run: Run): TemplateResult {
  const { message } = run.order.portal.texts;
  const total = run.items.length;
  const done = total - run.rest.length - 1;
  const announced = done - (done % ANNOUNCE_EVERY);
  const said = announced > 0 ? message('bulk.progress', { done: announced, total }) : '';
  return html`<progress part="progress" aria-labelledby="progress" max=${total} value=${done}></progress>
    <div class="cx-actions">
      ${button(message('bulk.stop'), () => run.stop(), '', run.isStopping)}
      <span class="cx-busy" id="progress"
        >${run.isStopping ? message('bulk.stopping') : message('bulk.progress', { done, total })}</span
      >
    </div>
    <span class="cx-sr" role="status">${run.isStopping ? message('bulk.stopping') : said}</span>`;
}

function ending({ run, refusal, resume, close }: ResultsView): TemplateResult {
  const { portal, action } = run.order;
  const { message } = portal.texts;
  const { items, rest } = run;
  const failure = refusal ?? run.failure;
  const countOf = (outcome: Outcome): number => items.filter((item) => item.outcome === outcome).length;
  const others = OUTCOMES.filter((outcome) => outcome !== 'done' && countOf(outcome) > 0);
  const count = (outcome: Outcome): TemplateResult => html`<li>${outcomeView(run, outcome)} ${countOf(outcome)}</li>`;
  const advice = [
    rest.length > 0 && 'bulk.stopped',
    !refusal && countOf('waiting') > 0 && 'bulk.toOpen',
    !refusal && items.some(({ isShownOnce }) => isShownOnce) && 'bulk.messagesNotKept',
  ].flatMap((key) => (key ? message(key) : []));
  const resumeText = message(`bulk.${action}.resume`, { count: rest.length });
  const actions = html`<div class="cx-actions">
    ${rest.length > 0 ? button(resumeText, resume, action === 'approve' ? 'cx-primary' : 'cx-primary cx-danger') : nothing}
    ${button(message('inboxBack'), close)}
  </div>`;
  // The notice has no button to try again, since going on is that.
  return html`<ul class="cx-tally" ?hidden=${others.length === 0}>
      ${others.map(count)}
    </ul>
    ${advice.length > 0 ? html`<p class="cx-muted">${advice.join(' ')}</p>` : nothing}
    ${failure && failureNotice({ ...failure, temporary: false }, portal.texts, resume)} ${refusal ? nothing : actions}`;
}

export function resultsView(view: ResultsView): TemplateResult {
  const { run, level, refusal } = view;
  const { portal, action } = run.order;
  const { items, isRunning } = run;
  const count = items.filter(({ outcome }) => outcome === 'done').length;
  const title = isRunning
    ? portal.texts.message(`bulk.${action}.running`)
    : portal.texts.message(`bulk.${action}.summary`, { count, total: items.length });
  const rank = ({ outcome, next, isUnmailed }: Item): number =>
    OUTCOMES.indexOf(next || isUnmailed ? 'waiting' : outcome);
  const listed = isRunning ? items : [...items].sort((one, other) => rank(one) - rank(other));
  // Someone whose session has ended must not leave people's names on the screen.
  const list = html`<ul class="cx-list" part="list">
    ${repeat(
      listed,
      (item) => item,
      (item) => itemView(run, item),
    )}
  </ul>`;
  // Two headings, so that the focus moves, and a screen reader says the new one.
  return html`<div class="cx-run" part="results">
    ${isRunning ? html`${heading(level, 'cx-heading', title)} ${progress(run)}` : nothing}
    ${isRunning ? nothing : html`${heading(level, 'cx-heading', title)} ${ending(view)}`} ${refusal ? nothing : list}
  </div>`;
}
