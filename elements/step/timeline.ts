// A request's history, under its form or on the page that says that it is decided.
import { html, nothing } from 'lit';
import type { TimelineEntry } from '../model/protocol.ts';
import { onElement } from '../session/on-element.ts';
import { adoptStyles } from '../session/styles.ts';
import { heading } from './heading.ts';
import { moderationStyles } from './moderation-styles.ts';

/** Lit calls this before the element is in its tree. */
export const styled = onElement((element: Element) =>
  queueMicrotask(() => element.isConnected && adoptStyles(element, moderationStyles)),
);

/** `drawHtml` draws a step's title. */
export function timelineView(
  timeline: TimelineEntry[] | undefined,
  title: string,
  level: number,
  drawHtml: (source: string) => unknown,
): unknown {
  if (!timeline?.length) return nothing;
  const eventView = ({ when, time, text, stepTitle, comment }: TimelineEntry): unknown =>
    html`<li>
      <b>${text}</b>
      <div class="cx-hint"><time datetime=${when}>${time}</time>${stepTitle && [' · ', drawHtml(stepTitle)]}</div>
      ${comment && html`<div class="cx-note cx-lines">${comment}</div>`}
    </li>`;
  return html`<div class="cx-timeline" part="timeline" ${styled}>
    ${heading(level, 'cx-heading', title)}
    <ol role="list">
      ${timeline.map(eventView)}
    </ol>
  </div>`;
}
