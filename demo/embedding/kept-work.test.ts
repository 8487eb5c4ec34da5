// What outlives a reload or a sign-in, and what the page says of the rest.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { acl } from 'comptex';
import { formatted, xlsx } from '../../backend/features/import/testing/files.ts';
import { assertAccessible, press, sees, signIn } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const saved = [];
const action_post = (_, { v }) => (saved.push(v), { v });
const acls = [acl.user_id(['mia'])];
const optional = true;
const name = { title: 'Name' };
const pdf = (text) => ({ name: `${text}.pdf`, mimeType: 'application/pdf', buffer: Buffer.from(`%PDF-1.4\n${text}`) });
const dataUrl = (text) => `data:application/pdf;base64,${pdf(text).buffer.toString('base64')}`;
const proof = { title: 'Proof', uiType: 'fileUpload', optional };
const guests = {
  title: 'Guests',
  items: { properties: { name, proof, pin: { title: 'Pin', uiType: 'password', optional } } },
};
const stored = { guests: ['Ann', 'Bob'].map((one) => ({ name: one, proof: dataUrl(one) })), proof: dataUrl('own') };

const portal = await startPortal({
  steps: {
    plain: { initialStep: true, attrs: { name }, action_post },
    rows: { initialStep: true, attrs: { guests }, action_post },
    stored: {
      initialStep: true,
      action_pre: () => stored,
      attrs: { guests: { ...guests, items: { properties: { name, proof } } }, proof },
      action_post,
    },
    photo: { initialStep: true, acls, attrs: { name, photo: { title: 'Photo', uiType: 'photoUpload', optional } } },
    many: {
      initialStep: true,
      allow_many: true,
      acls,
      attrs: { name, weight: { title: 'Weight', uiType: 'number', optional }, code: { title: 'Code', optional } },
      action_post,
    },
  },
});
after(portal.close);

const open = (step) => portal.open(`<comptex-step step="${step}"></comptex-step>`);
const box = (page, path) => page.locator(`[name="${path}"]`);
const notKept = (page) => page.getByText('was not kept');

async function attach(page, rank, text) {
  await page.locator('[type=file]').nth(rank).setInputFiles(pdf(text));
  await sees(page, `${text}.pdf`);
}

async function sent(page) {
  await press(page, 'Send');
  await sees(page, 'has been sent');
  return saved.at(-1);
}

test('rows outlive a reload, without their files and passwords, and say which file is gone', async () => {
  const page = await open('rows');
  await box(page, 'guests.0.name').fill('Ann');
  await box(page, 'guests.0.pin').fill('hush');
  await page.getByRole('button', { name: /^Add another/ }).click();
  await box(page, 'guests.1.name').fill('Bob');
  await attach(page, 1, 'letter');
  await page.reload();
  await notKept(page).waitFor();
  assert.equal(await notKept(page).count(), 1);
  assert.doesNotMatch(await page.evaluate('JSON.stringify(sessionStorage)'), /hush|base64/);
  await assertAccessible(page);
  await attach(page, 1, 'letter');
  assert.equal(await notKept(page).count(), 0);
  const rows = (await sent(page)).guests.map((row) => [row.name, row.proof || '', row.pin || '']);
  assert.deepEqual(rows, [
    ['Ann', '', ''],
    ['Bob', dataUrl('letter'), ''],
  ]);
  assert.deepEqual(page.faults, []);
});

test('after a reload, the files that the step opened with are still in their rows', async () => {
  const page = await open('stored');
  await attach(page, 2, 'newer');
  await box(page, 'guests.1.name').fill('Bobby');
  await page.getByRole('button', { name: /^Remove.*1/ }).click();
  await page.reload();
  await box(page, 'guests.0.name').fill('Robert');
  await page.reload();
  await box(page, 'guests.0.name').waitFor();
  assert.doesNotMatch(await page.evaluate('JSON.stringify(sessionStorage)'), /base64/);
  const v = await sent(page);
  assert.deepEqual(
    [v.guests.map((row) => [row.name, row.proof]), v.proof],
    [[['Robert', dataUrl('Bob')]], stored.proof],
  );
});

test('a change after a lost answer is sent only after a yes, however often the page is reloaded', async () => {
  const page = await open('plain');
  const runs = () => saved.flatMap((v) => (/^Typ/.test(v.name) ? v.name : []));
  const loseAnswer = () => page.route('**/api/**', async (route) => (await route.fetch(), route.abort()), { times: 1 });
  await box(page, 'name').fill('Typo');
  await loseAnswer();
  await press(page, 'Send');
  await sees(page, 'The server does not answer.');
  await box(page, 'name').fill('Typed');
  for (const leave of [() => press(page, 'Go back'), () => page.reload()]) {
    await press(page, 'Send');
    await sees(page, 'This form has already been sent');
    await leave();
  }
  await press(page, 'Send');
  await sees(page, 'This form has already been sent');
  await assertAccessible(page);
  assert.deepEqual(runs(), ['Typo']);

  // The second request has a key of its own, which outlives a reload in turn.
  await loseAnswer();
  await press(page, 'Send it a second time');
  await sees(page, 'The server does not answer.');
  await page.reload();
  await sent(page);
  assert.deepEqual(runs(), ['Typo', 'Typed']);
});

/** The session's cookie goes, the button is pressed, and the page asks to sign in. */
async function lapse(page, button) {
  await page.context().clearCookies();
  await press(page, button);
  return page.locator('[part~=failure]').innerText();
}

test('when the sign-in lapses after a photo is cropped, the page says that the photo must be given again', async () => {
  const page = await open('photo');
  await signIn(page, 'mia');
  await box(page, 'name').fill('Mia');
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer: await page.screenshot() });
  await page.locator('[part~=crop-area]').waitFor();
  assert.match(await lapse(page, 'Send'), /Any file, photo or password must be given again/);
  await signIn(page, 'mia');
  await notKept(page).waitFor();
  assert.equal(await box(page, 'name').inputValue(), 'Mia');
});

test('an import asks about hidden rows, follows the matches, and is honest when the sign-in lapses', async () => {
  const rounded = formatted(1.5, '0');
  const buffer = xlsx({
    List: {
      rows: [
        ['Name', 'Code', 'Number', 'Weight'],
        ...['Ann', 'Bob', 'Cy'].map((one) => [one, rounded, formatted(12, '"A"000'), 9]),
      ],
      hiddenLines: [3],
      hiddenColumns: [4],
    },
  });
  const page = await open('many');
  async function preview(answer) {
    await page.getByLabel('CSV or xlsx file').setInputFiles({ name: 'list.xlsx', mimeType: 'text/plain', buffer });
    assert.equal(await page.getByLabel('Weight (hidden in the workbook)').inputValue(), '');
    await page.getByLabel('Code', { exact: true }).first().selectOption('Weight');
    await page.getByLabel('Number', { exact: true }).selectOption('Code');
    await press(page, 'Check the rows');
    await sees(page, 'Say whether to import the hidden rows.');
    await page.getByRole('group', { name: '1 row is hidden' }).getByLabel(answer).check();
    await press(page, 'Check the rows');
    await sees(page, 'Before importing');
  }
  await signIn(page, 'mia');
  await preview(/^Yes/);
  await sees(page, '1 hidden row is included.');
  const notice = await lapse(page, 'Import 3 rows');
  assert.match(notice, /After signing in, choose the file/);
  assert.doesNotMatch(notice, /still here|is kept/);

  await signIn(page, 'mia');
  await preview(/^No/);
  await sees(page, '1 hidden row is left out.');
  await press(page, 'Import 2 rows');
  await sees(page, 'The import is over');
  const rows = saved.filter(({ code }) => code).map((v) => [v.name, v.weight, v.code]);
  assert.deepEqual(rows, [
    ['Ann', 1.5, 'A012'],
    ['Cy', 1.5, 'A012'],
  ]);
});
