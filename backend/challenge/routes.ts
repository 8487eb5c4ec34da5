import { Hono, type MiddlewareHandler } from 'hono';
import { withCatalog } from '../../elements/model/index.ts';
import { ComptexError } from '../errors.ts';
import type { Web } from '../http/web.ts';
import { refusal } from '../workflow/refusals.ts';
import { issueChallenge } from './challenge.ts';
import { challengeMessages } from './messages.ts';
import { hasChallenge } from './steps.ts';

export function challengeRoutes(web: Web): Hono {
  const { site } = web;
  return new Hono().get('/challenge/:step', async (c) => {
    const { step } = c.req.param();
    if (hasChallenge(site, step)) return c.json(await issueChallenge(site, step));
    const texts = withCatalog(web.texts(c), challengeMessages);
    if (!site.steps.has(step)) throw refusal(texts, 'unknownStep', { step });
    throw new ComptexError(404, texts.message('noChallenge', { step }), { code: 'noChallenge' });
  });
}

/** A solution pays for one submit, and an import is thousands. Goes before a route that has `:step`. */
export function signInToImport(web: Web): MiddlewareHandler {
  return async (c, next) => {
    if (!hasChallenge(web.site, c.req.param('step') ?? '') || (await web.caller(c)).user) return next();
    const { message } = withCatalog(web.texts(c), challengeMessages);
    throw new ComptexError(401, message('signInToImport'), { code: 'signInNeeded' });
  };
}
