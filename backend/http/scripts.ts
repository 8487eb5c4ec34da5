// Serves JavaScript to pages of any origin: the elements, and the site's `shared` module.
import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { Hono, type Context } from 'hono';
import { titleScript, titleScriptName } from '../pages/title-script.ts';
import { sharedModulePath } from '../workflow/answers.ts';
import { acceptedEncoding } from './compression.ts';

type Bytes = Uint8Array<ArrayBuffer>;

interface Script {
  etag: string;
  bodies: { br: Bytes; gzip: Bytes; identity: Bytes };
}

const fileName = /^[\w-][\w.-]*\.js(\.map)?$/;
const hashedName = /-[A-Z0-9]{8}\.js(\.map)?$/;
/** Above this, Brotli's best quality takes seconds. */
const slowToCompressBytes = 200_000;

export function builtElementsFolder(): string {
  return join(dirname(createRequire(import.meta.url).resolve('comptex/package.json')), 'dist', 'elements');
}

/**
 * The files that each on-demand module of the elements needs, by the module's name. The build writes the list.
 * It is read each time, since a build or an upgrade may replace it under a running server.
 */
export async function readChunkList(): Promise<Map<string, string[]>> {
  try {
    return new Map(Object.entries(JSON.parse(await readFile(join(builtElementsFolder(), 'chunks.json'), 'utf8'))));
  } catch {
    // The list only saves time: without it, the elements load their chunks themselves.
    return new Map();
  }
}

export function scriptRoutes(elementsFolder: string, sharedSource: string | undefined): Hono {
  const routes = new Hono();
  const files = new Map<string, { modified: number; script: Promise<Script> }>();
  let shared: Promise<Script> | undefined;
  let title: Promise<Script> | undefined;

  /** Compressed once, and again when a build or an upgrade replaces the file. */
  async function elementsFile(name: string): Promise<Script | undefined> {
    const path = join(elementsFolder, name);
    const modified = (await stat(path).catch(() => undefined))?.mtimeMs;
    if (modified === undefined) return undefined;
    if (files.get(name)?.modified !== modified) {
      const bytes = await readFile(path);
      // Another call may have started on it while we were reading.
      if (files.get(name)?.modified !== modified) files.set(name, { modified, script: prepare(bytes) });
    }
    return files.get(name)?.script;
  }

  routes.get('/elements/:name', async (c, next) => {
    const name = c.req.param('name');
    if (name === titleScriptName) return send(c, name, await (title ??= prepare(Buffer.from(titleScript))));
    const script = fileName.test(name) && (await elementsFile(name));
    return script ? send(c, name, script) : next();
  });

  routes.get(`/api/${sharedModulePath}`, async (c, next) => {
    if (sharedSource === undefined) return next();
    shared ??= prepare(Buffer.from(sharedSource));
    return send(c, sharedModulePath, await shared);
  });

  return routes;
}

async function prepare(bytes: Bytes): Promise<Script> {
  const params = { [constants.BROTLI_PARAM_QUALITY]: bytes.length > slowToCompressBytes ? 6 : 11 };
  const [br, zipped] = await Promise.all([
    promisify(brotliCompress)(bytes, { params }),
    promisify(gzip)(bytes, { level: 9 }),
  ]);
  const hash = createHash('sha256').update(bytes).digest('base64url').slice(0, 22);
  return { etag: `"${hash}"`, bodies: { br, gzip: zipped, identity: bytes } };
}

function send(c: Context, name: string, { etag, bodies }: Script): Response {
  const headers = {
    'Content-Type': `${name.endsWith('.map') ? 'application/json' : 'text/javascript'}; charset=utf-8`,
    // An entry point names the chunks of its own release, so it is checked at each use.
    'Cache-Control': hashedName.test(name) ? 'public, max-age=31536000, immutable' : 'public, no-cache',
    'Access-Control-Allow-Origin': '*',
    'Cross-Origin-Resource-Policy': 'cross-origin',
    'X-Content-Type-Options': 'nosniff',
    Vary: 'Accept-Encoding',
    ETag: `W/${etag}`,
  };
  if (c.req.header('If-None-Match')?.includes(etag)) return c.body(null, 304, headers);

  const encoding = acceptedEncoding(c, ['br', 'gzip']);
  if (!encoding) return c.body(bodies.identity, 200, headers);
  return c.body(bodies[encoding], 200, { ...headers, 'Content-Encoding': encoding });
}
