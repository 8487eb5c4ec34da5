import { Hono, type Context } from 'hono';
import { failureOf } from '../../http/error-answers.ts';
import { readJsonList } from '../../http/json-body.ts';
import type { Web } from '../../http/web.ts';
import type { Caller } from '../../workflow/site.ts';
import type { CoreSettings } from '../feature.ts';
import { jsonList } from './answer.ts';
import { dateOrders, type DateOrder } from './dates.ts';
import { fileAnswer } from './file-answer.ts';
import { ImportFault } from './fault.ts';
import { compareRows } from './look-alikes.ts';
import { enterToImport, importRows, requireSomeImport } from './rows.ts';
import { readUpload } from './upload.ts';

const valuesPerRow = 50;

export function importRoutes(web: Web, { limits }: CoreSettings): Hono {
  const { site } = web;
  const api = new Hono();
  let lastFile: Promise<unknown> = Promise.resolve();

  /** One file is read at a time: a table takes many times the memory of its file, and a workbook takes a thread. */
  function inTurn(read: () => Promise<string>): Promise<string> {
    const answer = lastFile.then(read);
    lastFile = answer.then(
      () => {},
      () => {},
    );
    return answer;
  }

  /** Answers the JSON that `work` gives, and words its faults in the caller's language. */
  async function answer(c: Context, work: (caller: Caller) => Promise<string>): Promise<Response> {
    const caller = await web.caller(c);
    const texts = caller.texts;
    try {
      return c.body(await work({ ...caller, texts }), 200, { 'Content-Type': 'application/json' });
    } catch (thrown) {
      throw worded(thrown, { ...caller, texts });
    }
  }

  api.post('/csv2json', (c) =>
    answer(c, async (caller) => {
      const { step } = caller.query;
      if (!step) await requireSomeImport(site, caller);
      const visit = step ? await enterToImport(site, caller, step) : undefined;
      const bytes = await readUpload(c);
      return inTurn(() => fileAnswer(site, caller, bytes, limits, visit, c.req.queries('match')));
    }),
  );

  api.put('/comptes/new_many/:step', (c) =>
    answer(c, async (caller) => {
      const { dry_run, date_order, common, again, exact_names, ...query } = caller.query;
      const visit = await enterToImport(site, { ...caller, query }, c.req.param('step'));
      const results = await importRows(site, visit, await readRows(c, caller, limits.importRows), {
        // Any value means a dry run, even `no`: that mistake makes nothing, where the opposite one would make accounts.
        dryRun: dry_run !== undefined,
        dateOrder: readDateOrder(date_order),
        common: c.req.queries('common') ?? [],
        again,
        exactNames: exact_names !== undefined,
        bodyBytes: limits.bodyBytes,
        signal: c.req.raw.signal,
        explain: (thrown) => failureOf(web, c, worded(thrown, caller)).answer,
      });
      return jsonList(results, (result) => JSON.stringify(result));
    }),
  );

  api.post('/comptes/new_many/:step/compare', (c) =>
    answer(c, async (caller) => {
      const visit = await enterToImport(site, caller, c.req.param('step'));
      const reports = await compareRows(site, visit, await readRows(c, caller, limits.importRows));
      return jsonList(reports, (report) => JSON.stringify(report));
    }),
  );

  return api;
}

function worded(thrown: unknown, { texts }: Caller): unknown {
  return thrown instanceof ImportFault ? thrown.asRefusal(texts) : thrown;
}

async function readRows(c: Context, { texts }: Caller, limit: number): Promise<unknown[]> {
  const limits = { items: limit, values: limit * valuesPerRow };
  const rows = await readJsonList(c, texts, limits, () => new ImportFault('tooManyRows', { limit }));
  if (!rows) throw new ImportFault('notRows');
  return rows;
}

function readDateOrder(text: string | undefined): DateOrder | undefined {
  const order = dateOrders.find((one) => one === text);
  if (text && !order) throw new ImportFault('badOption', { name: 'date_order', known: dateOrders.join(', ') });
  return order;
}
