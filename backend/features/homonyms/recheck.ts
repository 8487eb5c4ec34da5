// A page shows the duplicates of the moment when it looked. So the decision looks again, one person at a time.
import type { DuplicateAnswers } from '../../../elements/model/internal.ts';
import type { Values } from '../../../elements/model/index.ts';
import { refuseField } from '../../actions/refusals.ts';
import { duplicateKeys } from '../../directory/duplicates.ts';
import { foldText } from '../../directory/text.ts';
import type { Visit } from '../../workflow/visit.ts';
import { searchDuplicates, type Field } from './search.ts';

interface Recheck extends DuplicateAnswers {
  field: Field;
  v: Values;
}

const planned = new WeakMap<Visit, Recheck>();

export function planRecheck(visit: Visit, recheck: Recheck): void {
  // On a step that is open to all, a refusal would tell anyone who has an account.
  // An approval without `$shown` is not checked, but takes its turn, so that another's check sees its account.
  if (visit.step.acls && (recheck.$shown || visit.stored)) planned.set(visit, recheck);
}

/** Holds the person's lock from before the recheck until the decision is saved. */
export function inPersonsTurn<T>(visit: Visit, decide: () => Promise<T>): Promise<T> {
  const recheck = planned.get(visit);
  if (!recheck) return decide();
  const { people } = visit.req;
  const keys = duplicateKeys(people, recheck.v, { names: people.duplicateRules.namesakes !== false });
  // An attr's own search may compare anything, so all of its decisions take turns.
  if (recheck.field.attr.homonyms) keys.push(`search:${recheck.field.name}`);
  return people.inTurn(keys, decide);
}

/** After the claim, so that the second of two clicks hears that the request is decided. */
export async function refuseUnseenDuplicates(visit: Visit): Promise<void> {
  const recheck = planned.get(visit);
  if (!recheck?.$shown) return;
  const { field, v, $shown, $unlisted = 0 } = recheck;
  const { duplicates } = await searchDuplicates(visit.req.people, field, v, visit.stored?.id);
  const shown = new Set($shown.map(foldText));
  const unseen = duplicates.filter(({ login }) => !shown.has(foldText(login)));
  if (unseen.length > $unlisted) throw refuseField(visit.req, field.name, 'unseenDuplicate');
}
