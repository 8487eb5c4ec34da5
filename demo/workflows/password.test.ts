import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { assertAccessible, firstLink, press, sees, signIn, startTestDemo } from '../testing/demo.ts';

let demo;
before(async () => (demo = await startTestDemo({ real: true })));
after(() => demo.close());

async function choose(page, password) {
  await page.locator('[name=userPassword]').fill(password);
  await page.locator('[name=userPassword-confirm]').fill(password);
  await press(page, 'Save the password');
}

async function askForLink(login) {
  const page = await demo.newPage();
  await page.goto(`${demo.backendUrl}/login`);
  await page.getByRole('link', { name: 'Forgotten password' }).click();
  await page.getByLabel('Login or email address').fill(login);
  await press(page, 'Send me a link');
  await sees(page, `If ${login} matches an open account`);
  return page;
}

test('a forgotten password: the link survives a scanner and a refusal, then works once', async () => {
  await assertAccessible(await askForLink('nobody@example.org'));
  const page = await askForLink('sam@example.org');
  const link = firstLink(await demo.mailTo('sam@example.org', /Choose a new password/));
  assert.equal((await demo.mails()).filter(({ to }) => to.includes('nobody@example.org')).length, 0);

  // Some scanners run the page's scripts too.
  assert.equal((await fetch(link, { method: 'HEAD' })).status, 200);
  const scanner = await demo.newPage();
  await scanner.goto(link);
  await sees(scanner, 'At least 8 characters.');

  await page.goto(link);
  await choose(page, 'sam-password');
  await sees(page, 'This is your current password.');
  assert.equal(await page.locator('[name=userPassword]').getAttribute('aria-invalid'), 'true');
  await assertAccessible(page);
  await choose(page, 'violet otter parade');
  await sees(page, 'You can now sign in as sam');
  assert.ok(await demo.people.authenticate('sam', 'violet otter parade', []));
  assert.doesNotMatch((await demo.mailTo('sam@example.org', /was changed/)).text, /otter/);
  await page.getByRole('link', { name: 'Sign in' }).click();
  await assertAccessible(page);
  await page.getByLabel('Password', { exact: true }).fill('violet otter parade');
  await press(page, 'Sign in');
  await sees(page, 'Signed in as Sam Student');
  await page.getByRole('link', { name: 'Edit my profile' }).waitFor();

  await page.goto(link);
  await sees(page, 'This link has expired or has already been used');
  await assertAccessible(page);
  assert.deepEqual(page.faults, []);
});

test('a password change asks to sign in, then for the current password', async () => {
  const page = await demo.newPage();
  await page.goto(`${demo.backendUrl}/change-password`);
  await signIn(page, 'stella');
  await page.getByLabel('Current password').fill('not it');
  await choose(page, 'amber heron ladder');
  await sees(page, 'This is not your current password.');
  await assertAccessible(page);
  await page.getByLabel('Current password').fill('stella-password');
  await press(page, 'Save the password');
  await sees(page, 'Your password is saved.');
  assert.ok(await demo.people.authenticate('stella', 'amber heron ladder', []));
  assert.match((await demo.mailTo('stella@example.org', /was changed/)).text, /Login\s+stella/);
  assert.deepEqual(page.faults, []);
});

test('someone who asks in French is written to in French', async () => {
  const options = { body: { login: 'max' }, headers: { 'Accept-Language': 'fr' } };
  await demo.call('PUT', '/api/comptes/new/forgotten-password', options);
  assert.match((await demo.mailTo('max@example.org')).text, /une seule fois, jusqu’au \d+ \p{Ll}+ \d{4}/u);
});

test('an account that ends loses its link, and gets no other', async () => {
  const ask = (login) => demo.call('PUT', '/api/comptes/new/forgotten-password', { body: { login } });
  await demo.people.create({ uid: 'eve', sn: 'Ended', mail: 'eve@example.org', endDate: '2999-01-01' });
  const whileOpen = await ask('eve');
  const { search } = new URL(firstLink(await demo.mailTo('eve@example.org')));
  const open = () => demo.call('GET', `/api/comptes/new/reset-password${search}`);
  assert.equal((await open()).status, 200);

  await demo.people.update('eve', { endDate: '2019-04-14' });
  assert.equal((await open()).body.code, 'linkInvalid');
  assert.deepEqual((await ask('eve')).body, whileOpen.body);
  // Mails leave in order, so a second one to Eve would have come before this one.
  await ask('mia');
  await demo.mailTo('mia@example.org');
  assert.equal((await demo.mails()).filter(({ to }) => to.includes('eve@example.org')).length, 1);
});
