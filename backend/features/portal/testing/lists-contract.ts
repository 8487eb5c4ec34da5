// The inbox's lists and totals, through the API: the same on any store.
import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { acl } from '../../../acl/index.ts';
import type { Config } from '../../../config/config.ts';
import { aPdf, aRequest, atSecond } from '../../../store/testing/fixtures.ts';
import { updateRequest } from '../../../store/update.ts';
import { eventually } from '../../../testing/app.ts';
import { byDepartment, central, startCampus, temporaryFolder } from '../../../testing/campus.ts';

const purposes = [
  { const: 'p1', title: 'Summer school' },
  { const: 2, title: 'Library' },
];
const attrs = {
  givenName: { optional: true },
  sn: {},
  mail: {},
  departmentNumber: {},
  purpose: { optional: true, oneOf: purposes },
  note: { optional: true },
  scan: { optional: true, uiType: 'fileUpload' as const },
  userPassword: { optional: true },
};
const moderated = { attrs, return_to: 'correct', reject_reason: 'optional' as const, labels: { cancelButton: 'No' } };
const steps = {
  ask: { initialStep: true, attrs, next: 'first' },
  first: { ...moderated, acls: byDepartment, next: 'second' },
  'first:short': {
    attrs: { ...attrs, sn: { hidden: true }, purpose: { hidden: true, oneOf: purposes } },
    acls: [acl.user_id(['lea', 'mia'])],
  },
  second: { ...moderated, acls: central },
  correct: { attrs },
};
const daysAgo = (days: number): string => new Date(Date.now() - days * 86_400_000).toISOString();

export function testLists(storeConfig: () => Partial<Config>): void {
  async function start(t: TestContext, config: Partial<Config> = {}) {
    const site = await startCampus(t, {
      steps,
      translations: { fr: { 'Summer school': 'École d’été' } },
      ...storeConfig(),
      ...config,
    });
    const values = (sn: string, more = {}) => ({ sn, mail: 'guest@example.org', departmentNumber: 'law', ...more });
    const inbox = async (as: string, query = '', lang = 'en') =>
      (await site.call('GET', `/api/inbox?${query}`, { as, headers: { 'Accept-Language': lang } })).body;
    async function act(method: string, path: string, as: string, body?: object): Promise<void> {
      const answer = await site.call(method, `/api/comptes/${path}`, { as, body });
      assert.equal(answer.status, 200, JSON.stringify(answer.body));
    }
    return {
      ...site,
      values,
      inbox,
      act,
      send: (sn: string, more = {}) => site.ask('ask', values(sn, more)),
      names: async (as: string, query: string, lang?: string) =>
        (await inbox(as, query, lang)).rows.map(({ v }) => v.sn ?? v.mail),
      /** Waiting, returned and decided. */
      counts: async (as: string, query = '') =>
        Object.values<{ count: number }>((await inbox(as, query)).totals).map(({ count }) => count),
      look: async (as: string, id: string, step = 'first') =>
        (await site.call('GET', `/api/comptes/${id}/${step}`, { as })).body,
    };
  }

  test('returned and decided requests are listed and counted for their own moderators, who are told who, when and why', async (t) => {
    const { send, act, values, inbox, names, counts, look, call, store } = await start(t);
    const secrets = { note: 'walnut', scan: aPdf(3000), userPassword: 'hazel pecan 42 almond' };
    const [passed, rejected, returned] = [
      await send('ROE'),
      await send('Le Gall', { givenName: 'Anne', ...secrets }),
      await send('Poe'),
    ];
    await send('Waits');
    await send('Euler', { departmentNumber: 'maths' });
    await act('PUT', `${passed}/first`, 'lea', values('Roe'));
    await act('DELETE', `${rejected}/first`, 'lea', { comment: 'No sponsor' });
    await act('POST', `${returned}/first/return`, 'lea', { comment: 'Which dates?' });
    await act('DELETE', `${passed}/second`, 'cora');

    assert.deepEqual(await names('lea', 'state=decided'), ['Le Gall', 'Roe']);
    assert.deepEqual(await names('lea', 'state=decided&q=legall'), ['Le Gall']);
    assert.deepEqual(await names('lea', 'state=returned'), ['Poe']);
    assert.deepEqual(await names('lea', 'step=first'), ['Waits']);
    assert.deepEqual(await names('lea', 'step=second'), []);
    for (const [as, query, expected] of [
      ['lea', '', [2, 1, 2]],
      ['lea', 'state=decided&step=second&limit=1', [2, 1, 2]],
      ['lea', 'q=oe', [0, 0, 0]],
      ['lea', 'q=poe', [0, 1, 0]],
      ['lea', 'q=walnut', [0, 0, 0]],
      ['lea', 'q=euler', [0, 0, 0]],
      ['max', '', [1, 0, 0]],
      ['cora', '', [0, 0, 1]],
      ['mia', 'q=gall', [0, 0, 0]],
      ['mia', 'q=anne', [0, 0, 1]],
      ['sam', '', [0, 0, 0]],
    ] as const) {
      assert.deepEqual(await counts(as, query), expected, `${as} ${query}`);
    }
    const { rows, totals } = await inbox('lea');
    assert.deepEqual(
      totals.waiting.steps.map(({ stepName, count }) => `${stepName} ${count}`),
      ['first 1', 'first:short 1'],
    );
    assert.deepEqual(
      rows.map(({ turn, rejectReason, step }) => [turn, rejectReason, step.labels.cancelButton]),
      [
        [1, 'optional', 'No'],
        [1, undefined, undefined],
      ],
    );

    const { history, traces, v } = (await store.get(rejected))!;
    const decision = { action: 'rejected', when: history[1]!.when, who: 'Lea Example', comment: 'No sponsor' };
    const firstPage = await call('GET', '/api/comptes?state=decided&limit=1', { as: 'lea' });
    assert.deepEqual(firstPage.body[0].decision, { ...decision, text: 'Rejected by Lea Example' });
    const [approval] = (await call('GET', /<(.*)>/.exec(firstPage.headers.get('Link')!)![1]!, { as: 'lea' })).body;
    assert.deepEqual([approval.id, approval.decision.action], [passed, 'accepted']);
    assert.equal((await inbox('lea', 'state=returned')).rows[0].decision.comment, 'Which dates?');
    assert.deepEqual(
      [v, traces![0]!.v, traces![0]!.shown],
      [
        {},
        { departmentNumber: 'law' },
        { first: { givenName: 'Anne', sn: 'Le Gall' }, 'first:short': { givenName: 'Anne' } },
      ],
    );

    const told = await look('lea', rejected);
    assert.deepEqual(
      [told.name, told.decision, told.timeline.at(-1).comment],
      ['Anne Le Gall', decision, 'No sponsor'],
    );
    assert.deepEqual(
      [(await look('lea', returned)).name, (await look('mia', rejected, 'first:short')).name],
      ['Poe', 'Anne'],
    );
    for (const id of [rejected, returned, passed]) {
      const outsider = await look('max', id);
      assert.equal(outsider.code, 'decided');
      assert.doesNotMatch(JSON.stringify(outsider), /Gall|Poe|Roe|Lea|sponsor|dates|timeline/);
    }
    assert.equal((await call('GET', '/api/inbox?state=lost', { as: 'lea' })).status, 400);
    assert.equal((await call('GET', '/api/inbox')).status, 401);
  });

  test('a search finds joined and split names, and the titles of the choices that the reader is shown', async (t) => {
    const { send, names, counts } = await start(t);
    await send('Le Gall', { purpose: 'p1' });
    await send('Delacroix-Roux', { purpose: 2 });
    for (const [q, expected, lang] of [
      ['legall', ['Le Gall']],
      ['de la croix', ['Delacroix-Roux']],
      ['delacroixroux', ['Delacroix-Roux']],
      ['summer gall', ['Le Gall']],
      ['libr', ['Delacroix-Roux']],
      ['library gall', []],
      ['ecole', []],
      ["école d'été", ['Le Gall'], 'fr'],
      ['summer', [], 'fr'],
    ] as const) {
      assert.deepEqual(await names('lea', String(new URLSearchParams({ q })), lang), expected, q);
    }
    assert.deepEqual([await names('mia', 'q=summer'), await counts('mia', 'q=summer')], [[], [0, 0, 0]]);
  });

  test('a wait on any list ends when its rows or the totals change', async (t) => {
    const { send, act, call } = await start(t);
    const [one, two] = [await send('Roe'), await send('Poe')];
    async function afterChange(paths: string[], change: () => Promise<unknown>) {
      const pages = await Promise.all(paths.map((path) => call('GET', path, { as: 'lea' })));
      const waits = paths.map((path, at) =>
        call('GET', `${path}&poll=${pages[at]!.headers.get('Comptex-Version')}`, { as: 'lea' }),
      );
      await change();
      return (await Promise.all(waits)).map(({ body }) => body);
    }
    const [returned, other] = await afterChange(['/api/comptes?state=returned', '/api/inbox?state=decided'], () =>
      act('POST', `${one}/first/return`, 'lea', { comment: 'Why?' }),
    );
    assert.deepEqual([returned[0].id, other.rows, other.totals.returned.count], [one, [], 1]);
    const [decided] = await afterChange(['/api/comptes?state=decided'], () => act('DELETE', `${two}/first`, 'lea'));
    assert.equal(decided[0].id, two);
  });

  test('counting stops at 1,000 a step, and at 100 in a search', async (t) => {
    const { store, inbox, values } = await start(t);
    const add = (n: number) =>
      store.insert(aRequest({ step: 'second', v: values(n < 100 ? 'Roe' : 'Poe'), modifyTimestamp: atSecond(n) }));
    async function total(query = ''): Promise<string> {
      const { count, more, steps } = (await inbox('cora', `limit=1&${query}`)).totals.waiting;
      assert.deepEqual([steps[0].count, steps[0].more], [count, more]);
      return `${count}${more ? '+' : ''}`;
    }
    await Promise.all(Array.from({ length: 1000 }, (_, n) => add(n)));
    assert.deepEqual([await total(), await total('q=roe'), await total('q=poe')], ['1000', '100', '100+']);
    await add(1000);
    assert.equal(await total(), '1000+');
  });

  test('an expiry and a withdrawal are listed, and a trace is erased once its days are over', async (t) => {
    const shared = { dataDir: temporaryFolder(), ...storeConfig() };
    const before = await start(t, shared);
    const [late, old, withdrawn] = [await before.send('Late'), await before.send('Old'), await before.send('Gone')];
    await before.act('DELETE', `${old}/first`, 'lea');
    await before.act('POST', `${withdrawn}/first/return`, 'lea', { comment: 'Why?' });
    const [, token] = await eventually(async () => /\/correct\/([\w.-]+)/.exec((await before.mails())[0]?.text ?? ''));
    await before.act('DELETE', `${token}/correct`, '');
    await updateRequest(before.store, late, (request) => ({ ...request, modifyTimestamp: daysAgo(31) }));
    await updateRequest(before.store, old, (request) => ({
      ...request,
      traces: [{ ...request.traces![0]!, when: daysAgo(7.01) }],
    }));
    assert.deepEqual(await before.names('lea', 'state=decided'), ['Gone']);
    assert.equal((await before.look('lea', old)).name, undefined);
    await before.close();

    const { store, inbox, look, close } = await start(t, { ...shared, sv_ttl_days: 30 });
    await eventually(async () => (await store.get(late))!.status === 'expired' && !(await store.get(old))!.traces);
    assert.deepEqual(
      (await inbox('lea', 'state=decided')).rows.map(
        ({ v, decision }) => `${v.sn}: ${decision.action}, ${decision.text}`,
      ),
      ['Late: expired, Expired', 'Gone: withdrawn, Withdrawn by the applicant'],
    );
    // As for a request that ended before traces were kept: it was surely the decider's, and theirs who have the whole step.
    assert.equal((await look('max', old)).timeline, undefined);
    for (const told of [await look('lea', old), await look('mia', old, 'first:short')])
      assert.deepEqual([told.name, told.timeline.length], [undefined, 2]);
    await close();

    const none = await start(t, { ...shared, decided_ttl_days: 0 });
    const id = await none.send('Roe');
    await none.act('DELETE', `${id}/first`, 'lea');
    assert.doesNotMatch(JSON.stringify(await none.store.get(id)), /Roe|law/);
    await eventually(async () => (await none.store.listOldTraces(daysAgo(-1), 9)).length === 0);
  });
}
