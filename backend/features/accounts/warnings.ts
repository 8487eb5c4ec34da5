// What a site must know of its directory before it relies on end dates.
import { typeOf } from '../../directory/attribute-names.ts';
import type { People } from '../../directory/people.ts';
import { sponsorAttrOf, type AccountsOptions } from './config.ts';
import { findEndRange } from './end-range.ts';
import type { Guests } from './guests.ts';

export interface Warning {
  /** Under `accounts`. */
  key?: string;
  message: string;
  suggestion: string;
  /** It only costs time, or the site has its own answer to it. */
  isSlight?: boolean;
}

export async function findWarnings(people: People, options: AccountsOptions): Promise<Warning[]> {
  const warnings: Warning[] = [];

  const support = (await people.directory.endLockSupport?.(people.base.people)) ?? 'none';
  if (support !== 'enforced') {
    warnings.push({
      message:
        support === 'none'
          ? 'An account that has ended can still bind: this directory has no pwdEndTime.'
          : 'An account that has ended may still bind: the directory does not confirm that a password policy applies.',
      suggestion:
        'Use OpenLDAP 2.5 or later with the ppolicy overlay and a default policy, or lock accounts in accounts.on_lock.',
      isSlight: options.on_lock !== undefined,
    });
  }

  if ((await findEndRange(people, options.filter))?.isOrdered === false) {
    warnings.push({
      message: `The directory cannot search ${people.attributeOf(people.endAttrName!)} by date, so each round reads every guest.`,
      suggestion: 'Keep end dates as a number or a time, with converters.days or converters.date.',
      isSlight: true,
    });
  }

  const attribute = typeOf(people.attributeOf(sponsorAttrOf(options, people)));
  if (
    people.directory.kind === 'active-directory' &&
    /^manager$/i.test(attribute) &&
    /\bmanager=/i.test(options.filter)
  ) {
    warnings.push({
      key: 'filter',
      message:
        "Active Directory empties manager when the sponsor's account is deleted. A guest who matches by it is then never reminded or deleted.",
      suggestion: 'Tell guests by something else, such as (employeeType=guest).',
    });
  }
  return warnings;
}

export async function warnAtStart({ site, options }: Guests): Promise<void> {
  for (const { message, suggestion } of await findWarnings(site.people, options))
    site.log.warn(`${message} ${suggestion}`);
}
