// What a call must pass before any route sees it.
import { unescape } from 'node:querystring';
import type { Context, MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import type { Texts } from '../../elements/model/index.ts';
import { networkOf } from '../auth/addresses.ts';
import type { ClientReader } from '../auth/client.ts';
import { ComptexError } from '../errors.ts';
import { hasStackedMarks, mostStackedMarks } from '../stacked-marks.ts';
import { isWrite } from './body-limit.ts';

export interface GuardOptions {
  mainUrl: string;
  allowedOrigins: string[];
  limits: { bodyBytes: number; writesPerMinute: number };
  readClient: ClientReader;
  texts(c: Context): Texts;
}

const minuteMs = 60_000;
const longestUrl = 16_384;

/** The server may take far larger headers than this, and hooks and searches read the query as it comes. */
export function checkUrl({ texts }: Pick<GuardOptions, 'texts'>): MiddlewareHandler {
  return (c, next) => {
    const { url } = c.req;
    if (url.length > longestUrl) {
      throw new ComptexError(414, texts(c).message('urlTooLong', { limit: longestUrl }), { code: 'tooLarge' });
    }
    if (url.includes('%') && hasStackedMarks(unescape(url))) {
      throw new ComptexError(400, texts(c).message('stackedMarks', { limit: mostStackedMarks }), { code: 'malformed' });
    }
    return next();
  };
}

/** An answer of the API is for its caller only, and is never a page. A route's own header of the same name wins. */
export const apiHeaders: MiddlewareHandler = (c, next) => {
  c.header('Cache-Control', 'no-store');
  c.header('X-Content-Type-Options', 'nosniff');
  return next();
};

/** Lets the pages of `allowedOrigins`, and no other, call with cookies and read the answers. */
export function shareWithPortals({ allowedOrigins }: GuardOptions): MiddlewareHandler {
  const share = cors({
    origin: allowedOrigins,
    credentials: true,
    allowMethods: ['GET', 'HEAD', 'PUT', 'POST', 'DELETE'],
    exposeHeaders: [
      'Link',
      'Retry-After',
      'Comptex-Out-Of-Reach',
      'Comptex-Truncated',
      'Comptex-Version',
      'X-Request-Id',
    ],
    maxAge: 7200,
  });
  return (c, next) => (allowedOrigins.includes(c.req.header('Origin') ?? '') ? share(c, next) : next());
}

/** Browsers send `Origin` with every write. A call without it comes from a program, which holds nobody's cookies. */
export function checkOrigin({ mainUrl, allowedOrigins, readClient, texts }: GuardOptions): MiddlewareHandler {
  const known = new Set([new URL(mainUrl).origin, ...allowedOrigins]);

  /** The site may be reached under several names, such as `localhost` and `127.0.0.1`. */
  function isOurOwn(c: Context, origin: string): boolean {
    const { secure, host } = readClient(c);
    return origin === `${secure ? 'https' : 'http'}://${host}`;
  }

  return (c, next) => {
    const origin = c.req.header('Origin');
    if (origin === undefined || !isWrite(c) || known.has(origin) || isOurOwn(c, origin)) return next();
    throw new ComptexError(403, texts(c).message('originRefused', { origin }), { code: 'originRefused' });
  };
}

/** Counts in this process, and forgets every client each minute: memory follows one minute's traffic. */
export function limitWrites({ limits, readClient, texts }: GuardOptions): MiddlewareHandler {
  const limit = limits.writesPerMinute;
  const counts = new Map<string, number>();
  let minuteEnd = 0;

  return (c, next) => {
    if (!isWrite(c)) return next();
    const now = Date.now();
    if (now >= minuteEnd) {
      counts.clear();
      minuteEnd = now + minuteMs;
    }
    const client = networkOf(readClient(c).ip);
    const count = (counts.get(client) ?? 0) + 1;
    counts.set(client, count);
    if (count <= limit) return next();

    c.header('Retry-After', String(Math.ceil((minuteEnd - now) / 1000)));
    throw new ComptexError(429, texts(c).message('tooManyWrites', { limit }), { code: 'tooManyWrites' });
  };
}
