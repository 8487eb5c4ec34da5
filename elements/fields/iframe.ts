import { css, html, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { isEmpty } from '../model/values.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';

const styles = css`
  .cx-frame {
    display: block;
    width: 100%;
    height: var(--comptex-frame-height, min(26em, 70vh));
    border: 1px solid var(--cx-border);
    border-radius: var(--cx-radius);
    /* Most pages set no background, and their text is black. */
    background: #fff;
  }
  .cx-frame-link {
    display: inline-block;
    margin-top: 0.2em;
    padding: 0.2em 0;
    overflow-wrap: anywhere;
  }
`;

/** An http(s) address, or a path from the root of the page's site. */
function webAddress(value: unknown): URL | undefined {
  if (typeof value !== 'string') return undefined;
  try {
    const url = new URL(value, value.startsWith('/') ? document.baseURI : undefined);
    return /^https?:$/.test(url.protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

function sandboxFor(url: URL): string {
  const usual = 'allow-scripts allow-forms allow-popups allow-popups-to-escape-sandbox';
  // A page that has scripts and our own origin could take its sandbox off.
  return url.origin === window.origin ? usual : `${usual} allow-same-origin`;
}

export default function iframe(field: FieldElement): Control {
  function render(): TemplateResult {
    const { input, label, texts } = field;
    const { message } = texts;
    const url = webAddress(input);
    if (isEmpty(input)) return html`<div class="cx-hint">${message('frameNone')}</div>`;
    if (!url) return html`<div class="cx-broken">${message('frameBadAddress')}</div>`;
    // No referrer, since the address of a request is its key.
    const frame = html`<iframe
      class="cx-frame"
      part="frame"
      title=${label}
      loading="lazy"
      referrerpolicy="no-referrer"
      sandbox=${sandboxFor(url)}
      src=${url.href}
    ></iframe>`;
    // A new frame for each address: changing `src` would add to the page's history.
    return html`${keyed(url.href, frame)}
      <a class="cx-frame-link" part="link" href=${url.href} target="_blank" rel="noreferrer"
        >${message('frameOpen', { host: url.host })}</a
      >`;
  }
  return { layout: 'group', showsReadOnly: true, styles, render };
}
