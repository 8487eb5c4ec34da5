import { z } from 'zod';
import type { Acl } from '../step.ts';

const aclFunctions = ['v_to_moderators_ldap_filter', 'loggedUser_to_ldap_filter', 'loggedUser_to_mongo_filter'];

/** Kept as it is, and not copied: its functions may be methods. */
export const aclSchema = z.custom<Acl>(
  (value) => aclFunctions.every((name) => typeof Object(value)[name] === 'function'),
  `expected an ACL such as acl.ldapGroup('moderators'), or an object with the functions ${aclFunctions.join(', ')}`,
);

export const aclListSchema = z.array(aclSchema).min(1, 'expected at least one ACL');
