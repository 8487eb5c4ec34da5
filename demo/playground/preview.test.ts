import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually, press, sees } from '../testing/demo.ts';
import { choose, formOf, linkTo, problemsOf, startHost, write } from './testing/host.ts';

let host;
before(async () => (host = await startHost()));
after(() => host.close());

const placesOf = async (page) => (await page.locator('#errors code').allTextContents()).join(' | ');

test('“Errors” has those that only the form knows', async (t) => {
  const page = await host.open(t, await linkTo({ attrs: "{ pwd: { title: 'Secret', uiType: 'newPassword' } }" }));
  const boxes = formOf(page).locator('input[type=password]');
  for (const index of [0, 1]) await boxes.nth(index).fill('correct horse battery');
  await sees(page, 'The server would accept');
  await boxes.nth(1).fill('correct horse');
  await eventually(async () => (await placesOf(page)) === 'pwd');
});

test('a blank row changes neither the number of the next, nor the confirmation', async (t) => {
  const attrs = "{ guests: { title: 'Guests', items: { properties: { mail: { title: 'Email', uiType: 'email' } } } } }";
  const page = await host.open(t, await linkTo({ attrs }));
  await formOf(page).locator('[part~=add-button]').click();
  const second = formOf(page).locator('input[name="guests.1.mail"]');
  await second.fill('ada');
  await eventually(async () => (await placesOf(page)) === 'guests, 2, mail');

  await second.fill('ada@example.org');
  await press(page, 'Send');
  await second.waitFor({ state: 'detached' });
  await sees(page, 'Nothing was sent');
  await formOf(page).getByLabel('Email').fill('tom@example.org');
  await page.getByText('Nothing was sent').waitFor({ state: 'hidden' });
});

test('a label’s link to a fragment keeps the example, and a live text shows no NaN', async (t) => {
  const page = await host.open(t, '#example=templates');
  await sees(formOf(page), '€105');
  await formOf(page).getByLabel('Nights').fill('a few');
  await formOf(page).getByText('That makes').waitFor({ state: 'detached' });

  await write(page, 'labels', `{ description: '<a href="#rules">The rules</a>' }`);
  await formOf(page).getByRole('link', { name: 'The rules' }).click();
  await sees(page.getByRole('alert'), 'leads to #rules');
  assert.equal(new URL(page.url()).hash, '#example=templates');
});

test('a warning keeps the form live, and the options reach it', async (t) => {
  const page = await host.open(t, '#example=blank');
  await write(page, 'attrs', "{ a: { title: 'Year', oneOf: [{ const: 1, title: 2027 }, { const: 2, title: {} }] } }");
  assert.equal((await problemsOf(page)).length, 2);
  await formOf(page).getByLabel('2027').waitFor();

  await write(page, 'attrs', "{ phone: { title: 'Phone', format: 'phone', default: '020 7946 0958' } }");
  await write(page, 'options', "{ country: 'GB' }");
  for (const id of ['#current', '#kept']) await sees(page.locator(id), '+44 20 7946 0958');

  await choose(page, 'Pages and review');
  await formOf(page).getByLabel('Full name').waitFor();
  assert.equal(await formOf(page).getByRole('tab').count(), 0);
  await write(page, 'options', '{}');
  await formOf(page).getByRole('tab', { name: 'Your stay' }).waitFor();
  assert.deepEqual(page.faults, []);
});
