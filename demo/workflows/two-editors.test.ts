import assert from 'node:assert/strict';
import { test } from 'node:test';
import { press, sees, signIn, startTestDemo } from '../testing/demo.ts';

test('a manager’s open form does not undo what the owner saves meanwhile', async (t) => {
  const demo = await startTestDemo({ real: true });
  t.after(() => demo.close());
  const saveOffice = async (roomNumber) => {
    const body = { displayName: 'Sam Student', roomNumber };
    assert.equal((await demo.call('PUT', '/api/comptes/new/profile', { body, as: 'sam' })).status, 200);
  };
  await saveOffice('B12');

  const page = await demo.newPage();
  await page.goto(`${demo.backendUrl}/manage?uid=sam`);
  await signIn(page, 'max');
  assert.equal(await page.getByLabel('Office').inputValue(), 'B12');
  await saveOffice('C7');

  const endDate = new Date(Date.now() + 30 * 86_400_000).toJSON().slice(0, 10);
  await page.getByLabel('End date').fill(endDate);
  await press(page, 'Save');
  await sees(page, 'is updated.');
  assert.deepEqual((await demo.people.get('sam', ['roomNumber', 'endDate'])).v, { roomNumber: 'C7', endDate });
});
