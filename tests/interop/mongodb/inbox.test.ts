import { randomUUID } from 'node:crypto';
import { test } from 'node:test';
import { testLists } from '../../../backend/features/portal/testing/lists-contract.ts';
import { assertIndexedAgain, oldTerms } from '../../../backend/store/testing/old-terms.ts';
import { emptyDatabase, open, ownServer } from './testing/database.ts';

const { host, url } = await ownServer();

testLists(() => ({ mongodb: { url: `mongodb://${host}/site-${randomUUID()}` } }));

test('requests that an older version has indexed get today’s terms', async (t) => {
  const database = emptyDatabase(t, url);
  await assertIndexedAgain(await open(t, database.url), () =>
    database.sv.updateMany({}, { $set: { terms: oldTerms } }),
  );
});
