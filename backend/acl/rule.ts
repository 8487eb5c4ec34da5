import { z } from 'zod';
import type { Values } from '../../elements/model/index.ts';
import { everything, filters, nothing } from '../directory/filters.ts';
import type { People } from '../directory/people.ts';
import { parseFilter } from '../directory/filter-syntax.ts';
import type { Acl, User } from '../step.ts';
import { type Code, codesIn, holdsCode, peopleWithCode, requestsWithCode } from './codes.ts';
import { findGroups, type Group, groupsHolding, groupsNamed, mayHoldFilter, membersFilter } from './groups.ts';
import { ownEntry } from './own-entry.ts';

/** Who may handle what. Everything that is given must hold; within a list, one item is enough. */
export interface AclRule {
  /** The moderator has one of these logins. */
  users?: string | string[];
  /** The moderator is in one of these groups, each named by its `cn` or its DN. */
  group?: string | string[];
  /** The moderator's entry matches this LDAP filter. */
  filter?: string;
  /** The request or account has these values, by attr name. */
  where?: Record<string, Code | Code[]>;
  /** The request or account shares a value of this attr with the moderator. */
  same?: string;
}

/** Ties moderators to the values of one attr. */
interface Scope {
  attrName: string;
  /** The filter of the people who handle this value. */
  moderatorsOf(value: unknown, people: People): Promise<string>;
  /** The values that this person handles. */
  codesOf(user: User, people: People): Promise<Code[]>;
}

const oneOrMore = <T extends z.ZodType>(item: T) => z.union([item, z.array(item)]);
const name = z.string().trim().min(1);
const attrName = z.string().regex(/^[^.$]+$/, 'expected the name of an attr');

const ruleSchema = z
  .strictObject({
    users: oneOrMore(name).optional(),
    group: oneOrMore(name).optional(),
    filter: name.optional(),
    where: z.record(attrName, oneOrMore(z.union([name, z.number(), z.boolean()]))).optional(),
    same: attrName.optional(),
  })
  .refine((rule) => !!(rule.users ?? rule.group ?? rule.filter ?? rule.same), 'expected users, group, filter or same');

/** A misspelt key, or a setting that turns out undefined, would give rights to more people than was meant. */
function checked(given: AclRule): AclRule {
  const { data, error } = ruleSchema.safeParse(given);
  const unset = Object.entries(given ?? {}).find(([, value]) => value === undefined);
  if (unset) throw new TypeError(`Wrong ACL: ${unset[0]} is undefined.`);
  if (error) throw new TypeError(`Wrong ACL: ${z.prettifyError(error)}`);
  if (data.filter) parseFilter(data.filter);
  return data;
}

/** An ACL's three functions are all derived from `whoFilter` and `scopes`, so they cannot disagree. */
function buildAcl(whoFilter: (people: People) => Promise<string>, scopes: Scope[]): Acl {
  /** The codes that this person handles, by attr; undefined when they handle nothing. */
  async function reachOf(user: User, people: People): Promise<[string, Code[]][] | undefined> {
    if (!(await ownEntry(people, user, await whoFilter(people)))) return undefined;
    const reach = await Promise.all(
      scopes.map(async (scope): Promise<[string, Code[]]> => [scope.attrName, await scope.codesOf(user, people)]),
    );
    return reach.every(([, codes]) => codes.length) ? reach : undefined;
  }

  const acl: Acl = {
    async v_to_moderators_ldap_filter(v: Values, people) {
      const byScope = scopes.map((scope) => scope.moderatorsOf(v[scope.attrName], people));
      return filters.and(await Promise.all([whoFilter(people), ...byScope]));
    },
    async loggedUser_to_ldap_filter(user, people) {
      const reach = await reachOf(user, people);
      return reach?.length ? filters.and(reach.map(([attr, codes]) => peopleWithCode(people, attr, codes))) : !!reach;
    },
    async loggedUser_to_mongo_filter(user, people) {
      const reach = await reachOf(user, people);
      return reach?.length ? { $and: reach.map(([attr, codes]) => requestsWithCode(attr, codes)) } : !!reach;
    },
  };
  // Tells `comptex check` that these values are used: they choose the moderators.
  return Object.defineProperty(acl, 'scopedBy', { value: scopes.map(({ attrName }) => attrName) });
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
      const entry = await ownEntry(people, user, everything, [people.attributeOf(attrName)]);
      return entry ? codesIn(people.allValues(entry, attrName)) : [];
    },
  };
}

/** Builds the three functions of an ACL from one rule. */
export function rule(given: AclRule): Acl {
  const writtenRule = checked(given);
  const { users, group, filter = everything, where = {}, same } = writtenRule;

  async function whoFilter(people: People): Promise<string> {
    const groups = await Promise.all([group ?? []].flat().map((one) => groupsNamed(people, one)));
    return filters.and([
      users ? filters.or([users].flat().map((id) => people.idFilter(id))) : everything,
      group ? membersFilter(people, groups.flat()) : everything,
      filter,
    ]);
  }

  const fixed = Object.entries(where).map(([attr, codes]) => fixedScope(attr, codesIn(codes)));
  const acl = buildAcl(whoFilter, same ? [...fixed, sharedScope(same)] : fixed);
  // For generated logins: a name that a rule gives rights to is not free.
  return Object.defineProperty(acl, 'writtenRule', { value: writtenRule });
}

/** One group for each value of an attr: with `moderators-{code}`, `moderators-law` handles `law`. */
export function groupForEachCode(attr: string, groupName: string): Acl {
  const pieces = String(groupName).split('{code}');
  if (!attrName.safeParse(attr).success || pieces.length !== 2) {
    throw new TypeError("Wrong ACL: expected an attr's name, and a group name that has {code} once.");
  }
  const [before = '', after = ''] = pieces;
  const nameFilter = `(cn=${pieces.map(filters.escape).join('*')})`;

  function codesOfGroup({ names }: Group): Code[] {
    const fits = (cn: string) =>
      cn.toLowerCase().startsWith(before.toLowerCase()) && cn.toLowerCase().endsWith(after.toLowerCase());
    return codesIn(names.filter(fits).map((cn) => cn.slice(before.length, cn.length - after.length)));
  }

  const scope: Scope = {
    attrName: attr,
    async moderatorsOf(value, people) {
      const named = codesIn(value).map((code) => filters.eq('cn', before + String(code).trim() + after));
      const groups = named.length ? await findGroups(people, filters.or(named)) : [];
      return membersFilter(
        people,
        groups.filter((group) => holdsCode(value, codesOfGroup(group))),
      );
    },
    async codesOf(user, people) {
      const groups = await findGroups(people, filters.and([nameFilter, mayHoldFilter(people, user)]));
      return (await groupsHolding(people, groups, user)).flatMap(codesOfGroup);
    },
  };
  return buildAcl(async () => everything, [scope]);
}
