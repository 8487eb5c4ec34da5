// A page of requests, under the titles of their steps.
import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { label, type Portal } from '../portal.ts';
import { formatInstant } from '../../model/calendar.ts';
import { todayIn } from '../../model/dates.ts';
import type { InboxDecision, InboxRow } from '../../model/inbox-protocol.ts';
import { heading } from '../../step/heading.ts';
import { keyOf, type Listing } from './listing.ts';
import { byStep, nameOf, stepTitleOf } from './row-name.ts';

const DAY_MS = 86_400_000;

export interface RowsView {
  portal: Portal;
  listing: Listing;
  level: number;
  /** Absent in a list where nothing can be decided. */
  checkbox?(row: InboxRow, name: string): unknown;
}

export function rowsByStep(view: RowsView): unknown {
  // By key: the link that has focus must stay the same request's.
  return repeat(
    byStep(view.listing.rows),
    ([first]) => first!.stepName,
    (rows) =>
      html`<div class="cx-step-group" part="group">
        ${heading(view.level, 'cx-heading', label(stepTitleOf(rows[0]!)))}
        <ul class="cx-list ${view.checkbox ? 'cx-selectable' : ''}" part="list">
          ${repeat(rows, keyOf, (row) => item(row, view))}
        </ul>
      </div>`,
  );
}

function item(row: InboxRow, { portal, listing, checkbox }: RowsView): TemplateResult {
  const { id, stepName, modifyTimestamp, public_title, decision } = row;
  const { texts, timeZone } = portal;
  const { name, details } = nameOf(row, texts, timeZone);
  const when = decision?.when ?? modifyTimestamp;
  const date = formatInstant(when, texts.lang, timeZone);
  const isGone = listing.isGone(row);
  return html`<li class="cx-pressable" part="item" ?data-gone=${isGone} ?data-selected=${listing.isSelected(row)}>
    ${checkbox?.(row, name)}
    <div class="cx-row-head">
      ${portal.link({ step: stepName, id, query: '' }, name)}
      ${isGone ? html`<span class="cx-sr">${texts.message('inboxGone')}</span>` : nothing}
      <time class="cx-muted" datetime=${when} title=${date}>${decision ? date : waitOf(when, portal)}</time>
    </div>
    ${decision && decisionView(decision)}
    ${public_title && html`<div class="cx-remark" part="description">${label(public_title)}</div>`}
    <dl class="cx-details" part="description" ?hidden=${details.length === 0}>
      ${details.map(
        ({ title, value }) =>
          html`<div>
            <dt>${title}</dt>
            <dd>${value}</dd>
          </div>`,
      )}
    </dl>
  </li>`;
}

function decisionView({ action, text, comment }: InboxDecision): TemplateResult {
  return html`<div class="cx-remark" part="decision">
    <span class="cx-outcome" data-outcome=${action}>${text}</span>
    ${comment && html`<div class="cx-note cx-lines">${comment}</div>`}
  </div>`;
}

function waitOf(instant: string, { texts, timeZone }: Portal): string {
  const since = new Date(instant);
  const count = (Date.parse(todayIn(timeZone)) - Date.parse(todayIn(timeZone, since))) / DAY_MS;
  if (count > 0) return texts.message(count === 1 ? 'inboxYesterday' : 'inboxDays', { count });
  return texts.message('inboxToday', {
    time: since.toLocaleTimeString(texts.lang, { timeStyle: 'short', hourCycle: 'h23', timeZone }),
  });
}
