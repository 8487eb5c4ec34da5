import { css } from 'lit';

/** `uiOptions.width`, for fields and for the cells of a row. */
export const widthStyles = css`
  .cx-columns > div {
    display: flex;
    flex-wrap: wrap;
    column-gap: 1em;
  }
  .cx-columns > div > * {
    width: 100%;
  }
  /* Its share of the line, gaps included. Below 30em the second term takes over, and the fields stack. */
  .cx-columns > div > [data-width] {
    width: clamp((100% + 1em) * var(--cx-share) - 1.01em, (30em - 100%) * 999, 100%);
  }
  /* An error pushes its box down, and the boxes beside it follow. Notes float, so that the box is the last line. */
  :is(.cx-columns > div, .cx-cells):has(> [data-width][data-invalid])
    > [data-width]:not(:has(fieldset, textarea, .cx-choice)) {
    align-self: last baseline;
  }
  .cx [data-width] > :is(.cx-hint, .cx-note, comptex-count) {
    float: left;
    width: 100%;
  }
  .cx [data-width='1/2'] {
    --cx-share: 1/2;
  }
  .cx [data-width='1/3'] {
    --cx-share: 1/3;
  }
  .cx [data-width='2/3'] {
    --cx-share: 2/3;
  }
  .cx [data-width='1/4'] {
    --cx-share: 1/4;
  }
  .cx .cx-cells:has(> [data-width]) {
    display: flex;
    flex-wrap: wrap;
  }
  .cx-cells:has(> [data-width]) > * {
    width: clamp((100% + 1em) * var(--cx-share) - 1.01em, (28em - 100%) * 999, 100%);
  }
  .cx-cells > :not([data-width]) {
    --cx-share: 1;
  }
`;
