// ACLs and mappings of plain `comptex` that are written as the original's would be.
import type { AclRule } from '../acl/index.ts';
import { createMapping } from '../directory/mapping.ts';
import type { LdapConfig } from '../directory/open.ts';
import { everyAclOf } from '../step.ts';
import { quoted, warning, type Finding } from './finding.ts';
import { orWrap } from './original-calls.ts';
import type { StepNode } from './workflow.ts';

export function findOriginalAcls({ name: step, step: options }: StepNode, ldap: LdapConfig = {}): Finding[] {
  if (/mail|principal/i.test(createMapping(ldap.attributes).attributeOf('uid'))) return [];
  const own = options.acls?.length ?? 0;
  return everyAclOf(options).flatMap((acl, index) => {
    const { users = [] } = (acl as { writtenRule?: AclRule }).writtenRule ?? {};
    const scoped = [users].flat().filter((login) => login.includes('@'));
    if (scoped.length === 0) return [];
    return warning('original-style', {
      ...{ step, at: index < own ? `acls.${index}` : `escalate.acls.${index - own}`, subject: 'user_id' },
      message: `${quoted(scoped)} is compared with logins only, and not with eduPersonPrincipalName.`,
      suggestion: "Write the login, or take acl from 'comptex/original'.",
    });
  });
}

export function findOriginalMapping({ attributes = {} }: LdapConfig = {}): Finding[] {
  const findings = Object.entries(attributes).flatMap(([attrName, given]): Finding[] => {
    const { tag } = Object(Object(given).converter) as { tag?: unknown };
    const bare = typeof tag === 'string' && /^\{(.*)\}$/s.exec(tag)?.[1];
    if (!bare) return [];
    const message = `converters.tagged adds the braces, so it writes {${tag}}1, and does not read ${tag}1.`;
    const suggestion = `Write tagged('${bare}'), or take converters.withEtiquette from 'comptex/original'.`;
    return [{ severity: 'warning', rule: 'original-style', path: `ldap.attributes.${attrName}`, message, suggestion }];
  });
  if (!('enddate' in attributes) || createMapping(attributes).endAttrName) return findings;
  const message = 'No attr ends an account, so one whose enddate has passed can still sign in.';
  const suggestion = `Give it endsAccount: true, or ${orWrap}.`;
  return [
    ...findings,
    { severity: 'note', rule: 'original-style', path: 'ldap.attributes.enddate', message, suggestion },
  ];
}
