import { setTimeout as sleep } from 'node:timers/promises';
import { Hono } from 'hono';
import type { Logger } from 'pino';

export type Probes = Record<'store' | 'directory' | 'mail', { ping(): Promise<void>; deniesWrites?(): boolean }>;
type State = 'up' | 'down';

/** A silent mail server takes 15 s or more to fail. A supervisor would give up first, and drop a sound instance. */
const mailPatienceMs = 3000;

export function healthRoutes(probes: Probes, log: Logger): Hono {
  const routes = new Hono();
  const running = new Map<keyof Probes, Promise<State>>();

  async function probe(service: keyof Probes): Promise<State> {
    try {
      await probes[service].ping();
      return 'up';
    } catch (err) {
      log.warn({ err, service }, 'A service fails its readiness check');
      return 'down';
    }
  }

  /** Anyone may call the route, so calls that overlap share one connection to each service. */
  function stateOf(service: keyof Probes): Promise<State> {
    if (!running.has(service)) {
      const probed = probe(service).finally(() => running.delete(service));
      const late = service === 'mail' ? [sleep<State>(mailPatienceMs, 'down', { ref: false })] : [];
      running.set(service, Promise.race([probed, ...late]));
    }
    return running.get(service)!;
  }

  routes.get('/healthz', (c) => c.json({ status: 'up' }, 200, { 'Cache-Control': 'no-store' }));

  routes.get('/readyz', async (c) => {
    const [store, directory, mail] = await Promise.all([stateOf('store'), stateOf('directory'), stateOf('mail')]);
    // Mails wait in the store: an instance that cannot send them can still serve.
    const ready = store === 'up' && directory === 'up';
    // Denied writes leave the status as it is: the instance still signs people in and takes their requests.
    const denial = probes.directory.deniesWrites?.() && { directoryWrites: 'denied' };
    return c.json({ store, directory, mail, ...denial }, ready ? 200 : 503, { 'Cache-Control': 'no-store' });
  });

  return routes;
}
