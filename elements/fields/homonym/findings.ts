// What the search found, in words. It claims no more than was compared.
import { html, nothing } from 'lit';
import { formatInstant } from '../../model/calendar.ts';
import type { DuplicateReason, DuplicatesAnswer, WaitingRequest } from '../../model/duplicates.ts';
import type { CheckContext } from '../../model/reader.ts';
import type { Texts } from '../../model/texts.ts';

export function reasonsInWords(reasons: DuplicateReason[], { message }: Texts): string {
  return reasons.map((reason) => message(`homonymReason.${reason}`)).join(' · ');
}

function keyForNobody({ compared }: DuplicatesAnswer): string {
  if (!compared) return 'homonymNone';
  // With a birth date, an account that has these names and another date is not listed.
  const said = compared.filter((reason) => reason !== 'namesake' || !compared.includes('names'));
  return said.length > 0 ? ['homonymNone', ...said].join('.') : 'homonymNotCompared';
}

export function accountsInWords(answer: DuplicatesAnswer, { message }: Texts): string {
  const { accounts, outOfReach, more, incomplete } = answer;
  const count = accounts.length + outOfReach + more;
  const sentences = [
    message([keyForNobody(answer), 'homonymOne'][count] ?? 'homonymSeveral', { count }),
    more && message('homonymMore', { count: more }),
    outOfReach && message(outOfReach > 1 ? 'homonymSeveralOutOfReach' : 'homonymOneOutOfReach', { count: outOfReach }),
    outOfReach && message('homonymOutOfReachAdvice'),
    incomplete && message('homonymIncomplete'),
  ];
  return sentences.filter(Boolean).join(' ');
}

/** Empty when no other request waits. */
export function waitingInWords({ waiting, waitingElsewhere }: DuplicatesAnswer, { message }: Texts): string {
  const count = waiting.length + waitingElsewhere;
  const sentences = [
    count && message('homonymWaiting', { count }),
    waitingElsewhere && message('homonymWaitingElsewhere', { count: waitingElsewhere }),
  ];
  return sentences.filter(Boolean).join(' ');
}

export function waitingRequests(answer: DuplicatesAnswer, { texts, timeZone }: CheckContext): unknown {
  const { message, lang } = texts;
  const summary = waitingInWords(answer, texts);

  // In a new tab, so that the moderator can compare the two.
  const item = ({ name, title, reasons, since, url }: WaitingRequest): unknown =>
    html`<li>
      <a href=${url} target="_blank" rel="noopener">${[name, title].filter(Boolean).join(' · ')}</a>
      <span class="cx-hint">(${message('homonymNewTab')})</span>
      <div class="cx-hint">${reasonsInWords(reasons, texts)}</div>
      <div class="cx-hint">${message('homonymWaitingSince', { when: formatInstant(since, lang, timeZone) })}</div>
    </li>`;

  if (!summary) return nothing;
  return html`<div class="cx-note cx-waiting" part="waiting">
    ${summary}
    ${
      answer.waiting.length > 0
        ? html`<ul>
            ${answer.waiting.map(item)}
          </ul>`
        : nothing
    }
  </div>`;
}
