// The original's hooks that act at once when the search for duplicates leaves no doubt.
import type * as comptex from '../../index.ts';
import { accounts, actions, actsLike, type HookRequest, type HookResult, type Values } from '../../index.ts';
import { toOurSv } from '../adapt.ts';
import type { Hook, Sv } from '../types.ts';
import { backToOriginal } from '../values.ts';
import { asModel, chain, mutate_v } from './compose.ts';
import { accountToUpdate, besideOurs, createCompte } from './create.ts';
import { mentioning, wrapping } from './models.ts';
import { differences, valuesIfSamePerson } from './same-person.ts';
import { withEnd } from './validity.ts';

type Verdict = { is: 'doubtful' } | { is: 'unchanged' } | { is: 'safe'; v: Values };

/** `next` is for the doubtful. A hook that follows may still give a `response.step`. */
const done = { needsNext: false, skipsNext: true };

const creatingModel = actions.chain([wrapping(actions.createCompteSafe), ...besideOurs]);

/** Among everyone, not just those whom the caller may see: nothing of them is shown. */
async function duplicatesOf({ people }: HookRequest, { id, v }: comptex.Sv): Promise<comptex.Duplicate[]> {
  return accountToUpdate(v) ? [] : accounts.findDuplicates(people, v, { requestId: id });
}

async function judge(req: HookRequest, sv: comptex.Sv): Promise<Verdict> {
  const { people } = req;
  const [first, second] = await duplicatesOf(req, sv);
  if (!first) return { is: 'safe', v: sv.v };
  const person = second ? undefined : await accounts.get(people, first.login, await req.accountsAllowed());
  const v = person && valuesIfSamePerson(people, sv.v, person);
  if (!v) return { is: 'doubtful' };
  if (differences(people, withEnd(req, v), person).length === 0) return { is: 'unchanged' };
  return { is: 'safe', v: accounts.asDuplicateOf({ ...v, uid: person.id }, person.id) };
}

/** Under a lock, or someone who is twice in an import would not be matched with their own first account. */
function inTurn(req: HookRequest, sv: Sv, work: (sv: comptex.Sv) => Promise<HookResult>): Promise<HookResult> {
  const ours = toOurSv(sv);
  return req.people.inTurn(accounts.duplicateKeys(req.people, ours.v), () => work(ours));
}

function ifSafe(before: Hook[], then: Hook[]): Hook {
  // `mutate_v` copies, so the values that go to a moderator are safe from a hook that edits in place.
  const prepare = chain([mutate_v(() => {}), ...before]);
  const act = chain(then);

  return async (req, given) => {
    const prepared = await prepare(req, given);
    const sv = { ...given, v: prepared.v };
    return inTurn(req, sv, async (ours) => {
      const verdict = await judge(req, ours);
      if (verdict.is === 'doubtful') return { v: given.v, response: { in_moderation: true }, needsNext: true };
      if (verdict.is === 'unchanged') return { v: sv.v, response: { ignored: true }, ...done };
      const result = await act(req, { ...sv, v: backToOriginal(sv.v, verdict.v, sv.attrs) });
      const response = { ...prepared.response, ...result.response };
      return { ...prepared, ...result, response, ...done };
    });
  };
}

function expectLists(owner: string, ...lists: unknown[]): void {
  const isHooks = (list: unknown): boolean => Array.isArray(list) && list.every((hook) => typeof hook === 'function');
  if (!lists.every(isHooks)) throw new TypeError(`actions.${owner} expects lists of hooks.`);
}

/** Our contract: any likely duplicate goes to a moderator, and `v.needsModeration` tells which way it went. */
const createUnlessDuplicate: Hook = (req, sv) =>
  inTurn(req, sv, async (ours) => {
    if ((await duplicatesOf(req, ours)).length > 0) return { v: { ...sv.v, needsModeration: true }, needsNext: true };
    const result = await createCompte(req, sv);
    return { ...result, v: { ...result.v, needsModeration: false }, needsNext: false };
  });

/** With lists, it makes the original's hook. It is also a hook itself, as ours is. */
export function createCompteSafe(before: Hook[], after?: Hook[]): Hook;
export function createCompteSafe(req: HookRequest, sv: Sv): ReturnType<Hook>;
export function createCompteSafe(first: Hook[] | HookRequest, second: Hook[] | Sv = []): Hook | ReturnType<Hook> {
  if ('people' in Object(first)) return createUnlessDuplicate(first as HookRequest, second as Sv);
  const [before, after] = [first as Hook[], second as Hook[]];
  expectLists('createCompteSafe', before, after);
  const model = actions.chain([...before.map(asModel), creatingModel, ...after.map(asModel)]);
  return actsLike(ifSafe(before, [createCompte, ...after]), model);
}
actsLike(createCompteSafe, creatingModel);

/** As `createCompteSafe`, with `then` in place of `createCompte`. */
export function actions_if_safe_merge_ldap_homonymes(before: Hook[], then: Hook[] | Hook): Hook {
  const hooks = [then].flat();
  expectLists('actions_if_safe_merge_ldap_homonymes', before, hooks);
  const model = actions.chain([...before.map(asModel), mentioning.person, ...hooks.map(asModel)]);
  return actsLike(ifSafe(before, hooks), model);
}
