// What every adapter of the store must do for the inbox.
import assert from 'node:assert/strict';
import { requestsWithCode } from '../../acl/codes.ts';
import { fieldOf } from '../fields.ts';
import type { TraceQuery } from '../store.ts';
import { searchWords } from '../words.ts';
import { aPdf, aRequest, aTrace, atSecond, insertAll } from './fixtures.ts';
import { checksOn, type Storage } from './storage.ts';

export function testInboxContract(storage: Storage) {
  const check = checksOn(storage);

  check('narrows by the starts of words, and follows an edit', async (store) => {
    const requests = [
      { givenName: 'Clémentine', sn: 'Cœur' },
      { givenName: 'Clément', sn: 'N’Diaye', room: 214 },
      { sn: 'Wolfeschlegelsteinhausen', mail: 'w@example.org' },
      {},
      { givenName: 'Jean-Luc', sn: 'Le Gall' },
      { sn: 'Vanderberg' },
    ].map((v, n) => aRequest({ v, modifyTimestamp: atSecond(n) }));
    for (const request of requests) await store.insert(request);
    async function search(text: string, filter = {}) {
      const found = await store.listPending({ filter, words: searchWords(text), limit: 9 });
      return found.map(({ id }) => requests.findIndex((request) => request.id === id));
    }
    for (const [text, expected] of Object.entries({
      '': [0, 1, 2, 3, 4, 5],
      'legall jeanl': [4],
      'van der berg': [5],
      lucle: [],
      CLEM: [0, 1],
      'coeur c': [0],
      "n'diaye 21": [1],
      ndiaye: [1],
      wolfeschlegelsteinhausen: [2],
      'w@example.org': [2],
      'clem wolf': [],
      'OR "*': [2],
    })) {
      assert.deepEqual(await search(text), expected, text);
    }
    assert.deepEqual(await search('clem', { 'v.room': 214 }), [1]);
    await store.replace({ ...requests[0]!, revision: 2, v: { sn: 'Wolf' } });
    assert.deepEqual([await search('clem'), await search('wolf')], [[1], [0, 2]]);
  });

  check('tells an attr whose name has a dot from a path into a value', async (store) => {
    const many = Array.from({ length: 5000 }, (_, n) => `unit${n}`);
    const requests = [
      { 'desk.code': 'north' },
      { desk: { code: 'north' } },
      { 'desk.code': ['south', 'north'] },
      { 'desk.code': [...many, 'north'] },
      { 'desk.code': 'south' },
    ].map((v, n) => aRequest({ v, modifyTimestamp: atSecond(n) }));
    for (const request of requests) await store.insert(request);
    async function search(filter, limit = 9) {
      const found = await store.listPending({ filter, limit });
      return found.map(({ id }) => requests.findIndex((request) => request.id === id));
    }
    const field = fieldOf('desk.code');
    assert.deepEqual(await search({ [field]: 'north' }), [0, 2, 3]);
    assert.deepEqual(await search({ [field]: { $ne: 'north' } }, 2), [1, 4]);
    assert.deepEqual(await search({ 'v.desk.code': 'north' }), [1]);
    assert.equal(await store.matches(requests[0]!, { [field]: 'north' }), true);

    assert.ok(await store.replace({ ...requests[0]!, revision: 2, v: { 'desk.code': 'west' } }));
    assert.deepEqual((await store.get(requests[0]!.id))!.v, { 'desk.code': 'west' });
    assert.deepEqual((await store.get(requests[3]!.id))!.v, requests[3]!.v);
    assert.deepEqual(await search({ [field]: 'west' }), [0]);
  });

  check('counts what it would list, up to a limit', async (store) => {
    const many = Array.from({ length: 5000 }, (_, n) => `unit${n}`);
    for (const fields of [
      { v: { unit: 'Law', 'desk.code': 'north' } },
      { v: { unit: 'law', photo: aPdf(2000) } },
      { v: { unit: 'l aw' } },
      { v: { unit: 'law' }, status: 'rejected' as const },
      { v: { unit: 'law' }, step: 'correct', returnedFrom: 'moderate' },
      { v: { units: many } },
      { v: { units: [...many, 'law'] } },
    ])
      await store.insert(aRequest(fields));
    const law = requestsWithCode('unit', ['law']);
    for (const [filter, expected, limit = 9] of [
      [{}, 6],
      [{}, 4, 4],
      [{ step: 'moderate', ...law }, 2],
      [{ returnedFrom: 'moderate', ...law }, 1],
      [{ returnedFrom: 'other' }, 0],
      [{ 'v.units': 'law' }, 1],
      [{ [fieldOf('desk.code')]: 'north' }, 1],
    ] as const) {
      assert.equal(await store.countPending({ filter, limit }), expected, JSON.stringify(filter));
    }
  });

  check('lists the traces of a step by their own time, newest first, and pages through them', async (store) => {
    const units = ['law', 'arts', 'maths'];
    const requests = Array.from({ length: 30 }, (_, n) => {
      // Some share a millisecond, and the later step has decided them in the opposite order.
      const v = { unit: n === 7 ? units : units[n % 3] };
      const shown = { moderate: { sn: n % 2 ? 'Le Gall' : 'Roe' } };
      const traces = [aTrace(n >> 2, { v, shown }), aTrace(99 - n, { v, step: 'central' })];
      return aRequest({ status: 'finished', v: {}, modifyTimestamp: atSecond(99 - n), traces });
    });
    await insertAll(store, requests);
    assert.deepEqual(await store.get(requests[0]!.id), requests[0]);

    async function assertListed(query: Partial<TraceQuery>, isExpected: (n: number) => boolean) {
      const listed: string[] = [];
      for (let after: TraceQuery['after'], isFull = true; isFull;) {
        const page = await store.listTraces({ step: 'moderate', filter: {}, since: '', limit: 3, after, ...query });
        for (const { id, trace } of page)
          listed.push(`${(after = { id, modifyTimestamp: trace.when }).modifyTimestamp} ${id}`);
        isFull = page.length === 3;
      }
      const expected = requests.flatMap(({ id }, n) => (isExpected(n) ? `${atSecond(n >> 2)} ${id}` : []));
      assert.deepEqual(listed, expected.sort().reverse(), JSON.stringify(query));
    }
    const codes = (more: string[]) => requestsWithCode('unit', ['LAW', 'arts', ...more]);
    await assertListed({}, () => true);
    await assertListed({ since: atSecond(5) }, (n) => n >= 20);
    await assertListed({ filter: codes([]) }, (n) => n % 3 < 2);
    await assertListed({ filter: codes([...'abcdefghijklmnop']) }, (n) => n % 3 < 2);
    await assertListed({ filter: codes([]), words: searchWords('legall') }, (n) => n % 3 < 2 && n % 2 === 1);
    await assertListed({ filter: { 'v.unit': { $nin: ['law', 'arts'] } } }, (n) => n % 3 === 2);
    await assertListed({ words: searchWords('law') }, () => false);
  });

  check('lets no filter pass on a value that a trace has not kept', async (store) => {
    await store.insert(aRequest({ status: 'rejected', v: {}, traces: [aTrace(0, { known: ['unit', 'vip'] })] }));
    const notSecret = { 'v.secret': { $ne: true } };
    for (const [filter, expected] of [
      [{ 'v.vip': { $ne: true } }, 1],
      [notSecret, 0],
      [{ $nor: [{ 'v.secret': true }] }, 0],
      [{ $expr: { $ne: ['$v.secret', true] } }, 0],
      [{ $or: [notSecret, { 'v.unit': 'law' }] }, 1],
    ] as const) {
      const found = await store.listTraces({ step: 'moderate', filter, since: '', limit: 9 });
      assert.equal(found.length, expected, JSON.stringify(filter));
    }
  });

  check('finds old traces, and forgets those that a write drops', async (store) => {
    const recent = aTrace(9, { step: 'central' });
    const [old, other] = [aRequest({ traces: [aTrace(1), recent] }), aRequest({ traces: [aTrace(8)] })];
    for (const request of [old, other]) await store.insert(request);
    const listed = async (step: string) =>
      (await store.listTraces({ step, filter: {}, since: '', limit: 9 })).map(({ id }) => id);
    assert.deepEqual(await store.listOldTraces(atSecond(5), 9), [old.id]);

    const changes = await store.changeCount();
    await store.replace({ ...old, revision: 2, traces: [recent] });
    assert.notEqual(await store.changeCount(), changes);
    assert.deepEqual(await store.listOldTraces(atSecond(5), 9), []);
    assert.deepEqual([await listed('moderate'), await listed('central')], [[other.id], [old.id]]);
    await store.remove(other.id, 1);
    assert.deepEqual(await listed('moderate'), []);
  });

  check(
    'tells another instance that the pending requests have changed, and keeps quiet about a claim',
    async (store, open) => {
      const other = await open();
      async function moves(write: () => Promise<boolean>) {
        const before = await other.changeCount();
        await write();
        return (await other.changeCount()) !== before;
      }
      const [request, second] = [aRequest(), aRequest()];
      assert.equal(await moves(() => store.insert(request)), true);
      assert.equal(await moves(() => store.insert(aRequest({ status: 'draft' }))), false);
      const claim = { token: 't', until: atSecond(9) };
      assert.equal(await moves(() => store.replace({ ...request, revision: 2, claim })), false);
      assert.equal(await moves(() => store.replace({ ...request, revision: 9, status: 'rejected' })), false);
      assert.equal(await moves(() => store.replace({ ...request, revision: 3, status: 'rejected' })), true);
      await store.insert(second);
      assert.equal(await moves(() => store.remove(second.id, 1)), true);
    },
  );
}
