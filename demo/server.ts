// One server plays two parts. As `localhost` it is the university's portal, and as `127.0.0.1` it is the Comptex
// backend, so that the form really runs on another origin.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { createApp, readMailbox, type AppOptions, type Config } from 'comptex';
import { Hono, type Context } from 'hono';
import config from './comptex.config.ts';
import { addGuests } from './guests.ts';
import { viewOf, type View } from './pages/frame.ts';
import { mailboxPage } from './pages/mailbox.ts';
import { morePage } from './pages/more.ts';
import { portalPage } from './pages/portal.ts';
import { playgroundRoutes } from './playground/routes.ts';

export interface DemoOptions extends Pick<AppOptions, 'log'> {
  port: number;
  /** Laid over the demo's config, to run it on other services. */
  overrides?: Partial<Config>;
  /** Adds a few guests near their end, at the first start. */
  withGuests?: boolean;
}

export interface Demo {
  portalUrl: string;
  backendUrl: string;
  close(): Promise<void>;
}

function portalRoutes(backendUrl: string, dataDir: string): Hono {
  // As strict as a portal may be.
  const policy = `default-src 'none'; script-src ${backendUrl}; connect-src ${backendUrl}; style-src 'self'; img-src data:; require-trusted-types-for 'script'`;
  const headers = { 'Content-Security-Policy': policy, 'Cache-Control': 'no-store' };
  const view = (c: Context): View => viewOf(c, backendUrl);
  // The backend keeps its own home page, which the header of its pages leads to.
  const isBackend = (c: Context): boolean => new URL(c.req.url).origin === backendUrl;
  return new Hono()
    .route('/', playgroundRoutes())
    .get('/', async (c, next) => (isBackend(c) ? next() : c.html(portalPage(view(c)), 200, headers)))
    .get('/more', (c) => c.html(morePage(view(c)), 200, headers))
    .get('/portal.css', async (c) =>
      c.body(await readFile(join(import.meta.dirname, 'pages/portal.css'), 'utf8'), 200, {
        'Content-Type': 'text/css',
      }),
    )
    .get('/mailbox', async (c) => c.html(mailboxPage(view(c), await readMailbox(dataDir)), 200, headers))
    .get('/mailbox/:id', async (c) => {
      const mail = (await readMailbox(dataDir)).find(({ messageId }) => messageId === c.req.param('id'));
      return mail
        ? c.html(mail.html, 200, { 'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'" })
        : c.redirect('/mailbox');
    });
}

export async function startDemo({ port, overrides, log, withGuests }: DemoOptions): Promise<Demo> {
  // The port comes first: with port 0, the addresses are not known before.
  const server = createServer();
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const [portalUrl, backendUrl] = ['localhost', '127.0.0.1'].map(
    (host) => new URL(`http://${host}:${(server.address() as AddressInfo).port}`).origin,
  ) as [string, string];
  const stopListening = (): void => server.close().closeAllConnections();

  const configDir = import.meta.dirname;
  const dataDir = resolve(configDir, overrides?.dataDir ?? 'data');
  const onStart: Config['onStart'] = withGuests
    ? ({ people, timeZone }) => addGuests(people, dataDir, timeZone)
    : undefined;
  const starting = createApp(
    { ...config, onStart, mainUrl: backendUrl, allowedOrigins: [portalUrl], ...overrides, dataDir },
    { configDir, log },
  );
  const app = portalRoutes(backendUrl, dataDir).mount('/', async (request, ...rest) =>
    (await starting).app.fetch(request, ...rest),
  );
  server.on('request', getRequestListener(app.fetch));
  try {
    const comptex = await starting;
    return { portalUrl, backendUrl, close: () => (stopListening(), comptex.close()) };
  } catch (error) {
    stopListening();
    throw error;
  }
}
