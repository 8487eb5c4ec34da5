import { css } from 'lit';

export const accountsStyles = css`
  .cx-views {
    column-gap: clamp(0.5em, 3vw, 1.75em);
  }
  .cx-state {
    font-size: 0.875em;
    font-weight: 600;
    color: var(--cx-warning);
  }
  .cx-state[data-state='ended'] {
    color: var(--cx-muted);
  }
  .cx-flag {
    margin: 0.4em 0 0;
    font-size: 0.9375em;
    font-weight: 600;
    color: var(--cx-warning);
  }
  .cx-list > li {
    padding-bottom: 0.4em;
  }
  .cx-links {
    display: flex;
    flex-wrap: wrap;
    column-gap: 1.5em;
    min-height: 0.5em;
    margin-top: 0.15em;
  }
  .cx-links .cx-name {
    padding: 0.5em 0;
    font-size: 1em;
    font-weight: 400;
  }
`;
