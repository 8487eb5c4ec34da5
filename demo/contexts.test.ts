// The hosted inbox and catalog, from a phone, on slapd and an SMTP server.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { assertAccessible, press, sees, signIn, startTestDemo } from './testing/demo.ts';

const phone = { viewport: { width: 360, height: 740 }, hasTouch: true };
let demo;
before(async () => (demo = await startTestDemo({ real: true })));
after(() => demo?.close());

async function ask(givenName, sn, mail) {
  const body = { givenName, sn, mail, departmentNumber: 'law', employeeType: 'teaching', charter: true };
  const answer = await demo.call('PUT', '/api/comptes/new/guest', { body });
  assert.equal(answer.status, 200);
}

async function openSteps(login, options = phone) {
  const page = await demo.newPage(options);
  await page.goto(`${demo.backendUrl}/steps`);
  await signIn(page, login);
  return page;
}

const link = (page, name) => page.getByRole('link', { name });

test('a moderator sees requests arrive, finds one and decides it', async () => {
  const page = await openSteps('mia');
  await sees(page, 'No request waits for you.');
  await assertAccessible(page);

  await ask('Antonín', 'Dvořák', 'antonin@example.org');
  await ask('Clémentine', 'Cœur', 'a.rather.long.address.that.has.to.wrap.somewhere@department.example.org');
  await sees(page, '2 requests, oldest first.');
  await assertAccessible(page);

  await page.getByRole('searchbox', { name: 'Search the requests' }).fill('DVORAK');
  await sees(page, '1 request.');
  await link(page, 'Antonín Dvořák').tap();
  await press(page, 'Approve');
  await sees(page, 'The account is created.');
  await assertAccessible(page);
  await demo.mailTo('antonin@example.org', /dvorak/);

  await link(page, 'Inbox').first().tap();
  const search = page.getByRole('searchbox', { name: 'Search the requests' });
  assert.equal(await search.inputValue(), 'DVORAK');
  await search.clear();
  await link(page, 'Clémentine Cœur').waitFor();
  assert.equal(await link(page, 'Antonín Dvořák').count(), 0);

  // A colleague decides the other.
  const [{ id }] = (await demo.call('GET', '/api/comptes', { as: 'mia' })).body;
  await demo.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'mia', body: { comment: 'No room.' } });
  await sees(page, 'No request waits for you.');
  assert.deepEqual(page.faults, []);
});

test('a manager picks someone in the catalog, and gets their form', async () => {
  const page = await openSteps('max');
  await page.locator('comptex-catalog').getByRole('button', { expanded: false }).first().tap();
  await page.keyboard.type('stud');
  await sees(page, '1 person found.');
  await assertAccessible(page);
  await link(page, 'Sam Student').tap();
  await page.waitForURL('**/manage?uid=sam');
  assert.equal(await page.locator('[name=sn]').inputValue(), 'Student');
  assert.deepEqual(page.faults, []);
});

test('a context lists other steps before and after sign-in', async () => {
  const page = await demo.newPage(phone);
  async function listed() {
    const links = page.locator('comptex-catalog').getByRole('link');
    await links.first().waitFor();
    return links.evaluateAll((all) => all.map(({ pathname }) => pathname));
  }
  await page.goto(`${demo.backendUrl}/steps?context=guests`);
  assert.deepEqual(await listed(), ['/visitor', '/researcher', '/forgotten-password', '/change-password']);
  await assertAccessible(page);
  await signIn(page, 'sam');
  await sees(page, 'Signed in as Sam Student');
  assert.deepEqual(await listed(), ['/visitor', '/researcher', '/change-password']);
});
