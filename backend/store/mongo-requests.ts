// Reads and writes of the collection `sv`, with the parts that its documents need.
import type { Collection, Db, Document, FindOptions } from 'mongodb';
import { documentRoom, droppedKeys, requireOwnPlaceholders, type RequestDocument, type Split } from './parts.ts';
import { formatVersion } from './format.ts';
import { isDuplicateKey } from './mongo-connection.ts';
import { documentId, fromDocument, toDocument, withId, type SvDocument } from './mongo-document.ts';
import { dropParts, writeParts } from './mongo-parts.ts';
import type { Found } from './reader.ts';

/** Also matches the original comptex's documents, which have no `format`. */
export const ofOlderFormat = { format: { $not: { $gte: formatVersion } } };
export const isLarge = { $gt: [{ $bsonSize: '$$ROOT' }, documentRoom] };

/** A projection that leaves out the terms, and the whole of a large document of an older format. */
const light = {
  modifyTimestamp: 1,
  document: {
    $cond: [
      { $and: [{ $lt: ['$format', formatVersion] }, isLarge] },
      '$$REMOVE',
      { $mergeObjects: ['$$ROOT', { terms: null }] },
    ],
  },
};

type Light = SvDocument & { document?: SvDocument };

export function sv(db: Db): Collection<SvDocument> {
  return db.collection('sv');
}

export async function select(
  db: Db,
  filter: Document,
  options: Pick<FindOptions, 'sort' | 'hint'> & { limit: number },
): Promise<(Found & Pick<RequestDocument, 'modifyTimestamp'>)[]> {
  // To MongoDB, a limit of 0 means none.
  if (options.limit < 1) return [];
  const found = await sv(db)
    .find<Light>(filter, { ...options, projection: light })
    .toArray();
  return found.map(foundIn);
}

export function selectAll(db: Db): AsyncIterable<Found> {
  return sv(db)
    .find<Light>({}, { projection: light, sort: { _id: 1 }, batchSize: 100 })
    .map(foundIn);
}

function foundIn({ document, ...place }: Light): Found & Pick<RequestDocument, 'modifyTimestamp'> {
  const read = fromDocument(document ?? place);
  return { id: read.id, modifyTimestamp: read.modifyTimestamp, document: document && read };
}

export async function readOld(db: Db, id: string): Promise<RequestDocument | undefined> {
  const document = await sv(db).findOne({ ...withId(id), ...ofOlderFormat }, { projection: { terms: 0 } });
  return document ? fromDocument(document) : undefined;
}

/** A document of the original has no revision, and reads as revision 0. */
export function atRevision(id: string, revision: number): Document {
  return { ...withId(id), revision: revision === 0 ? { $in: [0, null] } : revision };
}

export function findReferences(db: Db, filter: Document): Promise<Pick<SvDocument, 'apart'> | null> {
  return sv(db).findOne(filter, { projection: { apart: 1 } });
}

/** After an error the parts stay, since the document may have been written. */
export async function insert(db: Db, next: Split): Promise<boolean> {
  const { id } = next.document;
  const document = toDocument(next.document);
  requireOwnPlaceholders(next, undefined);
  await writeParts(db, id, next.parts);
  try {
    await sv(db).insertOne({ _id: documentId(id), ...document });
    return true;
  } catch (error) {
    if (!isDuplicateKey(error)) throw error;
    await dropParts(db, id, [...next.parts.keys()]);
    return false;
  }
}

/** False unless the stored document is `expected`. */
export async function replace(db: Db, next: Split, expected: Document): Promise<boolean> {
  const { id } = next.document;
  const document = toDocument(next.document);
  if (next.document.apart) {
    const stored = await findReferences(db, expected);
    if (!stored) return false;
    requireOwnPlaceholders(next, stored);
    await writeParts(db, id, next.parts);
  }
  const replaced = await sv(db).findOneAndReplace(expected, document, { projection: { apart: 1 } });
  await dropParts(db, id, replaced ? droppedKeys(replaced, next.document) : [...next.parts.keys()]);
  return replaced !== null;
}

/** Answers the status that the request had, or undefined when nothing was removed. */
export async function remove(db: Db, id: string, revision: number): Promise<RequestDocument['status'] | undefined> {
  const removed = await sv(db).findOneAndDelete(atRevision(id, revision), { projection: { status: 1, apart: 1 } });
  if (!removed) return undefined;
  await dropParts(db, id, droppedKeys(removed));
  return removed.status ?? 'pending';
}
