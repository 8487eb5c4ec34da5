// Knows of an account that a try at a waiting request has made, without saving its decision.
import { requestMark } from '../../directory/account.ts';
import type { People } from '../../directory/people.ts';
import { type StoredRequest, never } from '../../store/store.ts';
import { accountOf } from '../../values.ts';
import type { Site } from '../../workflow/site.ts';

const keyOf = (id: string): string => `account-try:${requestMark(id)}`;

/** The same people, who record the request's turn before they make its account: a kill can come at any time after. */
export function recordingTries({ store }: Site, people: People, { id, history }: StoredRequest): People {
  return {
    ...people,
    async create(v, requestId, rules) {
      // Kept for good, since a request may wait for ever.
      if (requestId === id) await store.expiring.put(keyOf(id), String(history.length), never);
      return people.create(v, requestId, rules);
    },
  };
}

/** The login of the account that such a try has left. The directory is asked only after one. */
export async function unfinishedLogin(site: Site, { id, history, v }: StoredRequest): Promise<string | undefined> {
  const turn = await site.store.expiring.get(keyOf(id));
  if (turn === undefined) return undefined;
  const decision = history[Number(turn)];
  if (decision && decision.action !== 'returned') return undefined;
  const [person] = (await site.people.search(site.people.requestFilter(id), [], 1)).people;
  // An earlier step may have made the account on purpose, and the try only written to it again.
  return person?.id === accountOf(v)?.login ? undefined : person?.id;
}
