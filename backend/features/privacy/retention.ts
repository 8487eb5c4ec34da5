// The daily job that reads every request, and erases what is past its time.
import { isBare, outboxOnlyRequest } from '../../mail/queued-mail.ts';
import type { StoredRequest } from '../../store/store.ts';
import { updateRequest } from '../../store/update.ts';
import type { Site } from '../../workflow/site.ts';
import type { Retention } from './index.ts';

/** Their writes then share a sync. */
const requestsAtOnce = 20;

const isOlder = (instant: string, days = Infinity): boolean => Date.parse(instant) + days * 86_400_000 <= Date.now();
const hasEnded = ({ status }: StoredRequest): boolean => status !== 'pending' && status !== 'draft';

/** Undefined when nothing is past its time. */
function trimmed(request: StoredRequest, { comments_days, given_up_mails_days }: Retention): StoredRequest | undefined {
  const { modifyTimestamp, remindedAt = '' } = request;
  let { history, outbox } = request;
  if (hasEnded(request) && isOlder(modifyTimestamp, comments_days) && history.some(({ comment }) => comment)) {
    history = history.map(({ comment, ...entry }) => entry);
  }
  const lastMailed = remindedAt > modifyTimestamp ? remindedAt : modifyTimestamp;
  if (isOlder(lastMailed, given_up_mails_days) && outbox.some(({ due }) => due === null)) {
    outbox = outbox.filter(({ due }) => due !== null);
  }
  return history === request.history && outbox === request.outbox ? undefined : { ...request, history, outbox };
}

/** A mail that can still leave holds its request back. One that only holds audit events goes with them. */
function isToRemove(request: StoredRequest, { requests_days }: Retention): boolean {
  const { modifyTimestamp, outbox, audit } = request;
  const onlyHoldsEvents = audit !== undefined && isBare({ ...request, audit: undefined });
  return (
    hasEnded(request) &&
    isOlder(modifyTimestamp, requests_days) &&
    outbox.every(({ due }) => due === null) &&
    !onlyHoldsEvents
  );
}

export async function applyRetention(
  { store, keys, log }: Site,
  retention: Retention,
  signal: AbortSignal,
): Promise<void> {
  const counts = { removed: 0, trimmed: 0 };
  let due: StoredRequest[] = [];

  async function apply(request: StoredRequest): Promise<void> {
    const { id, revision, audit } = request;
    if (!isToRemove(request, retention)) {
      if (await updateRequest(store, id, (current) => trimmed(current, retention))) counts.trimmed++;
      return;
    }
    // Its events have their own time, so they move to a request that holds nothing else.
    if (audit) await store.insert({ ...outboxOnlyRequest(keys.digest('audit', id, audit).slice(0, 24), []), audit });
    if (await store.remove(id, revision)) counts.removed++;
  }

  async function flush(): Promise<void> {
    const some = due;
    due = [];
    await Promise.all(some.map(apply));
  }

  await store.forEach(async (request) => {
    if (isToRemove(request, retention) || trimmed(request, retention)) due.push(request);
    if (due.length === requestsAtOnce) await flush();
  }, signal);
  await flush();
  if (counts.removed + counts.trimmed > 0) log.info(counts, 'Requests past their retention were erased');
}
