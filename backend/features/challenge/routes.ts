import { Hono } from 'hono';
import { ComptexError } from '../../errors.ts';
import type { Web } from '../../http/web.ts';
import { refusal } from '../../workflow/refusals.ts';
import { issueChallenge, requireSolution } from './challenge.ts';
import { hasChallenge } from './steps.ts';

export function challengeRoutes(web: Web): Hono {
  const { site } = web;
  const api = new Hono();

  // Refuses before the body is parsed. The submit spends the solution, unless it is a repeat that has its answer.
  api.put('/comptes/:id/:step', async (c, next) => {
    await requireSolution(site, await web.caller(c), c.req.param('step'));
    await next();
  });

  return api.get('/challenge/:step', async (c) => {
    const { step } = c.req.param();
    if (hasChallenge(site, step)) return c.json(await issueChallenge(site, step));
    const texts = web.texts(c);
    if (!site.steps.has(step)) throw refusal(texts, 'unknownStep', { step });
    throw new ComptexError(404, texts.message('noChallenge', { step }), { code: 'noChallenge' });
  });
}
