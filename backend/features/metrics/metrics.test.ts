import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aRequest } from '../../store/testing/fixtures.ts';
import { eventually, startApp } from '../../testing/app.ts';
import { campusLdif, central, onCampus, startCampus } from '../../testing/campus.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { startSmtp } from '../../testing/smtp.ts';
import { dnOf, guest, guestConfig, manyGuests } from '../accounts/testing/site.ts';

const attrs = { sn: {} };
const steps = {
  guest: { initialStep: true, attrs, next: 'moderate' },
  moderate: { acls: central, attrs, notify: { added: 'moderation_needed.html' } },
};

/** The value of each series, by its name without `comptex_`, and its labels. */
async function scrape({ call }): Promise<Record<string, number>> {
  const { body, headers } = await call('GET', '/metrics');
  assert.match(headers.get('Content-Type'), /^text\/plain; version=0\.0\.4/);
  return Object.fromEntries(
    [...body.matchAll(/^comptex_(.+) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}

test('it counts what waits, what was decided, and the mails that have not left', async (t) => {
  let refusal = 550;
  const smtp = await startSmtp({ refuse: () => refusal });
  t.after(smtp.close);
  const site = await startCampus(t, { metrics: true, steps, mail: smtp.config });
  const becomes = (name, value) => eventually(async () => (await scrape(site))[name] === value, `${name} ${value}`);
  const id = await site.ask('guest', { sn: 'One' });
  await becomes('outbox_entries{kind="mail",state="given_up"}', 1);
  refusal = 451;
  await site.ask('guest', { sn: 'Two' });
  await becomes('outbox_entries{kind="mail",state="failing"}', 1);
  await site.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'cora' });
  await site.store.insert(aRequest({ modifyTimestamp: new Date(Date.now() - 86_400_000).toISOString() }));

  const now = await scrape(site);
  assert.equal(now['requests_waiting{step="moderate"}'], 2);
  assert.equal(Math.floor(now['oldest_request_age_seconds{step="moderate"}'] / 3600), 24);
  assert.equal(now['decisions_total{step="guest",action="submitted"}'], 2);
  assert.equal(now['decisions_total{step="moderate",action="rejected"}'], 1);
  assert.equal(now['http_request_duration_seconds_count{method="PUT",route="/api/comptes/:id/:step",status="200"}'], 2);
  assert.ok(now['service_duration_seconds_count{service="store"}'] > 0);
  assert.doesNotMatch(Object.keys(now).join(), new RegExp(`cora|${id.slice(0, 8)}`));
});

test('an outage of the directory is an error, and a wrong password is none', async (t) => {
  const slapd = await startSlapd({ ldif: campusLdif });
  t.after(slapd.close);
  const site = await startCampus(t, { metrics: true, steps, ldap: slapd.config });
  const errors = async () => (await scrape(site))['service_errors_total{service="directory"}'];
  assert.equal((await site.call('GET', '/api/comptes', { as: 'cora:wrong' })).status, 401);
  assert.equal(await errors(), 0);
  await slapd.stop();
  assert.equal((await site.call('GET', '/api/comptes', { as: 'cora' })).status, 503);
  assert.ok((await errors()) > 0);
});

test('a round of accounts that stops is not a good one', async (t) => {
  const entries = [...manyGuests(11, () => '2030-01-01'), guest('gina', '2031-01-01', { manager: dnOf('sam') })];
  const { config } = await guestConfig(t, entries, { config: { metrics: true } });
  const site = await startApp(config);
  t.after(site.close);
  const lastGood = async (name) => (await scrape(site))[`job_last_success_timestamp_seconds{name="${name}"}`];
  await eventually(() => site.logs.some(({ msg }) => /round of accounts has stopped/.test(msg)));
  assert.equal(await eventually(() => lastGood('sponsors')), Date.now() / 1000);
  assert.equal(await lastGood('accounts'), 0);
  assert.equal((await scrape(site))['job_period_seconds{name="accounts"}'], 3600);
});

test('only the allowed addresses may read them, and a proxy lets nobody pass for this machine', async (t) => {
  async function statuses(config) {
    const { call } = await startCampus(t, { steps, ...config });
    const from = [undefined, '192.0.2.7', '198.51.100.1'].map((ip) => ip && { 'X-Forwarded-For': ip });
    return Promise.all(from.map(async (headers) => (await call('GET', '/metrics', { headers })).status));
  }
  const metrics = { allow: ['192.0.2.0/24'] };
  assert.deepEqual(await statuses({ metrics: true }), [200, 403, 403]);
  assert.deepEqual(await statuses({ metrics }), [403, 403, 403]);
  assert.deepEqual(await statuses({ metrics, trustedProxies: ['127.0.0.1'] }), [403, 200, 403]);
  await assert.rejects(startApp(onCampus({ steps, metrics: { allow: ['prometheus'] } })), /metrics/);
});
