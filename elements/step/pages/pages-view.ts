import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { descriptionKind } from '../../fields/label.ts';
import { richText } from '../../session/text-element.ts';
import type { FormView } from '../form-view.ts';
import { heading } from '../heading.ts';
import { withRows } from '../rows.ts';
import { reviewOf, type ReviewView } from './review.ts';
import { REVIEW, type Page } from './split.ts';

/** What the pages give to the form around them. */
export interface PagedForm {
  content: unknown;
  /** Not a page that the form starts on. */
  isLater: boolean;
  /** Of the main button, on any page but the last. */
  nextLabel?: string;
  backButton?: unknown;
  dropDoubleClick(event: MouseEvent): void;
}

interface PagesView extends ReviewView {
  /** Those of every branch. */
  pages: Page[];
  /** Those that exist now. */
  shown: Page[];
  /** The one that is open. */
  page: Page;
}

export function backButton({ session, sending }: FormView, press: () => void): TemplateResult {
  return html`<button
    type="button"
    class="cx-button"
    part="button back-button"
    aria-disabled=${sending || nothing}
    @click=${press}
  >
    ${session.texts.message('pages.back')}
  </button>`;
}

/** The progress is inside the heading, so that a screen reader says it when the heading takes the focus. */
function head({ session, level }: PagesView, title: string | undefined, rank: number, total: number): unknown {
  const counts = rank > 0 && total > 1;
  if (!title && !counts) return nothing;
  const progress = counts
    ? html`<span class="cx-progress" part="progress">${session.texts.message('pages.progress', { rank, total })}</span>`
    : nothing;
  const marks = Array.from({ length: total }, (_, at) => html`<i class=${at < rank ? 'cx-reached' : nothing}></i>`);
  return html`${counts ? html`<div class="cx-progress-bar" part="progress-bar">${marks}</div>` : nothing}
    <div class="cx-page-head">${heading(level, 'cx-heading', [progress, counts && title ? ` ${title}` : title])}</div>`;
}

function pageView(view: PagesView, page: Page, steps: Page[]): TemplateResult {
  const { session } = view;
  const attr = page.isTab ? session.form.get(page.name)?.attr : undefined;
  const prose = (text: string | undefined): unknown =>
    text ? html`<div class="cx-prose">${richText(text, descriptionKind(attr!))}</div>` : nothing;
  const title = page.isTab ? (attr?.title ?? page.name).trim() : undefined;
  const isPrinted = steps.includes(page) && view.page.name !== REVIEW;
  return html`<div class="cx-page" part="page" ?hidden=${page !== view.page} ?data-printed=${isPrinted}>
    ${head(view, title, steps.indexOf(page) + 1, steps.length)} ${prose(attr?.description)}
    <div ${guard([page.rows], () => withRows(session, page.rows))}></div>
    ${prose(attr?.labels?.tab_post_scriptum)}
  </div>`;
}

function reviewPage(view: PagesView, steps: Page[]): TemplateResult {
  return html`<div class="cx-page" part="page review">
    ${head(view, view.session.setup.options.labels.review, 0, 0)} ${reviewOf(view, steps)}
  </div>`;
}

export function pagesView(view: PagesView): TemplateResult {
  const isStep = ({ name }: Page): boolean => name !== REVIEW;
  const steps = view.shown.filter(isStep);
  return html`<div class="cx-pages" ?data-titled=${view.pages.some(({ isTab }) => isTab)}>
    ${repeat(
      view.pages.filter(isStep),
      ({ name }) => name,
      (page) => pageView(view, page, steps),
    )}
    ${isStep(view.page) ? nothing : reviewPage(view, steps)}
  </div>`;
}
