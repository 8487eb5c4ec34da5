import { css } from 'lit';

export const styles = css`
  .cx-items {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .cx-items > li {
    margin: 0 0 0.6em;
  }
  .cx .cx-items comptex-field,
  .cx .cx-table comptex-field {
    min-width: 0;
    margin: 0;
  }
  .cx-item {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    justify-content: end;
    gap: 0 0.25em;
  }
  .cx-item > comptex-field {
    flex: 1 1 14em;
  }
  .cx-item-actions {
    display: flex;
  }
  .cx-icon-button {
    width: var(--cx-height);
    padding: 0;
    border-color: transparent;
    background: none;
  }
  .cx-icon-button[aria-disabled='true'] {
    border-color: transparent;
    background: none;
    opacity: 0.45;
  }
  .cx-icon {
    flex: none;
    width: 1.1em;
    height: 1.1em;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.6;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .cx-card {
    padding: 0.25em 1em 1em;
    border: 1px solid var(--cx-rule);
    border-radius: var(--cx-radius);
  }
  .cx-card-head {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-height: var(--cx-height);
    margin-inline-end: -0.75em;
    font-weight: 600;
    color: var(--cx-muted);
  }
  .cx-cells {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 15em), 1fr));
    gap: 0.9em 1em;
  }
  .cx-cells > .cx-wide {
    grid-column: 1 / -1;
  }
  .cx-list-actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5em 0.75em;
  }
  .cx-list-actions > .cx-hint {
    margin: 0;
  }
  .cx-list-view {
    overflow-x: auto;
    border: 1px solid var(--cx-rule);
    border-radius: var(--cx-radius);
    container: cx-list / inline-size;
  }
  .cx-list-view + .cx-list-actions {
    margin-top: 0.6em;
  }
  .cx-list-view > :is(ul, p) {
    margin: 0;
    padding: 0.55em 0.7em;
    list-style: none;
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-list-view li + li {
    margin-top: 0.25em;
  }
  .cx-table {
    width: 100%;
    margin: 0;
    border-collapse: collapse;
    font: inherit;
    color: inherit;
  }
  .cx-table :is(th, td) {
    padding: 0.55em 0.7em;
    border: 0;
    text-align: start;
    vertical-align: top;
  }
  .cx-table th {
    font-weight: 600;
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-table th > .cx-hint {
    margin: 0;
  }
  .cx-table > tbody > tr {
    border-top: 1px solid var(--cx-rule);
  }
  .cx-table .cx-number {
    text-align: end;
    font-variant-numeric: tabular-nums;
  }
  .cx-cell-title {
    display: none;
  }
  /* In a narrow column, each row is a block of titles and values. */
  @container cx-list (width < 28em) {
    .cx-table,
    .cx-table > tbody,
    .cx-table > tbody > tr {
      display: block;
    }
    .cx-table > thead {
      position: absolute;
      width: 1px;
      height: 1px;
      overflow: hidden;
      clip-path: inset(50%);
    }
    .cx-table > tbody > tr {
      padding: 0.45em 0;
    }
    .cx-table > tbody > tr:first-of-type {
      border-top: 0;
    }
    .cx-table > tbody > tr > td {
      display: grid;
      grid-template-columns: minmax(0, 1fr) minmax(0, 2fr);
      gap: 0.75em;
      padding-block: 0.15em;
    }
    .cx-table td.cx-number {
      text-align: start;
    }
    .cx-cell-title {
      display: block;
      color: var(--cx-muted);
    }
  }
  @media (forced-colors: active) {
    .cx-icon-button[aria-disabled='true'] {
      color: GrayText;
    }
  }
`;
