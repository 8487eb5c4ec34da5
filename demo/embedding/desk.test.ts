// A moderator's desk in a real browser. The elements' own tests have a stand-in for the backend, and no history.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { acl, actions } from 'comptex';
import { eventually, press, sees, signIn, startTestDemo } from '../testing/demo.ts';

const attrs = {
  givenName: { title: 'Given name' },
  sn: { title: 'Family name' },
  mail: { title: 'Email', uiType: 'email' },
  roomNumber: { title: 'Office', optional: true },
};
const deciding = {
  acls: [acl.ldapGroup('moderators')],
  labels: { title: 'Guest', okButton: 'Approve', cancelButton: 'Reject', accepted: 'Login: {{ resp.login }}' },
  attrs: { ...attrs, duplicate: { title: 'Existing accounts', uiType: 'homonym' } },
  reject_reason: 'optional',
  action_post: actions.chain([
    actions.ask_confirmation((_req, { v }) => v.roomNumber === 'Attic' && 'Is the attic free?'),
    actions.createCompte,
  ]),
};
const steps = {
  ask: { initialStep: true, attrs, next: (v) => (v.roomNumber === 'Nowhere' ? 'strict' : 'moderate') },
  moderate: deciding,
  strict: { ...deciding, attrs: { ...attrs, title: { title: 'Position' } } },
};
const demo = await startTestDemo({ overrides: { contexts: {}, steps, limits: { writesPerMinute: 10_000 } } });
after(() => demo.close());

const page = await demo.newPage();
await page.goto(`${demo.backendUrl}/steps`);
await signIn(page, 'mia');
await page.waitForURL(/\/steps/);

let asked = 0;
async function ask(givenName, sn, more = {}) {
  const body = { givenName, sn, mail: `guest${asked++}@example.org`, ...more };
  return (await demo.call('PUT', '/api/comptes/new/ask', { body })).body.id;
}
const link = (name) => page.getByRole('link', { name, exact: true });
const confirm = (name) => page.getByRole('alertdialog').getByRole('button', { name }).click();
const searchBox = page.getByRole('searchbox', { name: 'Search the requests' });
const listed = async (state, q) => (await demo.call('GET', `/api/comptes?state=${state}&q=${q}`, { as: 'mia' })).body;
const accountsOf = async (sn, ...names) => (await demo.people.search(`(sn=${sn})`, names)).people.map(({ v }) => v);

test('a namesake is named as one, Enter approves nothing, and the merge is made field by field', async () => {
  const held = { givenName: 'Éloïse', sn: 'Dvořák', mail: 'eloise@example.org' };
  await demo.people.create({ uid: 'elo', ...held, roomNumber: 'A1' });
  const [id, other] = [await ask('Dvorak', 'Eloise', { roomNumber: 'B2' }), await ask('eloise', 'DVORAK')];
  await page.goto(`${demo.backendUrl}/moderate/${id}`);
  assert.match(await page.locator('[part~=duplicate]').innerText(), /Similar names, date of birth unknown/);
  assert.equal(await page.locator('[part=waiting] a').getAttribute('href'), `${demo.backendUrl}/moderate/${other}`);

  await page.getByLabel(/^Same person as .*\(elo\)/).check();
  await page.locator('[part=merge]').getByLabel(held.mail).check();
  await page.getByRole('textbox', { name: 'Office' }).press('Enter');
  // Had that approved, there would be no button left to press.
  await page.getByRole('textbox', { name: 'Office' }).fill('B3');
  await press(page, 'Approve');
  await sees(page, 'Login: elo');
  assert.deepEqual(await accountsOf(held.sn, 'givenName', 'sn', 'mail', 'roomNumber'), [{ ...held, roomNumber: 'B3' }]);
  await page.reload();
  await sees(page, 'Existing account: elo');
});

test('a decision that comes second says so, also after an edit, and its form goes', async () => {
  const id = await ask('Second', 'Tab');
  await page.goto(`${demo.backendUrl}/moderate/${id}`);
  await sees(page, 'No account has');
  await demo.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'mia' });
  await page.getByLabel('Family name').fill('Edited');
  await press(page, 'Approve');
  await sees(page, 'came too late');
  assert.match(await page.locator('[part~=failure]:focus').innerText(), /was rejected/);
  assert.deepEqual([await page.getByRole('textbox').count(), await page.locator('[part~=timeline]').count()], [0, 1]);
});

test('a bulk approval leaves a duplicate, a question and a failed check waiting, and a bulk rejection ends them', async () => {
  await ask('Plain', 'Batch');
  await ask('Twin', 'Batch', { mail: 'sam@example.org' });
  await ask('Asks', 'Batch', { roomNumber: 'Attic' });
  await ask('Blank', 'Batch', { roomNumber: 'Nowhere' });
  await page.goto(`${demo.backendUrl}/steps`);
  await searchBox.fill('batch');
  await sees(page, /\b4 requests/);
  await page.getByLabel('Select this page').check();
  await press(page, 'Approve (4)');
  await confirm('Approve');
  await sees(page, '1 of 4 approved');
  const results = (await page.locator('[part~=result]').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));
  assert.deepEqual(results.sort(), [
    'Asks Batch Left waiting It asks you a question: Is the attic free?',
    'Blank Batch Left waiting Position: This field is required. Fill it in.',
    'Plain Batch Approved Login: pbatch',
    'Twin Batch Left waiting This person may already have an account.',
  ]);

  await press(page, 'Back to the inbox');
  await sees(page, /\b3 requests/);
  await page.getByLabel('Select this page').check();
  await press(page, 'Reject (3)');
  await page.getByRole('alertdialog').getByLabel('Reason').fill('No room');
  await confirm('Reject');
  await sees(page, '3 of 3 rejected');
  await press(page, 'Back to the inbox');
  assert.deepEqual((await listed('decided', 'batch')).map(({ decision }) => [decision.text, decision.comment]).sort(), [
    ['Approved by Mia Moderator. Account: pbatch', undefined],
    ...Array(3).fill(['Rejected by Mia Moderator', 'No room']),
  ]);
  assert.deepEqual(await accountsOf('Batch', 'givenName'), [{ givenName: 'Plain' }]);
  await demo.mailTo('sam@example.org', /No room/);
});

test('Back finds the inbox on its page and search, and one click leads from a decision to the next request', async () => {
  await Promise.all([...'abcdefghijklmnopqrst'].map((letter) => ask(letter.repeat(3), 'Le Gall')));
  await ask('Anne', 'Le Gall');
  await ask('Otto', 'Other');
  const next = await ask('Yann', 'Le Gall');
  await page.goto(`${demo.backendUrl}/steps`);
  await searchBox.fill('legall');
  await sees(page, /\b22 requests/);
  await press(page, 'Newer requests');
  await link('Anne Le Gall').click();
  await page.getByRole('button', { name: 'Approve' }).waitFor();
  await page.goBack();
  await sees(page, /\b22 requests.*Page 2/s);
  assert.equal(await searchBox.inputValue(), 'legall');

  await link('Anne Le Gall').click();
  await press(page, 'Approve');
  await link('Next request').click();
  await page.waitForURL(new RegExp(`/moderate/${next}`));
  assert.equal(await page.getByLabel('Given name').inputValue(), 'Yann');
  assert.deepEqual(page.faults, []);
});

test('the way back to a long list finds it scrolled as it was', async () => {
  await page.goto(`${demo.backendUrl}/steps`);
  await searchBox.fill('le gall');
  await sees(page, /\b21 requests.*Page 1/s);
  const last = page.locator('comptex-inbox [part~=item] a').last();
  await last.scrollIntoViewIfNeeded();
  const leftAt = await page.evaluate('scrollY');
  assert.ok(leftAt > 500);
  await last.click();
  await link('Inbox').click();
  await eventually(async () => (await page.evaluate('scrollY').catch(() => 0)) === leftAt);
});
