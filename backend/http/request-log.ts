import { randomUUID } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import type { Logger } from 'pino';
import { hideFromLog, withRequestId } from '../log.ts';
import { isWrite } from './body-limit.ts';

/** A parameter this long may be the token of a link. */
const shortestToken = 20;

export function newRequestId(): string {
  // The last 12 digits of a UUID are all random.
  return randomUUID().slice(-12);
}

/** For the log: the pattern and not the path, since an id can be the key to a step. */
export function routeOf(c: Context): string {
  // Not the helper of `hono/route`, which fails when the app that mounts ours has another copy of Hono.
  return c.req.routePath;
}

/** Gives each call an id, in its answer and its log lines. It is never the caller's, who could pass for someone else. */
export function identifyRequests(log: Logger): MiddlewareHandler {
  return (c, next) => {
    const requestId = newRequestId();
    c.header('X-Request-Id', requestId);
    return withRequestId(log, requestId, next);
  };
}

/** Keeps the call's cookies, password and link tokens out of the errors that it logs. */
export function hideCredentials(log: Logger): MiddlewareHandler {
  return (c, next) => {
    const tokens = Object.values(c.req.query()).filter(({ length }) => length >= shortestToken);
    hideFromLog(log, [...tokens, c.req.header('Authorization')?.split(' ').at(-1), c.req.header('Cookie')]);
    return next();
  };
}

/** Writes and refusals only: reads that succeed are most calls, and the proxy's log has them. */
export function logAnswers(log: Logger): MiddlewareHandler {
  return async (c, next) => {
    const start = performance.now();
    await next();
    const { status } = c.res;
    if (status >= 400 || isWrite(c)) logAnswer(log, c, status, start);
  };
}

/** `start` is from `performance.now()`. */
export function logAnswer(log: Logger, c: Context, status: number, start: number): void {
  log.info({ method: c.req.method, route: routeOf(c), status, ms: Math.round(performance.now() - start) }, 'Answered');
}
