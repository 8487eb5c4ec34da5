import type { Site } from '../../workflow/site.ts';
import type { Feature } from '../feature.ts';
import type { AccountsOptions } from './config.ts';
import { dayMs } from './days.ts';
import { followingEndDates } from './end-date-writes.ts';
import { createGuests, type Guests } from './guests.ts';
import { accountsJobName, playRound } from './round.ts';
import { accountsApi, accountsLinks, accountsPage } from './routes.ts';
import { flagUnsponsored } from './unsponsored.ts';
import { warnAtStart } from './warnings.ts';

export function loadAccounts(options: AccountsOptions): Feature {
  let guests: Guests | undefined;
  const guestsOf = (site: Site): Guests => (guests ??= createGuests(site, options));

  return {
    extension: () => ({
      hookPeople: (site, caller, people, claimed) => followingEndDates(guestsOf(site), caller, people, claimed),
      links: async (site, caller, about) => (about === 'site' ? accountsLinks(guestsOf(site), caller) : []),
    }),
    api: (web) => accountsApi(web, guestsOf(web.site)),
    pages: (web) => accountsPage(web, guestsOf(web.site)),
    jobs(site) {
      const all = guestsOf(site);
      return [
        { name: 'accounts-warnings', run: () => warnAtStart(all) },
        {
          name: accountsJobName,
          everyMs: 3_600_000,
          onTheClock: true,
          run: async (signal) => (await playRound(all, { signal })).isWhole,
        },
        { name: 'sponsors', everyMs: dayMs, onTheClock: true, run: (signal) => flagUnsponsored(all, signal) },
      ];
    },
  };
}
