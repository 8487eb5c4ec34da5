// Bounds the size of one body, and the memory that the bodies of all running calls take together.
import type { Context, MiddlewareHandler, Next } from 'hono';
import { networkOf } from '../auth/addresses.ts';
import { ComptexError } from '../errors.ts';
import type { GuardOptions } from './guards.ts';

/** A form without a file is smaller. It is not counted, so uploads never keep it out. */
const largestUncounted = 65_536;
const leastRoom = 120_000_000;
const bodiesAtOnce = 8;
/** A chunk of one byte still takes an object. */
const chunkOverhead = 256;
const retryAfterSeconds = 5;

export function isWrite(c: Context): boolean {
  return !['GET', 'HEAD', 'OPTIONS'].includes(c.req.method);
}

export function limitBody({ limits, readClient, texts }: GuardOptions): MiddlewareHandler {
  const { bodyBytes } = limits;
  const room = Math.max(leastRoom, bodiesAtOnce * bodyBytes);
  const heldByClient = new Map<string, number>();
  let held = 0;

  function refuseSize(c: Context): never {
    throw new ComptexError(413, texts(c).message('bodyTooLarge', { limit: bodyBytes }), { code: 'tooLarge' });
  }

  function refuseForNow(c: Context, status: 429 | 503, limit: number): never {
    c.header('Retry-After', String(retryAfterSeconds));
    throw new ComptexError(status, texts(c).message('tooManyUploads', { limit }), { code: 'tooManyUploads' });
  }

  function count(client: string, bytes: number): number {
    const own = (heldByClient.get(client) ?? 0) + bytes;
    held += bytes;
    if (own > 0) heldByClient.set(client, own);
    else heldByClient.delete(client);
    return own;
  }

  /** Bytes count as they come, not as they are announced: otherwise a few silent callers could book all the room. */
  async function readCounted(c: Context, next: Next): Promise<void> {
    const reader = c.req.raw.body?.getReader();
    if (!reader) return next();
    const client = networkOf(readClient(c).ip);
    const chunks: Uint8Array[] = [];
    let [size, counted] = [0, 0];
    try {
      for (;;) {
        const { value } = await reader.read().catch((cause: unknown) => {
          throw new ComptexError(400, texts(c).message('bodyCutShort'), { code: 'malformed', cause });
        });
        if (!value) break;
        if ((size += value.length) > bodyBytes) refuseSize(c);
        counted += value.length + chunkOverhead;
        const own = count(client, value.length + chunkOverhead);
        if (counted > largestUncounted && own > room / 2) refuseForNow(c, 429, room / 2);
        if (counted > largestUncounted && held > room) refuseForNow(c, 503, room);
        chunks.push(value);
      }
      c.req.raw = new Request(c.req.raw, { body: Buffer.concat(chunks.splice(0)) });
      await next();
    } finally {
      count(client, -counted);
    }
  }

  return (c, next) => {
    if (!isWrite(c)) return next();
    const length = c.req.header('Transfer-Encoding') === undefined ? Number(c.req.header('Content-Length')) : NaN;
    if (length > bodyBytes) refuseSize(c);
    // Opening the body as a stream is slow, so a small one is trusted to have its stated length.
    return length <= largestUncounted ? next() : readCounted(c, next);
  };
}
