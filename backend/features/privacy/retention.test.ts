import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openStore } from '../../store/open.ts';
import { aMail, aRequest, insertAll } from '../../store/testing/fixtures.ts';
import { eventually } from '../../testing/app.ts';
import { central, startCampus, temporaryFolder } from '../../testing/campus.ts';

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const givenUp = { mail: aMail(), attempts: 1, due: null, lastError: '550' };
const toRetry = { mail: aMail(), attempts: 1, due: daysAgo(-1), lastError: '451' };
const event = { id: 'e1', when: daysAgo(400), account: 'ada', action: 'created' };

function aged(id, days, fields = {}) {
  const history = [{ when: daysAgo(days), step: 'moderate', action: 'rejected', comment: 'Not known here.' }];
  return aRequest({ id, status: 'rejected', v: {}, history, modifyTimestamp: daysAgo(days), ...fields });
}

const requests = [
  aged('recent', 29, { outbox: [givenUp] }),
  aged('bounced', 31, { outbox: [givenUp, toRetry] }),
  aged('commented', 91),
  aged('old', 366, { outbox: [givenUp] }),
  aged('audited', 400, { audit: [event] }),
  aged('owing', 400, { outbox: [toRetry] }),
  aged('waiting', 400, { status: 'pending', outbox: [givenUp] }),
];

/** Answers what each request is left with, once the job has had its round. */
async function leftWith(t, retention) {
  const dataDir = temporaryFolder();
  const filled = await openStore(undefined, { dataDir });
  await insertAll(filled, requests).finally(() => filled.close());
  const steps = { moderate: { acls: central, attrs: {} } };
  const { store } = await startCampus(t, { dataDir, steps, retention });
  await eventually(() => store.expiring.get('job:retention:period'));
  const left = {};
  for (const { id } of requests) {
    const { history, outbox } = (await store.get(id)) ?? {};
    if (history)
      left[id] = [history[0].comment && 'comment', ...outbox.map(({ lastError }) => lastError)].filter(Boolean).join();
  }
  return { left, events: (await store.listAudit({ limit: 9 })).map((held) => held.event) };
}

test('requests, comments and given-up mails each go after their own time, and audit events stay', async (t) => {
  assert.deepEqual(await leftWith(t, { requests_days: 365, comments_days: 90, given_up_mails_days: 30 }), {
    left: { recent: 'comment,550', bounced: 'comment,451', commented: '', owing: '451', waiting: 'comment' },
    events: [event],
  });
});

test('what has no key is kept for good', async (t) => {
  const { left } = await leftWith(t, { comments_days: 90 });
  assert.deepEqual([Object.keys(left).length, left.old, left.waiting], [requests.length, '550', 'comment,550']);
});
