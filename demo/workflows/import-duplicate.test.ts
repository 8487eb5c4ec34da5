import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAccessible, press, sees, signIn, startTestDemo } from '../testing/demo.ts';

test('a manager is told of a duplicate that he may not open, and must answer', async (t) => {
  const demo = await startTestDemo();
  t.after(() => demo.close());
  const endDate = new Date(Date.now() + 9 * 86_400_000).toJSON().slice(0, 10);
  const body = { givenName: 'Mia', sn: 'Mod', mail: 'mia@example.org', departmentNumber: 'law', endDate };
  const { id } = (await demo.call('PUT', '/api/comptes/new/import', { as: 'max', body })).body;
  const holders = async () => (await demo.people.search('(mail=mia@example.org)', [])).people.length;

  const page = await demo.newPage();
  await page.goto(`${demo.backendUrl}/import-duplicate/${id}`);
  await signIn(page, 'max');
  await sees(page, 'A similar account exists that you may not open.');
  await press(page, 'Approve');
  await sees(page, 'confirm that this is someone else');
  await assertAccessible(page);
  assert.equal(await holders(), 1);

  await page.getByLabel('Someone else: make a new account').check();
  await press(page, 'Approve');
  await sees(page, 'The account is created.');
  assert.equal(await holders(), 2);
});
