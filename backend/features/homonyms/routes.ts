import { Hono } from 'hono';
import { readValues, targetOf } from '../../http/input.ts';
import type { Web } from '../../http/web.ts';
import { listHomonyms } from './list.ts';

export function homonymRoutes(web: Web): Hono {
  // A POST that changes nothing: names and birth dates do not belong in a URL.
  return new Hono().post('/homonymes/:id/:step', async (c) => {
    const { step, id } = c.req.param();
    const caller = await web.caller(c);
    const body = await readValues(c, caller.texts);
    const { homonyms, outOfReach } = await listHomonyms(web.site, caller, targetOf(step, id), body);
    if (outOfReach) c.header('Comptex-Out-Of-Reach', String(outOfReach));
    return c.json(homonyms);
  });
}
