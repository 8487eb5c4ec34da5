// One client floods a public form with a stranger's address.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { listOutbox, retryOutbox } from '../../backend/mail/outbox.ts';
import { inSeconds } from '../../backend/store/testing/fixtures.ts';
import { eventually } from '../../backend/testing/app.ts';
import { startCluster } from './testing/cluster.ts';

const cluster = await startCluster({ after });
const { store, smtp } = cluster;
const config = { acknowledges: true, mail: { ...smtp.config, digestAfter: 10 } };
const two = () => Promise.all([cluster.start(config), cluster.start(config)]);

// A write costs more on MongoDB, and a shorter flood takes the same paths.
const count = cluster.mongod ? 66 : 506;

test(`of ${count} requests, the stranger gets three mails, and a moderator ten and a digest that outlives a kill`, async () => {
  const instances = await two();
  const stranger = 'stranger@example.org';
  for (let sent = 0; sent < count; sent += 22) {
    const asked = Array.from({ length: 22 }, (_, n) =>
      instances[n % 2].ask(`flood${sent + n}`, {}, { mail: stranger }),
    );
    for (const { status } of await Promise.all(asked)) assert.equal(status, 200);
  }
  await eventually(async () => (await store.listDueOutbox(inSeconds(60), 1)).length === 0, 'only the digest waits');
  await Promise.all(instances.map(({ kill }) => kill()));
  assert.deepEqual(
    (await listOutbox(store)).map(({ subject }) => subject),
    [`Notices for the next digest: ${count - 10}`],
  );

  await retryOutbox(store, () => true);
  await two();
  await cluster.allMailsLeft();
  const got = (address) => smtp.mails.filter(({ recipients }) => recipients.includes(address));
  assert.equal(got(stranger).length, 3);
  assert.deepEqual(
    got('cora@example.org').map(({ subject }) => subject.replace(/flood\d+/, '')),
    [...Array(10).fill('Asked '), `Summary of requests (${count - 10})`],
  );
});
