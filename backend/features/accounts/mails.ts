// Mails that belong to no request, and that a crash or a second instance must neither lose nor repeat.
import { createTexts, type Values } from '../../../elements/model/index.ts';
import { formatDay } from '../../../elements/model/internal.ts';
import { inSlices } from '../../directory/slices.ts';
import { toQueuedMail } from '../../mail/delivery.ts';
import { outboxOnlyRequest } from '../../mail/queued-mail.ts';
import { dayText, todayAt } from './days.ts';
import { deletionDayOf, type Account, type Guests } from './guests.ts';
import { filterAsync } from './plan.ts';
import { markOf } from './records.ts';
import { isUnsponsored, sponsorName, type Sponsor } from './sponsors.ts';
import { openableBy, queryFor, stepFor } from './steps.ts';

export interface Letter {
  to: string[];
  /** Their own. Without it, the mail is in the site's, and its links follow the browser. */
  lang?: string;
  template: string;
  variables(lang: string): Promise<Values>;
}

/** Someone who answers for guests. A manager is known by their address alone. */
export interface Reader {
  address: string;
  account?: Account;
}

/** What a reader is told of one guest. */
export interface Notice {
  account: Account;
  sponsors: Sponsor[];
  /** Tells it from the other notices about this account. */
  key: unknown[];
}

const guestsPerMail = 100;
const marksAtOnce = 50;

const requestIdOf = ({ site }: Guests, key: unknown[]): string => site.keys.digest('accounts', ...key).slice(0, 24);

const queuedMark = (guests: Guests, id: string) => markOf(guests, ['queued', id], Math.max(0, ...guests.delays) + 30);

/** The mark outlasts the request, which `retention` may remove. */
async function wasQueued(guests: Guests, id: string): Promise<boolean> {
  return Boolean((await queuedMark(guests, id).get()) ?? (await guests.site.store.peek(id)));
}

/** The request that holds the mail is named after `key`, so a second insert does nothing. */
export async function queueOnce(guests: Guests, key: unknown[], letter: Letter): Promise<void> {
  const { store, composer, delivery, locale, translations } = guests.site;
  const id = requestIdOf(guests, key);
  if (await wasQueued(guests, id)) return;
  const { to, template, lang = locale } = letter;
  const { translate } = createTexts(lang, translations);
  const variables = await letter.variables(lang);
  const mail = await composer.compose({ to, template, variables, lang, translate, linksFollowBrowser: !letter.lang });
  if (!mail || !(await store.insert(outboxOnlyRequest(id, [toQueuedMail(mail, new Date())])))) return;
  delivery.wake();
  await queuedMark(guests, id).put('sent');
}

/** What a template may say of a guest. `mayRenew` is about the mail's reader. */
export function describe(guests: Guests, { account, sponsors }: Notice, lang: string, mayRenew: boolean): Values {
  const { login, name, endDay, hasEnded } = account;
  const inWords = (day: number): string | undefined => (day === Infinity ? undefined : formatDay(dayText(day), lang));
  const step = mayRenew && stepFor(guests, 'renew');
  return {
    login,
    name,
    ended: hasEnded,
    last_day: inWords(endDay - 1),
    deletion_day: inWords(deletionDayOf(guests, account)),
    sponsor: sponsors
      .filter(({ hasLeft }) => !hasLeft)
      .map(sponsorName)
      .join(', '),
    unsponsored: isUnsponsored(sponsors),
    renew_url: step ? `${guests.site.mainUrl}/${encodeURI(step.name)}?${queryFor(step, account)}` : undefined,
  };
}

/** The DNs of the accounts whose renewal this reader may open. */
export async function renewableBy(guests: Guests, { account }: Reader, accounts: Account[]): Promise<Set<string>> {
  const step = stepFor(guests, 'renew');
  if (step && account) return openableBy(guests, { id: account.login, dn: account.dn }, step, accounts);
  return new Set(step?.acls ? accounts.map(({ dn }) => dn) : []);
}

/**
 * One mail about all the notices that this reader has not had. Each is first marked with the id of that mail's request,
 * and counts as told only once that is queued: a crash in between then loses nothing.
 */
export async function tellOf(guests: Guests, reader: Reader, template: string, notices: Notice[]): Promise<void> {
  const { mainUrl } = guests.site;
  const keyOf = ({ account, key }: Notice): unknown[] => [reader.address.toLowerCase(), account.login, ...key];
  const markFor = (notice: Notice) =>
    markOf(guests, keyOf(notice), Math.min(Math.max(notice.account.endDay - todayAt(guests.site), 0), 3650) + 30);
  const fresh = await filterAsync(notices, async (notice) => {
    const id = await markFor(notice).get();
    return !id || !(await wasQueued(guests, id));
  });
  if (fresh.length === 0) return;

  fresh.sort((a, b) => a.account.endDay - b.account.endDay || a.account.login.localeCompare(b.account.login));
  const key = fresh.map(keyOf);
  const id = requestIdOf(guests, key);
  for await (const some of inSlices(fresh, marksAtOnce))
    await Promise.all(some.map((notice) => markFor(notice).put(id)));
  const listed = fresh.slice(0, guestsPerMail);
  async function variables(lang: string): Promise<Values> {
    const renewable = await renewableBy(
      guests,
      reader,
      listed.map(({ account }) => account),
    );
    return {
      guests: listed.map((notice) => describe(guests, notice, lang, renewable.has(notice.account.dn))),
      total: fresh.length,
      more: fresh.length - listed.length,
      list_url: `${mainUrl}/accounts`,
    };
  }
  await queueOnce(guests, key, { to: [reader.address], lang: reader.account?.lang, template, variables });
}

/** Gathers notices by who must read them. */
export function noticesByReader(): {
  add(reader: Reader, notice: Notice): void;
  all(): { reader: Reader; notices: Notice[] }[];
} {
  const byAddress = new Map<string, { reader: Reader; notices: Notice[] }>();
  return {
    add(reader, notice) {
      const address = reader.address.toLowerCase();
      if (!byAddress.has(address)) byAddress.set(address, { reader, notices: [] });
      const { notices } = byAddress.get(address)!;
      if (notices.at(-1) !== notice) notices.push(notice);
    },
    all: () => [...byAddress.values()],
  };
}
