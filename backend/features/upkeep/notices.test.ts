// Who is told of a request that waits, and what they read.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { updateRequest } from '../../store/update.ts';
import { eventually } from '../../testing/app.ts';
import { central, startCampus, temporaryFolder } from '../../testing/campus.ts';

const attrs = { sn: {}, mail: {} };
const body = { sn: 'Roe', mail: 'roe@example.org' };
const ask = { initialStep: true, attrs, next: 'moderate' };
const moderate = { attrs, acls: [acl.user_id(['lea', 'sam'])], return_to: 'correct' };

/** Sam sends a request to a site that has no delay. Each `roundAfter` starts an instance that has some. */
async function start(t, config, more) {
  const steps = { ask, moderate, correct: { attrs } };
  const shared = { dataDir: temporaryFolder(), mail: { digestAfter: false }, ...config };
  const site = await startCampus(t, { ...shared, steps });
  const { id } = (await site.call('PUT', '/api/comptes/new/ask', { as: 'sam', body })).body;
  const seen = new Set();

  async function newMails() {
    await eventually(async () => (await site.store.listOutboxIds()).length === 0);
    return (await site.mails()).filter(({ messageId }) => !seen.has(messageId) && seen.add(messageId));
  }

  async function roundAfter(days, isOver) {
    const since = new Date(Date.now() - days * 86_400_000);
    await updateRequest(site.store, id, (request) => ({ ...request, modifyTimestamp: since.toISOString() }));
    const later = await startCampus(t, { ...shared, steps: { ...steps, ...more } });
    await eventually(async () => isOver(await site.store.get(id)));
    return { later, since, mails: await newMails() };
  }

  return { ...site, id, newMails, roundAfter };
}

test('reminders give their deadline in the site’s zone and name it, and a comment keeps its lines', async (t) => {
  const site = await start(
    t,
    { timeZone: 'Asia/Tokyo', sv_ttl_days: 30 },
    { moderate: { ...moderate, remind_after_days: 3 }, correct: { attrs, remind_after_days: 3 } },
  );
  function assertDeadline({ since, mails: [{ text }] }) {
    const inTokyo = new Date(since.getTime() + (30 * 24 + 9) * 3_600_000);
    const day = inTokyo.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
    const deadline = `${day} at ${inTokyo.toISOString().slice(11, 16)} (GMT+9)`;
    assert.ok(text.replace(/\s+/g, ' ').includes(deadline), `${deadline} is not in ${text}`);
  }

  const toModerators = await site.roundAfter(4, ({ remindedAt }) => remindedAt);
  assertDeadline(toModerators);
  await toModerators.later.close();

  const comment = 'Two things:\n- your name\n- your host';
  await site.call('POST', `/api/comptes/${site.id}/moderate/return`, { as: 'lea', body: { comment } });
  const [returned] = await site.newMails();
  await updateRequest(site.store, site.id, ({ remindedAt, ...request }) => request);
  const toApplicant = await site.roundAfter(4, ({ remindedAt }) => remindedAt);
  assertDeadline(toApplicant);
  for (const { to, text } of [returned, toApplicant.mails[0]]) {
    assert.deepEqual(to, [body.mail]);
    assert.ok(text.includes(comment), text);
  }
});

test('with different_person and escalate, reminders and totals are for those who may decide', async (t) => {
  const escalate = { after_days: 5, acls: central };
  const site = await start(
    t,
    {},
    { moderate: { ...moderate, different_person: true, escalate, remind_after_days: [3, 7] } },
  );
  const told = (mails, subject) =>
    mails.flatMap((mail) => (subject.test(mail.subject) ? mail.to.map((to) => to.split('@')[0]) : [])).sort();
  async function counted({ call }) {
    const totalOf = async (as) => (await call('GET', '/api/inbox', { as })).body.totals.waiting.count;
    return { sam: await totalOf('sam'), lea: await totalOf('lea'), cora: await totalOf('cora') };
  }
  const forgetReminder = () => updateRequest(site.store, site.id, ({ remindedAt, ...request }) => request);

  const early = await site.roundAfter(4, ({ remindedAt }) => remindedAt);
  assert.deepEqual(told(early.mails, /./), ['lea']);
  assert.deepEqual(await counted(early.later), { sam: 0, lea: 1, cora: 0 });
  await early.later.close();

  const late = await site.roundAfter(6, ({ escalated }) => escalated);
  assert.deepEqual(told(late.mails, /./), ['cora']);
  assert.deepEqual(await counted(late.later), { sam: 0, lea: 1, cora: 1 });
  await late.later.close();

  await forgetReminder();
  const last = await site.roundAfter(8, ({ remindedAt }) => remindedAt);
  assert.deepEqual([told(last.mails, /Reminder/), told(last.mails, /Overdue/)], [['cora', 'lea'], []]);
});
