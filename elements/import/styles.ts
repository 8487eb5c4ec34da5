import { css } from 'lit';

export const importStyles = css`
  comptex-import {
    display: block;
    container-type: inline-size;
  }
  /* The import shows the description itself, above the choice between a file and the form. */
  comptex-import ~ [part='description'],
  comptex-import:not([data-stage='file']) ~ * {
    display: none;
  }
  .cx-import-lead {
    margin: 0 0 1em;
    color: var(--cx-muted);
  }
  .cx-import-section {
    margin-top: var(--cx-gap);
  }
  .cx-import-drop {
    margin: 0.75em 0 calc(var(--cx-gap) + 0.5em);
    padding: 1em 1.25em;
    border: 1px dashed var(--cx-border);
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-import-drop input {
    display: block;
    width: 100%;
    font: inherit;
    color: var(--cx-muted);
  }
  .cx-import-drop ::file-selector-button {
    min-height: var(--cx-height);
    margin-inline-end: 0.75em;
    padding: 0.3em 1em;
    border: 1px solid var(--cx-border);
    border-radius: var(--cx-radius);
    font: inherit;
    font-weight: 600;
    color: var(--cx-accent);
    background: var(--cx-background);
    cursor: pointer;
  }
  .cx-import-column {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: center;
    gap: 0.4em 1.5em;
    padding: 0.75em 0;
    border-top: 1px solid var(--cx-rule);
  }
  .cx-import-column:last-child {
    border-bottom: 1px solid var(--cx-rule);
  }
  .cx-import-source > .cx-import-column {
    margin-bottom: var(--cx-gap);
    padding: 0.75em 1em;
    border: 0;
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-import-column :is(.cx-label, .cx-hint) {
    margin: 0;
  }
  .cx-import-progress {
    display: block;
    width: 100%;
    height: 1.5em;
    margin: 0.75em 0;
  }
  comptex-import [data-state] {
    --cx-tone: var(--cx-muted);
  }
  comptex-import :is([data-state='failed'], [data-state='rejected']) {
    --cx-tone: var(--cx-error);
  }
  comptex-import :is([data-state='ready'], [data-state='done']) {
    --cx-tone: var(--cx-success);
  }
  comptex-import :is([data-state='duplicate'], [data-state='waiting'], [data-state='returned']) {
    --cx-tone: var(--cx-warning);
  }
  .cx-import-counts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(8em, 1fr));
    gap: 0.75em;
    margin: 1em 0 0;
  }
  .cx-import-counts > div {
    display: grid;
    align-content: space-between;
    padding: 0.6em 0.9em;
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-import-counts dd {
    margin: 0;
    font-size: 1.5em;
    font-weight: 700;
    line-height: 1.2;
    color: var(--cx-tone);
  }
  .cx-import-counts + .cx-actions {
    margin-top: var(--cx-gap);
  }
  .cx-import-rows {
    margin: var(--cx-gap) 0;
    padding: 0;
    border-bottom: 1px solid var(--cx-rule);
    list-style: none;
  }
  .cx-import-rows > li {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 0.1em 0.75em;
    padding: 0.7em 0;
    border-top: 1px solid var(--cx-rule);
  }
  .cx-import-line {
    color: var(--cx-muted);
  }
  .cx-import-state {
    font-weight: 600;
    color: var(--cx-tone);
  }
  .cx-import-values {
    grid-column: 1 / -1;
  }
  .cx-import-problem {
    color: var(--cx-error);
  }
  .cx-import-remark {
    color: var(--cx-muted);
    white-space: pre-line;
  }
  .cx-import-values > :is(a, button) {
    display: inline-block;
    margin-top: 0.4em;
  }
  @container (min-width: 30em) {
    .cx-import-column {
      grid-template-columns: minmax(0, 1fr) 15em;
    }
    .cx-import-rows > li {
      grid-template-columns: 6em minmax(0, 1fr);
    }
    .cx-import-values {
      grid-column: 2;
    }
  }
`;
