import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { encoders, xlsx } from '../../backend/features/import/testing/files.ts';
import { assertAccessible, eventually, firstLink, press, sees, signIn, startTestDemo } from '../testing/demo.ts';

let demo;
before(async () => (demo = await startTestDemo({ real: true })));
after(() => demo.close());

async function openImport(options) {
  const page = await demo.newPage(options);
  await page.goto(`${demo.backendUrl}/import`);
  await signIn(page, 'max');
  await sees(page, 'Import a list');
  return page;
}

async function choose(page, name, buffer) {
  await page.getByLabel('CSV or xlsx file').setInputFiles({ name, buffer, mimeType: 'application/octet-stream' });
  await sees(page, 'Match the columns');
}

const counts = (page) =>
  page
    .locator('.cx-import-counts > div')
    .allInnerTexts()
    .then((all) => all.map((text) => text.replace(/\s+/g, ' ')));
const accountsOf = async (mail) => (await demo.people.search(`(mail=${mail})`, ['uid'], 10)).people.length;

test('a manager imports a French spreadsheet export, then the same file again', async () => {
  const file = encoders['Windows-1252'](
    [
      'École d’été;;;;',
      '',
      'PRÉNOM;Nom;Contact;Date de naissance;Numéro de badge',
      'Clémentine;Cœur;clementine@example.org;01/04/1981;00123',
      'Noé;Fictif;not an address;02/05/1990;',
      'Inès;Modèle;ines@example.org',
      'Samuel;Autre;sam@example.org;;',
      '=1+1;Formule;formule@example.org;;',
      'Zoé;N’Diaye;zoe@example.org;3 mars 1999;7',
    ].join('\r\n'),
  );
  const page = await openImport();
  await assertAccessible(page);

  async function preview() {
    await choose(page, 'guests.csv', file);
    await page.getByLabel('Contact').selectOption('Email address');
    await page.getByLabel('The day').check();
    await page.getByRole('combobox', { name: 'Host department' }).selectOption('Law');
    await assertAccessible(page);
    await press(page, 'Check the rows');
    await sees(page, 'Before importing');
  }

  await preview();
  assert.deepEqual(await counts(page), ['Has a problem 3', 'Likely duplicate 1', 'Ready 2']);
  await sees(page, 'Looks like the account sam: same email address.');
  await sees(page, 'It will wait for a decision');
  await sees(page, 'Clémentine · Cœur · clementine@example.org · 1 April 1981 · 00123');
  await sees(page, 'Line 6 has the wrong number of cells');
  await assertAccessible(page);
  assert.equal(await accountsOf('clementine@example.org'), 0);

  await press(page, 'Import 3 rows');
  await sees(page, 'The import is over');
  assert.deepEqual(await counts(page), ['Has a problem 3', 'Waiting for a decision 1', 'Imported 2']);
  await assertAccessible(page);
  const { v } = await demo.people.get('ccoeur', ['cn', 'birthDay', 'employeeNumber', 'departmentNumber', 'endDate']);
  const { endDate, ...others } = v;
  assert.deepEqual(others, {
    cn: 'Clémentine Cœur',
    birthDay: '1981-04-01',
    employeeNumber: '00123',
    departmentNumber: 'law',
  });
  assert.ok(new Date(endDate) > new Date());
  const guest = await demo.newPage();
  await guest.goto(firstLink(await demo.mailTo('clementine@example.org', /ccoeur/)));
  const password = 'violet tractor in the moonlight';
  await guest.locator('[type=password]').first().waitFor();
  for (const box of await guest.locator('[type=password]').all()) await box.fill(password);
  await guest.keyboard.press('Enter');
  await sees(guest, 'ccoeur');
  await guest.getByRole('link', { name: 'Sign in' }).last().waitFor();
  assert.ok(await eventually(() => demo.people.authenticate('ccoeur', password, [])));
  assert.equal(await accountsOf('sam@example.org'), 1);

  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download the result')]);
  const result = readFileSync(await download.path());
  assert.equal(download.suggestedFilename(), 'guests - result.csv');
  assert.match(`${result}`, /"00123","4","Imported","","ccoeur"/);
  assert.match(`${result}`, /\n"'=1\+1","Formule"/);

  const requestLink = () => page.getByRole('link', { name: 'Open the request' }).getAttribute('href');
  const rejected = (await requestLink()).split('/').at(-1);
  const body = { comment: 'Is this Sam?' };
  await demo.call('DELETE', `/api/comptes/${rejected}/import-duplicate`, { as: 'max', body });
  await demo.mailTo('max@example.org', /Samuel Autre[^]+Is this Sam\?[^]+http\S+\/import/);
  await press(page, 'Update the list');
  await sees(page, 'Reason: Is this Sam?');

  await press(page, 'Choose another file');
  await preview();
  assert.deepEqual(await counts(page), ['Has a problem 3', 'Rejected 1', 'Already imported 2']);
  await assertAccessible(page);
  await page.getByRole('button', { name: 'Send again' }).dblclick();
  await sees(page, 'After sending again');
  assert.deepEqual(await counts(page), ['Has a problem 3', 'Waiting for a decision 1', 'Already imported 2']);
  assert.equal((await demo.call('GET', '/api/comptes', { as: 'max' })).body.length, 1);

  // The result file, with one row corrected, imports that row alone.
  await page.reload();
  await choose(page, 'fixed.csv', Buffer.from(`${result}`.replace('not an address', 'noe@example.org')));
  await page.getByLabel('Contact').selectOption('Email address');
  await page.getByLabel('The day').check();
  await page.getByRole('combobox', { name: 'Host department' }).selectOption('Law');
  await press(page, 'Check the rows');
  await press(page, 'Import 1 row');
  await sees(page, 'Login: nfictif');
  assert.deepEqual(
    await Promise.all(['clementine', 'zoe', 'noe'].map((name) => accountsOf(`${name}@example.org`))),
    [1, 1, 1],
  );
  assert.deepEqual(page.faults, []);

  const request = await page.context().newPage();
  await request.goto(await requestLink());
  await request.getByLabel(/^Same person as .*\(sam\)/).check();
  await request.getByLabel('Sam Keep the account’s').check();
  await request.getByLabel('Student Keep the account’s').check();
  await press(request, 'Approve');
  await sees(request, 'The existing account is updated. Its login is sam,');
  await press(page, 'Update the list');
  await sees(page, 'Login: sam');
  assert.equal((await demo.people.get('sam', ['cn'])).v.cn, 'Sam Student');
  assert.equal(await accountsOf('sam@example.org'), 1);
});

test('a workbook is imported from a phone, although the answer to a batch is lost', async () => {
  const guests = [...'abcdefghijkl'].map((letter) => [
    'Ann',
    `Sample${letter}`,
    `${letter}@example.org`,
    'physics',
    { serial: 29677 },
  ]);
  const file = xlsx({ Guests: [['givenName', 'sn', 'mail', 'Host department', 'birthDay'], ...guests] });
  const page = await openImport({ viewport: { width: 360, height: 640 } });
  await choose(page, 'guests.xlsx', file);
  await press(page, 'Check the rows');
  await sees(page, 'Before importing');

  await page.route('**/new_many/**', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await press(page, 'Import 12 rows');
  await sees(page, 'The import has stopped');
  await press(page, 'Go on with the import');
  await sees(page, 'The import is over');
  assert.deepEqual(await counts(page), ['Imported 7', 'Already imported 5']);
  for (const [, , mail] of guests) assert.equal(await accountsOf(mail), 1, mail);
  assert.equal((await demo.people.get('asamplea', ['birthDay'])).v.birthDay, '1981-04-01');
});

test('a student may not import', async () => {
  assert.equal((await demo.call('PUT', '/api/comptes/new_many/import', { body: [], as: 'sam' })).status, 403);
});
