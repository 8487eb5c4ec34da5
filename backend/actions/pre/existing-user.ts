import type { Values } from '../../../elements/model/index.ts';
import { refuse } from '../refusals.ts';
import { subjectOf, withOpenedAccount } from '../subject.ts';
import { filters } from '../../directory/filters.ts';
import type { Person } from '../../directory/people.ts';
import { foldText } from '../../directory/text.ts';
import type { HookRequest, Sv } from '../../step.ts';
import { getShibUserLdapAttrs, requireUser } from './identity.ts';

/** One answer for an account that is out of reach and for one that does not exist. */
async function pickedPerson(req: HookRequest, login: string): Promise<Person> {
  const { people } = req;
  const reach = await req.accountsInReach();
  const isInReach = async (filter: string): Promise<boolean> =>
    (await people.search(filters.and([people.idFilter(login), filter]), [], 1)).people.length > 0;
  const allowed = reach === true || (reach !== false && (await isInReach(reach)));
  const person = allowed ? await people.get(login, people.mappedAttrNames) : undefined;
  if (!person) throw refuse(req, 403, 'accountOutOfReach', { login });
  return person;
}

/** Opens the account that `?uid=` names, if the step's ACLs give it to the caller. Without `uid`, the caller's own. */
export async function getExistingUser(req: HookRequest, sv: Sv): Promise<Values> {
  const user = requireUser(req);
  // A request that waits stays about its account, and keeps what was asked for.
  if (sv.id && subjectOf(sv.v)) return sv.v;
  const login = req.query.uid?.trim();
  if (!login || (user.dn && foldText(login) === foldText(user.id))) return getShibUserLdapAttrs(req, sv);
  return withOpenedAccount(sv.v, await pickedPerson(req, login));
}
