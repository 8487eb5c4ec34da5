// A step can lead back to itself, and each submit adds to the history and the receipts, which every list reads.
import { withCatalog, type Catalog } from '../../elements/model/index.ts';
import { ComptexError } from '../errors.ts';
import type { Visit } from './visit.ts';

export const longestHistory = 200;

const messages: Catalog = {
  historyFull: [
    'This request has been sent {limit} times, which is the limit. Nothing was saved: make a new request.',
    'Cette demande a été envoyée {limit} fois, ce qui est la limite. Rien n’a été enregistré\u00a0: faites une nouvelle demande.',
  ],
};

/** Before a submit or a return. A rejection is always possible, and so is a correction that was asked for. */
export function requireRoomInHistory({ caller, stored }: Pick<Visit, 'caller' | 'stored'>): void {
  if (!stored || stored.returnedFrom || stored.history.length < longestHistory) return;
  const message = withCatalog(caller.texts, messages).message('historyFull', { limit: longestHistory });
  throw new ComptexError(409, message, { code: 'historyFull' });
}
