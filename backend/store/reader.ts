// How both adapters read requests: without their bulky values. A large request of an older format is converted first.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { filterTest } from './parts-filter.ts';
import { split, withPlaceholders, type RequestDocument, type Split } from './parts.ts';
import { readOutline } from './outline.ts';
import { MissingValueError, readWhole, withLatest, type ReadPart } from './placeholder.ts';
import type { RequestStore, StoredRequest } from './store.ts';

/** `document` is left out, unread, when it is a large one of an older format. */
export interface Found {
  id: string;
  document?: RequestDocument;
}

export interface Source {
  find(id: string): Promise<Found | undefined>;
  readPart: ReadPart;
  /** A large document of an older format. Undefined once it is converted. */
  readOld(id: string): Promise<StoredRequest | undefined>;
  /** Writes it back at the same revision, all or nothing, unless something else was written meanwhile. */
  replaceOld(converted: Split): Promise<unknown>;
}

export interface Reader extends Pick<RequestStore, 'get' | 'peek' | 'whole' | 'outline' | 'matches'> {
  readPart: ReadPart;
  /** Undefined for a request that has gone since it was found. */
  open(found: Found | undefined): Promise<StoredRequest | undefined>;
  openAll(found: Found[]): Promise<StoredRequest[]>;
}

export function createReader({ find, readPart, readOld, replaceOld }: Source): Reader {
  let lastConversion: Promise<unknown> = Promise.resolve();

  /** One at a time, however many calls wait: each holds its files in memory. */
  function convert(id: string): Promise<void> {
    const conversion = lastConversion.then(async () => {
      await nextTurn();
      const old = await readOld(id);
      if (old) await replaceOld(split(old));
    });
    lastConversion = conversion.catch(() => {});
    return conversion;
  }

  async function open(found: Found | undefined): Promise<StoredRequest | undefined> {
    if (!found || found.document) return found?.document && withPlaceholders(found.document);
    await convert(found.id);
    const converted = await find(found.id);
    if (converted && !converted.document) throw new Error(`Request ${found.id.slice(0, 8)} could not be converted.`);
    return open(converted);
  }

  async function openAll(found: Found[]): Promise<StoredRequest[]> {
    const requests: (StoredRequest | undefined)[] = [];
    for (const one of found) requests.push(await open(one));
    return requests.filter((request) => request !== undefined);
  }

  const peek: Reader['peek'] = async (id) => open(await find(id));
  const whole: Reader['whole'] = (id, part) => readWhole(readPart, id, part);
  return {
    readPart,
    open,
    openAll,
    peek,
    whole,
    outline: (id, part, describe) => readOutline(readPart, id, part, describe),
    async matches(request, filter) {
      const test = await filterTest(filter, readPart);
      return test(request).catch((error: unknown) =>
        error instanceof MissingValueError ? false : Promise.reject(error),
      );
    },
    get: (id) =>
      withLatest(
        () => peek(id),
        (request) => whole(id, request),
      ),
  };
}
