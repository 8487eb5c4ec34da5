import { css } from 'lit';

export const uploadStyles = css`
  .cx-upload {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6em;
  }
  .cx-drop {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5em 1em;
    padding: 0.75em;
    border: 1px dashed var(--cx-border);
    border-radius: var(--cx-radius);
  }
  .cx .cx-drop > input {
    position: absolute;
    inset: 0;
    width: 100%;
    max-width: none;
    height: 100%;
    margin: 0;
    opacity: 0;
    cursor: pointer;
  }
  .cx-drop > input::file-selector-button {
    cursor: pointer;
  }
  .cx-drop > :focus-visible + .cx-button {
    outline: 3px solid var(--comptex-focus, var(--cx-accent));
    outline-offset: 2px;
  }
  .cx-drop > :hover + .cx-button {
    background: var(--cx-surface);
  }
  .cx-drop > :disabled + .cx-button {
    border-color: var(--cx-rule);
    color: var(--cx-muted);
    background: var(--cx-surface);
  }
  [data-invalid] > .cx-upload > .cx-drop {
    border: 1px solid var(--cx-error);
    box-shadow: 0 0 0 1px var(--cx-error);
  }
  .cx .cx-drop[data-over] {
    border: 1px solid var(--cx-accent);
    background: var(--cx-surface);
  }
  .cx-drop-texts {
    display: grid;
    line-height: 1.35;
  }
  @media (pointer: coarse) {
    .cx-drop-tip {
      display: none;
    }
  }
  .cx-upload-lost {
    margin-bottom: 0.4em;
    font-weight: 600;
    color: var(--cx-warning);
  }
  .cx-upload-detail {
    display: block;
    font-size: 0.875em;
    font-weight: 400;
    color: var(--cx-muted);
  }
  .cx-upload-actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5em;
  }
  .cx-upload-actions:not(:has(*)) {
    display: none;
  }
  .cx-upload-card {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.75em 1em;
    padding: 0.75em;
    border: 1px solid var(--cx-rule);
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-file-summary {
    display: block;
    flex: 1 1 9em;
    min-width: 0;
    padding: 0;
    font-weight: 600;
    line-height: 1.35;
    overflow-wrap: anywhere;
  }
  .cx-file-preview {
    flex: 0 0 100%;
    min-width: 0;
  }
  .cx-picture {
    display: block;
    max-width: 100%;
    max-height: 12em;
    border: 1px solid var(--cx-rule);
    border-radius: var(--cx-radius);
    background: #fff;
  }
  .cx-note .cx-picture {
    max-height: 7em;
    margin: 0.3em 0;
  }
  .cx-note .cx-upload-card {
    padding: 0.3em 0;
    border: 0;
  }
`;
