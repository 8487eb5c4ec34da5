// What every adapter of the store must do.
import assert from 'node:assert/strict';
import { requestsWithCode } from '../../acl/codes.ts';
import { ServiceDownError } from '../../errors.ts';
import type { MongoFilter, RequestStore, StoredRequest } from '../store.ts';
import { updateRequest } from '../update.ts';
import { testApartContract } from './apart-contract.ts';
import { testExpiringContract } from './expiring-contract.ts';
import { aMail, aRequest, atSecond, aWebhook } from './fixtures.ts';
import { testInboxContract } from './inbox-contract.ts';
import { testOverviewContract } from './overview-contract.ts';
import { checksOn, type Storage } from './storage.ts';
import { searchWords } from '../words.ts';

export async function listInPages(store: RequestStore, filter: MongoFilter, limit: number) {
  const all: StoredRequest[] = [];
  for (;;) {
    const page = await store.listPending({ filter, limit, after: all.at(-1) });
    assert.ok(page.length <= limit);
    all.push(...page);
    if (page.length < limit) return all;
  }
}

const ids = (requests: StoredRequest[]) => requests.map(({ id }) => id);

export function testStoreContract(storage: Storage) {
  testInboxContract(storage);
  testExpiringContract(storage);
  testApartContract(storage);
  testOverviewContract(storage);
  const check = checksOn(storage);

  check('gives a request back as it was written, after a restart too', async (store, open) => {
    const request = aRequest({
      v: {
        sn: 'Nguyễn 😀',
        odd: 'a\0b',
        $like: '$where',
        rows: [{ n: 1.5, ok: false, none: null }],
        day: '1981-04-01',
      },
      sealedSecrets: 'sealed',
      history: [{ when: atSecond(1), step: 'guest', action: 'submitted', who: { id: 'ada', name: 'Ada' } }],
      claim: { token: 'token', until: atSecond(60) },
      outbox: [{ mail: aMail(), attempts: 2, due: null, lastError: '550' }],
      receipts: [{ key: 'k', fingerprint: 'f', sealedAnswer: 's' }],
    });
    assert.equal(await store.insert(request), true);
    await store.close();
    assert.deepEqual(await (await open()).get(request.id), request);
  });

  check('keeps values as JSON', async (store) => {
    const request = aRequest({ v: { when: new Date(atSecond(0)), nothing: undefined }, claim: undefined });
    await store.insert(request);
    const { claim, ...rest } = request;
    assert.deepEqual(await store.listPending({ filter: { 'v.when': atSecond(0) }, limit: 1 }), [
      { ...rest, v: { when: atSecond(0) } },
    ]);
  });

  check('holds a 10 MB file', async (store) => {
    const request = aRequest({ v: { pdf: Buffer.alloc(10 * 1024 * 1024, 'PDF').toString('base64') } });
    await store.insert(request);
    assert.ok((await store.get(request.id))?.v.pdf === request.v.pdf);
  });

  check('finds nothing under an unknown id, whatever its shape', async (store) => {
    const { id } = aRequest();
    await store.insert(aRequest({ id }));
    for (const other of [aRequest().id, id.toUpperCase(), `${id}\0`, 'a'.repeat(24), '', "' OR 1=1 --", '__proto__']) {
      assert.equal(await store.get(other), undefined, other);
    }
  });

  check('refuses a second request with the same id', async (store) => {
    const request = aRequest();
    await store.insert(request);
    assert.equal(await store.insert({ ...request, step: 'other' }), false);
    assert.deepEqual(await store.get(request.id), request);
  });

  check('replaces only the revision before, and drops the fields that are gone', async (store) => {
    const request = aRequest();
    assert.equal(await store.replace(request), false);
    assert.equal(await store.get(request.id), undefined);
    await store.insert({ ...request, claim: { token: 't', until: atSecond(9) }, sealedSecrets: 's' });
    for (const revision of [1, 3]) assert.equal(await store.replace({ ...request, revision }), false);
    assert.equal(await store.replace({ ...request, revision: 2 }), true);
    assert.deepEqual(await store.get(request.id), { ...request, revision: 2 });
  });

  check('removes only the revision that is named', async (store) => {
    const request = aRequest();
    await store.insert(request);
    assert.equal(await store.remove(request.id, 2), false);
    assert.equal(await store.remove(request.id, 1), true);
    assert.equal(await store.remove(request.id, 1), false);
    assert.deepEqual(await store.listPending({ filter: {}, limit: 9 }), []);
    assert.equal(await store.insert(request), true);
  });

  check('lets one of 50 writers win, over two instances', async (store, open) => {
    const stores = [store, await open()];
    const request = aRequest();
    for (const [write, revision] of [
      ['insert', 1],
      ['replace', 2],
    ] as const) {
      const won = await Promise.all(
        Array.from({ length: 50 }, (_, n) => stores[n % 2]![write]({ ...request, revision, v: { n } })),
      );
      assert.equal(won.filter(Boolean).length, 1);
      assert.deepEqual((await store.get(request.id))?.v, { n: won.indexOf(true) });
    }
  });

  check('loses no update among 20 at once', async (store) => {
    const request = aRequest({ v: { n: 0 } });
    await store.insert(request);
    const add = () => updateRequest(store, request.id, (now) => ({ ...now, v: { n: Number(now.v.n) + 1 } }));
    await Promise.all(Array.from({ length: 20 }, add));
    assert.deepEqual(await store.get(request.id), { ...request, revision: 21, v: { n: 20 } });
  });

  check('lists pending requests only, oldest first, and follows their changes', async (store) => {
    const [late, early] = [aRequest({ modifyTimestamp: atSecond(2) }), aRequest({ modifyTimestamp: atSecond(1) })];
    const others = (['draft', 'finished', 'rejected', 'expired'] as const).map((status) => aRequest({ status }));
    for (const request of [late, early, ...others]) await store.insert(request);
    const list = async (filter = {}, limit = 9) => ids(await store.listPending({ filter, limit }));
    assert.deepEqual(await list(), [early.id, late.id]);
    assert.deepEqual(await list({}, 1), [early.id]);
    assert.deepEqual(await list({}, 0), []);

    await store.replace({ ...early, revision: 2, modifyTimestamp: atSecond(3) });
    await store.replace({ ...late, revision: 2, v: { sn: 'Fictive' } });
    assert.deepEqual(await list(), [late.id, early.id]);
    assert.deepEqual(await list({ 'v.sn': 'Fictive' }), [late.id]);
    assert.deepEqual(await list({ 'v.sn': 'Exemple' }), [early.id]);
    await store.replace({ ...late, revision: 3, status: 'finished' });
    assert.deepEqual(await list(), [early.id]);
  });

  check('evaluates MongoDB filters on the step and the values', async (store) => {
    const long = 'x'.repeat(300);
    const requests = [
      { step: 'a', v: { unit: 'maths', age: 30, home: { town: 'Ys' } } },
      { step: 'a', v: { unit: ['maths', 'arts'], age: '30' } },
      { step: 'b', v: { unit: 'Arts', note: long, ok: true } },
      { step: 'b', v: { unit: null } },
      { step: 'c', v: {} },
    ].map((fields, n) => aRequest({ ...fields, modifyTimestamp: atSecond(n) }));
    for (const request of requests) await store.insert(request);
    const cases: [MongoFilter, number[]][] = [
      [{ step: 'a' }, [0, 1]],
      [{ step: { $in: ['b', 'c'] } }, [2, 3, 4]],
      [{ step: { $in: [] } }, []],
      [{ 'v.unit': 'maths' }, [0, 1]],
      [{ 'v.unit': { $eq: 'arts' } }, [1]],
      [{ 'v.unit': { $in: ['maths', 'arts'] } }, [0, 1]],
      [{ 'v.unit': { $in: ['Arts', null] } }, [2, 3, 4]],
      [{ 'v.unit': ['maths', 'arts'] }, [1]],
      [{ 'v.unit': { $ne: 'maths' } }, [2, 3, 4]],
      [{ 'v.unit': { $exists: false } }, [4]],
      [{ 'v.unit': /^arts$/i }, [1, 2]],
      [{ 'v.unit': { $regex: '^ar', $options: 'i' } }, [1, 2]],
      [{ 'v.age': 30 }, [0]],
      [{ 'v.ok': true }, [2]],
      [{ 'v.note': long }, [2]],
      [{ 'v.home.town': 'Ys' }, [0]],
      [{ $or: [{ step: 'c' }, { $and: [{ step: 'a' }, { 'v.unit': 'arts' }] }] }, [1, 4]],
      [{ $or: [{ step: 'c' }, { 'v.age': { $gt: 18 } }] }, [0, 4]],
      [{ $nor: [{ step: 'a' }] }, [2, 3, 4]],
    ];
    for (const [filter, expected] of cases) {
      const found = ids(await store.listPending({ filter, limit: 9 }));
      assert.deepEqual(found, ids(expected.map((n) => requests[n]!)), JSON.stringify(filter));
    }
    await assert.rejects(store.listPending({ filter: { step: { $nonsense: 1 } }, limit: 9 }), /\$nonsense/);
  });

  check("finds a department's requests by any spelling of its code", async (store) => {
    const units = [
      'Économie',
      ' éCONOMIE ',
      ['law', 'économie'],
      12,
      '12',
      'économie\n',
      'economie',
      'économies',
      'a.c',
    ];
    const requests = units.map((unit, n) => aRequest({ v: { unit }, modifyTimestamp: atSecond(n) }));
    for (const request of requests) await store.insert(request);
    const found = await store.listPending({
      filter: requestsWithCode('unit', ['économie', '12', 'a.', '.*']),
      limit: 9,
    });
    assert.deepEqual(ids(found), ids(requests.slice(0, 5)));
  });

  check('finds a request with very many values', async (store) => {
    const request = aRequest({ v: { sn: 'Many', rooms: Array.from({ length: 12_000 }, (_, n) => n) } });
    await store.insert(request);
    const found = await store.listPending({ filter: { 'v.rooms': 11_999 }, words: searchWords('man'), limit: 9 });
    assert.deepEqual(ids(found), [request.id]);
  });

  check('pages without a gap or a repeat when many requests share an instant', async (store) => {
    const requests = Array.from({ length: 120 }, (_, n) =>
      aRequest({
        modifyTimestamp: atSecond(n % 2),
        v: { unit: ['x', 'y'] },
        ...(n % 3 || { id: `${n}`.padStart(24, 'a') }),
      }),
    );
    for (const request of requests) await store.insert(request);
    const whole = await store.listPending({ filter: {}, limit: 500 });
    assert.deepEqual(ids(whole).sort(), ids(requests).sort());
    assert.deepEqual(ids(await listInPages(store, {}, 7)), ids(whole));
    assert.deepEqual(ids(await listInPages(store, { 'v.unit': { $in: ['x', 'y'] } }, 110)), ids(whole));
  });

  check('lists the drafts older than an instant, oldest first', async (store) => {
    const drafts = [2, 1, 5].map((second) => aRequest({ status: 'draft', modifyTimestamp: atSecond(second) }));
    for (const request of [...drafts, aRequest()]) await store.insert(request);
    assert.deepEqual(await store.listDrafts(atSecond(5), 9), [drafts[1], drafts[0]]);
    await store.replace({ ...drafts[1]!, revision: 2, status: 'pending' });
    assert.deepEqual(await store.listDrafts(atSecond(9), 1), [drafts[0]]);
  });

  check('lists the requests that owe a due mail, longest due first', async (store) => {
    const owing = (...seconds: (number | null)[]) =>
      aRequest({
        status: 'finished',
        outbox: seconds.map((second) => ({
          mail: aMail(),
          attempts: 0,
          due: second === null ? null : atSecond(second),
        })),
      });
    const [onTime, overdue] = [owing(5), owing(null, 9, 1)];
    for (const request of [onTime, overdue, owing(6), owing(null), owing()]) await store.insert(request);
    assert.deepEqual(await store.listDueOutbox(atSecond(5), 9), [overdue, onTime]);
    assert.deepEqual(await store.listDueOutbox(atSecond(5), 1), [overdue]);
    await store.replace({ ...overdue, revision: 2, outbox: [] });
    assert.deepEqual(await store.listDueOutbox(atSecond(5), 9), [onTime]);
  });

  check('lists the requests with a due awaited mail before all others', async (store) => {
    const owed = (second: number, awaited?: true) => ({
      mail: aMail(awaited && { awaited }),
      attempts: 0,
      due: atSecond(second),
    });
    const requests = [[owed(7, true)], [owed(0), owed(8, true)], [owed(1), owed(20, true)], [owed(2)]].map((outbox) =>
      aRequest({ outbox }),
    );
    for (const request of requests) await store.insert(request);
    for (const limit of [1, 2, 3, 9]) {
      assert.deepEqual(await store.listDueOutbox(atSecond(9), limit), requests.slice(0, limit));
    }
    await store.replace({ ...requests[0]!, revision: 2, outbox: [owed(9)] });
    assert.deepEqual(ids(await store.listDueOutbox(atSecond(9), 9)), ids([...requests.slice(1), requests[0]!]));
  });

  check('lists mails and webhooks apart, so that neither hides the other', async (store) => {
    const mail = (second: number) => ({ mail: aMail(), attempts: 0, due: atSecond(second) });
    const webhook = (second: number) => ({ mail: aWebhook(), attempts: 0, due: atSecond(second) });
    const requests = [[webhook(1)], [mail(2), webhook(20)], [mail(5), webhook(3)], [mail(4)]].map((outbox) =>
      aRequest({ outbox }),
    );
    for (const request of requests) await store.insert(request);
    const listed = async (kind?: 'mail' | 'webhook', limit = 9) =>
      ids(await store.listDueOutbox(atSecond(9), limit, kind)).map((id) => ids(requests).indexOf(id));
    assert.deepEqual(
      [await listed('mail'), await listed('webhook'), await listed(), await listed(undefined, 3)],
      [
        [1, 3, 2],
        [0, 2],
        [0, 1, 2, 3],
        [0, 1, 2],
      ],
    );
  });

  check('lists the requests with an outbox, given up or not', async (store) => {
    const owing = [null, atSecond(1)].map((due) => aRequest({ outbox: [{ mail: aMail(), attempts: 1, due }] }));
    for (const request of [...owing, aRequest({ v: { outbox: [1] } })]) await store.insert(request);
    assert.deepEqual((await store.listOutboxIds()).sort(), ids(owing).sort());
  });

  check('answers a ping until it is closed', async (store) => {
    await store.ping();
    await store.close();
    await assert.rejects(store.ping(), ServiceDownError);
    await assert.rejects(store.insert(aRequest()), ServiceDownError);
  });
}
