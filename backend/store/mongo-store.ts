import type { Collection, Db, Document, Sort } from 'mongodb';
import { connectLazily, isDuplicateKey } from './mongo-connection.ts';
import { documentId, fromDocument, toDocument, withId, type SvDocument } from './mongo-document.ts';
import { indexExpiring, mongoExpiring } from './mongo-expiring.ts';
import { listPending, pendingIndex, withTerms } from './mongo-pending.ts';
import type { RequestStore, StoredRequest } from './store.ts';

export function openMongoStore(url: string): RequestStore {
  const connection = connectLazily(url, createIndexes);
  const { use } = connection;

  return {
    description: connection.description,
    expiring: mongoExpiring(connection),
    peek(id) {
      return this.get(id);
    },
    whole: async (_id, part) => part,
    get: (id) =>
      use(async (db) => {
        const document = await sv(db).findOne(withId(id), { projection: { terms: 0 } });
        return document ? fromDocument(document) : undefined;
      }),
    insert: (request) =>
      use(async (db) => {
        try {
          await sv(db).insertOne({ _id: documentId(request.id), ...withTerms(toDocument(request)) });
          if (request.status === 'pending') await countChange(db);
          return true;
        } catch (error) {
          if (isDuplicateKey(error)) return false;
          throw error;
        }
      }),
    replace: (request) =>
      use(async (db) => {
        const document = withTerms(toDocument(request));
        const result = await sv(db).replaceOne(atRevision(request.id, request.revision - 1), document);
        if (result.matchedCount === 0) return false;
        if (!request.claim) await countChange(db);
        return true;
      }),
    remove: (id, revision) =>
      use(async (db) => {
        const removed = await sv(db).findOneAndDelete(atRevision(id, revision), { projection: { status: 1 } });
        if (removed && (removed.status ?? 'pending') === 'pending') await countChange(db);
        return removed !== null;
      }),
    listPending: (query) => use((db) => listPending(sv(db), query)),
    changeCount: () => use(async (db) => (await changes(db).findOne({ _id: 'sv' }))?.count ?? 0),
    listDrafts: (before, limit) =>
      use((db) =>
        list(db, { status: 'draft', modifyTimestamp: { $lt: new Date(before) } }, { modifyTimestamp: 1 }, limit),
      ),
    listOwingMail: (now, limit) =>
      use(async (db) => {
        const due = { $lte: new Date(now) };
        const awaited = await list(db, { awaitedDue: due }, { awaitedDue: 1 }, limit);
        const others = { mailDue: due, _id: { $nin: awaited.flatMap(({ id }) => [documentId(id), id]) } };
        return [...awaited, ...(await list(db, others, { mailDue: 1 }, limit - awaited.length))];
      }),
    listOutboxIds: () =>
      use(async (db) => {
        const found = sv(db).find({ 'outbox.0': { $exists: true } }, { projection: { _id: 1 } });
        return (await found.toArray()).map(({ _id }) => _id.toString());
      }),
    ping: () => use(async (db) => void (await db.command({ ping: 1 }))),
    close: connection.close,
  };
}

function sv(db: Db): Collection<SvDocument> {
  return db.collection('sv');
}

function changes(db: Db): Collection<{ _id: string; count: number }> {
  // A count follows a write that the majority has already, and need not wait for it again.
  return db.collection('changes', { readConcern: 'local', writeConcern: { w: 1 } });
}

/** The request is saved by now, so this must not fail its write. A lost count only delays the waiting inboxes. */
async function countChange(db: Db): Promise<void> {
  await changes(db)
    .updateOne({ _id: 'sv' }, { $inc: { count: 1 } }, { upsert: true })
    .catch(() => {});
}

async function createIndexes(db: Db): Promise<void> {
  await sv(db).createIndex(pendingIndex);
  await sv(db).createIndex({ status: 1, modifyTimestamp: 1 }, { partialFilterExpression: { status: 'draft' } });
  await sv(db).createIndex({ mailDue: 1 }, { sparse: true });
  await sv(db).createIndex({ awaitedDue: 1 }, { sparse: true });
  await indexExpiring(db);
}

/** A document of the original has no revision, and reads as revision 0. */
function atRevision(id: string, revision: number): Document {
  return { ...withId(id), revision: revision === 0 ? { $in: [0, null] } : revision };
}

async function list(db: Db, filter: Document, sort: Sort, limit: number): Promise<StoredRequest[]> {
  // To MongoDB, a limit of 0 means none.
  if (limit < 1) return [];
  return (await sv(db).find(filter, { sort, limit }).toArray()).map(fromDocument);
}
