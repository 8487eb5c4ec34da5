import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import config from '../comptex.config.ts';
import {
  activateAndSignIn,
  assertAccessible,
  firstLink,
  inDays,
  press,
  sees,
  signIn,
  startTestDemo,
} from '../testing/demo.ts';

/** Sends a request as the demo did when the last day's attr was `endDate`. */
const older = {
  initialStep: true,
  action_post: (_req, { v }) => ({ v: { ...v, ...olderRequest } }),
  next: 'researcher-approve',
};
const olderRequest = {
  ...{ givenName: 'Otto', sn: 'Older', birthDay: '1975-02-03', mail: 'otto@example.org', charter: true },
  ...{ homePostalAddress: '12 rue des Exemples\n75005 Paris\nFRANCE', o: 'Elsewhere', position: 'postdoc' },
  ...{ topic: 'Tides', summary: 'Ledgers.', departmentNumber: 'law', sponsor: 'stella', daysAWeek: 2 },
  ...{ startDate: inDays(5), endDate: inDays(50) },
};

let demo;
before(async () => (demo = await startTestDemo({ real: true, overrides: { steps: { ...config.steps, older } } })));
after(() => demo.close());

const heading = (page, name) => page.getByRole('heading', { name, exact: true });
const isOn = (page, name) => heading(page, name).and(page.locator(':focus')).waitFor();
const answer = (page, label) => page.locator(`dt:text-is("${label}") + dd`).innerText();

async function fill(page, values) {
  for (const [name, text] of Object.entries(values)) await page.locator(`[name="${name}"]`).fill(text);
}

async function next(page, name) {
  await assertAccessible(page);
  await press(page, 'Next');
  await isOn(page, name);
}

const aboutAda = {
  givenName: 'Ada',
  sn: 'Sample',
  'birthDay-day': '1',
  'birthDay-month': '4',
  'birthDay-year': '1981',
  mail: 'ada@example.org',
  'homePostalAddress-line1': '12 rue des Exemples',
  'homePostalAddress-postcode': '75005',
  'homePostalAddress-town': 'Paris',
};

test('from the portal, through each page and the review, to the account', async () => {
  const page = await demo.newPage();
  await page.goto(`${demo.portalUrl}/more`);
  await page.getByRole('link', { name: 'Register as a visiting researcher' }).click();
  await press(page, 'Next');
  await heading(page, 'There is a problem').waitFor();
  assert.equal(await page.locator('[part~=error-summary] li').count(), 5);
  await assertAccessible(page);
  await fill(page, aboutAda);
  await next(page, 'Step 2 of 4 Your research');

  await fill(page, { o: 'Sample Institute', topic: 'Tides', summary: 'Harbour ledgers.' });
  await page.getByLabel('Position').selectOption({ label: 'Postdoc' });
  await sees(page, '584 characters left');
  await next(page, 'Step 3 of 4 Your stay');

  await fill(page, { startDate: inDays(30), lastDay: inDays(400), daysAWeek: '4' });
  await page.getByLabel('Host department').selectOption({ label: 'History' });
  await page.getByRole('combobox', { name: 'Your host' }).fill('ste');
  await page.getByRole('option', { name: 'Stella Staff' }).click();
  await page.getByLabel('In the library').check();
  await press(page, 'Next');
  await page.getByRole('link', { name: 'Last day: Enter a date on or before' }).waitFor();
  await fill(page, { lastDay: inDays(120) });
  await next(page, 'Step 4 of 4 Services');

  await page.getByLabel('A place in the guest house').check();
  await page.getByLabel('I accept the rules').check();
  await next(page, 'Step 5 of 5 Housing');

  await press(page, 'Add');
  await page.getByLabel('Relationship').selectOption({ label: 'Child' });
  await fill(page, { 'companions.0.name': 'Eve', 'companions.0.age': '7' });
  await next(page, 'Check your answers');

  assert.equal(await answer(page, 'Your host'), 'Stella Staff');
  assert.equal(await answer(page, 'Mobile phone'), 'Not provided');
  assert.equal(await answer(page, 'People who come with you'), 'Person 1\nFull name: Eve\nRelationship: Child\nAge: 7');
  await assertAccessible(page);
  await page.getByRole('link', { name: 'Change Mobile phone' }).click();
  await page.keyboard.type('+41 79 123 45 67\n');
  await isOn(page, 'Check your answers');
  await press(page, 'Send my registration');
  await sees(page, 'Thank you, Ada.');
  await assertAccessible(page);

  const moderator = await demo.newPage();
  await moderator.goto(firstLink(await demo.mailTo('mia@example.org', /researcher-approve/)));
  await signIn(moderator, 'mia');
  await heading(moderator, 'Check the details').waitFor();
  await assertAccessible(moderator);
  await moderator.getByRole('link', { name: 'Change Last day' }).click();
  await fill(moderator, { lastDay: inDays(90) });
  await moderator.getByRole('button', { name: 'Reject' }).waitFor();
  await press(moderator, 'Continue');
  await press(moderator, 'Approve');
  await sees(moderator, 'The account is created.');
  const { v } = await demo.people.get('asample', ['endDate', 'sponsor', 'mobile']);
  assert.deepEqual([v.endDate, v.sponsor, v.mobile.replaceAll(' ', '')], [inDays(91), 'stella', '+41791234567']);

  await demo.mailTo('welcome-office@example.org', /work on here\?\nHarbour ledgers.*Eve/s);

  // One press leaves the outcome, whatever the number of pages behind it.
  await page.evaluate('history.back()');
  await page.waitForURL('**/more');
  assert.deepEqual([...page.faults, ...moderator.faults], []);
});

test('an older request keeps its last day, is corrected, and ends with a password', async () => {
  const { id } = (await demo.call('PUT', '/api/comptes/new/older', { body: {} })).body;
  const path = `/api/comptes/${id}/researcher-approve`;
  assert.equal((await demo.call('GET', path, { as: 'mia' })).body.v.lastDay, inDays(50));
  await demo.call('POST', `${path}/return`, { as: 'mia', body: { comment: 'Name your institution in full.' } });

  const page = await demo.newPage();
  await page.goto(firstLink(await demo.mailTo('otto@example.org', /in full/)));
  await sees(page, 'Name your institution in full.');
  await page.getByRole('link', { name: 'Change Home institution' }).click();
  await fill(page, { o: 'University of Elsewhere' });
  await press(page, 'Continue');
  await press(page, 'Send again');
  await sees(page, 'Thank you, Otto.');

  const { v: body } = (await demo.call('GET', path, { as: 'mia' })).body;
  const { login } = (await demo.call('PUT', path, { as: 'mia', body })).body;
  assert.deepEqual((await demo.people.get(login, ['o', 'endDate'])).v, {
    o: 'University of Elsewhere',
    endDate: inDays(51),
  });
  await activateAndSignIn(page, await demo.mailTo('otto@example.org', /\/activate\?/));
});

test('in French, the browser’s Back and Forward turn the pages, and a reload stays on one', async () => {
  const page = await demo.newPage({ locale: 'fr-FR' });
  const [first, second] = ['Étape 1 sur 4 À propos de vous', 'Étape 2 sur 4 Vos recherches'];
  await page.goto(`${demo.backendUrl}/researcher`);
  await fill(page, aboutAda);
  await press(page, 'Suivant');
  await fill(page, { topic: 'Les marées' });
  await page.goBack();
  await isOn(page, first);
  await page.goForward();
  await isOn(page, second);
  await page.reload();
  await heading(page, second).waitFor();
  assert.equal(await page.getByLabel('Titre du projet').inputValue(), 'Les marées');

  // Forward does not get past a page that is now wrong.
  await page.goBack();
  await fill(page, { sn: '' });
  await page.goForward();
  await heading(page, first).waitFor();
  assert.equal(page.url(), `${demo.backendUrl}/researcher`);
});
