// A wrong filter, clock or import must not lock or delete a large share of the accounts before anyone has looked.
import { moderatorAddresses } from '../../acl/access.ts';
import { filters } from '../../directory/filters.ts';
import { byEndDate } from './by-end-date.ts';
import { dayText } from './days.ts';
import { hasEndDate } from './end-range.ts';
import type { Guests } from './guests.ts';
import { queueOnce } from './mails.ts';
import type { Plan } from './plan.ts';
import { heldCount } from './records.ts';

const usualPercent = 20;
/** So few are never unusual, however small the site. */
const fewAccounts = 10;

/** Where the end date is itself the lock, a round takes nothing away but through the site's hook. */
export async function countAtStake(guests: Guests, plan: Plan): Promise<number> {
  const locks = (await guests.locking()).lock ?? guests.options.on_lock;
  return new Set([...(locks ? plan.lock : []), ...plan.delete].map(({ dn }) => dn)).size;
}

/** It counts the accounts only as far as it takes to tell. */
export async function isUnusual(guests: Guests, count: number): Promise<boolean> {
  const [{ people }, { options }] = [guests.site, guests];
  const needed = Math.ceil((count * 100) / (options.stop_above_percent ?? usualPercent));
  if (count <= fewAccounts || needed <= count) return false;
  const filter = filters.and([people.personFilter, options.filter, hasEndDate(people)]);
  const query = { base: people.base.people, filter, attributes: [], limit: needed };
  const { entries, truncated } = await people.directory.search(query);
  if (!truncated || entries.length >= needed) return entries.length < needed;

  // The server has cut its answer, and may hold more accounts than a search in parts can gather.
  let counted = 0;
  for await (const { length } of byEndDate(guests, { filter, from: 0, direction: 1, size: entries.length })) {
    if ((counted += length) >= needed) return false;
  }
  return true;
}

/** Through the log at each round, and through the managers once a day. */
export async function askOperator(guests: Guests, plan: Plan, count: number): Promise<void> {
  const { site, managers } = guests;
  site.log.error(
    { lock: plan.lock.length, delete: plan.delete.length },
    `The round of accounts has stopped: it would lock or delete ${count}, an unusual share. ` +
      `List them with "comptex accounts --dry-run". If that is right, run "comptex accounts --allow ${count}".`,
  );
  await heldCount(guests).put(count);
  const to = await moderatorAddresses(managers, {}, site.people, { today: dayText(plan.today) });
  const mail = { to, template: 'accounts_held.html', variables: async () => ({ total: count }) };
  if (to.length > 0) await queueOnce(guests, ['held', plan.today], mail);
}
