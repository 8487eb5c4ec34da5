import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import {
  assertAccessible,
  eventually,
  firstLink,
  inDays,
  press,
  sees,
  startTestDemo,
  visitAs,
} from '../testing/demo.ts';

let demo;
before(async () => {
  demo = await startTestDemo({ real: true, withGuests: true });
  await eventually(() => demo.logs.some(({ msg }) => msg === 'Round of accounts'));
});
after(() => demo.close());

const binds = async (login) => Boolean(await demo.people.authenticate(login, `${login}-password`, []));
const rowOf = (page, name) => page.locator('[part=item]', { hasText: name });
const follow = (page, name, link) => rowOf(page, name).getByRole('link', { name: link }).click();

test('a sponsor renews an ended guest from their mail, and a manager sees who approved it', async () => {
  assert.deepEqual(
    [await binds('gina'), await binds('fay'), await demo.people.get('paul', [])],
    [true, false, undefined],
  );
  const { text } = await demo.mailTo('stella@example.org', /Fay Former[^]*Gina Guest[^]*Victor Visitor/);
  const page = await visitAs(demo, /http\S+uid=fay/.exec(text)[0], 'stella');
  await page.getByLabel('New last day of access').fill(inDays(100));
  await assertAccessible(page);
  await press(page, 'Ask for the renewal');
  await sees(page, 'The renewal is asked for.');
  assert.equal(await binds('fay'), false);

  const moderator = await visitAs(demo, firstLink(await demo.mailTo('mia@example.org', /renew-approve/)), 'mia');
  await sees(moderator, 'Last day of access so far');
  assert.equal(await moderator.getByText('Now in the directory').count(), 0);
  await press(moderator, 'Approve');
  await sees(moderator, 'The account fay is renewed.');
  assert.equal(await binds('fay'), true);
  await demo.mailTo('fay@example.org', /renewed/);

  const manager = await visitAs(demo, '/accounts', 'max');
  await follow(manager, 'Fay Former', /^History/);
  await sees(manager, 'Renewed by Mia');
  await assertAccessible(manager);
  const [download] = await Promise.all([
    manager.waitForEvent('download'),
    manager.getByText('Download as CSV').click(),
  ]);
  assert.equal(download.suggestedFilename(), 'audit-fay.csv');
  assert.deepEqual([page.faults, moderator.faults, manager.faults].flat(), []);
});

test('a sponsor ends a stay from "My guests"', async () => {
  const page = await visitAs(demo, '/steps', 'theo');
  await page.getByRole('link', { name: 'My guests' }).click();
  await rowOf(page, 'Rosa Resident').waitFor();
  await assertAccessible(page);
  await follow(page, 'Rosa Resident', /^End/);
  await press(page, 'End the account');
  await sees(page, 'The account rosa has ended.');
  assert.equal(await binds('rosa'), false);
});

test('a manager is told of a guest whose sponsor has left, and hands him over to someone who agrees', async () => {
  await demo.mailTo('max@example.org', /Otto Orphan/);
  const page = await visitAs(demo, '/accounts', 'max');
  await press(page, 'No sponsor');
  await rowOf(page, 'Gina Guest').waitFor({ state: 'detached' });
  await assertAccessible(page);
  await follow(page, 'Otto Orphan', /^Hand over/);
  await page.getByRole('combobox', { name: 'New sponsor' }).fill('ste');
  await page.getByRole('option', { name: 'Stella Staff' }).click();
  await press(page, 'Ask this person');

  const sponsor = await visitAs(demo, firstLink(await demo.mailTo('stella@example.org', /take-over/)), 'stella');
  await press(sponsor, 'I sponsor this guest');
  await sees(sponsor, 'You are now the sponsor of otto.');
  assert.deepEqual((await demo.call('GET', '/api/accounts?view=unsponsored', { as: 'max' })).body.rows, []);
});
