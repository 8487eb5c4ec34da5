// What happens around every call of the API. It is one middleware, since each layer adds promises to each call.
import type { Context, MiddlewareHandler, Next } from 'hono';
import { shareLogWrites } from '../log.ts';
import { limitBody } from './body-limit.ts';
import { answerError } from './error-answers.ts';
import { checkOrigin, limitWrites, shareWithPortals, type GuardOptions } from './guards.ts';
import { logAnswer } from './request-log.ts';
import { setUsualHeader } from './usual-header.ts';
import type { Web } from './web.ts';

export function apiGate(web: Web, options: GuardOptions): MiddlewareHandler {
  const share = shareWithPortals(options);
  const requireKnownOrigin = checkOrigin(options);
  const countWrite = limitWrites(options);
  const withinSize = limitBody(options);

  async function guard(c: Context, next: Next): Promise<void> {
    try {
      setUsualHeader(c, 'Cache-Control', 'no-store');
      setUsualHeader(c, 'X-Content-Type-Options', 'nosniff');
      requireKnownOrigin(c);
      countWrite(c);
      await withinSize(c, next);
    } catch (thrown) {
      // Also what a hook throws that is not an Error, which Hono keeps from `onError`.
      c.res = await answerError(web, c, thrown);
    }
  }

  return async (c, next) => {
    const start = performance.now();
    const linesWritten = shareLogWrites(web.site.log);
    // Sharing comes first, so that a portal's page can read the refusals too.
    const preflight = await share(c, () => guard(c, next));
    if (preflight) c.res = preflight;
    logAnswer(web.site.log, c, start);
    const writing = linesWritten();
    if (writing) await writing;
  };
}
