// The search for audit events, which stay inside their request's document.
import type { Db } from 'mongodb';
import { sv } from './mongo-requests.ts';
import type { StoredRequest } from './store.ts';

export const auditIndex = { auditPlaces: 1 } as const;

/** The order is that of the index: asked to sort by an array, MongoDB would read every match first. */
export async function scanAudit(
  db: Db,
  above: string,
  below: string,
  limit: number,
): Promise<Pick<StoredRequest, 'id' | 'audit'>[]> {
  const filter = { auditPlaces: { $elemMatch: { $gt: above, $lt: below } } };
  const found = await sv(db)
    .find(filter, { hint: auditIndex, projection: { audit: 1 }, limit })
    .toArray();
  return found.map(({ _id, audit }) => ({ id: _id.toString(), audit }));
}
