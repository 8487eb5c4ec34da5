// The app of one config. After a reload, a newer one takes the new calls while this one finishes its own.
import { isDeepStrictEqual } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { getRequestListener } from '@hono/node-server';
import { openApp, type OpenOptions } from '../app.ts';
import type { Config } from '../config/config.ts';
import type { Probes } from '../http/health.ts';
import { basePathOf } from '../pages/pages.ts';
import type { Listener } from './stop.ts';

export interface RunningApp {
  config: Config & { mainUrl: string };
  listener: Listener;
  /** Ends its background work and its inbox polls now, and closes its services after its last call. */
  retire(): Promise<void>;
  /** Does not wait for calls. */
  close(): Promise<void>;
}

export async function runApp(
  config: RunningApp['config'],
  options: OpenOptions,
  previous?: Config,
): Promise<RunningApp> {
  /**
   * Services connect lazily, so a reload pings those whose settings have changed. One that is merely down must not
   * block it.
   */
  async function vet(name: keyof Probes, service: Probes[keyof Probes]): Promise<void> {
    if (previous && !isDeepStrictEqual(connectionsOf(previous)[name], connectionsOf(config)[name])) {
      await service.ping();
    }
    await options.vet?.(name, service);
  }

  const { app, stopBackground, close } = await openApp(config, { ...options, vet });
  const retirement = new AbortController();
  const answer = withoutPrefix(
    basePathOf(config.mainUrl),
    getRequestListener((request, env) => app.fetch(request, Object.assign(env, { retired: retirement.signal }))),
  );
  const calls = new Set<unknown>();

  return {
    config,
    close,
    async listener(request, response) {
      const call = answer(request, response);
      calls.add(call);
      try {
        await call;
      } finally {
        calls.delete(call);
      }
    },
    async retire() {
      retirement.abort();
      await Promise.allSettled([stopBackground(), ...calls]);
      await close().finally(collectGarbage);
    },
  };
}

let gc: (() => void) | undefined;

/**
 * libsql keeps a closed database's file open until its statements are garbage-collected, which may be late on a
 * quiet server.
 */
function collectGarbage(): void {
  if (!gc) setFlagsFromString('--expose-gc');
  (gc ??= runInNewContext('gc') as () => void)();
}

function connectionsOf({ mongodb, ldap = {}, mail }: Config): Record<keyof Probes, unknown> {
  const { uri, dn, password, startTls, tls } = ldap;
  return { store: mongodb, directory: [uri, dn, password, startTls, tls], mail: mail?.transport };
}

/** A proxy may or may not strip the path of `mainUrl`: both work. */
function withoutPrefix(prefix: string, listener: Listener): Listener {
  if (!prefix) return listener;
  return (request, response) => {
    const rest = request.url?.startsWith(prefix) ? request.url.slice(prefix.length) : undefined;
    if (rest !== undefined && /^($|[/?])/.test(rest)) request.url = rest.startsWith('/') ? rest : `/${rest}`;
    return listener(request, response);
  };
}
