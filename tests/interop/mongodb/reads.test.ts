// How many documents MongoDB reads for each query, by its own profiler.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { requestsWithCode } from '../../../backend/acl/codes.ts';
import {
  aMail,
  aRequest,
  aTrace,
  atSecond,
  aWebhook,
  inSeconds,
  insertAll,
} from '../../../backend/store/testing/fixtures.ts';
import { emptyDatabase, open, ownServer } from './testing/database.ts';
import { searchWords } from '../../../backend/store/words.ts';

const mongod = await ownServer();

test('among 2,000 requests, a query reads about as many as it answers', async (t) => {
  const { url, db } = emptyDatabase(t, mongod.url);
  const store = await open(t, url);
  const requests = Array.from({ length: 2000 }, (_, n) =>
    aRequest({
      status: n < 500 ? 'finished' : 'pending',
      step: n === 1998 ? 'rare' : 'moderate',
      v: { sn: n === 1999 ? 'Last' : 'Roe', town: 'Ys', unit: n > 1996 ? 'Law' : 'maths' },
      modifyTimestamp: atSecond(n),
      traces: [
        aTrace(n, { v: { unit: n < 3 ? 'Law' : 'maths' }, shown: { moderate: { sn: n === 5 ? 'Le Gall' : 'Roe' } } }),
        aTrace(4000 - n, { step: 'central' }),
      ],
      outbox: [
        { mail: n === 1999 ? aWebhook() : aMail(n === 1998 ? { awaited: true } : {}), attempts: 0, due: atSecond(n) },
      ],
    }),
  );
  await insertAll(store, requests);
  await db.command({ profile: 2 });

  const page = (filter, more?) => () => store.listPending({ filter, limit: 20, ...more });
  const ofLaw = { step: 'moderate', $and: [requestsWithCode('unit', ['law', 'arts'])] };
  const traces = (more) => () => store.listTraces({ step: 'moderate', filter: {}, since: '', limit: 20, ...more });
  const queries = {
    'all steps': [20, page({})],
    'a later page': [20, page({ step: 'moderate' }, { after: requests[1500] })],
    'a rare step': [1, page({ step: 'rare' })],
    'a department': [2, page(ofLaw)],
    'a department, or a rare step': [3, page({ $or: [ofLaw, { step: 'rare' }] })],
    'a common word': [20, page({ step: 'moderate' }, { words: searchWords('roe ys') })],
    'a rare word last': [1, page({ step: 'moderate' }, { words: searchWords('ys last') })],
    'a rare word first': [1, page({ step: 'moderate' }, { words: searchWords('last ys') })],
    'no such word': [0, page({ step: 'moderate' }, { words: searchWords('nobody') })],
    decided: [20, traces({})],
    'a later page of decided': [20, traces({ after: requests[500] })],
    'the last decided': [4, traces({ since: atSecond(1996) })],
    'decided, by a rare word': [1, traces({ words: searchWords('legall') })],
    'old traces': [2, () => store.listOldTraces(atSecond(2), 20)],
    drafts: [0, () => store.listDrafts(inSeconds(0), 20)],
    mails: [20, () => store.listDueOutbox(inSeconds(0), 20, 'mail')],
    'an awaited mail': [1, () => store.listDueOutbox(inSeconds(0), 1)],
    webhooks: [1, () => store.listDueOutbox(inSeconds(0), 20, 'webhook')],
    'one request': [1, async () => [await store.peek(requests[9].id)]],
  };
  for (const [name, [rows, run]] of Object.entries(queries)) {
    assert.equal((await run()).length, rows, name);
    const last = { filter: { 'command.find': 'sv' }, options: { sort: { $natural: -1 } } };
    const { docsExamined, keysExamined } = await db.collection('system.profile').findOne(last.filter, last.options);
    assert.ok(Math.max(docsExamined, keysExamined) <= rows + 10, `${name}: ${docsExamined}, ${keysExamined} keys`);
  }
});
