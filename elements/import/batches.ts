// A batch's size follows the backend's speed, so that progress shows often and no call comes near its time-out.
import type { Values } from '../model/attr.ts';

const batch = { first: 5, most: 1000, mostBytes: 1_000_000, aimMs: 1500 };

/** How many rows to send next, given how many went in the last call and how long it took. */
export function batchSize(common: Values, last?: { size: number; ms: number }): number {
  // A photo among the common values goes with each row.
  const most = Math.min(batch.most, Math.ceil(batch.mostBytes / JSON.stringify(common).length));
  if (!last) return Math.min(most, batch.first);
  return Math.min(most, 4 * last.size, Math.ceil((last.size * batch.aimMs) / (last.ms + 1)));
}
