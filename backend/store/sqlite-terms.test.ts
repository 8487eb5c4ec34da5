import { join } from 'node:path';
import { test } from 'node:test';
import Database from 'libsql';
import { openSqliteStore } from './sqlite-store.ts';
import { tempFolder } from './testing/fixtures.ts';
import { assertIndexedAgain, oldTerms } from './testing/old-terms.ts';

test('requests that an older version has indexed get today’s terms', async (t) => {
  const folder = tempFolder();
  const store = await openSqliteStore(folder);
  t.after(() => store.close());
  const database = new Database(join(folder, 'requests.sqlite'));
  await assertIndexedAgain(store, () =>
    database.exec(`UPDATE pending SET terms = '${oldTerms.join(' ')}';
      INSERT INTO pending_terms (pending_terms) VALUES ('rebuild')`),
  );
  database.exec("INSERT INTO pending_terms (pending_terms, rank) VALUES ('integrity-check', 1)");
});
