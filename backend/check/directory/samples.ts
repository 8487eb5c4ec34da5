// The accounts on which a step's rights are tried.
import { groupsNamed, membersFilter } from '../../acl/groups.ts';
import { normalizeDn, parentOf } from '../../directory/dn.ts';
import { parseFilter } from '../../directory/filter-syntax.ts';
import { everything, filters, nothing } from '../../directory/filters.ts';
import type { AccountWrite } from './needs.ts';
import type { Server } from './server.ts';

const [accountsRead, branchesTried] = [200, 5];

export interface Sample {
  branch: string;
  /** Absent while the branch has no account that the step can reach. */
  account?: string;
  /** A step of the site makes its accounts there. */
  isOwn: boolean;
}

/** A wrong filter or a missing group is reported as that, and narrows nothing here. */
async function reachOf({ people }: Server, { search_filter, exclude_groups }: AccountWrite['reach']): Promise<string> {
  const groups = await Promise.all([exclude_groups ?? []].flat().map((name) => groupsNamed(people, name)));
  const members = await membersFilter(people, groups.flat(), { anyCase: true });
  const kept = members === nothing ? everything : filters.not(members);
  try {
    return search_filter && parseFilter(search_filter) ? filters.and([search_filter, kept]) : kept;
  } catch {
    return kept;
  }
}

async function accountsIn(server: Server, base: string, scope: 'one' | 'sub', reach = everything): Promise<string[]> {
  const { people, config, isActiveDirectory } = server;
  // An administrator inherits no delegated right, and an account has more rights on itself.
  const special = isActiveDirectory
    ? [filters.eq('adminCount', '1'), filters.eq('userPrincipalName', config.dn ?? '')]
    : [];
  const filter = filters.and([people.personFilter, ...special.map(filters.not), reach]);
  const { entries } = await people.directory.search({ base, scope, filter, attributes: [], limit: accountsRead });
  return entries.map(({ dn }) => dn).filter((dn) => normalizeDn(dn) !== normalizeDn(config.dn ?? ''));
}

/** One for each of `ownBranches` that the write can reach, then for a few other branches. */
export async function samplesFor(server: Server, write: AccountWrite, ownBranches: string[]): Promise<Sample[]> {
  const reach = write.isOnNewAccount ? everything : await reachOf(server, write.reach);
  const samples = new Map<string | undefined, Sample>();
  for (const branch of write.isOnNewAccount ? [write.branch] : ownBranches) {
    const [account] = await accountsIn(server, branch, 'one', reach);
    if (account) samples.set(normalizeDn(branch), { branch: parentOf(account), account, isOwn: true });
    else if (!(await accountsIn(server, branch, 'one')).length)
      samples.set(normalizeDn(branch), { branch, isOwn: true });
  }
  if (write.isOnNewAccount) return [...samples.values()];

  const most = samples.size + branchesTried;
  for (const account of await accountsIn(server, write.branch, 'sub', reach)) {
    const branch = parentOf(account);
    if (samples.size < most && !samples.has(normalizeDn(branch)))
      samples.set(normalizeDn(branch), { branch, account, isOwn: false });
  }
  return samples.size > 0 ? [...samples.values()] : [{ branch: write.branch, isOwn: false }];
}
