import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import type { AppOptions, OpenOptions } from '../app.ts';
import type { Config } from '../config/config.ts';
import { createLog } from '../log.ts';
import { answerClientErrors, mostHeaderBytes } from './client-errors.ts';
import { runApp, type RunningApp } from './running-app.ts';
import { answerUntilStopped } from './stop.ts';

export interface ServeOptions extends AppOptions, Pick<OpenOptions, 'onFile'> {
  host: string;
  /** 0 takes any free port. */
  port: number;
}

export interface Serving {
  /** Where the server listens. */
  url: string;
  /** One for all configs: Node 20 never lets go of a log's `AsyncLocalStorage`, and each one slows every promise. */
  log: Logger;
  /** Gives new calls to this config. When it throws, as it does once `signal` is aborted, nothing has changed. */
  replace(config: Config, signal: AbortSignal): Promise<void>;
  /** Lets the calls in progress finish, then closes the services. */
  close(): Promise<void>;
}

/** The port is taken first, since the default `mainUrl` depends on it. `configFor` gets that address. */
export async function serve(configFor: (url: string) => Config, options: ServeOptions): Promise<Serving> {
  let current: RunningApp | undefined;
  const retiring = new Set<RunningApp>();
  const server = createServer({ maxHeaderSize: mostHeaderBytes });
  const stop = answerUntilStopped(server, (request, response) =>
    current ? current.listener(request, response) : response.writeHead(503, { 'Retry-After': '1' }).end(),
  );
  await once(server.listen(options.port, options.host), 'listening');
  const url = urlOf(server.address() as AddressInfo);
  const log = createLog(options.log);
  answerClientErrors(server, log);

  function open(config: Config, vet?: OpenOptions['vet']): Promise<RunningApp> {
    const { configDir, onFile } = options;
    return runApp({ ...config, mainUrl: config.mainUrl ?? url }, { configDir, onFile, log, vet }, current?.config);
  }

  function retire(app: RunningApp): void {
    retiring.add(app);
    app
      .retire()
      .catch((err: unknown) => log.warn({ err }, 'A service of the old config did not close'))
      .finally(() => retiring.delete(app));
  }

  async function replace(config: Config, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const next = await open(config, async () => signal.throwIfAborted());
    retire(signal.aborted ? next : current!);
    signal.throwIfAborted();
    current = next;
  }

  async function closeApps(): Promise<void> {
    // The failure of an old one is in the log already.
    const old = Promise.allSettled([...retiring].map((app) => app.close()));
    await current!.close().finally(() => old);
  }

  try {
    current = await open(configFor(url));
    return { url, log, replace, close: () => stop(closeApps) };
  } catch (error) {
    server.close().closeAllConnections();
    throw error;
  }
}

function urlOf({ address, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://127.0.0.1:${port}`;
  return `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
}
