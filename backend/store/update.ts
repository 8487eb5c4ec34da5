import type { RequestStore, StoredRequest } from './store.ts';

/**
 * Reads a request, changes it and writes it by compare-and-set, starting over when another write came first.
 * `change` gets the request as `peek` gives it. It must have no side effect; it answers undefined to write nothing.
 * Resolves to what was written, or undefined when nothing was.
 */
export async function updateRequest(
  store: RequestStore,
  id: string,
  change: (current: StoredRequest) => StoredRequest | undefined,
): Promise<StoredRequest | undefined> {
  for (;;) {
    const current = await store.peek(id);
    const changed = current && change(current);
    if (!changed) return undefined;
    const next = { ...changed, revision: current.revision + 1 };
    if (await store.replace(next)) return next;
  }
}
