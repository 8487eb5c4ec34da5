import { css } from 'lit';

export const tabsStyles = css`
  .cx-tablist {
    display: flex;
    flex-wrap: nowrap;
    margin-bottom: var(--cx-gap);
    overflow-x: auto;
    scrollbar-width: thin;
    box-shadow: inset 0 -1px var(--cx-rule);
  }
  /* A mouse does not scroll sideways. */
  @media (min-width: 40em) {
    .cx-tablist {
      flex-wrap: wrap;
    }
  }
  /* Where the line scrolls, it fades on each side that has more. */
  @supports (animation-timeline: scroll()) {
    .cx-tablist:dir(ltr) {
      animation: cx-more-tabs linear;
      animation-timeline: scroll(self inline);
    }
  }
  @keyframes cx-more-tabs {
    0% {
      mask-image: linear-gradient(to left, transparent, #000 2.5em);
    }
    2%,
    98% {
      mask-image: linear-gradient(to left, transparent, #000 2.5em calc(100% - 2.5em), transparent);
    }
    100% {
      mask-image: linear-gradient(to right, transparent, #000 2.5em);
    }
  }
  .cx-tab {
    flex: none;
    max-width: 80%;
    min-height: var(--cx-height);
    margin: 0;
    padding: 0.3em 0.9em;
    border: 0;
    font: inherit;
    font-weight: 600;
    color: var(--cx-muted);
    background: none;
    overflow-wrap: anywhere;
    cursor: pointer;
  }
  .cx-tab:hover {
    background: var(--cx-surface);
  }
  .cx .cx-tab:focus-visible {
    outline-offset: -3px;
  }
  .cx-tab[aria-selected='true'] {
    padding-bottom: calc(0.3em - 3px);
    border-bottom: 3px solid;
    color: var(--cx-accent);
  }
  .cx-badge {
    display: inline-block;
    width: 1.5em;
    border-radius: 50%;
    font-size: 0.8em;
    line-height: 1.5;
    color: var(--cx-background);
    background: var(--cx-error);
  }
  /* On paper, the tabs follow one another, each under its title. */
  @media print {
    .cx .cx-tablist,
    .cx .cx-next-tab {
      display: none;
    }
    .cx [role='tabpanel'][data-printed-title] {
      display: block !important;
    }
    .cx [data-printed-title]::before {
      content: attr(data-printed-title);
      display: block;
      margin-bottom: 0.6em;
      font-size: 1.25em;
      font-weight: 700;
      break-after: avoid;
    }
  }
`;
