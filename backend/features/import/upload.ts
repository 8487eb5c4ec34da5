import { MIMEType } from 'node:util';
import type { Context } from 'hono';
import { ImportFault } from './fault.ts';

/** `bytes`: the headers of one part. */
const limits = { parts: 100, bytes: 10_000 };
/** RFC 2046 allows 70 characters, and the search for a long one may be slow. */
const longestType = 500;

/** The parser builds every part and reads every header in one go, and a body has room for millions. */
function measureParts(body: Buffer, type: string): void {
  const boundary = `--${new MIMEType(type).params.get('boundary')}`;
  let parts = 0;
  for (let at = body.indexOf(boundary); at >= 0; at = body.indexOf(`\r\n${boundary}`, at + 1)) {
    const isHeadTooLong = body.length > at + limits.bytes && !body.subarray(at, at + limits.bytes).includes('\r\n\r\n');
    // The last boundary starts no part.
    if (parts++ > limits.parts || isHeadTooLong) throw new ImportFault('tooManyParts', limits);
  }
}

/** The body itself, or the file of a form. */
export async function readUpload(c: Context): Promise<Uint8Array> {
  const type = c.req.header('Content-Type') ?? '';
  try {
    const body = Buffer.from(await c.req.arrayBuffer());
    if (!/^multipart\/form-data/i.test(type)) return body;
    if (type.length > longestType) throw new ImportFault('notTable');
    measureParts(body, type);
    const file = Object.values(await c.req.parseBody()).find((part) => part instanceof File);
    return new Uint8Array(file ? await file.arrayBuffer() : []);
  } catch (cause) {
    throw cause instanceof ImportFault ? cause : new ImportFault('notTable', {}, { cause });
  }
}
