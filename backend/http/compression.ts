import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Context } from 'hono';
import { parseAccept } from 'hono/utils/accept';

/** The first of these encodings that the caller takes. */
export function acceptedEncoding<Encoding extends string>(c: Context, offered: Encoding[]): Encoding | undefined {
  const accepted = parseAccept(c.req.header('Accept-Encoding') ?? '');
  return offered.find((encoding) => accepted.some(({ type, q }) => type === encoding && q > 0));
}

/** For one answer. Hono's `compress` middleware would also catch the routes of an app that mounts ours. */
export async function gzipped(c: Context, response: Response): Promise<Response> {
  response.headers.append('Vary', 'Accept-Encoding');
  if (!acceptedEncoding(c, ['gzip'])) return response;
  const { status, headers } = response;
  const body = await promisify(gzip)(await response.arrayBuffer());
  headers.set('Content-Encoding', 'gzip');
  headers.delete('Content-Length');
  return new Response(body, { status, headers });
}
