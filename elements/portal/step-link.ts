// Links to a step. They lead to its hosted page, unless the page cancels `comptex-open` and shows the step itself.
import type { Texts } from '../model/texts.ts';
import type { Api } from '../session/api.ts';
import { inLanguage } from '../session/language.ts';

/** The detail of `comptex-open`: the `step`, `request-id` and `query` to give a `<comptex-step>`. */
export interface OpenDetail {
  step: string;
  id: string;
  query: string;
}

export function hostedUrl({ api, texts }: { api: Api; texts: Texts }, { step, id, query }: OpenDetail): string {
  const path = (id === 'new' ? [step] : [step, id]).map(encodeURIComponent).join('/');
  return inLanguage(new URL(`../${path}${query && `?${query}`}`, api.root), texts);
}

export const asksForTab = (click: MouseEvent): boolean =>
  click.ctrlKey || click.metaKey || click.shiftKey || click.altKey;

/** Answers whether the page shows the step itself. */
export function offerToPage(source: EventTarget, detail: OpenDetail): boolean {
  const event = new CustomEvent('comptex-open', { detail, bubbles: true, composed: true, cancelable: true });
  return !source.dispatchEvent(event);
}

declare global {
  interface GlobalEventHandlersEventMap {
    'comptex-open': CustomEvent<OpenDetail>;
  }
}
