import { css } from 'lit';

/** Lists with views, a search, details and a pager: the inbox and the accounts. */
export const deskStyles = css`
  .cx-views {
    display: flex;
    flex-wrap: wrap;
    column-gap: clamp(0.75em, 4vw, 1.75em);
    margin: 0 0 var(--cx-gap);
    border-bottom: 1px solid var(--cx-rule);
  }
  .cx-view,
  .cx-quiet {
    min-height: var(--cx-height);
    padding: 0;
    border: 0;
    font: inherit;
    color: var(--cx-accent);
    background: none;
    text-underline-offset: 0.15em;
    cursor: pointer;
  }
  .cx-view {
    margin-bottom: -1px;
    font-weight: 600;
    padding-bottom: 3px;
  }
  .cx-view[aria-current] {
    padding-bottom: 0;
    border-bottom: 3px solid var(--cx-accent);
    color: inherit;
  }
  .cx-view:hover,
  .cx-quiet {
    text-decoration: underline;
  }
  .cx-figure {
    font-weight: 400;
    font-variant-numeric: tabular-nums;
    color: var(--cx-muted);
  }
  @media (max-width: 30em) {
    .cx-view {
      flex: 1 1 auto;
    }
    .cx-figure {
      display: block;
    }
    .cx-count-line {
      font-size: 0.9375em;
    }
  }
  .cx-search {
    display: flex;
    flex-wrap: wrap;
    gap: 0.75em 1em;
    margin: 0 0 0.75em;
  }
  .cx-search > div {
    flex: 1 1 14em;
    min-width: 0;
  }
  .cx-count-line {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 1em;
    margin-bottom: 0.75em;
  }
  .cx-quiet {
    flex: none;
    max-width: min(11em, 30%);
    text-align: end;
  }
  .cx-empty {
    padding: 1.25em;
    border-radius: var(--cx-radius);
    background: var(--cx-surface);
  }
  .cx-row-head {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    justify-content: space-between;
    column-gap: 1em;
  }
  .cx-details {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4em 1.75em;
    margin: 0.4em 0 0;
    font-size: 0.9375em;
    line-height: 1.35;
  }
  .cx-details dt {
    font-size: 0.875em;
    color: var(--cx-muted);
  }
  .cx-details dd {
    margin: 0;
    overflow-wrap: anywhere;
  }
  .cx-next {
    margin-inline-start: auto;
  }
`;
