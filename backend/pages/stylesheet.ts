// Plain elements are styled through :where(), so that the rules of a <comptex-step no-shadow> always win.
export const stylesheet = `
:root {
  color-scheme: light dark;
  --text: #1b1f24;
  --muted: #535c66;
  --page: #ffffff;
  --surface: #f3f5f7;
  --rule: #d5dae0;
  --input-border: #6b7580;
  --accent: #1d4f91;
  --on-accent: #ffffff;
  --error: #b3261e;
  --gutter: max(1rem, (100% - 40rem) / 2);
}
@media (prefers-color-scheme: dark) {
  :root {
    --text: #e8ebef;
    --muted: #a9b2bc;
    --page: #14181d;
    --surface: #1e242b;
    --rule: #39424c;
    --input-border: #8b95a1;
    --accent: #8ab8f5;
    --on-accent: #0d1b2e;
    --error: #ff9d94;
  }
}
body {
  margin: 0;
  font: 1rem/1.5 system-ui, sans-serif;
  color: var(--text);
  background: var(--page);
  overflow-wrap: break-word;
}
body > header {
  display: flex;
  flex-wrap: wrap;
  gap: 0.5rem 1.5rem;
  align-items: center;
  justify-content: space-between;
  min-height: 2.75rem;
  padding: 0.75rem var(--gutter);
  border-top: 4px solid var(--accent);
  border-bottom: 1px solid var(--rule);
}
body > main { padding: 2.5rem var(--gutter) 5rem; }
.site { font-size: 1.125rem; font-weight: 700; color: inherit; text-decoration: none; }
.site:hover { text-decoration: underline; }
.languages { display: flex; flex-wrap: wrap; gap: 0 1rem; margin-right: auto; font-size: 0.875rem; }
.languages:last-child { margin-right: 0; }
.languages a { padding: 0.25rem 0; }
.account { display: flex; flex-wrap: wrap; gap: 0.25rem 0.75rem; align-items: center; font-size: 0.875rem; color: var(--muted); }
.account .button { min-height: 2.25rem; padding: 0 0.75rem; }
body:has([data-signed-out]) .account { display: none; }

:where(h1) { margin: 0 0 1.5rem; font-size: clamp(1.5rem, 1.2rem + 1.5vw, 2rem); line-height: 1.2; }
:where(p) { margin: 0 0 1.25rem; }
:where(a) { color: var(--accent); text-underline-offset: 0.15em; }
:where(:focus-visible) { outline: 3px solid var(--accent); outline-offset: 2px; }

.field:not(comptex-step *) { display: grid; gap: 0.375rem; max-width: 24rem; margin: 0 0 1.25rem; }
.field:not(comptex-step *) label { font-weight: 600; }
.field:not(comptex-step *) .hint { margin-top: -0.375rem; color: var(--muted); }
main > .aside { margin-top: 1.5rem; }
.field:not(comptex-step *) input {
  box-sizing: border-box;
  width: 100%;
  min-height: 2.75rem;
  padding: 0 0.75rem;
  border: 1px solid var(--input-border);
  border-radius: 6px;
  font: inherit;
  color: inherit;
  background: var(--page);
}
.button:not(comptex-step *) {
  display: inline-flex;
  box-sizing: border-box;
  align-items: center;
  min-height: 2.75rem;
  padding: 0 1.25rem;
  border: 1px solid var(--accent);
  border-radius: 6px;
  font: inherit;
  font-weight: 600;
  color: var(--on-accent);
  background: var(--accent);
  text-decoration: none;
  cursor: pointer;
}
.button:not(comptex-step *):hover { text-decoration: underline; }
.button.secondary:not(comptex-step *) { border-color: var(--input-border); color: var(--accent); background: none; }
.notice:not(comptex-step *) {
  margin: 0 0 1.5rem;
  padding: 1rem 1.25rem;
  border-left: 4px solid var(--accent);
  border-radius: 6px;
  background: var(--surface);
}
.notice.error:not(comptex-step *) { border-color: var(--error); }

/* For a browser that cannot even parse our script, which otherwise says the same in place of this. */
@supports (color: color-mix(in srgb, red, red)) { .old-browser { display: none; } }

.back { margin: -1.5rem 0 1rem; }
.back a { display: inline-block; padding: 0.5rem 0; }
.back a::before { content: ''; display: inline-block; width: 0.45em; height: 0.45em; margin: 0 0.4em 0.1em 0.15em; border: solid; border-width: 0 0 2px 2px; rotate: 45deg; }
@media print { .languages, .account, .back { display: none; } body > main { padding-bottom: 0; } }
h2.section { margin: 3rem 0 1rem; font-size: 1.375rem; line-height: 1.2; }
main > comptex-catalog { margin-bottom: 2rem; }

.step-list { margin: 0 0 2rem; padding: 0; border-top: 1px solid var(--rule); list-style: none; }
.step-list > li { padding: 1.25rem 0; border-bottom: 1px solid var(--rule); }
.step-list > li > a { font-size: 1.125rem; font-weight: 600; }
.step-list > li > div { margin-top: 0.25rem; color: var(--muted); }

:where(h2) { margin: 2rem 0 1rem; font-size: 1.25rem; line-height: 1.3; }
.facts { display: grid; grid-template-columns: auto 1fr; gap: 0.25rem 1rem; margin: 0.75rem 0 0; }
.facts dt { color: var(--muted); }
.facts dd { margin: 0; }
@media (max-width: 30rem) { .facts { display: block; } .facts dt { margin-top: 0.5rem; } }
.timeline { margin: 0; padding: 0; list-style: none; }
.timeline > li { position: relative; margin-left: 0.3rem; padding: 0 0 1.25rem 1.4rem; }
.timeline > li:not(:last-child)::after { content: ''; position: absolute; top: 1.25rem; bottom: -0.25rem; left: 0; border-left: 2px solid var(--rule); }
.timeline > li::before { content: ''; position: absolute; top: 0.375rem; left: -5px; border: 6px solid var(--accent); border-radius: 50%; }
.timeline > li > div { color: var(--muted); font-size: 0.9375rem; }
.timeline blockquote { margin: 0.5rem 0 0; padding: 0.5rem 0.75rem; border-radius: 6px; background: var(--surface); white-space: pre-line; }
.timeline .facts { margin-top: 0.5rem; font-size: 0.9375rem; overflow-wrap: anywhere; }
.timeline .facts dt { min-width: 7rem; }
.timeline code { font-size: 0.875rem; }
.timeline .doubt { margin: 0.5rem 0 0; color: var(--error); }
.earlier { margin: 0.5rem 0 0; padding: 0.5rem 0.75rem; border-radius: 6px; background: var(--surface); list-style: none; font-size: 0.9375rem; }
.earlier li { display: flex; flex-wrap: wrap; justify-content: space-between; column-gap: 1rem; padding: 0.125rem 0; }
.earlier time, .small-print { color: var(--muted); }
.small-print { font-size: 0.875rem; }
.look-up { display: flex; flex-wrap: wrap; gap: 0.75rem; align-items: end; margin-bottom: 2rem; }
main > .look-up > .field:not(comptex-step *) { flex: 1 1 10rem; margin: 0; }
.page-links { display: flex; flex-wrap: wrap; gap: 0 1.5rem; margin: -0.75rem 0 1.25rem; padding: 0; list-style: none; }
.page-links a { display: inline-block; padding: 0.5rem 0; font-weight: 600; }
`;
