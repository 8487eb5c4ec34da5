import type { Values } from '../../elements/model/index.ts';
import type { AuditEvent, AuditQuery, HeldEvent } from './audit.ts';
import type { Outgoing } from './outgoing.ts';
import type { FileFacts } from './outline.ts';
import type { SearchedWord } from './words.ts';

/** Every instant in a stored request is an ISO string in UTC. */
export type Instant = string;

/** `draft` reserves an id while the first submit runs, so that a repeat of that submit does not run too. */
export type RequestStatus = 'draft' | 'pending' | 'finished' | 'rejected' | 'expired';

export interface HistoryEntry {
  when: Instant;
  step: string;
  action: 'submitted' | 'accepted' | 'rejected' | 'returned' | 'corrected' | 'expired';
  who?: { id: string; name?: string };
  /** The names of the attrs that a moderator, or anyone else after the first submit, changed. Never their values. */
  changed?: string[];
  /** With `rejected`: it is the applicant who ended the request. */
  withdrawn?: true;
  /** With `submitted`: this submit only confirmed a mail address. */
  confirmedAddress?: true;
  /** With `accepted`: a correction has since sent the request back to be agreed to again. */
  superseded?: true;
  /** The reason for a rejection, or what must be corrected. The applicant can read it. */
  comment?: string;
}

export interface QueuedMail {
  mail: Outgoing;
  /** How many times the server has refused the mail. An outage does not count. */
  attempts: number;
  /** When to try next. Null once the mail is given up. */
  due: Instant | null;
  /** Set by the instance that is sending the mail. The others leave it alone until `due`. */
  lease?: string;
  lastError?: string;
}

export type OutboxKind = 'mail' | 'webhook';

/** How many entries of the outboxes are of one kind, and in one state. */
export interface OutboxCount {
  kind: OutboxKind;
  /** `failing`: it has met an error, and will be tried again. */
  state: 'queued' | 'failing' | 'given_up';
  count: number;
}

/** The saved answer to a submit with an idempotency key, which a repeat gets again. */
export interface Receipt {
  key: string;
  /** A keyed hash of what was asked, to tell a repeat from a reuse of the key. */
  fingerprint: string;
  sealedAnswer: string;
}

/** What a request keeps for a few days of a step that it has left, so that this step's moderators can find it again. */
export interface Trace {
  /** Where it waited. */
  step: string;
  /** The place of the decision in the history. */
  turn: number;
  when: Instant;
  escalated?: StoredRequest['escalated'];
  /** The values that the ACLs read, as they were. */
  v: Values;
  /** The attrs that `v` speaks for, whether they had a value or not. A condition on any other fails. */
  known: string[];
  /** The values that named its row, for each step that could open it. */
  shown: Record<string, Values>;
}

/** One document holds a request's state, its history and its outbox, so a decision is one write. */
export interface StoredRequest {
  id: string;
  /** Counts the writes: the store's `replace` compares it. */
  revision: number;
  status: RequestStatus;
  /** Where the request waits, or where it ended. */
  step: string;
  /** Stored as JSON: a `Date` comes back as its ISO string. */
  v: Values;
  /** Passwords that wait for a later step, encrypted. They are not in `v`. */
  sealedSecrets?: string;
  /** The attrs whose values an anonymous caller typed, and that no moderator or proof has confirmed since. */
  typed?: string[];
  /** Set while the request waits for its applicant's correction: the step that it then goes back to. */
  returnedFrom?: string;
  /** The account that a request was about, if it has waited and then finished. `existed`: it was merged into it. */
  account?: { login: string; existed?: true };
  /** The login of the account that it was about, if it was rejected or has expired. `comptex person` finds it by this. */
  about?: string;
  /** The time of the last reminder. */
  remindedAt?: Instant;
  /** The steps whose `escalate` has opened the request to more people. */
  escalated?: string[];
  /** At most one for each step. */
  traces?: Trace[];
  /** What its decisions did to accounts, on a site with `audit`. */
  audit?: AuditEvent[];
  history: HistoryEntry[];
  /** The time of the last decision. Claims and mail delivery leave it alone. */
  modifyTimestamp: Instant;
  /** A lease, held while someone's hooks run: nobody else may decide until it is released or expires. */
  claim?: { token: string; until: Instant };
  outbox: QueuedMail[];
  receipts: Receipt[];
}

export type MongoFilter = Record<string, unknown>;

export interface PendingQuery {
  /** A MongoDB filter on `step`, `returnedFrom`, `history`, `escalated` and `v.*`. A dot in an attr's name is written `%2E`. */
  filter: MongoFilter;
  /** From `searchWords`. Only narrows: requests without these words may be answered too. */
  words?: SearchedWord[];
  limit: number;
  /** The last request of the page before. */
  after?: Pick<StoredRequest, 'modifyTimestamp' | 'id'>;
}

/** The filter is tested on the request as it was before the decision. The `modifyTimestamp` of `after` is a trace's `when`. */
export interface TraceQuery extends PendingQuery {
  step: string;
  since: Instant;
}

export interface Traced extends Pick<StoredRequest, 'id' | 'history' | 'account'> {
  trace: Trace;
}

/**
 * Short-lived facts that every instance must share: sessions, used tickets, counts of failed sign-ins.
 * A record past its `until` is as if it had never been written.
 */
export interface ExpiringRecords {
  get(key: string): Promise<string | undefined>;
  /** Writes the record, over any other of that key. */
  put(key: string, value: string, until: Instant): Promise<void>;
  /** Removes the record and answers its value. Of several callers at once, one gets it. */
  take(key: string): Promise<string | undefined>;
  /** Adds one to the key's count and answers it; `get` then answers it as text. Only the first call sets `until`. */
  count(key: string, until: Instant): Promise<number>;
  /** Takes or prolongs a lease: writes `holder` as the value. False, and nothing written, while another has the key. */
  acquire(key: string, holder: string, until: Instant): Promise<boolean>;
  /** Removes the leases that `holder` still has among these. */
  release(keys: string[], holder: string): Promise<void>;
}

/** The `until` of a record that is kept for good. */
export const never: Instant = '9999-12-31T00:00:00.000Z';

/** The port for requests. Adapters: MongoDB, and embedded SQLite. An outage throws `ServiceDownError`. */
export interface RequestStore {
  /** For the start-up log. Never holds a password. */
  readonly description: string;
  readonly expiring: ExpiringRecords;
  /** The whole request, files included. */
  get(id: string): Promise<StoredRequest | undefined>;
  /**
   * The request without its bulky values, such as files: a `Placeholder` takes the place of each. Lists do the same.
   * `replace` keeps the stored value wherever it is given its placeholder.
   */
  peek(id: string): Promise<StoredRequest | undefined>;
  /** A piece of what `peek` gave, such as one mail, with its placeholders replaced by their values. */
  whole<Part>(id: string, part: Part): Promise<Part>;
  /** As `whole`, but it reads no file: each is replaced by what `describe` says of it. */
  outline<Part>(id: string, part: Part, describe: (file: FileFacts) => string): Promise<Part>;
  /** False when the id is taken. */
  insert(request: StoredRequest): Promise<boolean>;
  /** Compare-and-set: false, and nothing written, unless the stored revision is `request.revision - 1`. */
  replace(request: StoredRequest): Promise<boolean>;
  /** False, and nothing removed, unless the stored revision is `revision`. */
  remove(id: string, revision: number): Promise<boolean>;
  /** Oldest first. */
  listPending(query: PendingQuery): Promise<StoredRequest[]>;
  /** How many requests `listPending` would answer. */
  countPending(query: Pick<PendingQuery, 'filter' | 'limit'>): Promise<number>;
  /** How many requests wait at this step. It reads the index alone. */
  countWaiting(step: string): Promise<number>;
  /** Oldest first. */
  listAudit(query: AuditQuery): Promise<HeldEvent[]>;
  /** Newest first. */
  listTraces(query: TraceQuery): Promise<Traced[]>;
  /** The ids of requests that have a trace from before this. */
  listOldTraces(before: Instant, limit: number): Promise<string[]>;
  /** Whether a listed request meets a filter. False once a value that the filter names has left the request. */
  matches(request: StoredRequest, filter: MongoFilter): Promise<boolean>;
  /** Moves when a request enters, leaves or changes place among the pending ones or the traces, whichever instance wrote it. */
  changeCount(): Promise<number>;
  /** Drafts whose `modifyTimestamp` is before this. */
  listDrafts(before: Instant, limit: number): Promise<StoredRequest[]>;
  /**
   * Requests whose outbox has an entry of this kind, or of either, due at `now` or before: those with an `awaited` mail
   * first, then the most overdue. A request of format 1 may also be listed under a kind that it does not have.
   */
  listDueOutbox(now: Instant, limit: number, kind?: OutboxKind): Promise<StoredRequest[]>;
  /** The ids of the requests whose outbox is not empty. For the operator: it reads every request. */
  listOutboxIds(): Promise<string[]>;
  /** It reads only the requests whose outbox is not empty. Counts of the same kind and state add up. */
  countOutbox(): Promise<OutboxCount[]>;
  /** Every request, one after the other, as `peek` gives it. One that is added meanwhile may be left out. */
  forEach(visit: (request: StoredRequest) => unknown, signal?: AbortSignal): Promise<void>;
  /**
   * Converts the large requests of an older format, indexes again those that have older terms, and removes what
   * interrupted writes left. Any instance may run it.
   */
  tidy(signal?: AbortSignal): Promise<void>;
  ping(): Promise<void>;
  close(): Promise<void>;
}
