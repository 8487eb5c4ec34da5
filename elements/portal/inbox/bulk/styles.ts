import { css } from 'lit';

export const bulkStyles = css`
  /* As tall with its hint as with its buttons, so that the first tick moves no row. */
  .cx-bulk {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 1em;
    margin: 0 0 1.25em;
    padding: 0.5em 0.625em;
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-bulk-buttons {
    display: flex;
    flex: 1 1 19em;
    align-items: center;
    justify-content: flex-end;
    gap: 0.625em;
    min-height: var(--cx-height);
  }
  .cx-bulk-buttons .cx-button {
    flex: 1 1 0;
    max-width: 12em;
    padding-inline: 0.4em;
  }
  .cx-bulk-buttons .cx-hint {
    margin: 0;
    font-size: 0.875em;
    line-height: 1.3;
  }
  @media (max-width: 36em) {
    .cx-bulk-buttons {
      justify-content: flex-start;
    }
  }
  @media (min-height: 30em) {
    .cx-stuck {
      position: sticky;
      z-index: 2;
      top: 0;
      box-shadow: 0 1px 0 var(--cx-rule);
    }
    .cx-stuck ~ * :is(a, input, button) {
      scroll-margin-top: 8em;
    }
  }
  .cx-selectable > li {
    padding-inline: 2.75em 0.625em;
  }
  .cx-selectable > [data-selected] {
    background: color-mix(in srgb, var(--cx-accent) 7%, transparent);
  }
  /* Over the link, which covers the row. */
  .cx-tick {
    position: absolute;
    z-index: 1;
    inset-block: 0;
    inset-inline-start: 0;
    width: 2.75em;
    padding: 1em 0.625em 0;
    cursor: pointer;
  }
  .cx-tick input {
    width: 1.5em;
    height: 1.5em;
    margin: 0;
    font: inherit;
    cursor: inherit;
  }
  .cx-dialog .cx-bulk-steps {
    margin: 0.75em 0;
    padding: 0;
    list-style: none;
  }
  .cx-bulk-steps li + li {
    margin-top: 0.5em;
  }
  .cx-run > .cx-heading {
    font-size: 1.375em;
    scroll-margin-block: 1em 12em;
  }
  .cx-run progress {
    display: block;
    width: 100%;
    height: 1.5em;
  }
  .cx-run > :is(.cx-actions, .cx-notice) {
    margin: 1em 0 0;
  }
  .cx-run > .cx-list {
    margin-top: var(--cx-gap);
  }
  .cx-run .cx-name {
    font-size: 1em;
  }
  .cx-tally {
    display: flex;
    flex-wrap: wrap;
    gap: 0.25em 1.5em;
    margin: 0 0 0.5em;
    padding: 0;
    list-style: none;
  }
`;
