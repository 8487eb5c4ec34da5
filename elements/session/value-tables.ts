import { css } from 'lit';

/** The tables of `v_display`, in a label or a dialog. They come with inline styles, made for a mail. */
export const valueTableStyles = css`
  .cx .comptex-values * {
    border-color: var(--cx-rule) !important;
  }
  .cx .comptex-values tbody th {
    color: var(--cx-muted) !important;
  }
  @media (max-width: 30em) {
    .cx .comptex-values tr {
      display: grid;
      grid-template-columns: 1fr 1fr;
    }
    .cx .comptex-values tbody th,
    .cx .comptex-values td:only-of-type {
      grid-column: 1 / -1;
    }
    .cx .comptex-values tbody th {
      margin-bottom: -1em;
      border: 0 !important;
    }
    .cx .comptex-values thead th:first-child {
      position: absolute;
      clip-path: inset(50%);
    }
  }
`;
