import type { Collection, Db } from 'mongodb';
import { isDuplicateKey, type MongoConnection } from './mongo-connection.ts';
import type { ExpiringRecords } from './store.ts';

interface RecordDocument {
  _id: string;
  value?: string;
  count?: number;
  until: Date;
}

function records(db: Db): Collection<RecordDocument> {
  return db.collection('expiring');
}

/** MongoDB removes dead records about once a minute, so every read checks `until` too. */
export async function indexExpiring(db: Db): Promise<void> {
  await records(db).createIndex({ until: 1 }, { expireAfterSeconds: 0 });
}

export function mongoExpiring({ use }: MongoConnection): ExpiringRecords {
  const alive = (key: string) => ({ _id: { $eq: key }, until: { $gt: new Date() } });
  const valueOf = (record: RecordDocument | null) => record?.count?.toString() ?? record?.value;

  /** Of two upserts that create one key at once, one fails. Run again, it finds the other's record. */
  function upsert<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return use((db) => work(db).catch((error: unknown) => (isDuplicateKey(error) ? work(db) : Promise.reject(error))));
  }

  return {
    get: (key) => use(async (db) => valueOf(await records(db).findOne(alive(key)))),
    put: (key, value, until) =>
      upsert(async (db) => {
        await records(db).replaceOne({ _id: key }, { value, until: new Date(until) }, { upsert: true });
      }),
    take: (key) => use(async (db) => valueOf(await records(db).findOneAndDelete(alive(key)))),
    count: (key, until) =>
      upsert(async (db) => {
        await records(db).deleteOne({ _id: key, until: { $lte: new Date() } });
        const record = await records(db).findOneAndUpdate(
          { _id: key },
          { $inc: { count: 1 }, $setOnInsert: { until: new Date(until) } },
          { upsert: true, returnDocument: 'after' },
        );
        return record!.count!;
      }),
    acquire: (key, holder, until) =>
      use(async (db) => {
        const freeOrOwn = { _id: key, $or: [{ value: holder }, { until: { $lte: new Date() } }] };
        try {
          await records(db).replaceOne(freeOrOwn, { value: holder, until: new Date(until) }, { upsert: true });
          return true;
        } catch (error) {
          // Another's record does not match, so the upsert tries to insert its key again.
          if (isDuplicateKey(error)) return false;
          throw error;
        }
      }),
    release: (keys, holder) =>
      use(async (db) => {
        await records(db).deleteMany({ _id: { $in: keys }, value: holder });
      }),
  };
}
