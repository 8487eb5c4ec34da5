// A request as the released version indexed it: by single words, and not by the step that returned it.
import assert from 'node:assert/strict';
import type { RequestStore } from '../store.ts';
import { pendingTerm, term, wordTerms } from '../terms.ts';
import { searchWords } from '../words.ts';
import { aRequest, insertAll } from './fixtures.ts';

export const oldTerms = [pendingTerm, term('step', 'correct'), ...wordTerms(['Le', 'Gall'])];

/** `age` gives `oldTerms` to every request. */
export async function assertIndexedAgain(store: RequestStore, age: () => unknown): Promise<void> {
  const requests = Array.from({ length: 120 }, () =>
    aRequest({ step: 'correct', returnedFrom: 'moderate', v: { sn: 'Le Gall' } }),
  );
  await insertAll(store, requests);
  await age();
  const found = async () => [
    await store.countPending({ filter: { returnedFrom: 'moderate' }, limit: 999 }),
    (await store.listPending({ filter: {}, words: searchWords('legall'), limit: 999 })).length,
  ];
  assert.deepEqual(await found(), [0, 0]);
  const changes = await store.changeCount();
  await store.tidy();
  assert.deepEqual(await found(), [120, 120]);
  assert.deepEqual(await store.get(requests[0]!.id), requests[0]);

  const afterFirst = await store.changeCount();
  await store.tidy();
  assert.deepEqual([afterFirst > changes, await store.changeCount()], [true, afterFirst]);
}
