// A request as a document of `sv`. The original comptex writes the same collection, with fewer fields.
import { ObjectId, UUID, type Document } from 'mongodb';
import type { Values } from '../../elements/model/index.ts';
import { auditPlaces } from './audit.ts';
import type { RequestDocument } from './parts.ts';
import { formatVersion, refuseNewerFormat } from './format.ts';
import { dueTimes } from './due-times.ts';
import type { HistoryEntry, Instant, Trace } from './store.ts';
import { termsOf } from './terms.ts';
import { placeOf, termsOfTrace } from './traces.ts';

export type DocumentId = UUID | ObjectId | string;

export interface SvDocument extends Partial<Omit<RequestDocument, 'id' | 'history' | 'modifyTimestamp' | 'traces'>> {
  _id: DocumentId;
  format?: number;
  history?: Record<string, unknown>[];
  modifyTimestamp?: Date;
  mailDue?: Date;
  awaitedDue?: Date;
  webhookDue?: Date;
  terms?: string[];
  auditPlaces?: string[];
  traces?: (Trace & { place: string; terms: string[] })[];
}

/** A request with more terms is stored with none, so every search reads it. */
const mostTerms = 10_000;

export function documentId(id: string): DocumentId {
  if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id)) return new UUID(id);
  return /^[0-9a-f]{24}$/.test(id) ? new ObjectId(id) : id;
}

/** A UUID may have been stored as its text. */
export function withId(id: string): Document {
  return { _id: { $in: [documentId(id), id] } };
}

export function toDocument(request: RequestDocument): Omit<SvDocument, '_id'> {
  // Through JSON, so that both stores give the same values back.
  const plain = JSON.parse(JSON.stringify(request)) as RequestDocument;
  const { id, history, modifyTimestamp, traces, ...fields } = plain;
  const terms = plain.status === 'pending' ? termsOf(plain) : undefined;
  const { mailDue, awaitedDue, webhookDue } = dueTimes(request);
  return {
    ...fields,
    format: formatVersion,
    history: history.map((entry) => ({ ...entry, when: new Date(entry.when) })),
    modifyTimestamp: new Date(modifyTimestamp),
    ...(mailDue && { mailDue: new Date(mailDue) }),
    ...(awaitedDue && { awaitedDue: new Date(awaitedDue) }),
    ...(webhookDue && { webhookDue: new Date(webhookDue) }),
    ...(traces && {
      traces: traces.map((one) => ({ ...one, place: placeOf(one.when, id), terms: termsOfTrace(one) })),
    }),
    ...(plain.audit && { auditPlaces: auditPlaces(plain) }),
    ...(terms && terms.length <= mostTerms && { terms }),
  };
}

export function fromDocument(document: SvDocument): RequestDocument {
  const id = document._id.toString();
  refuseNewerFormat(document.format ?? 0, `Request ${id}`);
  const { sealedSecrets, typed, returnedFrom, remindedAt, escalated, claim, apart, step = '', v = {} } = document;
  const modifyTimestamp = instantOf(document.modifyTimestamp) ?? new Date(0).toISOString();
  return {
    id,
    revision: document.revision ?? 0,
    status: document.status ?? 'pending',
    step,
    v: document.format ? v : originalValues(v),
    history: (document.history ?? []).map((entry) =>
      document.format
        ? ({ ...entry, when: instantOf(entry.when) } as HistoryEntry)
        : originalHistoryEntry(entry, modifyTimestamp),
    ),
    modifyTimestamp,
    outbox: document.outbox ?? [],
    receipts: document.receipts ?? [],
    ...(sealedSecrets !== undefined && { sealedSecrets }),
    ...(typed && { typed }),
    ...(returnedFrom && { returnedFrom }),
    ...(remindedAt && { remindedAt }),
    ...(escalated && { escalated }),
    ...(document.account && { account: document.account }),
    ...(document.about && { about: document.about }),
    ...(document.traces && { traces: document.traces.map(({ place, terms, ...trace }) => trace) }),
    ...(document.audit && { audit: document.audit }),
    ...(claim && { claim }),
    ...(apart && { apart }),
  };
}

function instantOf(value: unknown): Instant | undefined {
  const date = new Date(value as string);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

/** A BSON date at midnight UTC is a calendar day, which a date attr holds as `YYYY-MM-DD`. */
function originalValues(v: Values): Values {
  const json = JSON.stringify(v, function (this: Values, key: string, value: unknown) {
    return this[key] instanceof Date && typeof value === 'string' ? value.replace('T00:00:00.000Z', '') : value;
  });
  return JSON.parse(json) as Values;
}

/** The shape of these entries is not documented: `step` and `who` are read as a name or as an object with an `id`. */
function originalHistoryEntry(entry: Record<string, unknown>, fallback: Instant): HistoryEntry {
  const fieldsOf = (value: unknown): Values => (typeof value === 'string' ? { id: value } : (Object(value) as Values));
  const { id, name, displayName = name } = fieldsOf(entry.who);
  return {
    when: instantOf(entry.when ?? fallback) ?? fallback,
    step: String(fieldsOf(entry.step).id ?? ''),
    action: entry.action === 'accepted' || entry.action === 'rejected' ? entry.action : 'submitted',
    ...(typeof id === 'string' && { who: { id, ...(typeof displayName === 'string' && { name: displayName }) } }),
  };
}
