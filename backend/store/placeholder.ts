// A request is read without its parts (see parts.ts). A placeholder marks where each one belongs.
import type { StoredRequest } from './store.ts';

/** Answers the JSON of one of a request's parts, or undefined when there is none. */
export type ReadPart = (requestId: string, key: string) => Promise<string | undefined>;

function refuse(): never {
  throw new Error('This value is stored apart and was not read: ask the store for it with `whole`.');
}

/** A class, so that no JSON from a caller can pass for one. Serialising or cloning it throws. */
export class Placeholder {
  /** Random, and never used again: a part does not change. */
  readonly key: string;
  /** The value holds a file or is one. It then has an outline. */
  readonly hasFiles: boolean;
  /** An own property, since `structuredClone` refuses those that are functions. */
  readonly toJSON = refuse;

  constructor(key: string, hasFiles: boolean) {
    this.key = key;
    this.hasFiles = hasFiles;
  }

  toString(): never {
    return refuse();
  }
}

/** Usually because a later write has dropped the value. */
export class MissingValueError extends Error {
  override readonly name = 'MissingValueError';

  constructor(requestId: string) {
    super(`A value of request ${requestId.slice(0, 8)} is not in the store.`);
  }
}

export async function requirePart(read: ReadPart, requestId: string, key: string): Promise<string> {
  const json = await read(requestId, key);
  if (json === undefined) throw new MissingValueError(requestId);
  return json;
}

export function holdsPlaceholder(value: unknown): boolean {
  return (
    value instanceof Placeholder ||
    (typeof value === 'object' && value !== null && Object.values(value).some(holdsPlaceholder))
  );
}

/** A copy of `part`, with each placeholder replaced by what `load` returns. Branches with none are not copied. */
export async function replacePlaceholders<Part>(
  part: Part,
  load: (placeholder: Placeholder) => Promise<unknown>,
): Promise<Part> {
  if (part instanceof Placeholder) return (await load(part)) as Part;
  if (!holdsPlaceholder(part)) return part;
  const entries: [string, unknown][] = [];
  for (const [name, value] of Object.entries(part as object))
    entries.push([name, await replacePlaceholders(value, load)]);
  return (Array.isArray(part) ? entries.map(([, value]) => value) : Object.fromEntries(entries)) as Part;
}

export function readWhole<Part>(read: ReadPart, requestId: string, part: Part): Promise<Part> {
  return replacePlaceholders(part, async ({ key }) => JSON.parse(await requirePart(read, requestId, key)));
}

/** Runs `work` on the request, and again if a write dropped a value before `work` had read it. */
export async function withLatest<T>(
  peek: () => Promise<StoredRequest | undefined>,
  work: (request: StoredRequest) => Promise<T>,
  seen?: StoredRequest,
): Promise<T | undefined> {
  for (let request = seen ?? (await peek()); request;) {
    try {
      return await work(request);
    } catch (error) {
      if (!(error instanceof MissingValueError)) throw error;
      const latest = await peek();
      if (latest?.revision === request.revision) throw error;
      request = latest;
    }
  }
  return undefined;
}
