import { z } from 'zod';
import type { Values } from '../../elements/model/index.ts';
import { everything, filters, nothing } from '../directory/filters.ts';
import type { People } from '../directory/people.ts';
import { parseFilter } from '../directory/filter-syntax.ts';
import type { Acl, User } from '../step.ts';
import { attrNameSchema as attrName, type Code, codesIn, holdsCode, peopleWithCode } from './codes.ts';
import { aclOf, type Condition, type Reach } from './define.ts';
import { groupsMatching, groupsNamed, membersFilter } from './groups.ts';
import { ownEntry } from './own-entry.ts';

/** Who may handle what. Everything that is given must hold; within a list, one item is enough. */
export interface AclRule {
  /** The moderator has one of these logins. */
  users?: string | string[];
  /** The moderator is in one of these groups, each named by its `cn` or its DN. */
  group?: string | string[];
  /** The moderator is in a group that matches this LDAP filter, or that has a `cn` which this function accepts. */
  groupWhere?: string | ((cn: string) => boolean);
  /** The moderator's entry matches this LDAP filter. */
  filter?: string;
  /** The request or account has these values, by attr name. */
  where?: Record<string, Code | Code[]>;
  /** The request or account shares a value of this attr with the moderator. */
  same?: string;
}

/** Ties moderators to the values of one attr. */
export interface Scope {
  attrName: string;
  /** The filter of the people who handle this value. */
  moderatorsOf(value: unknown, people: People): Promise<string>;
  /** The values that this person handles. */
  codesOf(user: User, people: People): Promise<Code[]>;
}

const oneOrMore = <T extends z.ZodType>(item: T) => z.union([item, z.array(item)]);
const name = z.string().trim().min(1);

const ruleSchema = z
  .strictObject({
    users: oneOrMore(name).optional(),
    group: oneOrMore(name).optional(),
    groupWhere: z.union([name, z.custom<(cn: string) => boolean>((value) => typeof value === 'function')]).optional(),
    filter: name.optional(),
    where: z.record(attrName, oneOrMore(z.union([name, z.number(), z.boolean()]))).optional(),
    same: attrName.optional(),
  })
  .refine(
    (rule) => !!(rule.users ?? rule.group ?? rule.groupWhere ?? rule.filter ?? rule.same),
    'expected users, group, groupWhere, filter or same',
  );

/** A misspelt key, or a setting that turns out undefined, would give rights to more people than was meant. */
function checked(given: AclRule): AclRule {
  const { data, error } = ruleSchema.safeParse(given);
  const unset = Object.entries(given ?? {}).find(([, value]) => value === undefined);
  if (unset) throw new TypeError(`Wrong ACL: ${unset[0]} is undefined.`);
  if (error) throw new TypeError(`Wrong ACL: ${z.prettifyError(error)}`);
  for (const filter of [data.filter, data.groupWhere]) if (typeof filter === 'string') parseFilter(filter);
  return data;
}

/** An ACL's three functions are all derived from `whoFilter` and `scopes`, so they cannot disagree. */
export function buildAcl(whoFilter: (people: People) => Promise<string>, scopes: Scope[]): Acl {
  async function moderatorsOf(v: Values, people: People): Promise<string> {
    const byScope = scopes.map((scope) => scope.moderatorsOf(v[scope.attrName], people));
    return filters.and(await Promise.all([whoFilter(people), ...byScope]));
  }

  async function reachOf(user: User, people: People): Promise<Reach> {
    if (!(await ownEntry(people, user, await whoFilter(people)))) return false;
    const conditions = scopes.map(async (scope): Promise<Condition> => [
      scope.attrName,
      await scope.codesOf(user, people),
    ]);
    return scopes.length === 0 || [await Promise.all(conditions)];
  }

  return aclOf(
    moderatorsOf,
    reachOf,
    scopes.map(({ attrName }) => attrName),
  );
}

function fixedScope(attrName: string, codes: Code[]): Scope {
  return {
    attrName,
    moderatorsOf: async (value) => (holdsCode(value, codes) ? everything : nothing),
    codesOf: async () => codes,
  };
}

function sharedScope(attrName: string): Scope {
  return {
    attrName,
    moderatorsOf: async (value, people) => peopleWithCode(people, attrName, codesIn(value)),
    async codesOf(user, people) {
      const entry = await ownEntry(people, user, everything, people.attributesToRead([attrName]));
      return entry ? codesIn(people.allValues(entry, attrName)) : [];
    },
  };
}

/** Builds the three functions of an ACL from one rule. */
export function rule(given: AclRule): Acl {
  const writtenRule = checked(given);
  const { users, group, groupWhere, filter = everything, where = {}, same } = writtenRule;

  async function whoFilter(people: People): Promise<string> {
    const groups = await Promise.all([group ?? []].flat().map((one) => groupsNamed(people, one)));
    return filters.and([
      users ? filters.or([users].flat().map((id) => people.idFilter(id))) : everything,
      group ? await membersFilter(people, groups.flat()) : everything,
      groupWhere ? await membersFilter(people, await groupsMatching(people, groupWhere)) : everything,
      filter,
    ]);
  }

  const fixed = Object.entries(where).map(([attr, codes]) => fixedScope(attr, codesIn(codes)));
  const acl = buildAcl(whoFilter, same ? [...fixed, sharedScope(same)] : fixed);
  // For generated logins: a name that a rule gives rights to is not free.
  return Object.defineProperty(acl, 'writtenRule', { value: writtenRule });
}
