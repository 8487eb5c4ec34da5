// `different_person` and `escalate`: on any store, the inbox, the rights and the mails must name the same people.
import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { acl } from '../../acl/index.ts';
import type { Config } from '../../config/config.ts';
import type { Step } from '../../step.ts';
import { updateRequest } from '../../store/update.ts';
import { eventually } from '../../testing/app.ts';
import { byDepartment, central, startCampus, temporaryFolder } from '../../testing/campus.ts';

type Campus = Awaited<ReturnType<typeof startCampus>>;

const everyone = ['cora', 'lea', 'max', 'mia', 'sam'];
const attrs = { sn: {}, mail: {}, departmentNumber: {} };
const body = { sn: 'Roe', mail: 'roe@example.org', departmentNumber: 'law' };
const notify = { added: 'moderation_needed.html' };

function desk(site: Campus) {
  const seen = new Set<string>();
  const peopleWho = async (holds: (as: string) => Promise<boolean>): Promise<string[]> => {
    const answers = await Promise.all(everyone.map(holds));
    return everyone.filter((_, at) => answers[at]);
  };

  /** The mails since the last call. */
  async function newMails(): Promise<Awaited<ReturnType<Campus['mails']>>> {
    await eventually(async () => (await site.store.listOutboxIds()).length === 0);
    const mails = (await site.mails()).filter((mail) => !seen.has(JSON.stringify(mail)));
    for (const mail of mails) seen.add(JSON.stringify(mail));
    return mails;
  }

  return {
    newMails,
    told: async () => (await newMails()).flatMap(({ to }) => to.map((address) => address.split('@')[0])).sort(),
    /** Those who may open the request, who must be those who have it in their inbox. */
    async deciders(id: string, step: string): Promise<string[]> {
      const open = await peopleWho(
        async (as) => (await site.call('GET', `/api/comptes/${id}/${step}`, { as })).status === 200,
      );
      const listed = await peopleWho(async (as) =>
        (await site.call('GET', '/api/comptes', { as })).body.some((row: { id: string }) => row.id === id),
      );
      assert.deepEqual(listed, open);
      return open;
    },
    async returnAndCorrect(id: string, step: string, as: string): Promise<void> {
      const returned = await site.call('POST', `/api/comptes/${id}/${step}/return`, { as, body: { comment: 'Why?' } });
      assert.equal(returned.status, 200);
      const [, token] = /\/correct\/([\w.-]+)/.exec((await newMails()).map(({ text }) => text).join())!;
      assert.equal((await site.call('PUT', `/api/comptes/${token}/correct`, { body })).status, 200);
    },
  };
}

export function testDeciders(storeConfig: () => Partial<Config>): void {
  function starter(t: TestContext): (steps: Record<string, Step>) => Promise<Campus> {
    const shared = { dataDir: temporaryFolder(), mail: { digestAfter: false as const }, ...storeConfig() };
    return (steps) => startCampus(t, { ...shared, steps: { correct: { attrs }, ...steps } });
  }

  test('different_person bars the sender and earlier deciders, and not who returned the request here', async (t) => {
    const acls = [acl.user_id(['cora', 'lea', 'max', 'sam'])];
    const site = await starter(t)({
      ask: { initialStep: true, attrs, next: 'first' },
      first: { attrs, acls, notify, next: 'second' },
      second: { attrs, acls, notify, different_person: true, return_to: 'correct', labels: { cancelButton: 'No' } },
      'second:short': { attrs, acls: [acl.user_id('lea')] },
    });
    const { deciders, told, returnAndCorrect } = desk(site);
    const { id } = (await site.call('PUT', '/api/comptes/new/ask', { as: 'sam', body })).body;
    assert.deepEqual(await deciders(id, 'first'), ['cora', 'lea', 'max', 'sam']);
    assert.deepEqual(await told(), ['cora', 'lea', 'max', 'sam']);

    await site.call('PUT', `/api/comptes/${id}/first`, { as: 'lea', body });
    assert.deepEqual(await deciders(id, 'second'), ['cora', 'max']);
    assert.deepEqual(await told(), ['cora', 'max']);
    for (const [method, path, as, code] of [
      ['PUT', 'second', 'sam', 'samePerson'],
      ['PUT', 'second', 'lea', 'samePerson'],
      ['DELETE', 'second', 'lea', 'samePerson'],
      ['POST', 'second/return', 'lea', 'samePerson'],
      ['PUT', 'second:short', 'lea', 'samePerson'],
      ['PUT', 'second', 'mia', 'forbidden'],
    ] as const) {
      const sent = method === 'PUT' ? body : method === 'POST' ? { comment: 'Why?' } : undefined;
      const answer = await site.call(method, `/api/comptes/${id}/${path}`, { as, body: sent });
      assert.deepEqual([answer.status, answer.body.code], [403, code], `${method} ${path} as ${as}`);
    }

    await returnAndCorrect(id, 'second', 'max');
    assert.deepEqual(await deciders(id, 'second'), ['cora', 'max']);
    assert.deepEqual(await told(), ['cora', 'max']);
    assert.equal((await site.call('PUT', `/api/comptes/${id}/second`, { as: 'max', body })).status, 200);
  });

  test('who must agree again after a correction may, and is still barred from the next step', async (t) => {
    const careful = { attrs, acls: [acl.user_id(['lea', 'max', 'sam'])], notify, different_person: true };
    const site = await starter(t)({
      ask: { initialStep: true, attrs, next: 'first' },
      first: { ...careful, next: 'second' },
      second: { ...careful, return_to: 'correct' },
      correct: { attrs, next_after_correction: () => 'first' },
    });
    const { deciders, told, returnAndCorrect } = desk(site);
    const { id } = (await site.call('PUT', '/api/comptes/new/ask', { as: 'sam', body })).body;
    await site.call('PUT', `/api/comptes/${id}/first`, { as: 'lea', body });
    await returnAndCorrect(id, 'second', 'max');
    assert.deepEqual([await deciders(id, 'first'), await told()], [['lea'], ['lea']]);
    await site.call('PUT', `/api/comptes/${id}/first`, { as: 'lea', body });
    assert.deepEqual([await deciders(id, 'second'), await told()], [['max'], ['max']]);
  });

  test('a twin step escalates the requests that it opens', async (t) => {
    const escalate = { after_days: 0.000001, acls: [acl.user_id('max')] };
    const site = await starter(t)({
      ask: { initialStep: true, attrs, next: 'moderate' },
      moderate: { attrs, acls: central },
      'moderate:law': { attrs, acls: [acl.user_id('lea')], escalate },
    });
    const id = await site.ask('ask', body);
    await eventually(async () => (await site.store.get(id))?.escalated);
    assert.equal((await site.call('GET', `/api/comptes/${id}/moderate:law`, { as: 'max' })).status, 200);
    assert.deepEqual(await desk(site).told(), ['max']);
  });

  test('escalate tells more people once, on two instances, and they may decide from then on', async (t) => {
    const start = starter(t);
    const ask = { initialStep: true, attrs, next: 'moderate' };
    const moderate = { attrs, acls: byDepartment, notify, different_person: true, return_to: 'correct', next: 'last' };
    const last = { attrs, acls: [acl.user_id('mia')] };
    const before = await start({ ask, moderate, last });
    const late = (await before.call('PUT', '/api/comptes/new/ask', { as: 'sam', body })).body.id;
    const young = await before.ask('ask', body);
    await desk(before).newMails();
    const modifyTimestamp = new Date(Date.now() - 6 * 86_400_000).toISOString();
    await updateRequest(before.store, late, (request) => ({ ...request, modifyTimestamp }));
    const changes = await before.store.changeCount();
    await before.close();

    const escalate = { after_days: 5, acls: [...central, acl.user_id('sam')] };
    const steps = { ask, moderate: { ...moderate, escalate }, last };
    const [site] = await Promise.all([start(steps), start(steps)]);
    await eventually(async () => (await site.store.get(late))?.escalated);
    const { deciders, told, newMails, returnAndCorrect } = desk(site);
    const notices = (await newMails()).filter(({ subject }) => subject.includes('Overdue'));
    assert.deepEqual(
      notices.map(({ to }) => to),
      [['cora@example.org']],
    );
    assert.match(notices[0]!.text, new RegExp(`waiting since.*may now decide.*/moderate/${late}`, 's'));
    assert.notEqual(await site.store.changeCount(), changes, 'an open inbox is woken');
    assert.deepEqual(await deciders(late, 'moderate'), ['cora', 'lea']);
    assert.deepEqual(await deciders(young, 'moderate'), ['lea']);

    await returnAndCorrect(late, 'moderate', 'cora');
    assert.deepEqual(await deciders(late, 'moderate'), ['cora', 'lea']);
    assert.deepEqual(await told(), ['cora', 'lea']);

    assert.equal((await site.call('PUT', `/api/comptes/${late}/moderate`, { as: 'cora', body })).status, 200);
    assert.deepEqual(await deciders(late, 'last'), ['mia']);
  });
}
