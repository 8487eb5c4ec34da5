// `GET /api/audit`, as JSON or as CSV.
import { Hono } from 'hono';
import { toCsv } from '../../../elements/model/internal.ts';
import { readCount } from '../../http/input.ts';
import { malformed } from '../../http/json-body.ts';
import type { Web } from '../../http/web.ts';
import type { AuditEvent } from '../../store/audit.ts';
import { refusal } from '../../workflow/refusals.ts';
import type { Site } from '../../workflow/site.ts';
import type { AuditOptions } from './index.ts';
import { accountWithin, readAccountName, readAfter, readTrail, requireAuditor } from './trail.ts';

const eventsPerRead = 1000;

const columns: Record<string, (event: AuditEvent) => string | undefined> = {
  when: ({ when }) => when,
  account: ({ account }) => account,
  action: ({ action }) => action,
  author: ({ author }) => author?.id,
  author_name: ({ author }) => author?.name,
  request: ({ request }) => request,
  step: ({ step }) => step,
  attrs: ({ attrs }) => attrs?.join(' '),
  values: ({ values = {} }) =>
    Object.entries(values)
      .map(([name, { from, to }]) => `${name}: ${from.join(' | ')} → ${to.join(' | ')}`)
      .join('\n'),
  group: ({ group }) => group,
  decisions: ({ decisions = [] }) =>
    decisions.map(({ when, step, action, who }) => [when, step, action, who?.id ?? []].flat().join(' ')).join('\n'),
  outcome: ({ outcome = 'done' }) => outcome,
};

async function wholeTrailAsCsv(site: Site, account: string, lang: string): Promise<string> {
  const rows = [Object.keys(columns)];
  for (let after: AuditEvent | undefined; ;) {
    const { events, next } = await readTrail(site, { account, after, limit: eventsPerRead });
    for (const event of events) rows.push(Object.values(columns).map((cellOf) => cellOf(event) ?? ''));
    if (!next) return toCsv(rows, lang);
    after = events.at(-1);
  }
}

export function auditApi(web: Web, options: AuditOptions): Hono {
  const { site } = web;
  return new Hono().get('/audit', async (c) => {
    const caller = await web.caller(c);
    const { texts } = caller;
    const reach = await requireAuditor(site, options, caller);
    const { format = 'json' } = caller.query;
    if (format !== 'json' && format !== 'csv') throw malformed(texts, 'badAuditFormat');
    const account = await accountWithin(site, reach, readAccountName(c, texts));
    if (!account) throw refusal(texts, 'forbidden');

    if (format === 'csv') {
      return c.body(await wholeTrailAsCsv(site, account, texts.lang), 200, {
        'Content-Type': 'text/csv; charset=utf-8',
        'Content-Disposition': `attachment; filename="audit-${account.replace(/[^\w.-]/g, '_')}.csv"`,
      });
    }
    const limit = readCount(c, texts, 'limit', { usual: 200, most: eventsPerRead });
    const { next, ...page } = await readTrail(site, { account, after: readAfter(c, texts), limit });
    const nextQuery = next && new URLSearchParams({ ...caller.query, after: next });
    if (nextQuery) c.header('Link', `<${site.mainUrl}/api/audit?${nextQuery}>; rel="next"`);
    return c.json(page);
  });
}
