// The site's own steps that renew, end or hand over an account, and who may open them.
import { createTexts } from '../../../elements/model/index.ts';
import type { AccountAction } from '../../../elements/model/internal.ts';
import { filters } from '../../directory/filters.ts';
import { inSlices } from '../../directory/slices.ts';
import type { User } from '../../step.ts';
import { accountsInReach } from '../../workflow/rights.ts';
import { personAttrOf, type SiteStep } from '../../workflow/site.ts';
import { stepKeys } from './config.ts';
import type { Account, Guests } from './guests.ts';

const loginsAtOnce = 100;

export function stepFor({ site, options }: Guests, kind: AccountAction['kind']): SiteStep | undefined {
  return site.steps.get(options[stepKeys[kind]] ?? '');
}

/** The query that opens the step for this account, as the catalog would. */
export function queryFor(step: SiteStep, { login }: Account): string {
  const [name = 'uid'] = personAttrOf(step);
  return String(new URLSearchParams({ [name]: login }));
}

export function reachOf({ site }: Guests, user: User, step: SiteStep): Promise<string | boolean> {
  const caller = { user, query: {}, header: () => undefined, texts: createTexts(site.locale, site.translations) };
  return accountsInReach(site, caller, step);
}

/** The DNs of those of these accounts that this person may open there. A step without ACLs opens only their own. */
export async function openableBy(
  guests: Guests,
  user: User,
  step: SiteStep,
  accounts: Account[],
): Promise<Set<string>> {
  const { people } = guests.site;
  const candidates = accounts.filter(({ dn }) => step.acls || dn === user.dn);
  const reach = candidates.length > 0 && (await reachOf(guests, user, step));
  if (typeof reach === 'boolean') return new Set(reach ? candidates.map(({ dn }) => dn) : []);
  const dns = new Set<string>();
  for await (const some of inSlices(candidates, loginsAtOnce)) {
    const filter = filters.and([filters.or(some.map(({ login }) => people.idFilter(login))), reach]);
    for (const { dn } of (await people.search(filter, [])).people) dns.add(dn);
  }
  return dns;
}
