// The writes of the steps that the server would refuse to the service account.
import { parentOf } from '../../directory/dn.ts';
import type { Finding } from '../finding.ts';
import type { Entries } from './entries.ts';
import { type AccountWrite, attributeOf, requestAttributeOf } from './needs.ts';
import type { Probes, Right, Verdict } from './probes.ts';
import { type Sample, samplesFor } from './samples.ts';
import type { SchemaRules } from './schema-rules.ts';
import { type Asker, finding, type Server } from './server.ts';

const rule = 'directory-right';
const narrowFirst =
  'Keep these accounts out of each step with search_filter or exclude_groups, which are options of passwordSteps too. Only if the steps are meant for them:';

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

export function judge(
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

async function onEmptyBranch(probes: Probes, write: AccountWrite, { branch: dn, isOwn }: Sample): Promise<Finding[]> {
  // Any other branch may be the whole domain, on which no right is needed.
  const isReset = isOwn && write.setsPassword && !write.hasCurrentPassword;
  const verdict = isReset ? await probes.maySetFuturePasswords?.(dn) : undefined;
  const ask = (right: Right, action: string, answer: Verdict): Finding[] =>
    judge(probes, { asker: write, dn, right, action: `${action} under ${dn}` }, answer);
  const unknown = { unknown: 'there is none yet' };
  if (verdict === undefined)
    return ask('modify', `change accounts${write.setsPassword ? ' and set passwords' : ''}`, unknown);
  return [
    ...ask('password', 'set passwords', verdict),
    ...(write.attrNames.length > 0 ? ask('modify', 'change accounts', unknown) : []),
  ];
}

/** A site may well keep some branches from the account, but hardly those where it makes its own accounts. */
function weighed(write: AccountWrite, tried: (Sample & { findings: Finding[] })[]): Finding[] {
  const worksSomewhere = tried.some(({ findings }) => findings.length === 0);
  const own = tried.filter(({ isOwn }) => isOwn);
  const failsInOwn = own.some(({ findings }) => findings.some(({ severity }) => severity === 'error'));
  function severityIn({ isOwn }: Sample): Finding['severity'] {
    if (isOwn) return !worksSomewhere ? 'error' : write.setsPassword ? 'warning' : 'note';
    return worksSomewhere || failsInOwn ? 'note' : own.length > 0 ? 'warning' : 'error';
  }
  const subject = write.setsPassword ? 'password' : 'modify';
  return tried.flatMap((sample) =>
    sample.findings.map((one) =>
      one.severity === 'error' ? finding(severityIn(sample), rule, write, { ...one, subject }) : one,
    ),
  );
}

async function onAccounts(
  server: Server,
  probes: Probes,
  schema: SchemaRules,
  write: AccountWrite,
  ownBranches: string[],
): Promise<Finding[]> {
  const [asker, dn, samples] = [write, write.branch, await samplesFor(server, write, ownBranches)];
  const findings = write.creates
    ? judge(
        probes,
        { asker, dn, right: 'add', action: `add accounts under ${dn}` },
        await probes.mayAdd(write, samples[0]?.account),
      )
    : [];
  const obstacle = write.setsPassword && (await probes.obstacleToPasswords(dn));
  if (obstacle) {
    const message = `The server refuses the Password Modify operation: ${obstacle.reason}.`;
    findings.push(finding('error', rule, asker, { message, suggestion: obstacle.advice }));
  }
  // A right on the staff's branch, or on that of the services, is the last thing to advise.
  const wary: Probes = { ...probes, grant: (...given) => `${narrowFirst} ${probes.grant(...given)}` };
  const tried = [];
  for (const sample of samples) {
    const { account, isOwn } = sample;
    const asked = isOwn || samples.length === 1 ? probes : wary;
    const found = account ? onAccount(server, asked, schema, write, account) : onEmptyBranch(asked, write, sample);
    tried.push({ ...sample, findings: await found });
  }
  return [...findings, ...weighed(write, tried)];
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
  const ownBranches = [...new Set(accounts.filter(({ creates }) => creates).map(({ branch }) => branch))];
  for (const write of accounts) findings.push(...(await onAccounts(server, probes, schema, write, ownBranches)));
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
