import type { Context } from 'hono';
import { ImportFault } from './messages.ts';

const mostParts = 100;

/** Each part has one such header. The parser would build every part in one go, and a body has room for 300,000. */
function countParts(body: Buffer): number {
  return body.toString('latin1').split(/content-disposition\s*:/i, mostParts + 2).length - 1;
}

/** The body itself, or the file of a form. */
export async function readUpload(c: Context): Promise<Uint8Array> {
  const isForm = /^multipart\/form-data/i.test(c.req.header('Content-Type') ?? '');
  try {
    const body = Buffer.from(await c.req.arrayBuffer());
    if (!isForm) return body;
    if (countParts(body) > mostParts) throw new ImportFault('tooManyParts', { limit: mostParts });
    const file = Object.values(await c.req.parseBody()).find((part) => part instanceof File);
    return new Uint8Array(file ? await file.arrayBuffer() : []);
  } catch (cause) {
    throw cause instanceof ImportFault ? cause : new ImportFault('notTable', {}, { cause });
  }
}
