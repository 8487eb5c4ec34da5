// `comptex person`: what a site holds on someone, and its erasure.
import { createInterface } from 'node:readline/promises';
import { counted } from '../check/report.ts';
import type { Holdings } from '../features/privacy/holdings.ts';
import type { Subject } from '../features/privacy/subject.ts';
import type { Site } from '../workflow/site.ts';
import { defineCommand, print } from './command.ts';
import { CommandError, UsageError } from './failures.ts';
import { printable, withSite } from './open-site.ts';
import { configOptions, loadSiteConfig, settingsOf } from './site-config.ts';

export const personCommand = defineCommand({
  name: 'person',
  summary: 'Prints, as JSON, all that the site holds on someone, or erases it',
  operands: ['<login or address>', '[config]'],
  options: {
    erase: { help: 'Says what will go, asks, then removes it' },
    yes: { help: 'With --erase: does not ask' },
    ...configOptions,
  },
  details: 'It reads every request. Erasing cannot be undone, and leaves an account that is on an LDAP server.',
  async run([given, file], options) {
    if (options.yes && !options.erase) throw new UsageError('--yes goes with --erase.');
    if (!given!.trim()) throw new UsageError('Give a login or an address.');
    const loaded = await loadSiteConfig(file, options);
    const settings = settingsOf(loaded);
    const { AmbiguousSubjectError, findSubject } = await import('../features/privacy/subject.ts');
    const { gatherHoldings } = await import('../features/privacy/holdings.ts');
    const { erasePerson } = await import('../features/privacy/erase.ts');

    return withSite(settings, loaded.configDir, async ({ site }) => {
      const subject = await findSubject(site, given!.trim(), settings.accounts?.sponsor).catch((error: unknown) => {
        throw error instanceof AmbiguousSubjectError ? new CommandError(printable(error.message)) : error;
      });
      for (const address of subject.sharedAddresses) {
        await print(
          printable(`Other accounts have ${address} too, so nothing is looked for under it.`),
          process.stderr,
        );
      }
      const { holdings, ids } = await gatherHoldings(site, subject, settings.dataDir);
      if (!options.erase) return print(JSON.stringify(holdings, null, 2));

      const { going, staying } = forecast(site, subject, holdings, ids);
      const list = (title: string, lines: string[]): string =>
        [title, ...lines.map((line) => printable(`  ${line}`))].join('\n');
      const who = printable([...new Set([...subject.logins, ...subject.addresses])].join(', '));
      await print(
        going.length > 0 ? list(`This will go, for ${who}:`, going) : `There is nothing to erase for ${who}.`,
      );
      await print(list('This stays:', staying));
      if (going.length === 0) return;
      if (!options.yes && !(await agrees()))
        throw new CommandError('Nothing was erased. To erase without being asked, add --yes.');
      const busy = await erasePerson(site, subject, ids, settings.dataDir);
      if (busy > 0)
        throw new CommandError(
          `The rest is erased, but ${counted(busy, 'request')} could not be: someone is deciding there. Run this again.`,
        );
      await print('Erased.');
    });
  },
});

async function agrees(): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal.question('Type "erase" to go on: ').catch(() => '');
  terminal.close();
  return answer.trim().toLowerCase() === 'erase';
}

function forecast(
  { people }: Site,
  { account }: Subject,
  holdings: Holdings,
  ids: string[],
): { going: string[]; staying: string[] } {
  const { requests, decisions, namedIn, audit, auditMentions, namedByAccounts } = holdings;
  const mails = holdings.mails.filter(({ isOwedToOthers }) => !isOwedToOthers);
  const owed = holdings.mails.length - mails.length;
  const { isEmbedded } = people.directory;
  const waiting = requests.filter(({ status }) => status === 'pending').length;
  const past = decisions.filter(({ isWaiting }) => !isWaiting).length;
  const waitingForOthers = new Set(
    [...namedIn, ...decisions.filter(({ isWaiting }) => isWaiting)].map(({ request }) => request),
  ).size;
  const lines = (...all: (string | false | 0 | undefined)[]): string[] =>
    all.filter((line) => typeof line === 'string');
  const going = lines(
    account && isEmbedded && `their account ${account.dn}, with its memberships`,
    requests.length &&
      `${counted(requests.length, 'request')} about them${waiting ? `, ${waiting} still waiting, of which nobody will be told` : ''}`,
    audit.length && `${counted(audit.length, 'audit event')} of their account`,
    mails.length && `${counted(mails.length, 'mail')} to or about them`,
    past && `their name, from ${counted(past, 'decision')} in other requests`,
    auditMentions.length && `their name, from ${counted(auditMentions.length, 'audit event')} of other accounts`,
  );
  if (going.length === 0 && ids.length > waitingForOthers + owed)
    going.push('their login, from the traces of other requests');
  const staying = lines(
    account && !isEmbedded && `their account ${account.dn}: delete it in the directory`,
    waitingForOthers &&
      `their name in ${counted(waitingForOthers, 'waiting request')} of others: run this again after the decision`,
    owed && `their name in ${counted(owed, 'mail')} to others, until it has left`,
    namedByAccounts.length &&
      `their login in ${counted(namedByAccounts.length, 'other account')}, such as for the sponsor`,
    'a hash of each login that Comptex gave, so that nobody else gets it',
    'sessions and mailed links, until they expire',
    'the log, backups, and mails that have left',
  );
  return { going, staying };
}
