// The writes of the steps that the server would refuse to the service account.
import { normalizeDn } from '../../directory/dn.ts';
import { filters } from '../../directory/filters.ts';
import type { Finding } from '../finding.ts';
import { parentOf } from './active-directory-probes.ts';
import type { Entries } from './entries.ts';
import { type AccountWrite, attributeOf, requestAttributeOf } from './needs.ts';
import type { Probes, Right, Verdict } from './probes.ts';
import type { SchemaRules } from './schema-rules.ts';
import { type Asker, finding, type Server } from './server.ts';

const rule = 'directory-right';
const [accountsRead, branchesTried] = [200, 5];

/** An account of each of a few branches. Rights are tried on them. */
async function sampleAccounts(server: Server, { branch, creates }: AccountWrite): Promise<string[]> {
  const { people, config, isActiveDirectory } = server;
  // An administrator inherits no delegated right, and an account has more rights on itself.
  const special = isActiveDirectory
    ? [filters.eq('adminCount', '1'), filters.eq('userPrincipalName', config.dn ?? '')]
    : [];
  const filter = filters.and([
    filters.present(attributeOf(server, 'uid')),
    people.personFilter,
    ...special.map(filters.not),
  ]);
  const query = {
    base: branch,
    scope: creates ? ('one' as const) : ('sub' as const),
    filter,
    attributes: [],
    limit: accountsRead,
  };
  const dns = (await people.directory.search(query)).entries
    .map(({ dn }) => dn)
    .filter((dn) => normalizeDn(dn) !== normalizeDn(config.dn ?? ''));
  return [...new Map(dns.map((dn) => [normalizeDn(parentOf(dn)), dn])).values()].slice(0, branchesTried);
}

interface Question {
  asker: Asker;
  right: Right;
  /** As in "The account may not …". */
  action: string;
  /** What to grant the right on. */
  dn: string;
  attributes?: string[];
  /** The usual case works without it: only this fails. */
  onlyFor?: string;
}

function judge(
  probes: Probes,
  { asker, right, action, dn, attributes, onlyFor }: Question,
  verdict: Verdict,
): Finding[] {
  if (verdict === true) return [];
  if (verdict !== false) {
    const message = `Cannot tell whether the account may ${action}: ${verdict.unknown}.`;
    return [finding('note', rule, asker, { subject: right, message, suggestion: 'Take a request through this step.' })];
  }
  const message = `The account may not ${action}${onlyFor ? `, so ${onlyFor}` : ''}.`;
  return [
    finding(onlyFor ? 'warning' : 'error', rule, asker, {
      subject: right,
      message,
      suggestion: probes.grant(right, dn, attributes),
    }),
  ];
}

async function onPassword(probes: Probes, write: AccountWrite, sample: string): Promise<Finding[]> {
  const [dn, verdict] = [parentOf(sample), await probes.maySetPassword(sample)];
  const question: Question = { asker: write, dn, right: 'password', action: `set passwords under ${dn}` };
  if (write.hasCurrentPassword) {
    const unknown = 'it may not by itself, so that rests on the rights of their owners';
    return judge(probes, question, verdict || { unknown });
  }
  const obstacle = verdict === true && (await probes.obstacleToReset(sample));
  if (!obstacle) return judge(probes, question, verdict);
  const message = `The server sets no first or forgotten password under ${dn}: ${obstacle.reason}.`;
  return [finding('error', rule, write, { message, suggestion: obstacle.advice })];
}

async function onAccount(
  server: Server,
  probes: Probes,
  schema: SchemaRules,
  write: AccountWrite,
  sample: string,
): Promise<Finding[]> {
  const { creates, setsPassword } = write;
  const [asker, dn] = [write, parentOf(sample)];
  const names = [
    ...write.attrNames.map((name) => attributeOf(server, name)),
    ...(creates ? [requestAttributeOf(server)] : []),
  ];
  // What the schema refuses is reported as that.
  const isWritable = (name: string): boolean =>
    !schema.isKnown || (!!schema.attribute(name) && !schema.attribute(name)!.fields['NO-USER-MODIFICATION']);
  const byVerdict = new Map<string, { verdict: Verdict; attributes: string[] }>();
  for (const name of new Set(names.filter(isWritable))) {
    const verdict = await probes.mayModify(sample, name);
    const key = JSON.stringify(verdict);
    byVerdict.set(key, { verdict, attributes: [...(byVerdict.get(key)?.attributes ?? []), name] });
  }
  const onlyFor = creates ? 'an approval that is tried again fails' : undefined;
  const findings = [...byVerdict.values()].flatMap(({ verdict, attributes }) =>
    judge(
      probes,
      { asker, dn, right: 'modify', action: `write ${attributes.join(', ')} under ${dn}`, attributes, onlyFor },
      verdict,
    ),
  );
  if (setsPassword) findings.push(...(await onPassword(probes, write, sample)));
  if (setsPassword && creates) {
    const onlyFor = 'a refused password leaves an account without one';
    findings.push(
      ...judge(
        probes,
        { asker, dn, right: 'delete', action: `delete accounts under ${dn}`, onlyFor },
        await probes.mayDelete(sample),
      ),
    );
  }
  return findings;
}

async function onAccounts(
  server: Server,
  probes: Probes,
  schema: SchemaRules,
  write: AccountWrite,
): Promise<Finding[]> {
  const [asker, dn, samples] = [write, write.branch, await sampleAccounts(server, write)];
  const findings = write.creates
    ? judge(
        probes,
        { asker, dn, right: 'add', action: `add accounts under ${dn}` },
        await probes.mayAdd(write, samples[0]),
      )
    : [];
  const obstacle = write.setsPassword && (await probes.obstacleToPasswords(dn));
  if (obstacle) {
    const message = `The server refuses the Password Modify operation: ${obstacle.reason}.`;
    findings.push(finding('error', rule, asker, { message, suggestion: obstacle.advice }));
  }
  if (samples.length === 0) {
    const action = `change accounts${write.setsPassword ? ' and set passwords' : ''} under ${dn}`;
    return [...findings, ...judge(probes, { asker, dn, right: 'modify', action }, { unknown: 'there is none yet' })];
  }
  const byBranch: Finding[][] = [];
  for (const sample of samples) byBranch.push(await onAccount(server, probes, schema, write, sample));
  // A site may well keep some branches from the account.
  const worksSomewhere = byBranch.some((some) => some.length === 0);
  return [...findings, ...byBranch.flat().map((one): Finding => (worksSomewhere ? { ...one, severity: 'note' } : one))];
}

export async function findMissingRights(
  server: Server,
  probes: Probes,
  schema: SchemaRules,
  entries: Entries,
): Promise<Finding[]> {
  const { accounts, values, unseen } = entries;
  if (accounts.length + values.length + unseen.length === 0) return [];
  if (!server.config.dn) {
    const message = 'Steps write to the directory, and Comptex binds as anonymous.';
    return [finding('error', rule, { path: 'ldap.dn' }, { message, suggestion: 'Set ldap.dn and ldap.password.' })];
  }
  const obstacle = await probes.obstacleToWrites(accounts[0]?.branch ?? values[0]?.dn ?? server.people.base.people);
  if (obstacle) {
    const { reason, advice, isBypassed } = obstacle;
    const suggestion = isBypassed ? 'Writes go to another server of ldap.uri. List that one first.' : advice;
    return [
      finding(
        isBypassed ? 'note' : 'error',
        rule,
        { path: 'ldap.uri' },
        { message: `The server takes no write: ${reason}.`, suggestion },
      ),
    ];
  }

  const findings: Finding[] = [];
  for (const write of accounts) findings.push(...(await onAccounts(server, probes, schema, write)));
  for (const write of values) {
    const { asker, dn, attribute } = write;
    const question: Question = {
      asker,
      dn,
      right: 'modify',
      action: `write ${attribute} of ${dn}`,
      attributes: [attribute],
    };
    findings.push(...judge(probes, question, await probes.mayChangeValues(write)));
  }
  for (const asker of unseen) {
    const action = `write what a function of "${asker.step}" chooses`;
    findings.push(
      ...judge(probes, { asker, dn: '', right: 'modify', action }, { unknown: 'the command calls no function' }),
    );
  }
  return findings;
}
