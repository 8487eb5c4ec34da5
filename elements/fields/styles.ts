import { css } from 'lit';

/** The frame and the controls of the first script. A field that loads on demand brings its own styles. */
export const fieldStyles = css`
  .cx comptex-field {
    position: relative;
    margin: 0 0 var(--cx-gap);
  }
  .cx [data-later] {
    content-visibility: auto;
    contain-intrinsic-block-size: 200em;
  }
  .cx-group {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .cx-group > legend {
    float: none;
    width: 100%;
    margin: 0;
    padding: 0;
    border: 0;
    font-size: inherit;
  }
  .cx-label,
  .cx-choice > label {
    float: none;
    width: auto;
    padding: 0;
    border: 0;
    font: inherit;
  }
  .cx-label {
    display: inline-block;
    max-width: 100%;
    margin: 0 0 0.3em;
    font-weight: 600;
  }
  .cx-optional,
  .cx-hint {
    font-weight: 400;
    color: var(--cx-muted);
  }
  .cx-hint,
  .cx-note {
    margin-top: 0.35em;
    font-size: 0.9375em;
  }
  .cx-note {
    padding: 0.4em 0.75em;
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-note b,
  .cx-lines {
    white-space: pre-line;
  }
  .cx-error {
    margin-bottom: 0.4em;
    font-weight: 600;
    color: var(--cx-error);
  }
  .cx-input,
  .cx-paper {
    display: block;
    float: none;
    width: 100%;
    min-width: 0;
    min-height: var(--cx-height);
    margin: 0;
    padding: 0.5em 0.7em;
    border: 1px solid var(--cx-border);
    border-radius: var(--cx-radius);
    font: inherit;
    color: var(--cx-text);
    background: var(--cx-background);
  }
  .cx-input::placeholder {
    color: var(--cx-muted);
    opacity: 1;
  }
  .cx-short {
    max-width: 14em;
  }
  .cx-tiny {
    max-width: 7.5em;
  }
  @media (forced-colors: none) {
    select.cx-input {
      appearance: none;
      padding-right: 2.25em;
      background: conic-gradient(from -45deg at bottom, currentColor 90deg, transparent 0) right 14px center / 12px 6px
        no-repeat var(--cx-background);
      text-overflow: ellipsis;
    }
  }
  textarea.cx-input {
    resize: vertical;
  }
  .cx-input[readonly] {
    border-color: var(--cx-rule);
    background: var(--cx-surface);
  }
  .cx-input[aria-invalid='true'] {
    border-color: var(--cx-error);
    box-shadow: 0 0 0 1px var(--cx-error);
  }
  .cx-row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5em;
  }
  .cx-row > :first-child {
    flex: 1 1 10em;
  }
  .cx-choice {
    display: flex;
    max-width: 100%;
    align-items: start;
  }
  .cx-choice > input {
    flex: none;
    width: 1.5em;
    height: 1.5em;
    margin: 0.4em 0;
    font: inherit;
  }
  .cx-choice > [aria-invalid='true']:not(:focus-visible, [type='radio']) {
    outline: 2px solid var(--cx-error);
  }
  .cx-choice > label {
    min-width: 0;
    margin: 0;
    padding: 0.4em 0;
    padding-inline-start: 0.6em;
  }
  textarea.cx-input[readonly] {
    field-sizing: content;
    resize: none;
  }
  .cx-paper {
    display: none;
  }
  .cx-paper::before {
    content: attr(data-text);
    white-space: pre-wrap;
  }
  @media print {
    .cx comptex-field {
      break-inside: avoid;
    }
    .cx-paper {
      display: block;
    }
    .cx .cx-paper + textarea,
    .cx .cx-actions {
      display: none;
    }
  }
  .cx-output {
    display: block;
    min-height: 1.5em;
  }
  .cx-choice > [aria-readonly] {
    accent-color: var(--cx-muted);
  }
  .cx-choice > .cx-tip {
    margin-top: 0.35em;
    padding: 0;
  }
  .cx-inline {
    display: flex;
    flex-wrap: wrap;
    column-gap: 1.75em;
  }
  @media (max-width: 30em) {
    .cx-inline:has(> :nth-child(3)) {
      display: block;
    }
  }
  .cx-choice-header {
    margin-top: 0.4em;
    font-weight: 600;
    color: var(--cx-muted);
  }
  .cx-tip {
    padding-bottom: 0.8em;
    margin-inline-start: 0.5em;
  }
  .cx-tip-button {
    width: max(24px, 1.7em);
    height: max(24px, 1.7em);
    padding: 0;
    border: 1px solid;
    border-radius: 50%;
    font: inherit;
    font-size: 0.875em;
    font-weight: 700;
    color: var(--cx-accent);
    background: none;
    cursor: pointer;
  }
  .cx-warning {
    border-radius: 4px;
    color: var(--cx-background);
    background: var(--cx-warning);
  }
  .cx-bubble {
    position: absolute;
    z-index: 2;
    display: block;
    inset-inline: 0;
    margin-top: 0.25em;
    padding: 0.6em 0.9em;
    border: 1px solid var(--cx-border);
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  :not(.cx-choice) > .cx-tip > .cx-pinned {
    position: static;
    margin-bottom: 0.4em;
  }
`;
