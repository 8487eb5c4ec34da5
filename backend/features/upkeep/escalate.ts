// Opens a request that has waited too long to more people, and tells them.
import { toQueuedMail } from '../../mail/delivery.ts';
import type { StoredRequest } from '../../store/store.ts';
import { updateRequest } from '../../store/update.ts';
import type { SiteStep } from '../../workflow/site.ts';
import { isPastExpiry, isStillWaiting, overdueNotice, report, unlessFaulty, type UpkeepSite } from './overdue.ts';

/** One write gives the right and queues the mail, so that nobody is told of a request that they cannot open. */
export async function escalate(site: UpkeepSite, step: SiteStep, seen: StoredRequest): Promise<void> {
  const isDue = (request: StoredRequest): boolean =>
    isStillWaiting(request, seen) && !request.escalated?.includes(step.name);
  if (!isDue(seen) || isPastExpiry(site, seen)) return;

  const mails = await unlessFaulty(site, seen, overdueNotice(site, step, seen, 'escalated'));
  const saved = await updateRequest(site.store, seen.id, (current) => {
    if (!isDue(current)) return undefined;
    const now = new Date().toISOString();
    const outbox = [...current.outbox, ...mails.map((mail) => toQueuedMail(mail, now))];
    return { ...current, escalated: [...(current.escalated ?? []), step.name], outbox };
  });
  if (saved) report(site, seen, 'Request escalated');
}
