// `comptex accounts`. Its mails wait in the store, for the running server to send.
import { setTimeout as sleep } from 'node:timers/promises';
import type { AccountsOptions } from '../features/accounts/config.ts';
import { dayText } from '../features/accounts/days.ts';
import type { Account } from '../features/accounts/guests.ts';
import type { Round } from '../features/accounts/round.ts';
import { withLease } from '../store/jobs.ts';
import type { Site } from '../workflow/site.ts';
import { defineCommand, print } from './command.ts';
import { CommandError, UsageError } from './failures.ts';
import { hasStarted, printable, withBlankSite, withSite } from './open-site.ts';
import { configOptions, loadSiteConfig, settingsOf } from './site-config.ts';

/** Longer than the lease of an instance that has died. */
const patienceMs = 40_000;

export const accountsCommand = defineCommand({
  name: 'accounts',
  summary: 'Reminds, locks and deletes the accounts that are due, as the server does each hour',
  operands: ['[config]'],
  options: {
    'dry-run': { help: 'Lists what would happen, and changes nothing' },
    allow: { value: 'N', help: 'Goes on with an unusual share, if it is of N accounts at most' },
    json: { help: 'Prints JSON' },
    ...configOptions,
  },
  details: 'It exits with 1 when a round stops at an unusual share, or when an account fails.',
  async run([file], options) {
    const { allow = '0', 'dry-run': isDryRun } = options;
    if (!/^\d+$/.test(allow)) throw new UsageError('--allow needs a number of accounts, as in --allow 120.');
    const loaded = await loadSiteConfig(file, options);
    const settings = settingsOf(loaded);
    const { accounts } = settings;
    if (!accounts) throw new CommandError('The config has no `accounts` key, so end dates do not act.');
    if (!isDryRun && !loaded.config.mainUrl) {
      await print(`The config has no mainUrl, so links in mails lead to ${settings.mainUrl}.`, process.stderr);
    }

    // The dry run that matters most is the one before the first start.
    const isNew = isDryRun && settings.ldap?.uri && !hasStarted(settings);
    if (isNew) {
      await print(
        `No server has run with ${settings.dataDir}, so this is what its first round would do.`,
        process.stderr,
      );
    }

    const round = await (isNew ? withBlankSite : withSite)(settings, loaded.configDir, async ({ site, start }) => {
      if (!isDryRun) await start();
      return play(site, accounts, { allowed: Number(allow), isDryRun });
    });
    const { held, failed } = round;
    const entries = entriesOf(round, Boolean(isDryRun));
    await print(
      options.json
        ? JSON.stringify({ accounts: entries, held, failed }, null, 2)
        : summaryOf(entries, round, Boolean(isDryRun)),
    );
    return !isDryRun && !round.isWhole ? 1 : 0;
  },
});

async function play(
  site: Site,
  accounts: AccountsOptions,
  options: { allowed: number; isDryRun?: boolean },
): Promise<Round> {
  const { createGuests } = await import('../features/accounts/guests.ts');
  const { accountsJobName, playRound } = await import('../features/accounts/round.ts');
  const { warnAtStart } = await import('../features/accounts/warnings.ts');
  const guests = createGuests(site, accounts);
  await warnAtStart(guests);
  let round = options.isDryRun ? await playRound(guests, options) : undefined;
  for (const deadline = performance.now() + patienceMs; !round;) {
    if (await withLease(site.store.expiring, accountsJobName, async () => (round = await playRound(guests, options))))
      break;
    if (performance.now() > deadline)
      throw new CommandError('An instance is in the middle of a round. Try again later.');
    await sleep(250);
  }
  return round!;
}

interface Entry {
  action: 'unlock' | 'lock' | 'delete' | 'spare' | 'remind';
  login: string;
  name: string;
  /** The first day without access. */
  endDate?: string;
  delay?: number;
}

function entriesOf({ plan, held }: Round, isDryRun: boolean): Entry[] {
  const entry = (action: Entry['action'], { login, name, endDay }: Account): Entry => ({
    ...{ action, login, name },
    endDate: endDay < Infinity ? dayText(endDay) : undefined,
  });
  const byEnd = (a: Entry, b: Entry): number => `${a.endDate} ${a.login}`.localeCompare(`${b.endDate} ${b.login}`);
  const lists = [
    ...(['unlock', 'lock', 'delete', 'spare'] as const).map((action) =>
      plan[action].map((account) => entry(action, account)),
    ),
    plan.remind.map(({ account, delay }) => ({ ...entry('remind', account), delay })),
  ];
  return (held && !isDryRun ? lists.slice(0, 1) : lists).flatMap((list) => list.sort(byEnd));
}

function summaryOf(entries: Entry[], { held, failed }: Round, isDryRun: boolean): string {
  const width = entries.reduce((widest, { login }) => Math.max(widest, login.length), 0);
  const lines = entries.map(({ action, login, name, endDate, delay }) => {
    const end = endDate ? `no access from ${endDate}` : 'no end date';
    const remark =
      action === 'spare'
        ? '  (not deleted: a request about it waits)'
        : delay === undefined
          ? ''
          : `  (the reminder of ${delay} days)`;
    return printable(`${action.padEnd(6)}  ${login.padEnd(width)}  ${end}  ${name}${remark}`);
  });
  const counts = (['remind', 'lock', 'unlock', 'delete'] as const).map((action) => {
    const done = { remind: 'reminded', lock: 'locked', unlock: 'unlocked', delete: 'deleted' }[action];
    return `${entries.filter((entry) => entry.action === action).length} ${isDryRun ? `to ${action}` : done}`;
  });
  return [
    ...(lines.length > 0 ? [...lines, ''] : []),
    `${counts.join(', ')}.${isDryRun ? ' Nothing was changed.' : ''}`,
    ...(failed.length > 0 ? [printable(`Failed, and left for the next round: ${failed.join(', ')}.`)] : []),
    ...(held && isDryRun
      ? [
          `A round stops here: ${held} accounts are an unusual share. If the list is right, run "comptex accounts --allow ${held}".`,
        ]
      : []),
  ].join('\n');
}
