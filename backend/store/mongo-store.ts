import type { Collection, Db } from 'mongodb';
import { listAudit } from './audit.ts';
import { auditIndex, scanAudit } from './mongo-audit.ts';
import { keysIn, split } from './parts.ts';
import { connectLazily } from './mongo-connection.ts';
import { withId } from './mongo-document.ts';
import { indexExpiring, mongoExpiring } from './mongo-expiring.ts';
import { countOutbox, outboxIndex } from './mongo-outbox.ts';
import { dropOrphans, indexParts, readPart } from './mongo-parts.ts';
import {
  countPending,
  listPending,
  listUnconverted,
  oldRequestsPerRead,
  pendingIndex,
  refreshTerms,
} from './mongo-pending.ts';
import {
  atRevision,
  findReferences,
  insert,
  isLarge,
  ofOlderFormat,
  readOld,
  remove,
  replace,
  select,
  selectAll,
  sv,
} from './mongo-requests.ts';
import { scanTraces, tracesIndex } from './mongo-traces.ts';
import { listDueOutbox, type ListDue } from './due-times.ts';
import { createReader } from './reader.ts';
import type { RequestStore } from './store.ts';
import { traceLists } from './traces.ts';

export function openMongoStore(url: string): RequestStore {
  const connection = connectLazily(url, createIndexes);
  const { use } = connection;
  const reader = createReader({
    find: (id) => use(async (db) => (await select(db, withId(id), { limit: 1 }))[0]),
    readPart: (id, key) => use((db) => readPart(db, id, key)),
    readOld: (id) => use((db) => readOld(db, id)),
    replaceOld: (converted) => {
      const { id, revision } = converted.document;
      return use((db) => replace(db, converted, { ...atRevision(id, revision), ...ofOlderFormat }));
    },
  });
  const { get, peek, whole, outline, matches } = reader;
  let isConverting = false;

  return {
    description: connection.description,
    expiring: mongoExpiring(connection),
    get,
    peek,
    whole,
    outline,
    matches,
    insert: (request) =>
      use(async (db) => {
        const isSaved = await insert(db, split(request));
        if (isSaved && (request.status === 'pending' || request.traces)) await countChange(db);
        return isSaved;
      }),
    replace: (request) =>
      use(async (db) => {
        const isSaved = await replace(db, split(request), atRevision(request.id, request.revision - 1));
        if (isSaved && !request.claim) await countChange(db);
        return isSaved;
      }),
    remove: (id, revision) =>
      use(async (db) => {
        const status = await remove(db, id, revision);
        if (status === 'pending') await countChange(db);
        return status !== undefined;
      }),
    listPending: (query) => use((db) => listPending(db, query, reader, isConverting ? oldRequestsPerRead : undefined)),
    countPending: (query) => use((db) => countPending(db, query, reader)),
    countWaiting: (step) => use((db) => countPending(db, { filter: { step }, limit: Number.MAX_SAFE_INTEGER }, reader)),
    listAudit: (query) => listAudit((...range) => use((db) => scanAudit(db, ...range)), query),
    ...traceLists((scan) => use((db) => scanTraces(db, scan))),
    changeCount: () => use(async (db) => (await changes(db).findOne({ _id: 'sv' }))?.count ?? 0),
    listDrafts: (before, limit) =>
      use(async (db) => {
        const filter = { status: 'draft', modifyTimestamp: { $lt: new Date(before) } };
        return reader.openAll(await select(db, filter, { sort: { modifyTimestamp: 1 }, limit }));
      }),
    listDueOutbox(now, limit, kind) {
      const listDue: ListDue = async (time, most) =>
        reader.openAll(
          await use((db) => select(db, { [time]: { $lte: new Date(now) } }, { sort: { [time]: 1 }, limit: most })),
        );
      return listDueOutbox(listDue, limit, kind);
    },
    listOutboxIds: () =>
      use(async (db) => {
        const found = sv(db).find({ 'outbox.0': { $exists: true } }, { projection: { _id: 1 } });
        return (await found.toArray()).map(({ _id }) => _id.toString());
      }),
    countOutbox: () => use(countOutbox),
    forEach: (visit, signal) =>
      use(async (db) => {
        for await (const found of selectAll(db)) {
          signal?.throwIfAborted();
          const request = await reader.open(found);
          if (request) await visit(request);
        }
      }),
    tidy: (signal) =>
      use(async (db) => {
        await dropOrphans(db, async (id) => keysIn((await findReferences(db, withId(id))) ?? undefined), signal);
        for await (const id of listUnconverted(db)) {
          if (signal?.aborted) return;
          isConverting = true;
          await peek(id);
        }
        isConverting = false;
        await markOldWebhooks(db);
        if (await refreshTerms(db, signal)) await countChange(db);
      }),
    ping: () => use(async (db) => void (await db.command({ ping: 1 }))),
    close: connection.close,
  };
}

function changes(db: Db): Collection<{ _id: string; count: number }> {
  // The request's own write has reached a majority already, so its count need not wait for one.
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
  await sv(db).createIndex(tracesIndex, { sparse: true });
  await sv(db).createIndex({ status: 1, modifyTimestamp: 1 }, { partialFilterExpression: { status: 'draft' } });
  for (const time of ['mailDue', 'awaitedDue', 'webhookDue']) await sv(db).createIndex({ [time]: 1 }, { sparse: true });
  for (const index of [auditIndex, outboxIndex]) await sv(db).createIndex(index, { sparse: true });
  await indexParts(db);
  await indexExpiring(db);
}

/** Format 1 had one due time for both kinds. A large document gets its own when it is converted. */
async function markOldWebhooks(db: Db): Promise<void> {
  const withWebhook = { mailDue: { $exists: true }, webhookDue: { $exists: false }, 'outbox.mail.kind': 'webhook' };
  await sv(db).updateMany({ ...withWebhook, ...ofOlderFormat, $expr: { $not: isLarge } }, [
    { $set: { webhookDue: '$mailDue' } },
  ]);
}
