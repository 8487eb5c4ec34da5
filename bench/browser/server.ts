// Serves every contender's page from one loopback origin, with a Comptex backend mounted under /site.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { getRequestListener } from '@hono/node-server';
import { build } from 'esbuild';
import { Hono, type Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { createApp, type Config } from '../../backend/index.ts';
import { contenders, type Contender, type ContenderName } from './contenders.ts';
import { attrsOf, fieldsOf, jsonSchemaOf, stepName, valuesOf, type FormSize } from './form.ts';

export interface BenchServer {
  urlOf(name: ContenderName, form: FormSize, options?: { lang?: string; isolated?: boolean }): string;
  close(): Promise<void>;
}

const folder = import.meta.dirname;
/** Nothing is fetched from another host. */
const contentPolicy = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:";
/** With these, Chromium's clock ticks every 5 µs instead of 100. */
const isolation = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** Production builds, by file name. */
async function buildPages(names: ContenderName[]): Promise<Map<string, Uint8Array>> {
  const { outputFiles } = await build({
    entryPoints: names
      .flatMap((name) => (contenders[name] as Contender).page ?? [])
      .map((page) => join(folder, 'pages', `${page}.js`)),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    define: { 'process.env.NODE_ENV': '"production"' },
    legalComments: 'none',
    outdir: 'unused',
    write: false,
  });
  return new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}

function stepsOf(forms: FormSize[]): Config['steps'] {
  return Object.fromEntries(
    forms.map((form) => {
      const fields = fieldsOf(form);
      return [stepName(form), { initialStep: true, attrs: attrsOf(fields), action_pre: () => valuesOf(fields) }];
    }),
  );
}

export async function startServer(names: ContenderName[], forms: FormSize[]): Promise<BenchServer> {
  const built = await buildPages(names);
  const probe = readFileSync(join(folder, 'probe.js'), 'utf8');
  const routes = new Hono();
  const server = createServer(getRequestListener(routes.fetch));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const dataDir = mkdtempSync(join(tmpdir(), 'comptex-bench-'));
  const site = await createApp({ mainUrl: `${origin}/site`, dataDir, steps: stepsOf(forms) }, { log: { write() {} } });
  const zipped = new Map<string, Uint8Array<ArrayBuffer>>();

  function sendZipped(c: Context, read: () => Uint8Array | undefined): Response | Promise<Response> {
    const { path } = c.req;
    const bytes = zipped.has(path) ? undefined : read();
    if (bytes) zipped.set(path, gzipSync(bytes, { level: 9 }));
    const headers = { 'Content-Type': getMimeType(path) ?? '', 'Content-Encoding': 'gzip' };
    return zipped.has(path) ? c.body(zipped.get(path)!, 200, headers) : c.notFound();
  }

  routes.get('/page/:name', (c) => {
    const { page, markup }: Contender = contenders[c.req.param('name') as ContenderName];
    const { count, withConditions, withBounds, lang, isolated } = c.req.query();
    const form = { count: Number(count), withConditions: Boolean(withConditions), withBounds: Boolean(withBounds) };
    const body = `<!doctype html><html lang="${lang}"><meta charset="utf-8"><title>Form</title>
      <link rel="icon" href="data:,"><body><div></div>
      <script>{${probe}} const page = { root: document.querySelector('div'), form: ${JSON.stringify(form)} }</script>
      ${built.has(`${page}.css`) ? `<link rel="stylesheet" href="/built/${page}.css">` : ''}
      ${markup?.(form) ?? ''}
      ${page ? `<script type="module" src="/built/${page}.js"></script>` : ''}`;
    return c.html(body, 200, { 'Content-Security-Policy': contentPolicy, ...(isolated && isolation) });
  });
  routes.get('/built/:file', (c) => sendZipped(c, () => built.get(c.req.param('file'))));
  routes.get('/peers/:file{.+}', (c) =>
    sendZipped(c, () => readFileSync(join(folder, '../node_modules', c.req.param('file')))),
  );
  routes.get('/fbms/api/v1/forms/:count', (c) =>
    c.json({ schema: jsonSchemaOf(fieldsOf({ count: Number(c.req.param('count')) })) }),
  );
  routes.get('/fbms/api/v1/submissions/:count', (c) => c.json({ answers: {} }));
  routes.route('/site', site.app);

  return {
    urlOf(name, { count, withConditions, withBounds }, { lang = 'en', isolated } = {}) {
      const flags = {
        ...(withConditions && { withConditions: '1' }),
        ...(withBounds && { withBounds: '1' }),
        ...(isolated && { isolated: '1' }),
      };
      return `${origin}/page/${name}?${new URLSearchParams({ count: String(count), lang, ...flags })}`;
    },
    async close() {
      server.close().closeAllConnections();
      await site.close();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
