import { css } from 'lit';

export const homonymStyles = css`
  /* Its value may stay empty, but its question must be answered. */
  comptex-field:has(.cx-homonyms) .cx-optional {
    display: none;
  }
  .cx-homonym {
    margin: 0.6em 0;
    padding: 0.6em 0.75em;
    border: 1px solid var(--cx-rule);
    border-radius: var(--cx-radius);
  }
  .cx-homonym:has(> .cx-choice > :checked) {
    border-color: var(--cx-accent);
    box-shadow: 0 0 0 1px var(--cx-accent);
  }
  .cx-comparison {
    width: 100%;
    margin: 0 0 0.4em;
    border-collapse: collapse;
    table-layout: fixed;
    font-size: 0.9375em;
  }
  .cx-comparison caption {
    caption-side: top;
    padding: 0.2em 0.4em 0.5em;
    color: inherit;
    text-align: start;
  }
  .cx-comparison caption .cx-hint {
    margin: 0;
  }
  .cx-comparison tr {
    border-bottom: 1px solid var(--cx-rule);
  }
  .cx-comparison :is(th, td) {
    padding: 0.4em;
    border: 0;
    text-align: start;
    vertical-align: top;
    overflow-wrap: anywhere;
  }
  .cx-comparison th {
    font-weight: 600;
  }
  .cx-comparison tbody th {
    font-weight: 400;
    color: var(--cx-muted);
  }
  .cx-comparison i {
    color: var(--cx-muted);
  }
  .cx-homonym .cx-picture {
    width: 5em;
    max-width: 100%;
    height: auto;
  }
  .cx-differs {
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-differs td {
    font-weight: 600;
  }
  .cx-differs i {
    font-weight: 400;
  }
  .cx-difference {
    font-size: 0.875em;
    font-weight: 600;
    color: var(--cx-warning);
    white-space: nowrap;
  }
  .cx-ended {
    font-weight: 600;
    color: var(--cx-warning);
  }
  .cx-merge {
    margin-top: 0.3em;
    padding: 0.7em 0 0.3em;
    border-top: 1px solid var(--cx-rule);
  }
  .cx-merge > :not(:first-child) {
    margin-top: 0.8em;
  }
  .cx-merge b {
    font-weight: 600;
  }
  .cx-sides {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(14em, 100%), 1fr));
    column-gap: 1em;
  }
  .cx-sides label {
    overflow-wrap: anywhere;
  }
  .cx-sides .cx-hint {
    display: block;
    margin: 0;
  }
  .cx-waiting {
    margin-top: 0.6em;
    overflow-wrap: anywhere;
  }
  .cx-waiting ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .cx-waiting li {
    margin: 0.5em 0 0.2em;
  }
  .cx-waiting .cx-hint {
    margin: 0;
  }
  .cx-homonyms {
    container-type: inline-size;
  }
  /* The two values stay side by side, under their title. */
  @container (max-width: 26em) {
    .cx-comparison tr {
      display: grid;
      grid-template-columns: 1fr 1fr;
    }
    .cx-comparison tbody th {
      grid-column: 1 / -1;
      padding-bottom: 0;
    }
    .cx-comparison tbody td {
      padding-top: 0;
    }
    .cx-comparison thead th:first-child {
      position: absolute;
    }
  }
`;
