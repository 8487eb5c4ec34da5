// The audit trail. An event is stored in the request whose decision caused it, and both adapters index it by its place.
import { hash } from 'node:crypto';
import type { HistoryEntry, Instant, StoredRequest } from './store.ts';

export const auditActions = [
  'created',
  'changed',
  'renewed',
  'passwordReset',
  'passwordChanged',
  'joined',
  'left',
  // It has reached its end date, and the directory is not known to refuse it.
  'ended',
  'locked',
  'unlocked',
  'deleted',
] as const;

export interface AuditEvent {
  id: string;
  when: Instant;
  /** Its login. */
  account: string;
  action: (typeof auditActions)[number];
  /** Absent for a caller who was not signed in, and for a job. */
  author?: HistoryEntry['who'];
  /** The start of the request's id, as in the log: the whole of it can be the key to a step. */
  request?: string;
  step?: string;
  /** That step was for those whom its ACLs admit. Anyone else who is signed in gives no approval. */
  hasAcls?: true;
  /** The request's earlier decisions. A copy, since its history may be erased sooner. */
  decisions?: (Omit<HistoryEntry, 'comment' | 'changed'> & Pick<AuditEvent, 'hasAcls'>)[];
  /** The names of the attrs that were written. */
  attrs?: string[];
  /** Only of the attrs that the site lists. */
  values?: Record<string, { from: string[]; to: string[] }>;
  /** With `joined` and `left`: its DN. */
  group?: string;
  /** `unknown`: the directory was asked, and its answer is not recorded. `unsaved`: it was done, but the decision failed. */
  outcome?: 'unknown' | 'unsaved';
}

export interface AuditQuery {
  /** A login. Without it, the events of all accounts. */
  account?: string;
  /** The last event of the page before. */
  after?: Pick<AuditEvent, 'when' | 'id'>;
  limit: number;
}

export interface HeldEvent {
  /** The whole id of the request that holds it. */
  holder: string;
  event: AuditEvent;
}

/** The first requests that have a place between these two, both left out, by that place. */
export type ScanAudit = (above: string, below: string, limit: number) => Promise<Pick<StoredRequest, 'id' | 'audit'>[]>;

const listOf = (account: string | undefined): string =>
  account === undefined ? 'all' : hash('sha256', account.toLowerCase()).slice(0, 24);

const placeIn = (list: string, { when, id }: Pick<AuditEvent, 'when' | 'id'>): string => `${list} ${when} ${id}`;

/** Texts that sort by time: one for each event in the list of its account, and one in the list of all. */
export function auditPlaces({ audit = [] }: Pick<StoredRequest, 'audit'>): string[] {
  return audit.flatMap((event) => [placeIn(listOf(event.account), event), placeIn(listOf(undefined), event)]);
}

export async function listAudit(scan: ScanAudit, { account, after, limit }: AuditQuery): Promise<HeldEvent[]> {
  const list = listOf(account);
  const above = after ? placeIn(list, after) : `${list} `;
  const byPlace = new Map<string, HeldEvent>();
  // After a crash an event can be held twice: as it was announced, and in its decision.
  for (const { id, audit = [] } of await scan(above, `${list} ~`, 2 * limit)) {
    for (const event of audit.filter((one) => account === undefined || listOf(one.account) === list)) {
      const place = placeIn(list, event);
      if (place > above && (!byPlace.has(place) || !event.outcome)) byPlace.set(place, { holder: id, event });
    }
  }
  const places = [...byPlace.keys()].sort().slice(0, limit);
  return places.map((place) => byPlace.get(place)!);
}
