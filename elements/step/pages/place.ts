// Remembers the open page, for a reload and for the browser's Back button.
import type { Session } from '../../session/session.ts';
import { PREFIX, tryStorage } from '../drafts.ts';

/** Beside the draft. A form without a backend has neither. */
export class SavedPage {
  readonly #key?: string;

  constructor({ setup: { backend }, afterSubmit }: Session) {
    if (!backend) return;
    const { step, id, query } = backend.target;
    const key = (this.#key = `${PREFIX}page:${[backend.api.root, step, id, query].join(' ')}`);
    afterSubmit.add(() => tryStorage((storage) => storage.removeItem(key)));
  }

  read(): string | undefined {
    return tryStorage((storage) => this.#key && JSON.parse(storage.getItem(this.#key)!).page);
  }

  write(page: string): void {
    tryStorage((storage) => this.#key && storage.setItem(this.#key, JSON.stringify({ page })));
  }
}

interface Entry {
  page: string;
  /** How many entries of ours come before it. */
  depth: number;
}

const currentEntry = (): Entry | undefined => history.state?.comptex;

/**
 * One history entry for each page, all at the same address. Only for a hosted page: a portal's router would take
 * these entries for its own, and could draw the whole page again.
 */
export class PageHistory {
  /** `visit` answers the page that it opened, or nothing once the form is gone. */
  constructor(first: string, visit: (page: string) => string | undefined) {
    history.scrollRestoration = 'manual';
    this.#replace(first);
    window.addEventListener('popstate', () => {
      const entry = currentEntry();
      if (!entry) return;
      const opened = visit(entry.page);
      if (opened) this.#replace(opened);
      // From the outcome, Back leaves at once, and not after one idle press for each page.
      else history.go(-entry.depth - 1);
    });
  }

  push(page: string): void {
    const entry = currentEntry();
    if (entry?.page !== page) history.pushState({ comptex: { page, depth: (entry?.depth ?? 0) + 1 } }, '');
  }

  #replace(page: string): void {
    history.replaceState({ comptex: { page, depth: currentEntry()?.depth ?? 0 } }, '');
  }
}
