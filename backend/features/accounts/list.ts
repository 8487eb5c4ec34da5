// The lists of guests: a sponsor's own, and those of a manager. Accounts that still run come first, the nearest end on top.
import type { AccountAction, AccountRow, AccountsAnswer, AccountsView } from '../../../elements/model/internal.ts';
import { peopleFilter } from '../../acl/access.ts';
import { everything, filters, nothing } from '../../directory/filters.ts';
import { searchPeople } from '../../directory/people-search.ts';
import { inLanguage } from '../../language.ts';
import type { User } from '../../step.ts';
import { linksFor } from '../../workflow/extension.ts';
import { refusal } from '../../workflow/refusals.ts';
import { requireUser } from '../../workflow/rights.ts';
import type { Caller } from '../../workflow/site.ts';
import { byEndDate, inOrder } from './by-end-date.ts';
import { dayText, todayAt } from './days.ts';
import { hasEndDate } from './end-range.ts';
import { deletionDayOf, type Account, type Guests } from './guests.ts';
import { heldCount } from './records.ts';
import { isUnsponsored, readSponsors, sponsoredBy, sponsorName } from './sponsors.ts';
import { openableBy, queryFor, reachOf, stepFor } from './steps.ts';
import { guestsPerScan } from './unsponsored.ts';

/** The last account of the page before. */
export type Cursor = Pick<Account, 'endDay' | 'login'>;

export interface ListQuery {
  view?: AccountsView;
  text: string;
  after?: Cursor;
  limit: number;
}

interface Scope {
  /** The filters of the caller's own guests, and of those whom they manage. */
  mine: string;
  managed: string;
  views: AccountsView[];
}

/** Under the usual size limit of 500. */
const accountsPerRead = 400;
const mostMatches = 200;

async function managedBy(guests: Guests, user: User): Promise<string> {
  const { site, options } = guests;
  const step = stepFor(guests, 'renew');
  const reach = options.acls
    ? await peopleFilter(options.acls, user, site.people)
    : step?.acls !== undefined && (await reachOf(guests, user, step));
  return reach === true ? everything : reach || nothing;
}

/** No view when the person has no guest and manages nobody. */
export async function scopeOf(guests: Guests, user: User): Promise<Scope> {
  const { site, options } = guests;
  const among = (filter: string): string => filters.and([options.filter, hasEndDate(site.people), filter]);
  const hasAny = async (filter: string): Promise<boolean> =>
    filter !== nothing && (await site.people.search(filter, [], 1)).people.length > 0;
  const [own, reach] = [sponsoredBy(guests, user), await managedBy(guests, user)];
  const [mine, managed] = [among(own), among(reach)];

  // The ACLs of a renewal admit sponsors and guests too, who manage nobody else.
  let isManager = reach === everything || (reach !== nothing && options.acls !== undefined);
  if (!isManager && reach !== nothing) {
    const { accounts, truncated } = await guests.findSome(managed, accountsPerRead);
    const ownDns = new Set([user.dn, ...(await guests.find(mine)).map(({ dn }) => dn)]);
    isManager = accounts.some(({ dn }) => !ownDns.has(dn)) || (truncated && ownDns.size <= accounts.length);
  }
  const views: AccountsView[] = (await hasAny(mine)) ? ['mine'] : [];
  return { mine, managed, views: isManager ? [...views, 'all', 'ended', 'unsponsored'] : views };
}

async function search(
  guests: Guests,
  filter: string,
  text: string,
): Promise<{ accounts: Account[]; truncated: boolean }> {
  const { people } = guests.site;
  const query = { token: text, filter, attrNames: ['displayName', 'mail'], limit: mostMatches };
  const { people: found, truncated } = await searchPeople(people, query);
  const named = filters.and([filters.or(found.map(({ id }) => people.idFilter(id))), filter]);
  return { accounts: found.length > 0 ? await guests.find(named) : [], truncated };
}

/** From the cursor on. With `matches`, those are all that there is to list. */
async function* candidates(
  guests: Guests,
  filter: string,
  view: AccountsView,
  after?: Cursor,
  matches?: Account[],
): AsyncGenerator<Account[]> {
  const today = todayAt(guests.site);
  const isAmongEnded = after !== undefined && after.endDay <= today;
  const size = view === 'unsponsored' ? guestsPerScan : accountsPerRead;
  for (const direction of [1, -1] as const) {
    if (direction > 0 ? view === 'ended' || isAmongEnded : view === 'unsponsored') continue;
    const last = isAmongEnded === direction < 0 ? after : undefined;
    const from = last?.endDay ?? (direction > 0 ? today + 1 : today);
    const isAhead = ({ endDay, login }: Account): boolean =>
      endDay < Infinity && (endDay === from ? !last || login > last.login : direction * (endDay - from) > 0);
    const lists = matches ? [inOrder(matches, direction)] : byEndDate(guests, { filter, from, direction, size });
    for await (const accounts of lists) yield accounts.filter(isAhead);
  }
}

async function toRows(
  guests: Guests,
  caller: Caller,
  accounts: Account[],
  knownSponsors: Map<string, Account>,
): Promise<AccountRow[]> {
  const { site, delays } = guests;
  const [today, sponsorsOf, pages] = [
    todayAt(site),
    await readSponsors(guests, accounts, knownSponsors),
    await linksFor(site, caller, 'account'),
  ];
  const offers = [];
  for (const kind of ['renew', 'handOver', 'end'] as const) {
    const step = stepFor(guests, kind);
    if (step) offers.push({ kind, step, dns: await openableBy(guests, requireUser(caller), step, accounts) });
  }

  const rows: AccountRow[] = [];
  for (const account of accounts) {
    const { dn, login, name, address, endDay, hasEnded, isLocked } = account;
    const deletionDay = deletionDayOf(guests, account);
    const actions = offers
      .filter(({ kind, dns }) => dns.has(dn) && !(hasEnded && kind === 'end'))
      .map(({ kind, step }): AccountAction => ({ kind, step: step.name, query: queryFor(step, account) }));
    rows.push({
      login,
      name,
      mail: address,
      endDate: dayText(endDay),
      lastDay: dayText(endDay - 1),
      state: hasEnded ? 'ended' : endDay - today <= Math.max(...delays) ? 'ending' : 'active',
      ...(isLocked && { locked: true }),
      ...(hasEnded && deletionDay < Infinity && { deletionDay: dayText(deletionDay) }),
      sponsors: sponsorsOf(account).map((one) => ({ name: sponsorName(one), ...(one.hasLeft && { hasLeft: true }) })),
      actions,
      links: pages.map(({ path, title }) => {
        const url = `${site.mainUrl}${path}?${new URLSearchParams({ account: login })}`;
        return { title, url: inLanguage(site, url, caller.texts.lang) };
      }),
    });
  }
  return rows;
}

export async function listAccounts(guests: Guests, caller: Caller, query: ListQuery): Promise<AccountsAnswer> {
  const { mine, managed, views } = await scopeOf(guests, requireUser(caller));
  const { view = views[0] ?? 'mine', text, after, limit } = query;
  if (view !== 'mine' && !views.includes(view)) throw refusal(caller.texts, 'forbidden');
  const filter = view === 'mine' ? mine : managed;
  const matches = text ? await search(guests, filter, text) : undefined;

  let [found, scanned]: [Account[], number] = [[], 0];
  let next: Cursor | undefined;
  const knownSponsors = new Map<string, Account>();
  for await (const accounts of views.includes(view) ? candidates(guests, filter, view, after, matches?.accounts) : []) {
    const sponsorsOf = view === 'unsponsored' && (await readSponsors(guests, accounts, knownSponsors));
    found = found.concat(sponsorsOf ? accounts.filter((one) => isUnsponsored(sponsorsOf(one))) : accounts);
    scanned += accounts.length;
    // Few guests may lack a sponsor among many, and one call must not read them all.
    next = found.length > limit ? found[limit - 1] : scanned > 2 * guestsPerScan ? accounts.at(-1) : undefined;
    if (next) break;
  }

  return {
    view,
    views: views.length > 0 ? views : ['mine'],
    rows: await toRows(guests, caller, found.slice(0, limit), knownSponsors),
    next: next && `${next.endDay}_${next.login}`,
    ...(matches?.truncated && { truncated: true }),
    held: views.includes('all') ? await heldCount(guests).get() : undefined,
    today: dayText(todayAt(guests.site)),
  };
}
