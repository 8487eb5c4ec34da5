// Tells a guest that their account ends, and each sponsor of all their guests at once.
import { inSlices } from '../../directory/slices.ts';
import { ServiceDownError } from '../../errors.ts';
import type { Account, Guests } from './guests.ts';
import { describe, noticesByReader, queueOnce, renewableBy, tellOf, type Notice, type Reader } from './mails.ts';
import type { Reminder } from './plan.ts';
import { managersOf, readSponsors, type Sponsor } from './sponsors.ts';

const mailsAtOnce = 10;

/** The managers stand in for a sponsor who has left, or who has no address. */
async function readersOf(guests: Guests, guest: Account, sponsors: Sponsor[]): Promise<Reader[]> {
  const present = sponsors.flatMap(({ account, hasLeft }) =>
    account?.address && !hasLeft ? { address: account.address, account } : [],
  );
  return present.length > 0 ? present : (await managersOf(guests, guest, sponsors)).map((address) => ({ address }));
}

/** Someone whom an administrator has locked out is not told that their access ends later. */
async function remindGuest(guests: Guests, notice: Notice): Promise<void> {
  const { account } = notice;
  const { address, lang, login, isLocked, hasEnded } = account;
  if (!address || isLocked) return;
  await queueOnce(guests, ['guest', login, ...notice.key], {
    to: [address],
    lang,
    template: 'account_ending.html',
    async variables(language) {
      // Once it has ended, they may have no way to sign in.
      const mayRenew = !hasEnded && (await renewableBy(guests, { address, account }, [account])).size > 0;
      return describe(guests, notice, language, mayRenew);
    },
  });
}

/** Answers the logins whose reminders could not all be queued. */
export async function sendReminders(guests: Guests, reminders: Reminder[], signal?: AbortSignal): Promise<Set<string>> {
  const { log } = guests.site;
  const sponsorsOf = await readSponsors(
    guests,
    reminders.map(({ account }) => account),
  );
  const [byReader, failed] = [noticesByReader(), new Set<string>()];

  function failure(notices: Notice[]): (err: unknown) => void {
    return (err) => {
      if (err instanceof ServiceDownError) throw err;
      for (const { account } of notices) failed.add(account.login);
      log.error({ err, login: notices[0]!.account.login }, 'A reminder could not be composed');
    };
  }

  async function prepare(notice: Notice): Promise<void> {
    const { account, sponsors } = notice;
    await remindGuest(guests, notice);
    const readers = await readersOf(guests, account, sponsors);
    if (readers.length === 0)
      log.warn({ login: account.login }, 'No sponsor or manager can be reminded of this account');
    for (const reader of readers) byReader.add(reader, notice);
  }

  for await (const some of inSlices(reminders, mailsAtOnce)) {
    signal?.throwIfAborted();
    const notices = some.map(({ account, delay }) => ({
      account,
      sponsors: sponsorsOf(account),
      key: [account.endDay, delay],
    }));
    await Promise.all(notices.map((notice) => prepare(notice).catch(failure([notice]))));
  }
  for await (const some of inSlices(byReader.all(), mailsAtOnce)) {
    signal?.throwIfAborted();
    await Promise.all(
      some.map(({ reader, notices }) => tellOf(guests, reader, 'guests_ending.html', notices).catch(failure(notices))),
    );
  }
  return failed;
}
