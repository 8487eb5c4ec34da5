import type { Acl } from '../step.ts';
import { define } from './define.ts';
import { groupForEachCode } from './group-per-code.ts';
import { namedIn } from './named-in.ts';
import { rule } from './rule.ts';

export type { AclParts, HandledValues } from './define.ts';
export type { GroupNaming } from './group-per-code.ts';
export type { AclRule } from './rule.ts';

/** Ready-made entries for a step's `acls`. docs/rights.md describes each. */
export const acl = {
  /** The people with these logins. */
  user_id: (logins: string | string[]): Acl => rule({ users: logins }),
  /** The members of a group, named by its `cn` or its DN. */
  ldapGroup: (group: string | string[]): Acl => rule({ group }),
  group_for_each_attr_codes: groupForEachCode,
  named_in: namedIn,
  rule,
  define,
};
