// What the `accounts` key asks of the server: a lock that works, and the rights to place it and to delete.
import { parentOf } from '../../directory/dn.ts';
import { endLockOf } from '../../directory/end-lock.ts';
import { filters } from '../../directory/filters.ts';
import type { AccountsOptions } from '../../features/accounts/config.ts';
import { findWarnings } from '../../features/accounts/warnings.ts';
import type { Finding } from '../finding.ts';
import type { Probes } from './probes.ts';
import { judge } from './rights.ts';
import { finding, type Server } from './server.ts';

export async function findEndDateMistakes(
  { people }: Server,
  probes: Probes,
  options: AccountsOptions,
): Promise<Finding[]> {
  if (!people.endAttrName) return [];
  const warnings = await findWarnings(people, options);
  const findings = warnings.map(({ key, isSlight, ...texts }) =>
    finding(isSlight ? 'note' : 'warning', 'directory-schema', { path: key ? `accounts.${key}` : 'accounts' }, texts),
  );

  const [sample] = (await people.search(filters.and([options.filter]), [], 1)).people;
  if (!sample) {
    const texts = {
      message: 'No account matches it yet, so the rights to lock and delete were not tried.',
      suggestion: 'Run this again once one does.',
    };
    return [...findings, finding('note', 'directory-entry', { path: 'accounts.filter' }, texts)];
  }
  const [dn, { attribute }] = [parentOf(sample.dn), endLockOf(people.directory)];
  if ((await people.directory.endLockSupport?.(people.base.people)) !== 'none') {
    const question = {
      asker: { path: 'accounts' },
      dn,
      action: `write ${attribute} under ${dn}`,
      attributes: [attribute],
    };
    findings.push(...judge(probes, { ...question, right: 'modify' }, await probes.mayModify(sample.dn, attribute)));
  }
  if (options.delete_after_days) {
    const question = {
      asker: { path: 'accounts.delete_after_days' },
      dn,
      action: `delete the accounts that have ended under ${dn}`,
    };
    findings.push(...judge(probes, { ...question, right: 'delete' }, await probes.mayDelete(sample.dn)));
  }
  return findings;
}
