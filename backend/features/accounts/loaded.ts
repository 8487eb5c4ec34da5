import type { People } from '../../directory/people.ts';
import type { Site } from '../../workflow/site.ts';
import type { Feature } from '../feature.ts';
import type { AccountsOptions } from './config.ts';
import { dayMs } from './days.ts';
import { createGuests, type Guests } from './guests.ts';
import { accountsJobName, playRound } from './round.ts';
import { accountsApi, accountsLinks, accountsPage } from './routes.ts';
import { followEndDate, inTurnFor } from './stages.ts';
import { flagUnsponsored } from './unsponsored.ts';
import { warnAtStart } from './warnings.ts';

export function loadAccounts(options: AccountsOptions): Feature {
  let guests: Guests | undefined;
  const guestsOf = (site: Site): Guests => (guests ??= createGuests(site, options));

  return {
    extension: () => ({
      hookPeople: (site, _caller, people) => followingEndDates(guestsOf(site), people),
      links: (site, caller) => accountsLinks(guestsOf(site), caller),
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

/** A step that renews or ends an account says that it has, so the lock cannot wait for the next round. */
function followingEndDates(guests: Guests, people: People): People {
  return {
    ...people,
    update(login, v, rules) {
      if (v[people.endAttrName!] === undefined) return people.update(login, v, rules);
      return inTurnFor(people, login, async () => {
        const changed = await people.update(login, v, rules);
        if (changed) await followEndDate(guests, login);
        return changed;
      });
    },
  };
}
