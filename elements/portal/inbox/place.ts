import type { InboxState } from '../../model/inbox-protocol.ts';

/** Where a moderator is in the inbox: a page of a list, with its search and filter. */
export interface Place {
  state: InboxState;
  text: string;
  /** The title is kept, since the totals leave out a step that has no request. */
  step?: { name: string; title: string };
  /** The `after` of each page from the second to this one. */
  cursors: string[];
}

export const START: Place = { state: 'waiting', text: '', cursors: [] };

export function queryOf({ state, text, step, cursors }: Place, limit: number): URLSearchParams {
  const query = new URLSearchParams({ limit: String(limit) });
  if (state !== 'waiting') query.set('state', state);
  if (text) query.set('q', text);
  if (step) query.set('step', step.name);
  if (cursors.length > 0) query.set('after', cursors.at(-1)!);
  return query;
}
