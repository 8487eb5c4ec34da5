// Processes are killed with a call at each point of the lifecycle, and another is frozen while it holds claims.
// The claims then run out on the real clock, which is why all of these tests share one crash.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { eventually } from '../../backend/testing/app.ts';
import { startRelay } from '../../backend/testing/relay.ts';
import { holderOf } from '../../backend/workflow/claim.ts';
import { startCluster, subjectOf } from './testing/cluster.ts';

const cluster = await startCluster({ after });
const { store, slapd, directory } = cluster;
const userPassword = 'a long enough password';
const passwordModifyOid = '1.3.6.1.4.1.4203.1.11.1';
const keyOf = (sn) => ({ 'Idempotency-Key': `approve-${sn}` });
const lost = (call) => call.catch(() => ({ status: 'lost' }));

// slapd adds this entry, and the process never hears of it: it stays between the entry and its password.
const toHalfMaker = await startRelay({ after }, slapd.uri, (sent) =>
  /uid=halfmade,.*inetOrgPerson/s.test(sent) ? 'mute' : undefined,
);
// And here it sets a password, unheard.
const toSlow = await startRelay({ after }, slapd.uri, (sent) =>
  sent.includes(passwordModifyOid) ? 'mute' : undefined,
);
// The SMTP server takes one mail's text, and its yes is not heard.
const toSmtp = await startRelay({ after }, `smtp://127.0.0.1:${cluster.smtp.port}`, (sent) =>
  sent.includes('Subject: Approved saved') ? 'mute' : undefined,
);
const transport = { host: '127.0.0.1', port: Number(new URL(toSmtp.url).port) };
const mail = { ...cluster.smtp.config, transport };
const [doomed, halfMaker, slow, importer] = await Promise.all([
  cluster.start({ mail }),
  cluster.start({ ldap: { ...slapd.config, uri: toHalfMaker.url, timeoutSeconds: 600 }, mail }),
  // This time-out passes while it is frozen: on waking, it wants to undo the entry whose password it could not set.
  cluster.start({ ldap: { ...slapd.config, uri: toSlow.url, timeoutSeconds: 25 }, mail }),
  cluster.start({ mail }),
]);

const rows = Array.from({ length: 12 }, (_, i) => ({ sn: 'imported', mail: `row${i}@example.org` }));
const importOn = ({ call }, headers) => call('PUT', '/api/comptes/new_many/many', { as: 'cora', body: rows, headers });
const cutImport = await lost(importOn(importer, { 'Die-After': rows[6].mail }));

const ids = {};
for (const sn of ['opened', 'claimed', 'halfmade', 'made', 'saved', 'refused', 'overruled', 'outrun', 'undone']) {
  ids[sn] = (await doomed.ask(sn, {}, { userPassword })).body.id;
}
await cluster.allMailsLeft();

const stalled = {
  overruled: lost(slow.approve(ids.overruled, 'overruled', { 'Pause-At': 'approve' })),
  outrun: lost(slow.approve(ids.outrun, 'outrun', { 'Pause-At': 'approve' }, { roomNumber: 'stale' })),
};
await Promise.all([cluster.reached('approve', 'overruled'), cluster.reached('approve', 'outrun')]);
stalled.undone = lost(slow.approve(ids.undone, 'undone'));
await eventually(toSlow.lostAnswers);
// Under our lock: frozen in the middle of a write, it would hold up everyone.
const unlock = await cluster.lockStore();
await slow.freeze();
unlock();

const halfMaking = lost(halfMaker.approve(ids.halfmade, 'halfmade', keyOf('halfmade')));
await eventually(toHalfMaker.lostAnswers);
await halfMaker.kill();

const firstAnswer = await doomed.approve(ids.saved, 'saved', keyOf('saved'));
await eventually(toSmtp.lostAnswers);
const paused = { opened: 'open', claimed: 'approve', made: 'created' };
const cut = [
  ...Object.entries(paused).map(([sn, point]) => doomed.approve(ids[sn], sn, { ...keyOf(sn), 'Pause-At': point })),
  doomed.reject(ids.refused, { 'Pause-At': 'reject' }),
  doomed.ask('drafted', { 'Pause-At': 'submit' }),
].map(lost);
for (const [sn, point] of Object.entries({ ...paused, refused: 'reject', drafted: 'submit' })) {
  await cluster.reached(point, sn);
}

// A rush of submits, so that the kill also lands on points that no hook can mark.
const rush = Array.from({ length: 40 }, (_, i) => `rush${i}`);
const acknowledged = new Map();
const queue = [...rush];
await Promise.all(
  Array.from({ length: 8 }, async () => {
    while (queue.length > 0) {
      const sn = queue.shift();
      const { status, body } = await lost(doomed.ask(sn));
      if (status === 200) acknowledged.set(sn, body.id);
      if (acknowledged.size === 10) void doomed.kill();
    }
  }),
);
await doomed.kill();
const heir = await cluster.start();

const isFree = async (id) => holderOf(await store.get(id)) === undefined;
const actionsOf = async (sn) => (await store.get(ids[sn])).history.map(({ action }) => action);

test('every acknowledged request is kept', async () => {
  for (const { status } of await Promise.all([halfMaking, ...cut])) assert.equal(status, 'lost');
  assert.ok(acknowledged.size >= 10 && acknowledged.size < rush.length);
  for (const [sn, id] of acknowledged) assert.equal((await store.get(id)).v.sn, sn);
});

test('a decision that was saved gives its first answer again, and runs no hook', async () => {
  assert.equal(firstAnswer.status, 200);
  assert.deepEqual((await heir.approve(ids.saved, 'saved', keyOf('saved'))).body, firstAnswer.body);
  assert.equal(cluster.runs('approve', 'saved'), 1);
});

for (const [sn, when] of Object.entries({
  opened: 'before the claim',
  claimed: 'before the account',
  made: 'between the account and the save',
  halfmade: 'between the entry and its password',
})) {
  test(`after a kill ${when}, trying again makes one whole account`, async () => {
    await eventually(() => isFree(ids[sn]));
    const { status, body } = await heir.approve(ids[sn], sn, keyOf(sn));
    assert.deepEqual([status, body.login], [200, sn]);
    const [account, ...others] = await cluster.accounts(sn);
    assert.deepEqual(others, []);
    assert.ok(await directory.checkPassword(account.dn, userPassword));
    assert.deepEqual(await actionsOf(sn), ['submitted', 'accepted']);
  });
}

test('after a kill in a rejection, the request can be rejected, and the log tells of the first try', async () => {
  await eventually(() => isFree(ids.refused));
  assert.equal((await heir.reject(ids.refused)).status, 200);
  await eventually(() => heir.logged('never ended').some((line) => line.includes(ids.refused.slice(0, 8))));
});

test('submits that got no answer make one request each when they are sent again', async () => {
  for (const sn of ['drafted', ...rush]) {
    const { status, body } = await heir.ask(sn);
    assert.deepEqual([status, body.id], [200, acknowledged.get(sn) ?? body.id]);
  }
  assert.deepEqual(await cluster.pending(), ['drafted', ...rush, ...Object.keys(stalled)].sort());
});

test('an import that was killed among its rows makes one account for each when it is sent again', async () => {
  assert.deepEqual([cutImport.status, (await cluster.accounts('imported')).length], ['lost', 7]);
  const { body } = await importOn(heir);
  const accounts = await cluster.accounts('imported');
  assert.equal(accounts.length, rows.length);
  assert.deepEqual(body.map(({ login }) => login).sort(), accounts.map(({ attributes }) => attributes.uid[0]).sort());
});

test('a holder that wakes too late changes neither the decision nor the directory', async () => {
  for (const sn of Object.keys(stalled)) await eventually(() => isFree(ids[sn]));
  assert.equal((await heir.reject(ids.overruled)).status, 200);
  assert.equal((await heir.approve(ids.outrun, 'outrun', {}, { roomNumber: 'fresh' })).status, 200);
  assert.equal((await heir.approve(ids.undone, 'undone')).status, 200);

  for (const sn of Object.keys(stalled)) cluster.letGo(sn);
  slow.signal('SIGCONT');
  const statuses = (await Promise.all(Object.values(stalled))).map(({ status }) => status);
  assert.deepEqual(await cluster.accounts('overruled'), []);
  assert.deepEqual(
    (await cluster.accounts('outrun')).map(({ attributes }) => attributes.roomNumber),
    [['fresh']],
  );
  assert.equal((await cluster.accounts('undone')).length, 1);
  assert.deepEqual(statuses, [409, 409, 503]);
  assert.deepEqual(await actionsOf('overruled'), ['submitted', 'rejected']);
  assert.deepEqual(await actionsOf('outrun'), ['submitted', 'accepted']);
});

test('each mail arrives once, but those in hand at the kill, which repeat their Message-ID', async () => {
  await cluster.allMailsLeft();
  const subjects = [
    ...[...Object.keys(ids), 'drafted', ...rush].map((sn) => `Asked ${sn}`),
    ...['opened', 'claimed', 'made', 'halfmade', 'outrun', 'undone', 'saved'].map((sn) => `Approved ${sn}`),
    ...['refused', 'overruled'].map((sn) => `Rejected ${sn}`),
  ];
  const { mails } = cluster.smtp;
  const distinct = [...new Map(mails.map((mail) => [mail.messageId, mail])).values()];
  assert.deepEqual(distinct.map(subjectOf).sort(), subjects.sort());
  assert.ok(mails.length - distinct.length <= 5, 'more copies than an instance has mails in hand');
  assert.equal(cluster.mailed('Approved saved').length, 2);
});
