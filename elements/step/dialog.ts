import { css, html, render } from 'lit';
import { adoptStyles } from '../session/styles.ts';
import { valueTableStyles } from '../session/value-tables.ts';

const styles = css`
  .cx-dialog {
    width: min(28em, 100vw - 2em);
    margin: auto;
    padding: 1.5em;
    border: 1px solid var(--cx-rule);
    border-radius: var(--cx-radius);
    color: var(--cx-text);
    background: var(--cx-background);
  }
  .cx-dialog::backdrop {
    background: #0008;
  }
  .cx-dialog-html :is(p, ul, ol) {
    margin: 0.75em 0;
  }
  .cx-dialog-html > :first-child {
    margin-top: 0;
  }
  .cx-dialog-html img {
    max-width: 100%;
  }
  .cx-dialog .cx-actions {
    margin-top: 1.25em;
  }
  @media (max-width: 26em) {
    .cx-dialog {
      width: calc(100vw - 1em);
      max-width: none;
      padding: 1em;
    }
    .cx-dialog .cx-button {
      flex: 1 1 auto;
    }
  }
  ${valueTableStyles}
`;

export interface Question {
  title: string;
  /** A node brings its own line breaks. */
  text: string | Node;
  /** Fields, between the text and the buttons. */
  content?: unknown;
  /** The label of the button that answers yes. */
  yes: unknown;
  /** Says whether a yes may close the dialog. */
  accepts?(dialog: HTMLDialogElement): boolean;
  /** The label of the button that answers no. It has the focus, unless there is a field. */
  no?: string;
  /** Marks the yes button. */
  destructive?: boolean;
  /** Closes the dialog, with a no. */
  signal?: AbortSignal;
}

/** Asks in a modal dialog, which gives the focus back when it closes. */
export function ask(parent: Element, id: string, question: Question): Promise<boolean> {
  const { title, text, content, yes, accepts, no, destructive, signal } = question;
  const dialog = parent.appendChild(document.createElement('dialog'));
  let resolve!: (answer: boolean) => void;
  const answered = new Promise<boolean>((settle) => (resolve = settle));

  /** The `close` event would come a frame later, and a timer may act on the lack of an answer by then. */
  function end(answer: boolean): void {
    dialog.close();
    dialog.remove();
    resolve(answer);
  }

  adoptStyles(parent, styles);
  dialog.className = 'cx-dialog';
  dialog.setAttribute('role', 'alertdialog');
  dialog.part.add('dialog');
  dialog.setAttribute('aria-labelledby', `${id}-title`);
  dialog.setAttribute('aria-describedby', `${id}-text`);
  render(
    html`<div class="cx-heading" id="${id}-title">${title}</div>
      <div class=${typeof text === 'string' ? 'cx-lines' : 'cx-dialog-html'} id="${id}-text">${text}</div>
      ${content}
      <div class="cx-actions">
        <button
          type="button"
          class="cx-button cx-primary ${destructive ? 'cx-danger' : ''}"
          part="button"
          @click=${() => (accepts?.(dialog) ?? true) && end(true)}
        >
          ${yes}
        </button>
        ${no && html`<button type="button" class="cx-button" part="button" ?autofocus=${!content} @click=${() => end(false)}>${no}</button>`}
      </div>`,
    dialog,
  );
  signal?.addEventListener('abort', () => end(false));
  for (const type of ['cancel', 'close']) dialog.addEventListener(type, () => end(false));
  dialog.showModal();
  return answered;
}
