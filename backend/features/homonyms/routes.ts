import { Hono, type Context } from 'hono';
import type { DuplicatesAnswer } from '../../../elements/model/internal.ts';
import { readValues, targetOf } from '../../http/input.ts';
import type { Web } from '../../http/web.ts';
import { listAccounts, readQuestion, type Question } from './list.ts';
import { listWaiting } from './waiting.ts';

/** POSTs that change nothing: names and birth dates do not belong in a URL. */
export function homonymRoutes(web: Web): Hono {
  const { site } = web;

  async function questionIn(c: Context, { step, id }: Record<'step' | 'id', string>): Promise<Question> {
    const caller = await web.caller(c);
    return readQuestion(site, caller, targetOf(step, id), await readValues(c, caller.texts));
  }

  return new Hono()
    .post('/duplicates/:id/:step', async (c) => {
      const question = await questionIn(c, c.req.param());
      const [accounts, waiting] = await Promise.all([listAccounts(site.people, question), listWaiting(site, question)]);
      return c.json({ ...accounts, ...waiting } satisfies DuplicatesAnswer);
    })
    .post('/homonymes/:id/:step', async (c) => {
      const { accounts, outOfReach } = await listAccounts(site.people, await questionIn(c, c.req.param()));
      if (outOfReach) c.header('Comptex-Out-Of-Reach', String(outOfReach));
      return c.json(accounts.map(({ uid, name, reasons, v }) => ({ uid, name, reasons, v })));
    });
}
