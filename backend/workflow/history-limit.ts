// A step can lead back to itself, and each submit adds to the history and the receipts, which every list reads.
import { ComptexError } from '../errors.ts';
import type { Visit } from './visit.ts';

export const longestHistory = 200;

/** Before a submit or a return. A rejection is always possible, and so is a correction that was asked for. */
export function requireRoomInHistory({ caller, stored }: Pick<Visit, 'caller' | 'stored'>): void {
  if (!stored || stored.returnedFrom || stored.history.length < longestHistory) return;
  const message = caller.texts.message('historyFull', { limit: longestHistory });
  throw new ComptexError(409, message, { code: 'historyFull' });
}
