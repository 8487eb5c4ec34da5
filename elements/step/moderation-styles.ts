import { css } from 'lit';

export const moderationStyles = css`
  .cx-comment {
    margin-top: 1em;
  }
  .cx-comment .cx-hint {
    margin: -0.2em 0 0.4em;
  }
  .cx-correctable {
    margin: 0.75em 0 0;
    padding: 0.1em 0.9em 0.6em;
    border-radius: var(--cx-radius);
    background: var(--cx-surface);
  }
  .cx-correctable dt {
    margin-top: 0.5em;
    font-weight: 600;
  }
  .cx-correctable dd {
    margin: 0;
  }
  .cx-correction .cx-hint {
    margin-top: 0.6em;
  }
  .cx .cx-changed {
    width: fit-content;
    border-inline-start: 4px solid var(--cx-warning);
    font-weight: 600;
  }
  .cx-timeline {
    margin-top: calc(var(--cx-gap) + 1em);
    padding-top: var(--cx-gap);
    border-top: 1px solid var(--cx-rule);
  }
  .cx-timeline ol {
    margin: 0.9em 0 0;
    padding: 0;
    list-style: none;
  }
  .cx-timeline li {
    position: relative;
    margin: 0;
    padding: 0 0 1.1em;
    padding-inline-start: 1.6em;
  }
  .cx-timeline li::before,
  .cx-timeline li:not(:last-child)::after {
    content: '';
    position: absolute;
  }
  .cx-timeline li::before {
    inset-block-start: 0.375em;
    inset-inline-start: 0;
    border: 6px solid var(--cx-accent);
    border-radius: 50%;
  }
  .cx-timeline li::after {
    inset-block: 1.4em -0.1em;
    inset-inline-start: 5px;
    border-inline-start: 2px solid var(--cx-rule);
  }
  .cx-timeline .cx-hint {
    margin: 0;
  }
`;
