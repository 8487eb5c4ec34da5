import type { Instant, QueuedMail, RequestStore, StoredRequest } from '../store/store.ts';
import { updateRequest } from '../store/update.ts';

export const fromNow = (ms: number): Instant => new Date(Date.now() + ms).toISOString();

/** As `updateRequest`, for the outbox alone. */
export async function updateOutbox(
  store: RequestStore,
  id: string,
  change: (outbox: QueuedMail[]) => QueuedMail[] | undefined,
): Promise<QueuedMail[] | undefined> {
  const written = await updateRequest(store, id, (request) => {
    const outbox = change(request.outbox);
    return outbox && { ...request, outbox };
  });
  return written?.outbox;
}

/** A request that exists only for its outbox. */
export function outboxOnlyRequest(id: string, outbox: QueuedMail[]): StoredRequest {
  const blank = { step: '', v: {}, history: [], receipts: [] };
  return { ...blank, id, revision: 1, status: 'finished', modifyTimestamp: fromNow(0), outbox };
}

/** Such a request, once it holds nothing more. */
export function isBare({ step, history, outbox, audit }: StoredRequest): boolean {
  return step === '' && history.length === 0 && outbox.length === 0 && !audit?.length;
}
