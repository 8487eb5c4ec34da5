// What surrounds the rows: the three lists with their totals, the filter, the count and the pager.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import type { InboxCount, InboxState } from '../../model/inbox-protocol.ts';
import type { Texts } from '../../model/texts.ts';
import { plainText } from '../../session/text-element.ts';
import { viewButton } from '../view-button.ts';
import type { Listing } from './listing.ts';
import type { Place } from './place.ts';
import { stepTitleOf } from './row-name.ts';

export interface Navigation {
  texts: Texts;
  listing: Listing;
  /** That of the rows. */
  place: Place;
  /** That of the controls: its rows may be on their way. */
  wanted: Place;
  /** Goes to the first page, unless the change has `cursors`. */
  go(change: Partial<Place>, movesFocus?: boolean): void;
}

const STATES: InboxState[] = ['waiting', 'returned', 'decided'];
const NONE: InboxCount = { count: 0 };

const figure = ({ count, more }: InboxCount, { lang }: Texts): string => count.toLocaleString(lang) + (more ? '+' : '');

export function views({ texts, listing, wanted, go }: Navigation): TemplateResult {
  const view = (state: InboxState): TemplateResult =>
    viewButton(
      html`${texts.message(`inbox.${state}`)}
        <span class="cx-figure">${figure(listing.latest.totals[state], texts)}</span>`,
      state === wanted.state,
      () => go({ state }),
    );
  // A site may keep no list of what was decided.
  const states = STATES.filter(
    (state) => state !== 'decided' || listing.latest.decidedDays > 0 || state === wanted.state,
  );
  return html`<nav class="cx-views" aria-label=${texts.message('inboxViews')}>${states.map(view)}</nav>`;
}

/** Nothing for someone whose requests are all at one step. */
export function stepFilter({ texts, listing, wanted, go }: Navigation): unknown {
  const all = STATES.flatMap((state) => listing.drawn.totals[state].steps);
  const titles = new Map(all.map((step) => [step.stepName, plainText(stepTitleOf(step))]));
  if (wanted.step && !titles.has(wanted.step.name)) titles.set(wanted.step.name, wanted.step.title);
  if (titles.size < 2 && !wanted.step) return nothing;

  const { steps } = listing.latest.totals[wanted.state];
  const option = ([name, title]: [string, string]): TemplateResult =>
    html`<option value=${name} .selected=${live(name === wanted.step?.name)}>
      ${title} (${figure(steps.find(({ stepName }) => stepName === name) ?? NONE, texts)})
    </option>`;
  function choose({ target }: Event): void {
    const name = (target as HTMLSelectElement).value;
    go({ step: name ? { name, title: titles.get(name)! } : undefined });
  }
  return html`<div>
    <label class="cx-label" part="label" for="step">${texts.message('inboxStep')}</label>
    <select id="step" class="cx-input" part="input" @change=${choose}>
      <option value="" .selected=${live(!wanted.step)}>${texts.message('inboxAllSteps')}</option>
      ${repeat(titles, ([name]) => name, option)}
    </select>
  </div>`;
}

export function count({ texts, listing, place: { state, text, step, cursors } }: Navigation): string {
  const { message, lang } = texts;
  const { totals, decidedDays, next } = listing.latest;
  const days = { count: decidedDays };
  if (listing.drawn.rows.length === 0) {
    if (text) return message('inboxNoMatch', { text });
    if (step) return message('inboxNoneAtStep');
    return message({ waiting: 'inboxEmpty', returned: 'inboxNoneReturned', decided: 'inboxNoneDecided' }[state], days);
  }
  const { count, more } = step
    ? (totals[state].steps.find(({ stepName }) => stepName === step.name) ?? NONE)
    : totals[state];
  const total = more ? message('inboxOver', { number: count.toLocaleString(lang) }) : message('inboxTotal', { count });
  const page = (next || cursors.length > 0) && { page: cursors.length + 1 };
  if (state === 'decided')
    return [total, message('inboxRecent', days), page && message('inboxPageNumber', page)].filter(Boolean).join(' ');
  if (page) return `${total} ${message('inboxPage', page)}`;
  return count ? message(count === 1 ? 'inboxOne' : 'inboxMany', { count }) : total;
}

export function pager({ texts: { message }, listing, place: { state, cursors }, go }: Navigation): unknown {
  // Of the rows on the screen: the feed's own would skip those that are not drawn yet.
  const { next } = listing.drawn;
  if (!next && cursors.length === 0) return nothing;
  const [back, forth] = state === 'decided' ? ['inboxNext', 'inboxPrevious'] : ['inboxPrevious', 'inboxNext'];
  const button = (key: string, className: string, to: string[]): TemplateResult =>
    html`<button type="button" class="cx-button ${className}" part="button" @click=${() => go({ cursors: to }, true)}>
      ${message(key)}
    </button>`;
  return html`<nav class="cx-actions" aria-label=${message('inboxPages')}>
    ${cursors.length > 0 ? button(back, '', cursors.slice(0, -1)) : nothing}
    ${next ? button(forth, 'cx-next', [...cursors, next]) : nothing}
  </nav>`;
}
