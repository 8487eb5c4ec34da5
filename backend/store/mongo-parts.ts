// The parts of requests, in chunks. A part is written before the document that refers to it, and removed once no
// document does. So a crash in between leaves an orphan part, never a document with a missing one.
import type { Binary, Collection, Db } from 'mongodb';
import { ServiceDownError } from '../errors.ts';

interface Chunk {
  request: string;
  key: string;
  index: number;
  /** How many chunks the part has. */
  count: number;
  written: Date;
  bytes: Binary | Buffer;
}

const chunkBytes = 1024 * 1024;
/** An orphan part is kept for this long, since its document may still be being written. */
export const orphanLifeMs = 3_600_000;
/** Leaves most of that time for the document's own write, and for clocks that disagree. */
const longestWriteMs = orphanLifeMs / 6;
const partsIndex = { request: 1, key: 1, index: 1, written: 1 } as const;

function chunks(db: Db): Collection<Chunk> {
  return db.collection('parts');
}

export async function indexParts(db: Db): Promise<void> {
  await chunks(db).createIndex(partsIndex);
}

export async function writeParts(db: Db, request: string, parts: Map<string, string>): Promise<void> {
  if (parts.size === 0) return;
  const written = new Date();
  const all = [...parts].flatMap(([key, json]) => {
    const bytes = Buffer.from(json);
    const count = Math.ceil(bytes.length / chunkBytes);
    return Array.from({ length: count }, (_, index) => {
      return {
        request,
        key,
        index,
        count,
        written,
        bytes: bytes.subarray(index * chunkBytes, (index + 1) * chunkBytes),
      };
    });
  });
  await chunks(db).insertMany(all);
  if (Date.now() - written.getTime() > longestWriteMs) {
    throw new ServiceDownError('store', new Error('The values of a request took too long to write.'));
  }
}

export async function readPart(db: Db, request: string, key: string): Promise<string | undefined> {
  const found = await chunks(db)
    .find({ request, key }, { sort: { index: 1 }, promoteBuffers: true })
    .toArray();
  // A part that is being removed has lost some of its chunks.
  if (found.length !== found[0]?.count) return undefined;
  return Buffer.concat(found.map(({ bytes }) => bytes as Buffer)).toString();
}

/** Never throws: the request's own write has already succeeded or failed. `dropOrphans` removes what is left. */
export async function dropParts(db: Db, request: string, keys: string[]): Promise<void> {
  if (keys.length > 0)
    await chunks(db)
      .deleteMany({ request, key: { $in: keys } })
      .catch(() => {});
}

/** Reads the index alone, and no chunk. `neededBy` answers the keys that a request's document holds. */
export async function dropOrphans(
  db: Db,
  neededBy: (request: string) => Promise<string[]>,
  signal?: AbortSignal,
): Promise<void> {
  const old = chunks(db).find(
    { written: { $lt: new Date(Date.now() - orphanLifeMs) } },
    { hint: partsIndex, projection: { _id: 0, request: 1, key: 1 }, batchSize: 1000 },
  );
  let last: { request: string; settled: Set<string> } | undefined;
  for await (const { request, key } of old) {
    if (signal?.aborted) return;
    if (last?.request !== request) last = { request, settled: new Set(await neededBy(request)) };
    if (!last.settled.has(key)) await dropParts(db, request, [key]);
    last.settled.add(key);
  }
}
