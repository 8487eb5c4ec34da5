// Records who did what to each account. docs/audit.md describes it.
import { z } from 'zod';
import { advised, holds, inventoryOf, isFile } from '../../../elements/model/internal.ts';
import { aclListSchema } from '../../acl/schema.ts';
import { createMapping } from '../../directory/mapping.ts';
import { isBinary } from '../../directory/text.ts';
import type { ConfigProblem } from '../../errors.ts';
import { longestDelayDays, type Acl, type Step } from '../../step.ts';
import { secretsIn } from '../../values.ts';
import { takenPath, type CoreSettings, type Feature } from '../feature.ts';

export interface AuditOptions {
  /** Who may read the trail, each of the accounts that the ACL gives them. */
  acls: Acl[];
  /** For how long an event is kept. */
  keep_days: number;
  /** The attrs whose old and new values are kept too. Never a password or a file. */
  values?: string[];
}

export interface AuditConfig {
  audit?: AuditOptions;
}

const auditSchema = z.strictObject({
  acls: aclListSchema,
  keep_days: z.int().min(1).max(longestDelayDays),
  values: z.array(z.string().min(1)).optional(),
});

export const audit: Feature<AuditConfig> = {
  config: { audit: auditSchema.optional() },
  problems: (settings) => (settings.audit ? [...takenPath(settings.steps, 'audit'), ...valueProblems(settings)] : []),
  load: ({ audit: options, ldap }) =>
    options && import('./loaded.ts').then(({ loadAudit }) => loadAudit(options, ldap)),
};

function isPasswordOrFile({ attrs = {} }: Step, name: string): boolean {
  try {
    const declarations = inventoryOf(attrs).declarations.get(name) ?? [];
    return secretsIn(attrs).includes(name) || declarations.some((attr) => holds(attr, isFile));
  } catch {
    // The attrs are malformed, which is reported as such.
    return false;
  }
}

function valueProblems({ audit: options, steps, ldap }: CoreSettings & AuditConfig): ConfigProblem[] {
  const { mappedAttrNames, attributeOf } = createMapping(ldap?.attributes);
  return (options?.values ?? []).flatMap((name, at) => {
    const path = `audit.values[${at}]`;
    if (isBinary(attributeOf(name)) || [{}, ...Object.values(steps)].some((step) => isPasswordOrFile(step, name))) {
      return { path, ...advised(`"${name}" is a password or a file, whose value is never kept.`, 'Remove it.') };
    }
    if (mappedAttrNames.includes(name)) return [];
    return {
      path,
      ...advised(`"${name}" has no place in the directory.`, 'Name an attr of ldap.attributes, or of inetOrgPerson.'),
    };
  });
}
