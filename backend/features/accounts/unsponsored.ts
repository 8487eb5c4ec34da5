// Tells the managers, once, of each guest whose sponsor has left. It reads every guest, so it runs once a day.
import { inSlices } from '../../directory/slices.ts';
import { byEndDate } from './by-end-date.ts';
import { todayAt } from './days.ts';
import type { Account, Guests } from './guests.ts';
import { noticesByReader, tellOf, type Notice } from './mails.ts';
import { filterAsync } from './plan.ts';
import { markOf, type StoredRecord } from './records.ts';
import { isUnsponsored, managersOf, readSponsors } from './sponsors.ts';

export const guestsPerScan = 2000;
/** The others are told of the next day. */
const mostFlagged = 5000;

function flaggedMark(guests: Guests, { account, key }: Notice): StoredRecord<string> {
  return markOf(guests, [account.login, ...key], Math.min(account.endDay - todayAt(guests.site), 3650) + 1);
}

export async function flagUnsponsored(guests: Guests, signal: AbortSignal): Promise<void> {
  const { site, options } = guests;
  const fresh: Notice[] = [];
  const knownSponsors = new Map<string, Account>();
  const walk = { filter: options.filter, from: todayAt(site) + 1, direction: 1 as const, size: guestsPerScan };
  for await (const accounts of byEndDate(guests, walk)) {
    signal.throwIfAborted();
    const sponsorsOf = await readSponsors(guests, accounts, knownSponsors);
    const notices = accounts
      .map((account) => ({
        account,
        sponsors: sponsorsOf(account),
        key: ['unsponsored', account.endDay, account.sponsors],
      }))
      .filter(({ account, sponsors }) => !account.hasEnded && isUnsponsored(sponsors));
    for (const notice of await filterAsync(notices, async (one) => !(await flaggedMark(guests, one).get())))
      fresh.push(notice);
    if (fresh.length >= mostFlagged) break;
  }
  if (fresh.length === 0) return;

  const byReader = noticesByReader();
  for (const notice of fresh) {
    signal.throwIfAborted();
    for (const address of await managersOf(guests, notice.account, notice.sponsors)) byReader.add({ address }, notice);
  }
  for (const { reader, notices } of byReader.all()) await tellOf(guests, reader, 'guests_unsponsored.html', notices);
  for await (const some of inSlices(fresh, 50))
    await Promise.all(some.map((one) => flaggedMark(guests, one).put('sent')));
  site.log.info({ count: fresh.length, managers: byReader.all().length }, 'Guests without a sponsor were found');
}
