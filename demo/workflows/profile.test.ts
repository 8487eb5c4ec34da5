import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { assertAccessible, press, sees, signIn, startTestDemo } from '../testing/demo.ts';

const inDays = (days) => new Date(Date.now() + days * 86_400_000).toJSON().slice(0, 10);

describe('profiles', () => {
  let demo;
  before(async () => (demo = await startTestDemo({ real: true, overrides: { timeZone: 'UTC' } })));
  after(() => demo.close());

  const valuesOf = async (login, ...attrNames) => (await demo.people.get(login, attrNames)).v;

  async function openAs(login, path) {
    const page = await demo.newPage();
    await page.goto(`${demo.backendUrl}${path}`);
    await signIn(page, login);
    return page;
  }

  test('a student sets a photo and a phone number, then removes the number and keeps the photo', async () => {
    const page = await openAs('sam', '/profile');
    await page.getByLabel('Work phone').fill('01 99 00 12 34');
    const buffer = await page.screenshot();
    await page.locator('[type=file]').setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer });
    await page.locator('canvas').first().waitFor();
    await assertAccessible(page);
    await press(page, 'Save');
    await sees(page, 'Your profile is saved.');
    const { jpegPhoto, ...others } = await valuesOf('sam', 'jpegPhoto', 'telephoneNumber', 'displayName');
    assert.match(jpegPhoto, /^data:image\/jpeg;base64,\/9j\//);
    assert.deepEqual(others, { telephoneNumber: '+33 1 99 00 12 34', displayName: 'Sam Student' });

    await page.reload();
    await page.getByRole('img', { name: 'The photo' }).waitFor();
    await page.getByLabel('Work phone').fill('');
    const answer = page.waitForResponse((response) => response.request().method() === 'PUT');
    await press(page, 'Save');
    assert.deepEqual((await (await answer).json()).changed, ['telephoneNumber']);
    assert.deepEqual(await valuesOf('sam', 'jpegPhoto', 'telephoneNumber'), { jpegPhoto });
    assert.deepEqual(page.faults, []);
  });

  test('a manager corrects and extends an account, removes its end date, then ends it', async () => {
    await demo.people.create({
      uid: 'gvisit',
      givenName: 'Gil',
      sn: 'Visit',
      mail: 'gil@example.org',
      userPassword: 'a password of Gil',
      endDate: inDays(-3),
    });
    const page = await openAs('max', '/steps');
    await page.getByRole('button', { name: 'Edit or extend an account' }).click();
    await page.getByLabel('Person', { exact: true }).fill('gil');
    await page.getByRole('link', { name: 'Gil Visit' }).click();
    const endDate = inDays(200);
    await page.getByLabel('Family name').fill('Visité');
    await page.getByLabel('End date').fill(endDate);
    await assertAccessible(page);
    await press(page, 'Save');
    await sees(page, 'The account gvisit is updated.');
    assert.deepEqual(await valuesOf('gvisit', 'displayName', 'endDate'), { displayName: 'Gil Visité', endDate });

    await page.getByRole('link', { name: 'All forms' }).click();
    await page.getByRole('button', { name: 'End an account', exact: true }).waitFor();

    await page.goto(`${demo.backendUrl}/close?uid=gvisit`);
    const inWords = new Date(endDate).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
    assert.equal(await page.getByLabel('Current end date').inputValue(), inWords);
    await page.goto(`${demo.backendUrl}/manage?uid=gvisit`);
    await page.getByLabel('End date').fill('');
    await press(page, 'Save');
    await sees(page, 'is updated.');
    assert.deepEqual(await valuesOf('gvisit', 'endDate'), {});

    await page.goto(`${demo.backendUrl}/close?uid=gvisit`);
    await sees(page, 'The account of Gil Visité will get today as its end date');
    await sees(page, 'It has no end date now.');
    await assertAccessible(page);
    await press(page, 'Record the end date');
    await sees(page, 'The end date of gvisit is recorded.');
    await sees(page, 'Its owner can no longer sign in here.');
    const { status } = await demo.call('GET', '/api/comptes/new/profile', { as: 'gvisit:a password of Gil' });
    assert.ok([401, 403].includes(status), String(status));
    assert.ok([inDays(0), inDays(-1)].includes((await valuesOf('gvisit', 'endDate')).endDate));
    assert.deepEqual(page.faults, []);
  });

  test('someone whose address a manager changes is told at the old one', async () => {
    const body = { givenName: 'Sam', sn: 'Student', mail: 'taken@example.org' };
    assert.equal((await demo.call('PUT', '/api/comptes/new/manage?uid=sam', { as: 'max', body })).status, 200);
    await demo.mailTo('sam@example.org', /account sam was changed/);
  });

  test('nobody else opens an account, and a manager not one that has rights', async () => {
    for (const [path, as, status] of [
      ['profile?uid=mia', 'sam', 403],
      ['manage?uid=stella', 'sam', 403],
      ['manage?uid=mia', 'max', 403],
      ['manage?uid=stella', 'max', 403],
      ['close?uid=max', 'max', 403],
      ['close', 'max', 400],
    ]) {
      assert.equal((await demo.call('PUT', `/api/comptes/new/${path}`, { as, body: {} })).status, status, path);
    }
  });
});
