import { Hono, type Context } from 'hono';
import { Counter, Histogram, Registry } from 'prom-client';
import { createRangeTest } from '../../auth/addresses.ts';
import { ComptexError, ServiceDownError } from '../../errors.ts';
import { routeOf } from '../../http/request-log.ts';
import type { Web } from '../../http/web.ts';
import type { Feature } from '../feature.ts';
import { createJobWatch } from './jobs.ts';
import { observed } from './services.ts';
import { storedMetrics } from './stored.ts';

const buckets = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 10];
const methods = ['GET', 'HEAD', 'PUT', 'POST', 'DELETE', 'OPTIONS'];

/** A registry for each site: a process may serve several, or load its config again. */
export function loadMetrics(allowed: string[]): Feature {
  const registry = new Registry();
  const registers = [registry];
  const decisions = new Counter({
    name: 'comptex_decisions_total',
    help: 'Decisions that this instance has saved.',
    labelNames: ['step', 'action'],
    registers,
  });
  const errors = new Counter({
    name: 'comptex_service_errors_total',
    help: 'Calls from this instance that a service did not answer.',
    labelNames: ['service'],
    registers,
  });
  const serviceTime = new Histogram({
    name: 'comptex_service_duration_seconds',
    help: 'How long the calls to a service take.',
    labelNames: ['service'],
    ...{ buckets, registers },
  });
  const callTime = new Histogram({
    name: 'comptex_http_request_duration_seconds',
    help: 'How long this instance takes to answer.',
    labelNames: ['method', 'route', 'status'],
    ...{ buckets, registers },
  });
  // A counter that starts at 1 shows no increase.
  for (const service of ['store', 'directory', 'mail', 'sign-in']) errors.inc({ service }, 0);
  const jobs = createJobWatch();
  const isAllowed = createRangeTest(allowed);

  /** Behind a proxy that `trustedProxies` does not list, everyone would seem to call from the proxy's address. */
  function mayRead({ readClient }: Web, c: Context): boolean {
    const { ip, viaTrustedProxy } = readClient(c);
    const has = (name: string): boolean => c.req.header(name) !== undefined;
    const isForwarded = ['X-Forwarded-For', 'X-Forwarded-Proto', 'X-Forwarded-Host', 'X-Real-IP', 'Forwarded'].some(
      has,
    );
    return isAllowed(ip) && (!isForwarded || (viaTrustedProxy && has('X-Forwarded-For')));
  }

  return {
    service: (service, adapter) =>
      observed(adapter, (seconds, error) => {
        serviceTime.observe({ service }, seconds);
        if (error instanceof ServiceDownError && error.service === service) errors.inc({ service });
      }),

    async middleware(c, next) {
      const stop = callTime.startTimer();
      await next();
      const { method } = c.req;
      // An inbox that waits for a change is slow on purpose.
      const route = routeOf(c) + (c.req.query('poll') && /\/(inbox|comptes)$/.test(routeOf(c)) ? '?poll' : '');
      stop({ method: methods.includes(method) ? method : 'other', route, status: c.res.status });
      if (c.error instanceof ServiceDownError && c.error.service === 'sign-in') errors.inc({ service: 'sign-in' });
    },

    extension: () => ({ afterDecision: (step, action) => decisions.inc({ step, action }) }),
    job: jobs.watched,

    pages(web) {
      const readStored = storedMetrics(web.site, jobs);
      return new Hono().get('/metrics', async (c) => {
        if (!mayRead(web, c))
          throw new ComptexError(403, web.texts(c).message('metricsRefused'), { code: 'forbidden' });
        const text = await Registry.merge([await readStored(), registry]).metrics();
        return c.body(text, 200, { 'Content-Type': registry.contentType, 'Cache-Control': 'no-store' });
      });
    },
  };
}
