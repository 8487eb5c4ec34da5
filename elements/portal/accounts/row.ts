// One guest: when their access ends, who answers for them, and what may be done.
import { html, nothing, type TemplateResult } from 'lit';
import type { AccountRow, AccountsAnswer } from '../../model/accounts-protocol.ts';
import { formatDay } from '../../model/calendar.ts';
import type { Texts } from '../../model/texts.ts';
import type { Portal } from '../portal.ts';

const DAY_MS = 86_400_000;

function stateOf({ state, lastDay }: AccountRow, today: string, { message }: Texts): string {
  if (state !== 'ending') return state === 'ended' ? message('accounts.hasEnded') : '';
  // Today counts: it is a day of access too.
  const count = (Date.parse(lastDay) - Date.parse(today)) / DAY_MS + 1;
  return count > 1 ? message('accounts.daysLeft', { count }) : message('accounts.lastDayToday');
}

function flagsOf({ sponsors, locked }: AccountRow): string[] {
  const unsponsored = sponsors.length === 0 ? 'accounts.noSponsor' : 'accounts.sponsorLeft';
  return [...(sponsors.every(({ hasLeft }) => hasLeft) ? [unsponsored] : []), ...(locked ? ['accounts.locked'] : [])];
}

export function accountRow(portal: Portal, row: AccountRow, { view, today }: AccountsAnswer): TemplateResult {
  const { texts } = portal;
  const { message, lang } = texts;
  const { login, name, lastDay, deletionDay, sponsors, actions, links } = row;
  const details = {
    login,
    lastDay: formatDay(lastDay, lang),
    deletionDay: deletionDay && formatDay(deletionDay, lang),
    sponsor: view !== 'mine' && sponsors.map((sponsor) => sponsor.name).join(', '),
  };
  // A screen reader can list the links without their rows.
  const named = (text: string): TemplateResult => html`${text}<span class="cx-sr"> (${name})</span>`;
  return html`<li part="item">
    <div class="cx-row-head">
      <span class="cx-name" part="name">${name}</span>
      <span class="cx-state" part="state" data-state=${row.state}>${stateOf(row, today, texts)}</span>
    </div>
    <dl class="cx-details" part="description">
      ${Object.entries(details).map(([key, value]) =>
        value
          ? html`<div>
              <dt>${message(`accounts.${key}`)}</dt>
              <dd>${value}</dd>
            </div>`
          : nothing,
      )}
    </dl>
    ${flagsOf(row).map((key) => html`<p class="cx-flag" part="flag">${message(key)}</p>`)}
    <div class="cx-links">
      ${actions.map(({ kind, step, query }) => portal.link({ step, id: 'new', query }, named(message(`accounts.${kind}`))))}
      ${links.map(({ title, url }) => html`<a class="cx-name" part="link" href=${url}>${named(title)}</a>`)}
    </div>
  </li>`;
}
