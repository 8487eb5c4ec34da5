import { css } from 'lit';

export const pagesStyles = css`
  .cx-progress-bar {
    display: flex;
    gap: 4px;
    margin-bottom: 0.75em;
  }
  .cx-progress-bar > i {
    flex: 1;
    border-top: 4px solid var(--cx-rule);
    border-radius: 2px;
  }
  .cx-progress-bar > .cx-reached {
    border-color: var(--cx-accent);
  }
  @media (forced-colors: active) {
    .cx-progress-bar > :not(.cx-reached) {
      border-top-width: 1px;
    }
  }
  .cx-page-head > .cx-heading {
    margin-bottom: 0.7em;
    font-size: 1.375em;
    scroll-margin: 1em;
  }
  /* Each page has its own title, so the step's only names the service. */
  .cx .cx-title:has(~ * [data-titled]) {
    margin-bottom: 1em;
    font-size: 1.125em;
  }
  .cx-pages[data-titled] .cx-page-head > .cx-heading {
    font-size: 1.625em;
  }
  .cx-pages[data-titled] .cx-progress {
    font-size: 0.615em;
  }
  .cx-progress {
    display: block;
    margin-bottom: 0.15em;
    font-size: 0.727em;
    font-weight: 400;
    color: var(--cx-muted);
  }
  .cx-answers-head > .cx-heading {
    margin: 1.5em 0 0.25em;
    font-size: 1em;
    color: var(--cx-muted);
  }
  .cx-answers-head[data-top] > .cx-heading {
    margin-top: 1.75em;
    font-size: 1.1875em;
    color: inherit;
  }
  .cx-page > :is(.cx-page-head, .cx-answers-head) + .cx-answers-head > .cx-heading {
    margin-top: 0.5em;
  }
  .cx-answers {
    container-type: inline-size;
    margin: 0;
  }
  .cx-answers + .cx-answers {
    margin-top: var(--cx-gap);
  }
  .cx-answer {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    column-gap: 1em;
    padding: 0.6em 0;
    border-bottom: 1px solid var(--cx-rule);
    break-inside: avoid;
  }
  .cx-answer > dt {
    font-weight: 600;
  }
  .cx-answer > dd {
    grid-column: 1 / -1;
    margin: 0;
  }
  .cx-answer > .cx-change {
    grid-area: 1 / -2;
    position: relative;
    text-align: end;
  }
  .cx-change > a {
    display: inline-block;
  }
  @container (min-width: 28em) {
    .cx-answer {
      grid-template-columns: minmax(0, 2fr) minmax(0, 3fr) minmax(4.5em, auto);
    }
    .cx-answer > dd {
      grid-column: 2;
    }
  }
  .cx-answer-row + .cx-answer-row {
    margin-top: 0.6em;
  }
  .cx-answer .cx-error {
    margin: 0;
  }
  .cx-unanswered {
    color: var(--cx-muted);
  }
  /* On paper, the pages follow one another. The review prints alone. */
  @media print {
    .cx .cx-page[data-printed] {
      display: block !important;
    }
    .cx-progress-bar,
    .cx-answer > .cx-change {
      display: none;
    }
    .cx-answer {
      grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
      padding: 0.3em 0;
    }
    .cx-answer > dd {
      grid-column: 2;
    }
    .cx-page-head,
    .cx-answers-head {
      break-after: avoid;
    }
  }
`;
