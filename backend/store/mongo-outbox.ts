// Counts what waits in the outboxes, without reading the other requests.
import type { Db } from 'mongodb';
import { sv } from './mongo-requests.ts';
import type { OutboxCount } from './store.ts';

/** Every entry has `attempts`, so a sparse index of it holds the requests whose outbox is not empty. */
export const outboxIndex = { 'outbox.attempts': 1 } as const;

export async function countOutbox(db: Db): Promise<OutboxCount[]> {
  const kind = { $ifNull: ['$outbox.mail.kind', 'mail'] };
  const unlessGivenUp = { $cond: [{ $ifNull: ['$outbox.lastError', false] }, 'failing', 'queued'] };
  const state = { $cond: ['$outbox.due', unlessGivenUp, 'given_up'] };
  const stages = [
    { $match: { 'outbox.attempts': { $gte: 0 } } },
    { $unwind: '$outbox' },
    { $group: { _id: { kind, state }, count: { $sum: 1 } } },
    { $project: { _id: 0, kind: '$_id.kind', state: '$_id.state', count: 1 } },
  ];
  return sv(db).aggregate<OutboxCount>(stages, { hint: outboxIndex }).toArray();
}
