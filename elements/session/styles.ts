import { css, type CSSResult } from 'lit';

/** Adds a stylesheet to the tree that a node is in. A constructed sheet passes a strict `style-src`. */
export function adoptStyles(node: Node, { styleSheet }: CSSResult): void {
  const root = node.getRootNode() as Document | ShadowRoot;
  if (styleSheet && !root.adoptedStyleSheets.includes(styleSheet))
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, styleSheet];
}

// Without a shadow root these rules are in the page, so each one names a class or a tag of ours.
export const stepStyles = css`
  comptex-step:not([hidden]),
  comptex-field,
  comptex-tabs {
    display: block;
  }
  .cx {
    --cx-text: var(--comptex-text, #1b1f24);
    --cx-muted: var(--comptex-muted, #535c66);
    --cx-background: var(--comptex-background, #fff);
    --cx-surface: var(--comptex-surface, #f3f5f7);
    --cx-rule: var(--comptex-rule, #d5dae0);
    --cx-border: var(--comptex-border, #6b7580);
    --cx-accent: var(--comptex-accent, #1d4f91);
    --cx-on-accent: var(--comptex-on-accent, #fff);
    --cx-error: var(--comptex-error, #b3261e);
    --cx-success: var(--comptex-success, #1a6b3c);
    --cx-warning: var(--comptex-warning, #7a4b00);
    --cx-radius: var(--comptex-radius, 6px);
    --cx-gap: var(--comptex-gap, 1.5em);
    --cx-height: var(--comptex-control-height, 2.75em);
    position: relative;
    max-width: var(--comptex-max-width, 40em);
    color: var(--comptex-text, inherit);
    line-height: 1.5;
    text-align: start;
    overflow-wrap: break-word;
    accent-color: var(--cx-accent);
  }
  /* follow-page.ts sets this class. With light-dark(), the color-scheme alone would do. */
  .cx-dark {
    color-scheme: dark;
    --cx-text: var(--comptex-text, #e8ebef);
    --cx-muted: var(--comptex-muted, #a9b2bc);
    --cx-background: var(--comptex-background, #14181d);
    --cx-surface: var(--comptex-surface, #1e242b);
    --cx-rule: var(--comptex-rule, #39424c);
    --cx-border: var(--comptex-border, #8b95a1);
    --cx-accent: var(--comptex-accent, #8ab8f5);
    --cx-on-accent: var(--comptex-on-accent, #0d1b2e);
    --cx-error: var(--comptex-error, #ff9d94);
    --cx-success: var(--comptex-success, #7fd6a0);
    --cx-warning: var(--comptex-warning, #f0c36d);
  }
  .cx::before {
    content: '';
    position: absolute;
    transition: color 1ms;
  }
  @supports (color: light-dark(red, red)) {
    .cx {
      --cx-text: var(--comptex-text, light-dark(#1b1f24, #e8ebef));
      --cx-muted: var(--comptex-muted, light-dark(#535c66, #a9b2bc));
      --cx-background: var(--comptex-background, light-dark(#fff, #14181d));
      --cx-surface: var(--comptex-surface, light-dark(#f3f5f7, #1e242b));
      --cx-rule: var(--comptex-rule, light-dark(#d5dae0, #39424c));
      --cx-border: var(--comptex-border, light-dark(#6b7580, #8b95a1));
      --cx-accent: var(--comptex-accent, light-dark(#1d4f91, #8ab8f5));
      --cx-on-accent: var(--comptex-on-accent, light-dark(#fff, #0d1b2e));
      --cx-error: var(--comptex-error, light-dark(#b3261e, #ff9d94));
      --cx-success: var(--comptex-success, light-dark(#1a6b3c, #7fd6a0));
      --cx-warning: var(--comptex-warning, light-dark(#7a4b00, #f0c36d));
    }
  }
  :where(.cx) * {
    box-sizing: border-box;
  }
  .cx [hidden] {
    display: none !important;
  }
  .cx :focus-visible {
    outline: 3px solid var(--comptex-focus, var(--cx-accent));
    outline-offset: 2px;
  }
  .cx [tabindex='-1']:not(button, input):focus {
    outline: none;
  }
  :where(.cx) a {
    color: var(--cx-accent);
    text-underline-offset: 0.15em;
  }
  .cx-sr {
    position: absolute !important;
    width: 1px !important;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
  .cx-title {
    margin: 0 0 0.6em;
    font-size: 1.5em;
    font-weight: 700;
    line-height: 1.2;
  }
  h1.cx-title {
    font-size: clamp(1.5em, 1.2em + 1.5vw, 2em);
  }
  .cx-prose {
    margin: 0 0 var(--cx-gap);
  }
  form + .cx-prose {
    margin: var(--cx-gap) 0 0;
  }
  /* WebKit alone shows today in an empty date, which then looks filled. */
  @supports (-webkit-hyphens: none) {
    .cx [data-blank]:not(:focus-within)::-webkit-datetime-edit {
      opacity: 0;
    }
  }
  .cx-broken {
    color: var(--cx-error);
  }
  .cx-button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 0.5em;
    width: auto;
    min-height: var(--cx-height);
    margin: 0;
    padding: 0.3em 1em;
    border: 1px solid var(--cx-border);
    border-radius: var(--cx-radius);
    font: inherit;
    font-weight: 600;
    line-height: 1.25;
    color: var(--cx-accent);
    background: var(--cx-background);
    text-decoration: none;
    overflow-wrap: anywhere;
    cursor: pointer;
  }
  .cx-button:hover {
    background: var(--cx-surface);
  }
  .cx-danger {
    --cx-accent: var(--cx-error);
  }
  .cx-primary {
    padding-inline: 1.5em;
    border-color: transparent;
    color: var(--cx-on-accent);
    background: var(--cx-accent);
  }
  .cx-primary:hover {
    background: color-mix(in srgb, var(--cx-accent) 80%, var(--cx-text));
  }
  .cx-button:is(:disabled, [aria-disabled='true']) {
    border-color: var(--cx-rule);
    color: var(--cx-muted);
    background: var(--cx-surface);
    cursor: default;
  }
  .cx-actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.75em;
    margin-top: calc(var(--cx-gap) + 0.5em);
  }
  .cx-notice {
    margin: 0 0 var(--cx-gap);
    padding: 1em 1.25em;
    border: 1px solid transparent;
    border-inline-start: 4px solid var(--cx-tone, var(--cx-accent));
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-surface);
  }
  .cx-notice .cx-actions {
    margin-top: 1em;
  }
  .cx-failure {
    --cx-tone: var(--cx-error);
  }
  .cx-done {
    --cx-tone: var(--cx-success);
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 0.9em;
    padding-block: 1.25em;
  }
  .cx-done::before {
    content: '';
    width: 0.6em;
    height: 1.1em;
    margin-inline: 0.25em;
    border: solid var(--cx-tone);
    border-width: 0 3px 3px 0;
    rotate: 45deg;
  }
  .cx-heading {
    margin: 0 0 0.4em;
    font-size: 1.125em;
    font-weight: 700;
    line-height: 1.3;
  }
  .cx-summary ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .cx-summary a {
    display: inline-block;
    max-width: 100%;
    padding: 0.2em 0;
    color: var(--cx-error);
  }
  .cx-busy {
    display: flex;
    align-items: center;
    gap: 0.6em;
    color: var(--cx-muted);
  }
  .cx-busy::before {
    content: '';
    flex: none;
    width: 1em;
    height: 1em;
    border: 2px solid var(--cx-rule);
    border-top-color: var(--cx-accent);
    border-radius: 50%;
  }
  @media (prefers-reduced-motion: no-preference) {
    .cx-busy::before {
      animation: cx-spin 1s linear infinite;
    }
  }
  /* Takes no room for a second, so that a usual load moves the page once and not twice. */
  .cx-loading {
    animation: cx-unseen 1s;
  }
  /* What follows the form starts below the window, and is not seen to move. */
  .cx-early > .cx-loading {
    margin-bottom: 100vh;
  }
  @keyframes cx-unseen {
    from,
    to {
      height: 0;
      overflow: hidden;
    }
  }
  @keyframes cx-spin {
    to {
      rotate: 1turn;
    }
  }
`;
