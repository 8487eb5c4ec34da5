// What every adapter of the store must do with bulky values.
import assert from 'node:assert/strict';
import { Query } from 'mingo';
import { requestsWithCode } from '../../acl/codes.ts';
import { MissingValueError, Placeholder } from '../placeholder.ts';
import type { MongoFilter, StoredRequest } from '../store.ts';
import { updateRequest } from '../update.ts';
import { aMail, aPdf, aRequest, atSecond, aWebhook } from './fixtures.ts';
import { checksOn, type Storage } from './storage.ts';
import { searchWords } from '../words.ts';

const long = (text: string) => text.repeat(20_000);
const rows = (count: number) => Array.from({ length: count }, (_, n) => ({ n, name: `Row ${n}` }));

/** With something bulky in each place that can hold it. */
export function aBulkyRequest(fields: Partial<StoredRequest> = {}): StoredRequest {
  return aRequest({
    v: {
      sn: 'Bulky',
      pdf: aPdf(30_000),
      jpegPhoto: Buffer.alloc(3000).fill('\xff\xd8\xff', 'latin1').toString('base64'),
      note: long('é😀\0'),
      rows: rows(2000),
      papers: [{ title: 'Visa', scan: aPdf(2000) }, null],
    },
    sealedSecrets: long('s'),
    outbox: [aMail({ html: long('h'), text: long('t') }), aWebhook(long('w'))].map((mail) => ({
      mail,
      attempts: 0,
      due: atSecond(0),
    })),
    receipts: [{ key: 'k', fingerprint: 'f', sealedAnswer: long('r') }],
    ...fields,
  });
}

/** The characters that a request holds, its stand-ins aside. */
export function weightOf(value: unknown): number {
  if (value instanceof Placeholder) return 0;
  if (typeof value !== 'object' || value === null) return String(value).length;
  return Object.values(value).reduce((sum: number, one) => sum + weightOf(one), 0);
}

export function testApartContract(storage: Storage) {
  const check = checksOn(storage);

  check('gives bulky values to `get` and `whole`, and to no list', async (store) => {
    const request = aBulkyRequest();
    await store.insert(request);
    assert.deepEqual(await store.get(request.id), request);
    const light = [
      await store.peek(request.id),
      ...(await store.listPending({ filter: { 'v.sn': 'Bulky' }, words: searchWords('bul'), limit: 9 })),
      ...(await store.listDueOutbox(atSecond(0), 9)),
    ];
    assert.equal(light.length, 3);
    for (const one of light) {
      assert.ok(weightOf(one) < 1000);
      assert.deepEqual(await store.whole(request.id, one), request);
    }
    assert.deepEqual(await store.whole(request.id, light[0]!.outbox[1]!.mail), request.outbox[1]!.mail);
  });

  check('outlines a value with the kind and size of its files', async (store) => {
    const request = aBulkyRequest();
    await store.insert(request);
    const { v } = (await store.peek(request.id))!;
    assert.deepEqual(await store.outline(request.id, v, ({ type, size }) => `${type} ${size}`), {
      ...request.v,
      pdf: 'application/pdf 30000',
      jpegPhoto: 'image/jpeg 3000',
      papers: [{ title: 'Visa', scan: 'application/pdf 2000' }, null],
    });
  });

  check('keeps a document small when many middling values add up, and leaves the short ones in it', async (store) => {
    const v = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`text${n}`, 'x'.repeat(200 + n)]));
    const request = aRequest({ v });
    await store.insert(request);
    const peeked = (await store.peek(request.id))!;
    assert.ok(weightOf(peeked) < 17_000);
    assert.equal(peeked.v.text0, v.text0);
    assert.deepEqual(await store.get(request.id), request);
  });

  check('holds more than a MongoDB document can', async (store) => {
    const request = aRequest({ v: { first: aPdf(7e6, 'a'), both: [aPdf(7e6, 'b'), aPdf(7e6, 'c')] } });
    await store.insert(request);
    assert.ok(JSON.stringify((await store.get(request.id))!.v) === JSON.stringify(request.v));
  });

  check(
    'keeps the values whose stand-ins a write gives back, wherever it puts them, and drops the others',
    async (store) => {
      const request = aBulkyRequest();
      await store.insert(request);
      const before = (await store.peek(request.id))!;
      const rearrange = ({ v, outbox, ...rest }: StoredRequest) => ({
        ...rest,
        v: { renamed: v.pdf, added: aPdf(5000) },
        outbox: [outbox[1]!, outbox[1]!],
      });
      await updateRequest(store, request.id, rearrange);
      assert.deepEqual(await store.get(request.id), { ...rearrange(request), revision: 2 });
      assert.deepEqual((await store.peek(request.id))!.v.renamed, before.v.pdf);
      for (const gone of [before.v.papers, before.v.note, before.outbox[0]]) {
        await assert.rejects(store.whole(request.id, gone), MissingValueError);
      }
      await assert.rejects(store.outline(request.id, before.v.papers, String), MissingValueError);
      await store.remove(request.id, 2);
      await assert.rejects(store.whole(request.id, before.v.pdf), MissingValueError);
    },
  );

  check('takes nothing for a stand-in but its own, and lets none out as a value', async (store) => {
    const [mine, theirs] = [aBulkyRequest(), aBulkyRequest()];
    for (const request of [mine, theirs]) await store.insert(request);
    const placeholder = (await store.peek(theirs.id))!.v.pdf as Placeholder;
    const { key } = placeholder;

    const lookalikes = { a: { key, hasFiles: true }, b: key, c: null, apart: [{ slot: 'v.c', key }] };
    const forged = aRequest({ v: { ...lookalikes, ...JSON.parse(`{ "__proto__": "${long('p')}" }`) } });
    await store.insert(forged);
    assert.deepEqual(await store.get(forged.id), forged);

    await assert.rejects(store.whole(mine.id, placeholder), MissingValueError);
    await assert.rejects(store.replace({ ...mine, revision: 2, v: { placeholder } }), /does not hold/);
    await assert.rejects(store.insert(aRequest({ v: { placeholder } })), /does not hold/);
    await assert.rejects(store.replace({ ...theirs, revision: 2, v: { nested: [placeholder] } }), /stored apart/);
    for (const leak of [String, JSON.stringify, structuredClone]) assert.throws(() => leak(placeholder));
    assert.deepEqual([await store.get(mine.id), await store.get(theirs.id)], [mine, theirs]);
  });

  check('gives readers one whole revision while two instances replace its file', async (store, open) => {
    const stores = [store, await open()];
    const withFile = (n: number) => ({ n, pdf: aPdf(3000, `${n}`) });
    const { id } = aRequest();
    await store.insert(aRequest({ id, v: withFile(0) }));
    const writes = Array.from({ length: 10 }, (_, at) =>
      updateRequest(stores[at % 2]!, id, (now) => ({ ...now, v: withFile(Number(now.v.n) + 1) })),
    );
    for (let n = 0; n < 10;) {
      const { v } = (await store.get(id))!;
      n = Number(v.n);
      assert.deepEqual(v, withFile(n));
      await new Promise(setImmediate);
    }
    await Promise.all(writes);
  });

  check('answers a filter on a value that is apart as on any other', async (store) => {
    const units = Array.from({ length: 3000 }, (_, n) => `unit ${n}`);
    const requests = [
      aBulkyRequest().v,
      { pdf: aPdf(2000, 'y'), units, note: 'short' },
      { pdf: '', units: ['unit 7'], papers: [{ title: 'Visa' }] },
      { pdf: null, units: `${' '.repeat(20_000)}Unit 7`, rows: rows(3) },
      {},
    ].map((v, n) => aRequest({ v, modifyTimestamp: atSecond(n) }));
    for (const request of requests) await store.insert(request);
    const filters: MongoFilter[] = [
      ...[{ $exists: true }, { $exists: false }, null, { $ne: null }, { $nin: [null, ''] }, { $type: 'string' }].map(
        (condition) => ({ 'v.pdf': condition }),
      ),
      { 'v.pdf': aPdf(2000, 'y') },
      { 'v.pdf': { $regex: '^data:application/pdf' } },
      { 'v.pdf': { $gt: 'a' } },
      { 'v.note': /😀/ },
      { 'v.units': 'unit 2999' },
      { 'v.units': { $ne: 'unit 7' } },
      { 'v.units': { $size: 3000 } },
      requestsWithCode('units', ['UNIT 7']),
      { 'v.rows.n': { $gt: 1000 } },
      { 'v.papers': { $elemMatch: { title: 'Visa', scan: { $exists: true } } } },
      { $nor: [{ 'v.papers.title': 'Visa' }] },
      { $or: [{ 'v.units': 'unit 9' }, { 'v.sn': 'Bulky' }] },
      { $expr: { $eq: ['$v.pdf', aPdf(2000, 'y')] } },
    ];
    for (const filter of filters) {
      const expected = requests.filter((request) => new Query(filter).test({ ...request })).map(({ id }) => id);
      const what = JSON.stringify(filter).slice(0, 80);
      assert.ok(expected.length > 0, what);
      for (const limit of [1, 9]) {
        const found = await store.listPending({ filter, limit });
        assert.deepEqual(
          found.map(({ id }) => id),
          expected.slice(0, limit),
          what,
        );
      }
      assert.equal(
        await store.matches((await store.peek(requests[1]!.id))!, filter),
        expected.includes(requests[1]!.id),
        what,
      );
    }
  });
}
