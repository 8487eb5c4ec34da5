import { z } from 'zod';
import type { Attrs } from '../../elements/model/index.ts';
import { aclListSchema, aclSchema } from '../acl/schema.ts';
import { parseDn } from '../directory/dn.ts';
import { longestDelayDays, type Step } from '../step.ts';
import { isPlainObject } from '../values.ts';

const isFunction = (value: unknown): boolean => typeof value === 'function';
const hook = z.custom(isFunction, 'expected a function');
const textOrFunction = z.custom(
  (value) => typeof value === 'string' || isFunction(value),
  'expected text or a function',
);
const chainable = (chain: string): z.ZodType =>
  z.custom(isFunction, {
    error: ({ input }) => `expected a function${Array.isArray(input) ? `: put the list in ${chain}([…])` : ''}`,
  });
const days = z.number().positive().max(longestDelayDays);
const template = z.string().min(1);
const groupName = z.string().trim().min(1);

const idleRedirect = z
  .strictObject({
    softTimeoutMs: z.number().positive(),
    hardTimeoutMs: z.number().positive(),
    logoutUrl: z
      .string()
      .refine(
        (url) => /^(\/|https?:\/\/)/i.test(url) && URL.canParse(url, 'https://example.org'),
        'expected /path or an http(s) URL',
      )
      .optional(),
    noLogoutIfVIsEmpty: z.boolean().optional(),
  })
  .refine(({ softTimeoutMs, hardTimeoutMs }) => hardTimeoutMs > softTimeoutMs, {
    path: ['hardTimeoutMs'],
    message: 'expected more than softTimeoutMs: both count from the last activity',
  });

function isIdleMinutes(value: unknown): boolean {
  if (!isPlainObject(value)) return typeof value === 'boolean';
  const { minutes, ...others } = value;
  return Number.isFinite(minutes) && Number(minutes) > 0 && Object.keys(others).length === 0;
}

/** Not a union, whose error would not say which key is wrong. */
const idleLimit = z.unknown().superRefine((value, context) => {
  if (isPlainObject(value) && ('softTimeoutMs' in value || 'hardTimeoutMs' in value)) {
    for (const issue of idleRedirect.safeParse(value).error?.issues ?? []) context.addIssue({ ...issue });
  } else if (!isIdleMinutes(value)) {
    context.addIssue('expected true, false or { minutes } with a positive number, or { softTimeoutMs, hardTimeoutMs }');
  }
});

export const stepSchema = z
  .strictObject({
    labels: z
      .strictObject({
        title: z.string(),
        description: z.string(),
        post_scriptum: z.string(),
        title_in_list: z.string(),
        description_in_list: textOrFunction,
        okButton: z.string(),
        cancelButton: z.string(),
        returnButton: z.string(),
        review: z.string(),
        accepted: z.string(),
        added: z.string(),
        awaited: z.string(),
        done: z.string(),
        acls: z.unknown(),
      })
      .partial(),
    // The model checks each attr, once the `shared` options are known.
    attrs: z.custom<Attrs>(isPlainObject, 'expected options by attr name'),
    attrs_override: hook,
    translations: z.record(z.string(), z.record(z.string(), z.string())),
    initialStep: z.boolean(),
    acls: z.array(aclSchema).min(1, 'expected at least one ACL: leave the key out to open the step to anyone'),
    different_person: z.boolean(),
    escalate: z.strictObject({ after_days: days, acls: aclListSchema }),
    search_filter: z.string(),
    exclude_groups: z.union([groupName, z.array(groupName).min(1)]),
    account: z
      .strictObject({
        branch: z.string().refine(parseDn, 'expected a DN such as ou=guests,ou=people,dc=example,dc=org'),
        objectClasses: z.array(z.string().min(1)).min(1),
        login: hook,
      })
      .partial(),
    allow_ended: z.boolean(),
    challenge: z.boolean(),
    submits_per_hour: z.int().positive(),
    next: textOrFunction,
    nextBrowserStep: textOrFunction,
    notify: z
      .strictObject({
        added: template,
        accepted: template,
        rejected: template,
        reminder: template,
        escalated: template,
        preferNonPeopleMailAddresses: z.boolean(),
      })
      .partial(),
    notify_applicant: z
      .strictObject({ to: hook, added: template, rejected: template, returned: template, expired: template })
      .partial(),
    reject_reason: z.enum(['optional', 'required']),
    return_to: z.string(),
    next_after_correction: hook,
    remind_after_days: z.union([days, z.array(days).min(1)]),
    status_link: z.boolean(),
    allow_many: z.union([z.boolean(), z.strictObject({ forced_headers: z.array(z.string().min(1)).min(1) })]),
    tabs_as_pages: z.boolean(),
    if_no_modification: z.literal('disable-okButton'),
    logout_on_idle: idleLimit,
    action_pre: chainable('actions_pre.chain'),
    action_post: chainable('actions.chain'),
    action_pre_before_save: chainable('actions.chain'),
    action_rejected: chainable('actions.chain'),
    action_pre_v_ldap: chainable('actions_pre.chain'),
    action_before_purge: hook,
    check_ignore: z.array(z.string().min(1)),
  } satisfies Record<keyof Step, z.ZodType>)
  .partial()
  // A misspelt import or an unset variable must not open a step to anyone.
  .refine((step) => !('acls' in step) || step.acls, {
    path: ['acls'],
    message: 'expected a list of ACLs, not undefined: leave the key out to open the step to anyone',
  }) as z.ZodType<Step>;
