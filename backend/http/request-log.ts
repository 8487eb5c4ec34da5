import { randomUUID } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import type { Logger } from 'pino';
import { hideFromLog, withRequestId } from '../log.ts';
import { setUsualHeader } from './usual-header.ts';

/** A parameter this long may be the token of a link. */
const shortestToken = 20;

export function newRequestId(): string {
  // Node draws UUIDs in batches, and their last 12 digits are all random.
  return randomUUID().slice(-12);
}

/** For the log: the pattern and not the path, since an id can be the key to a step. */
export function routeOf(c: Context): string {
  // Not the helper of `hono/route`, which fails when the app that mounts ours has another copy of Hono.
  return c.req.routePath;
}

/**
 * The id is always ours: one that a caller chose could pass for someone else's.
 * `check` runs before anything reads the query, and throws its refusal.
 */
export function identifyRequests(log: Logger, check?: (c: Context) => void): MiddlewareHandler {
  return (c, next) => {
    const requestId = newRequestId();
    setUsualHeader(c, 'X-Request-Id', requestId);
    return withRequestId(log, requestId, () => {
      check?.(c);
      const tokens = Object.values(c.req.query()).filter(({ length }) => length >= shortestToken);
      hideFromLog(log, [...tokens, c.req.header('Authorization')?.split(' ').at(-1), c.req.header('Cookie')]);
      return next();
    });
  };
}

/** Writes and refusals only: reads that succeed are most calls, and the proxy's log has them. */
export function logAnswer(log: Logger, c: Context, start: number): void {
  const { method } = c.req;
  const { status } = c.res;
  if (status < 400 && ['GET', 'HEAD', 'OPTIONS'].includes(method)) return;
  log.info({ method, route: routeOf(c), status, ms: Math.round(performance.now() - start) }, 'Answered');
}
