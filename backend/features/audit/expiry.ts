// Erases the events that are past `keep_days`.
import { fromNow, isBare } from '../../mail/queued-mail.ts';
import type { RequestStore } from '../../store/store.ts';
import { updateRequest } from '../../store/update.ts';

const eventsAtOnce = 50;

export async function eraseOldEvents(store: RequestStore, keepDays: number, signal: AbortSignal): Promise<void> {
  const before = fromNow(-keepDays * 86_400_000);

  async function eraseIn(id: string): Promise<void> {
    const left = await updateRequest(store, id, ({ audit = [], ...request }) => {
      const kept = audit.filter(({ when }) => when >= before);
      return { ...request, ...(kept.length > 0 && { audit: kept }) };
    });
    if (left && isBare(left)) await store.remove(id, left.revision);
  }

  while (!signal.aborted) {
    const old = (await store.listAudit({ limit: eventsAtOnce })).filter(({ event }) => event.when < before);
    if (old.length === 0) return;
    await Promise.all([...new Set(old.map(({ holder }) => holder))].map(eraseIn));
  }
}
