import { css } from 'lit';

/** Shared by every list. */
export const listStyles = css`
  :host(:not([hidden])) {
    display: block;
  }
  .cx-list {
    margin: 0;
    padding: 0;
    border-top: 1px solid var(--cx-rule);
    list-style: none;
  }
  .cx-list > li {
    position: relative;
    padding: 0.9em 0;
    border-bottom: 1px solid var(--cx-rule);
  }
  .cx-name {
    font-size: 1.125em;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .cx-name:hover {
    text-decoration-thickness: 2px;
  }
  /* The whole row is the link's target, for touch screens. */
  .cx-pressable .cx-name::after {
    content: '';
    position: absolute;
    inset: 0;
  }
  .cx-muted {
    margin: 0;
    color: var(--cx-muted);
    overflow-wrap: anywhere;
  }
`;

export const catalogStyles = css`
  .cx-description {
    margin-top: 0.25em;
  }
  .cx-description :is(p, ul, ol) {
    margin: 0.4em 0 0;
  }
  button.cx-name {
    display: inline-flex;
    align-items: center;
    padding: 0;
    border: 0;
    font-family: inherit;
    line-height: inherit;
    text-align: start;
    text-decoration: underline;
    text-underline-offset: 0.15em;
    color: var(--cx-accent);
    background: none;
    cursor: pointer;
  }
  button.cx-name::after {
    content: '';
    flex: none;
    width: 0.45em;
    height: 0.45em;
    margin-inline-start: 0.6em;
    border: solid;
    border-width: 0 2px 2px 0;
    translate: 0 -0.1em;
    rotate: 45deg;
  }
  button.cx-name[aria-expanded='true']::after {
    translate: 0 0.15em;
    rotate: 225deg;
  }
  .cx-picker {
    margin-top: 0.75em;
    padding: 1em;
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-picker > :is(p:not(:empty), ul, .cx-notice) {
    margin: 0.75em 0 0;
  }
  .cx-picker .cx-list > li {
    padding: 0.5em 0;
  }
  .cx-picker .cx-list > li:last-child {
    padding-bottom: 0;
    border: 0;
  }
  .cx-picker .cx-name {
    font-size: 1em;
  }
`;
