// A step that writes an end date says that the account is renewed or has ended, so the lock cannot wait for the next round.
import type { Values } from '../../../elements/model/index.ts';
import { subjectOf, touchedValues } from '../../actions/subject.ts';
import { hasCome } from '../../directory/account-state.ts';
import { inTurnFor } from '../../directory/account-turn.ts';
import type { People } from '../../directory/people.ts';
import { foldText } from '../../directory/text.ts';
import type { StoredRequest } from '../../store/store.ts';
import { only } from '../../values.ts';
import { refusal } from '../../workflow/refusals.ts';
import type { Caller } from '../../workflow/site.ts';
import { siteToday } from '../../workflow/today.ts';
import type { Guests } from './guests.ts';
import { HookError, lockAccount, lookBackTo, readAgain, unlockAccount } from './stages.ts';

/** Whether the account no longer has the values that this request found in it. */
async function hasChangedSince(
  { site }: Guests,
  request: StoredRequest,
  login: string,
  held: Values,
): Promise<boolean> {
  const subject = subjectOf(await site.store.whole(request.id, only(request.v, ['various'])));
  if (!subject?.opened || foldText(subject.login) !== foldText(login)) return false;
  return Object.keys(touchedValues(held, subject)).length > 0;
}

/** `putBack` undoes a renewal whose lock must stay. Otherwise a round would lift it later, even after a rejection. */
async function followEndDate(guests: Guests, login: string, putBack: () => Promise<unknown>): Promise<void> {
  const account = await readAgain(guests, login);
  if (!account || (account.hasEnded && !account.isGuest)) return;
  try {
    await (account.hasEnded ? lockAccount : unlockAccount)(guests, account);
  } catch (err) {
    if (!account.hasEnded) await putBack().catch(() => {});
    if (!account.hasEnded || !(err instanceof HookError)) throw err;
    // The account is locked, as the step will say.
    guests.site.log.error({ err, login }, 'The next round will try this account again');
    await lookBackTo(guests, account.endDay);
  }
}

export function followingEndDates(guests: Guests, { texts }: Caller, people: People, claimed?: StoredRequest): People {
  const end = people.endAttrName!;
  return {
    ...people,
    update(login, v, rules) {
      if (v[end] === undefined) return people.update(login, v, rules);
      return inTurnFor(people, login, async () => {
        const held = only((await people.get(login, [end]))?.v ?? {}, [end]);
        const isEnding = Boolean(v[end]) && hasCome(String(v[end]), siteToday(guests.site.timeZone));
        // A renewal that has waited must not undo a later one, nor reopen an account that someone has ended since.
        if (claimed && !isEnding && v[end] !== held[end] && (await hasChangedSince(guests, claimed, login, held))) {
          throw refusal(texts, 'endDateMoved', { login });
        }
        const changed = await people.update(login, v, rules);
        const putBack = () => people.update(login, { [end]: held[end] ?? '' }, rules);
        if (changed) await followEndDate(guests, login, putBack);
        return changed;
      });
    },
  };
}
