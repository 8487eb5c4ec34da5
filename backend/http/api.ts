// The JSON routes: parse, call the workflow, answer.
import { Hono } from 'hono';
import { open, reject, returnForCorrection, submit } from '../workflow/lifecycle.ts';
import { findChoices } from '../workflow/lookups.ts';
import { compressMessages, withMessagesIfAsked } from './built-in-messages.ts';
import { noteFailure } from './error-answers.ts';
import { readDecline, readEdited, readIdempotencyKey, readSearch, readValues, targetOf } from './input.ts';
import type { Web } from './web.ts';

export function apiRoutes(web: Web): Hono {
  const { site } = web;
  const api = new Hono();

  api.get('/comptes/:id/:step', compressMessages, async (c) => {
    const { step, id } = c.req.param();
    return c.json(withMessagesIfAsked(c, await open(site, await web.caller(c), targetOf(step, id))));
  });

  api.put('/comptes/:id/:step', async (c) => {
    const { step, id } = c.req.param();
    const caller = await web.caller(c);
    const submission = {
      idempotencyKey: readIdempotencyKey(c, caller.texts),
      edited: readEdited(c, caller.texts),
      body: await readValues(c, caller.texts),
      onFailure: (notes: string[]) => noteFailure(c, notes),
    };
    return c.json(await submit(site, caller, targetOf(step, id), submission));
  });

  api.delete('/comptes/:id/:step', async (c) => {
    const { step, id } = c.req.param();
    const caller = await web.caller(c);
    return c.json(await reject(site, caller, targetOf(step, id), await readDecline(c, caller.texts)));
  });

  api.post('/comptes/:id/:step/return', async (c) => {
    const { step, id } = c.req.param();
    const caller = await web.caller(c);
    await returnForCorrection(site, caller, targetOf(step, id), await readDecline(c, caller.texts));
    return c.json({ success: true });
  });

  api.get('/search/:step/:key', async (c) => {
    const { step, key } = c.req.param();
    const caller = await web.caller(c);
    // The page's query comes wrapped in one parameter, since it may have a `token` or an `id` of its own.
    const { token, maxRows, id, query: pageQuery, ...query } = caller.query;
    const pageCaller = { ...caller, query: { ...query, ...parseQuery(pageQuery) } };
    const search = { key, ...readSearch(c, caller.texts, { usual: 10, most: 10_000 }) };
    return c.json(await findChoices(site, pageCaller, targetOf(step, id), search));
  });

  return api;
}

/** Of a repeated name the first value counts, as in `c.req.query()`. */
function parseQuery(text: string | undefined): Record<string, string> {
  return Object.fromEntries([...new URLSearchParams(text)].reverse());
}
