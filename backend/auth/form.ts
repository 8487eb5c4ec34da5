import type { Context } from 'hono';
import { Refusal } from './refusal.ts';

/** Far below the site's limit for a body, which has to fit uploads. */
const limit = 65_536;

/** Undefined as soon as there are more bytes than `most`. The rest is left unread. */
export async function readAtMost(
  body: ReadableStream<Uint8Array> | null,
  most: number,
): Promise<Buffer<ArrayBuffer> | undefined> {
  const reader = body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    size += read.value.length;
    if (size > most) return void reader?.releaseLock();
    chunks.push(read.value);
  }
  return Buffer.concat(chunks);
}

/** The fields of a URL-encoded body. */
export async function readForm(c: Context): Promise<URLSearchParams> {
  const body = await readAtMost(c.req.raw.body, limit);
  if (!body) throw new Refusal(413, 'signInTooLarge', { limit });
  return new URLSearchParams(body.toString());
}
