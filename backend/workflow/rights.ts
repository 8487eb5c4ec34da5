// When the workflow asks a step's ACLs, and about what. How ACLs answer is in ../acl.
import type { Values } from '../../elements/model/index.ts';
import { mayHandle, mayStart, mayStartWith, pendingFilter, peopleFilter } from '../acl/access.ts';
import { groupsNamed, membersFilter } from '../acl/groups.ts';
import { everything, filters, nothing } from '../directory/filters.ts';
import { barredFrom, escalatedFilter, notBarredFilter, stepFor } from './deciders.ts';
import { refusal } from './refusals.ts';
import type { Caller, Site, SiteStep } from './site.ts';
import { everyAclOf, type User } from '../step.ts';
import type { MongoFilter, StoredRequest } from '../store/store.ts';
import { loginsOf, variousOf } from '../values.ts';

const aclPeople = (site: Site): Site['people'] => site.aclPeople ?? site.people;

export function requireUser({ user, texts }: Caller): User {
  if (!user) throw refusal(texts, 'signInNeeded');
  return user;
}

/** Any other step is open to all, whatever the values. */
export function isRestricted({ acls, search_filter, exclude_groups }: SiteStep): boolean {
  return Boolean(acls || search_filter || exclude_groups);
}

/** The caller may handle some requests at this step. */
export async function requireStepAccess(site: Site, caller: Caller, step: SiteStep): Promise<void> {
  if (!step.acls) return;
  const acls = everyAclOf(step);
  const user = requireUser(caller);
  // A site's own ACL may give requests and no account, or the reverse.
  const allowed = (await pendingFilter(acls, user, aclPeople(site))) || (await mayStart(acls, user, aclPeople(site)));
  if (!allowed) throw refusal(caller.texts, 'forbidden');
}

/** What `deciders.ts` reads of a request. */
type Past = Pick<StoredRequest, 'history' | 'escalated'>;

/** The caller may handle this waiting request, whose values are `v`. */
export async function requireRequestAccess(
  site: Site,
  caller: Caller,
  step: SiteStep,
  v: Values,
  request?: Past,
): Promise<void> {
  const { acls } = stepFor(step, request);
  if (!acls) return;
  const user = requireUser(caller);
  if (!(await mayHandle(acls, user, v, aclPeople(site)))) throw refusal(caller.texts, 'forbidden');
  if (barredFrom(site, step, request?.history ?? []).includes(user.id)) throw refusal(caller.texts, 'samePerson');
}

/** The requests that this person may decide at this step, wherever they are: a store filter, all, or none. */
export async function requestsFor(site: Site, user: User, step: SiteStep): Promise<MongoFilter | boolean> {
  if (!step.acls) return false;
  const people = aclPeople(site);
  const own = await pendingFilter(step.acls, user, people);
  const later = own !== true && !!step.escalate && (await pendingFilter(step.escalate.acls, user, people));
  const allowed = either(own, both(later, escalatedFilter(step)));
  return both(allowed, notBarredFilter(site, step, user.id) ?? true);
}

function both(a: MongoFilter | boolean, b: MongoFilter | boolean): MongoFilter | boolean {
  if (!a || !b) return false;
  return a === true ? b : b === true ? a : { $and: [a, b] };
}

function either(a: MongoFilter | boolean, b: MongoFilter | boolean): MongoFilter | boolean {
  if (a === true || b === true) return true;
  return a && b ? { $or: [a, b] } : a || b;
}

/** The caller may start a request with what `action_pre` loaded. */
export async function requireStartAccess(site: Site, caller: Caller, step: SiteStep, v: Values): Promise<void> {
  const allowed = !step.acls || (await mayStartWith(step.acls, requireUser(caller), v, aclPeople(site)));
  if (!allowed || (await isAnyOutOfReach(site, caller, step, loginsOf(v)))) throw refusal(caller.texts, 'forbidden');
}

/** The values that the caller sent are still theirs to handle. */
export async function requireStillInScope(
  site: Site,
  caller: Caller,
  step: SiteStep,
  { opened, accepted }: { opened: Values; accepted: Values },
): Promise<void> {
  const { acls } = step;
  const edited = afterEdit(opened, accepted);
  const leavesAcls = acls && !(await mayHandle(acls, requireUser(caller), edited, aclPeople(site)));
  const newLogins = loginsOf(edited).filter((login) => !loginsOf(opened).includes(login));
  if (leavesAcls || (await isAnyOutOfReach(site, caller, step, newLogins))) throw refusal(caller.texts, 'outOfScope');
}

/** The request as the edit leaves it. ACLs may read values that the step does not pass on, so those stay. */
export function afterEdit(opened: Values, accepted: Values): Values {
  const changes = Object.entries(variousOf(accepted).diff ?? {}) as [string, { current: unknown }][];
  return { ...opened, ...Object.fromEntries(changes.map(([name, { current }]) => [name, current])), ...accepted };
}

/** The accounts that the caller may find and open at this step: an LDAP filter, all, or none. */
export async function accountsInReach(site: Site, caller: Caller, step: SiteStep): Promise<string | boolean> {
  const allowed = step.acls ? await peopleFilter(step.acls, requireUser(caller), aclPeople(site)) : true;
  const narrowed = allowed !== false && (await accountsOfStep(site, step));
  if (!allowed || !narrowed) return allowed;
  return allowed === true ? narrowed : filters.and([allowed, narrowed]);
}

/** The filter of the accounts that this step is for, whoever calls it. Undefined when it is for all. */
export async function accountsOfStep(site: Site, step: SiteStep): Promise<string | undefined> {
  const { search_filter, exclude_groups } = step;
  if (!exclude_groups) return search_filter;
  const people = aclPeople(site);
  const groups = [];
  for (const name of [exclude_groups].flat()) {
    const named = await groupsNamed(people, name);
    // A group that was renamed, or that the service account cannot read, would protect nobody.
    if (named.length === 0) throw new Error(`steps.${step.name}.exclude_groups: the directory has no group "${name}".`);
    groups.push(...named);
  }
  const members = await membersFilter(people, groups, { anyCase: true });
  return filters.and([search_filter || everything, members === nothing ? everything : filters.not(members)]);
}

/** Whether one of these logins is an existing account that the caller may not open. A login with no account passes. */
async function isAnyOutOfReach(site: Site, caller: Caller, step: SiteStep, logins: string[]): Promise<boolean> {
  const reach = logins.length === 0 || (await accountsInReach(site, caller, step));
  if (reach === true) return false;

  const exists = async (filter: string): Promise<boolean> =>
    (await site.people.search(filter, [], 1)).people.length > 0;
  for (const login of logins) {
    // Not one search with a `!`: a filter that the directory cannot evaluate is neither true nor false.
    const account = site.people.idFilter(login);
    const inReach = reach && (await exists(filters.and([account, reach])));
    if (!inReach && (await exists(account))) return true;
  }
  return false;
}
