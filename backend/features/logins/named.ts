// The logins that an ACL or a group still names, though no account has them. Whoever got one would get those rights.
import { isNamedByGroup } from '../../acl/groups.ts';
import type { AclRule } from '../../acl/rule.ts';
import { parseDn } from '../../directory/dn.ts';
import { parseFilter, type Filter } from '../../directory/filter-syntax.ts';
import type { People } from '../../directory/people.ts';
import { foldText } from '../../directory/text.ts';
import { ServiceDownError } from '../../errors.ts';
import { everyAclOf, type Acl, type Step } from '../../step.ts';

/**
 * The ACLs' answers are cached: a site's own ACL may search the directory, and an import makes thousands of logins a
 * minute.
 */
const ownAclsKeptMs = 60_000;

const ruleOf = (acl: Acl): AclRule | undefined => (acl as { writtenRule?: AclRule }).writtenRule;

function loginsIn(filter: Filter, loginAttribute: string): string[] {
  if ('filters' in filter) return filter.filters.flatMap((part) => loginsIn(part, loginAttribute));
  if (filter.kind === 'not') return loginsIn(filter.filter, loginAttribute);
  if (filter.kind !== '=') return [];
  const named = /^entryDN$/i.test(filter.attribute) ? parseDn(filter.value)?.[0]?.[0] : filter;
  return named?.attribute.toLowerCase() === loginAttribute.toLowerCase() ? [foldText(named.value)] : [];
}

/** An ACL that needs a request's values has no fixed moderators, so it reserves no login. */
async function standingFilter(acl: Acl, people: People): Promise<Filter[]> {
  try {
    return [parseFilter(await acl.v_to_moderators_ldap_filter({}, people))];
  } catch (error) {
    if (error instanceof ServiceDownError) throw error;
    return [];
  }
}

export function createNamedTest(steps: Record<string, Step>, people: People): (login: string) => Promise<boolean> {
  const acls = [...new Set(Object.values(steps).flatMap(everyAclOf))];
  const rules = acls.flatMap((acl) => ruleOf(acl) ?? []);
  const groups = [...new Set(rules.flatMap(({ group }) => group ?? []))];
  const branches = Object.values(steps).flatMap(({ account }) => account?.branch ?? []);
  const inFilter = (filter: Filter): string[] => loginsIn(filter, people.attributeOf('uid'));
  const written = new Set([
    ...rules.flatMap(({ users }) => users ?? []).map(foldText),
    ...rules.flatMap(({ filter }) => (filter ? inFilter(parseFilter(filter)) : [])),
  ]);
  let ofOwnAcls = { logins: new Set<string>(), until: 0 };

  async function namedByOwnAcls(): Promise<Set<string>> {
    if (Date.now() < ofOwnAcls.until) return ofOwnAcls.logins;
    const found = await Promise.all(acls.filter((acl) => !ruleOf(acl)).map((acl) => standingFilter(acl, people)));
    ofOwnAcls = { logins: new Set(found.flat().flatMap(inFilter)), until: Date.now() + ownAclsKeptMs };
    return ofOwnAcls.logins;
  }

  return async (login) =>
    written.has(foldText(login)) ||
    (await namedByOwnAcls()).has(foldText(login)) ||
    isNamedByGroup(people, login, groups, branches);
}
