import type { People } from './people.ts';
import { foldText } from './text.ts';

/** No merge, renewal or round can come between the reading of this account's end date and the write that rests on it. */
export function inTurnFor<Result>(people: People, login: string, work: () => Promise<Result>): Promise<Result> {
  return people.inTurn([`account:${foldText(login)}`], work);
}
