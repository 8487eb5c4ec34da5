import type { Instant, OwedMail, RequestStore } from '../store/store.ts';
import { updateRequest } from '../store/update.ts';

export const fromNow = (ms: number): Instant => new Date(Date.now() + ms).toISOString();

/** As `updateRequest`, for the outbox alone. It reads none of the request's files. */
export async function updateOutbox(
  store: RequestStore,
  id: string,
  change: (outbox: OwedMail[]) => OwedMail[] | undefined,
): Promise<OwedMail[] | undefined> {
  const written = await updateRequest({ ...store, get: (one) => store.peek(one) }, id, (request) => {
    const outbox = change(request.outbox);
    return outbox && { ...request, outbox };
  });
  return written?.outbox;
}
