// The `accounts` key, and what can be wrong with it.
import { z } from 'zod';
import type { Values } from '../../../elements/model/index.ts';
import { advised } from '../../../elements/model/internal.ts';
import { aclListSchema } from '../../acl/schema.ts';
import { typeOf } from '../../directory/attribute-names.ts';
import { filterSchema } from '../../directory/config.ts';
import { createMapping, type Mapping } from '../../directory/mapping.ts';
import type { People } from '../../directory/people.ts';
import type { ConfigProblem } from '../../errors.ts';
import { longestDelayDays, type Acl, type SiteInfo } from '../../step.ts';
import { takenPath, type CoreSettings } from '../feature.ts';

/** An account, as the hooks of `accounts` see it. */
export interface EndingAccount {
  login: string;
  dn: string;
  /** Every mapped attr, the end date included. */
  v: Values;
  /** In `on_remind`: the one of `remind_before_days` that is due. */
  delay?: number;
}

/** It may run twice for one stage, as after a crash. */
export type AccountHook = (account: EndingAccount, site: SiteInfo & { people: People }) => unknown;

export interface AccountsOptions {
  /** An LDAP filter. Only the accounts that match it, and have an end date, are touched. */
  filter: string;
  /** Counted back from the first day without access. 0 tells that the account has ended. The default is none. */
  remind_before_days?: number | number[];
  /** Initial steps that are about the account in `?uid=`. */
  renew_at?: string;
  end_at?: string;
  hand_over_at?: string;
  /** Counted from the first day without access. The default is never. */
  delete_after_days?: number;
  /** The attr that names the sponsor. The default is `sponsor`, or else the one in the attribute `manager`. */
  sponsor?: string;
  /** The managers. The default is the ACLs of `renew_at`. */
  acls?: Acl[];
  /** A round that would lock or delete more than this share of the accounts stops. The default is 20. */
  stop_above_percent?: number;
  on_remind?: AccountHook;
  on_lock?: AccountHook;
  on_unlock?: AccountHook;
  on_delete?: AccountHook;
}

export interface AccountsConfig {
  /** Makes end dates act: reminders, a lock in the directory, and deletion. */
  accounts?: AccountsOptions;
}

export const stepKeys = { renew: 'renew_at', end: 'end_at', handOver: 'hand_over_at' } as const;

const name = z.string().min(1).optional();
const delay = z.int().min(0).max(3650);
const hook = z.custom<AccountHook>((value) => typeof value === 'function', 'expected a function').optional();

export const accountsSchema = z.strictObject({
  filter: filterSchema,
  remind_before_days: z.union([delay, z.array(delay)]).optional(),
  renew_at: name,
  end_at: name,
  hand_over_at: name,
  delete_after_days: z.int().min(1).max(longestDelayDays).optional(),
  sponsor: name,
  acls: aclListSchema.optional(),
  stop_above_percent: z.number().positive().max(100).optional(),
  on_remind: hook,
  on_lock: hook,
  on_unlock: hook,
  on_delete: hook,
} satisfies Record<keyof AccountsOptions, z.ZodType>);

export function sponsorAttrOf(
  { sponsor }: AccountsOptions,
  { mappedAttrNames, attributeOf }: Pick<Mapping, 'mappedAttrNames' | 'attributeOf'>,
): string {
  const inManager = mappedAttrNames.find((one) => /^manager$/i.test(typeOf(attributeOf(one))));
  return sponsor ?? (mappedAttrNames.includes('sponsor') ? 'sponsor' : (inManager ?? 'manager'));
}

export function findAccountsProblems({ accounts, steps, ldap }: CoreSettings & AccountsConfig): ConfigProblem[] {
  if (!accounts) return [];
  const mapping = createMapping(ldap?.attributes);
  const problems = takenPath(steps, 'accounts');
  const add = (key: string, fault: string, advice: string): number =>
    problems.push({ path: `accounts${key}`, ...advised(fault, advice) });

  if (!mapping.endAttrName) {
    const example = "endDate: { name: 'shadowExpire', converter: converters.days }";
    add('', 'accounts have no end date.', `Map it in ldap.attributes, as in ${example}.`);
  }
  if (accounts.sponsor && !mapping.mappedAttrNames.includes(accounts.sponsor)) {
    add('.sponsor', `"${accounts.sponsor}" has no place in the directory.`, 'Map it in ldap.attributes.');
  }
  for (const key of Object.values(stepKeys)) {
    const stepName = accounts[key];
    if (stepName === undefined || (Object.hasOwn(steps, stepName) && steps[stepName]!.initialStep)) continue;
    const initial = Object.keys(steps).filter((one) => steps[one]!.initialStep);
    add(`.${key}`, `there is no initial step named "${stepName}".`, `Expected one of: ${initial.join(', ')}.`);
  }
  if (accounts.on_delete && !accounts.delete_after_days) add('.delete_after_days', '', 'expected with `on_delete`');
  if (accounts.on_remind && [accounts.remind_before_days ?? []].flat().length === 0) {
    add('.remind_before_days', '', 'expected with `on_remind`');
  }
  return problems;
}
