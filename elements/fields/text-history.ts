import { css, html, nothing } from 'lit';
import { adoptStyles } from '../session/styles.ts';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { textOf } from './text.ts';

const styles = css`
  .cx-history {
    margin-top: 0.25em;
    font-size: 0.9375em;
  }
  .cx-history > summary {
    width: fit-content;
    padding: 0.35em 0;
    color: var(--cx-accent);
    cursor: pointer;
  }
  .cx-history > ul {
    margin: 0 0 0.5em;
    padding: 0;
    list-style: none;
  }
  .cx-history li {
    display: flex;
    gap: 0.5em;
    margin: 0.4em 0;
  }
  .cx-history .cx-button {
    font-weight: 400;
    border-color: var(--cx-rule);
  }
  .cx-history-text {
    flex: 1;
    justify-content: start;
    min-width: 0;
    color: var(--cx-text);
    text-align: start;
  }
  .cx-history-text > span {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
  }
`;

const MAX_TEXTS = 10;
/** The page's own scripts share the storage, and its few megabytes. */
const MAX_LENGTH = 10_000;

/** The items of a list share one history. */
const keyOf = ({ name }: FieldElement): string => `comptex-history:${name.replace(/\.\d+(?=\.|$)/g, '')}`;

function readTexts(field: FieldElement): string[] {
  try {
    const stored: unknown[] = JSON.parse(localStorage.getItem(keyOf(field)) ?? '[]');
    return stored.filter((text) => typeof text === 'string').slice(0, MAX_TEXTS);
  } catch {
    // Storage is refused, or holds something else under our key.
    return [];
  }
}

function writeTexts(field: FieldElement, texts: string[]): void {
  try {
    if (texts.length) localStorage.setItem(keyOf(field), JSON.stringify(texts.slice(0, MAX_TEXTS)));
    else localStorage.removeItem(keyOf(field));
  } catch {
    // Storage is refused or full. The form works without a history.
  }
  field.refresh();
}

/** Under a textarea: the texts that were sent from it before, newest first. */
export function textHistory(field: FieldElement): Control {
  function remember(): void {
    const text = textOf(field.input).trim();
    // A text that came with the request is someone else's, and is not to stay on this computer.
    const isOwn = ![field.state.opened, field.attr.default].some((given) => textOf(given).trim() === text);
    if (text && isOwn && text.length <= MAX_LENGTH && !field.readOnly)
      writeTexts(field, [...new Set([text, ...readTexts(field)])]);
  }

  function reuse(text: string): void {
    const written = textOf(field.input).trimEnd();
    field.set(written ? `${written}\n${text}` : text);
    field.querySelector('details')!.open = false;
    field.querySelector('textarea')!.focus();
  }

  function forget(text?: string): void {
    const kept = text === undefined ? [] : readTexts(field).filter((other) => other !== text);
    field.querySelector<HTMLElement>(kept.length ? 'summary' : 'textarea')!.focus();
    writeTexts(field, kept);
    const { message } = field.texts;
    field.session.host.announce(message(text === undefined ? 'history.allForgotten' : 'history.forgotten'));
  }

  function render(): unknown {
    field.session.afterSubmit.add(remember);
    const texts = readTexts(field);
    if (!texts.length) return nothing;
    adoptStyles(field, styles);
    const { message } = field.texts;
    function entry(text: string, index: number): unknown {
      const id = `${field.controlId}-history${index}`;
      return html`<li>
        <button type="button" class="cx-button cx-history-text" part="history-text" @click=${() => reuse(text)}>
          <span id=${id}>${text}</span>
        </button>
        <button type="button" class="cx-button" part="button" aria-describedby=${id} @click=${() => forget(text)}>
          ${message('history.forget')}
        </button>
      </li>`;
    }
    return html`<details class="cx-history" part="history">
      <summary>${message('history.title', { count: texts.length })}</summary>
      <ul role="list">
        ${texts.map(entry)}
      </ul>
      <div class="cx-row">
        <span class="cx-hint">${message('history.where')}</span>
        <button type="button" class="cx-button" part="button" @click=${() => forget()}>
          ${message('history.forgetAll')}
        </button>
      </div>
    </details>`;
  }

  return { render, release: () => field.session.afterSubmit.delete(remember) };
}
