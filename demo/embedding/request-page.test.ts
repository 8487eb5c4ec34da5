// The page of a request, from the applicant's submit to the decision, in a real browser.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { acl } from 'comptex';
import { assertAccessible, firstLink, press, sees, signIn } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const attrs = { sn: { title: 'Name' }, mail: { title: 'Email', uiType: 'email' }, host: { title: 'Host' } };
const account = { sn: 'Doe', mail: 'doe@example.org', host: 'Law' };
const labels = { title: 'Request', okButton: 'Approve', cancelButton: 'Reject' };
const deciding = { attrs, labels, acls: [acl.ldapGroup('moderators')], reject_reason: 'optional' };

const portal = await startPortal({
  steps: {
    ask: { initialStep: true, attrs, next: 'first', status_link: true },
    first: { ...deciding, return_to: 'correct', next: 'second' },
    second: deciding,
    correct: { attrs: { ...attrs, host: { ...attrs.host, readOnly: true } } },
    edit: { initialStep: true, attrs, action_pre: () => ({ ...account }) },
  },
});
after(portal.close);

const mia = await portal.newPage();
await mia.goto(`${portal.backendUrl}/steps`);
await signIn(mia, 'mia');
await mia.waitForURL(/\/steps/);

const valueOf = (page, label) => page.getByLabel(label, { exact: true }).inputValue();
const fill = (page, label, text) => page.getByLabel(label, { exact: true }).fill(text);
const stored = (page) => page.evaluate(() => JSON.stringify(sessionStorage));

/** Starts a request, and opens it as Mia. */
async function opened(sn) {
  const body = { sn, mail: `${sn.toLowerCase()}@example.org`, host: 'Law' };
  const { id } = (await portal.call('PUT', '/api/comptes/new/ask', { body })).body;
  await mia.goto(`${portal.backendUrl}/first/${id}`);
  return id;
}

async function decline(button, label, text) {
  await mia.getByRole('alertdialog').getByLabel(label).fill(text);
  await press(mia, button);
}

test('an applicant sends with Enter, and a reload gives the status link again until it is forgotten', async () => {
  const page = await portal.open('<comptex-step step="ask"></comptex-step>');
  for (const [label, text] of Object.entries({ Name: 'Noether', Email: 'emmy@example.org', Host: 'Maths' }))
    await fill(page, label, text);
  await page.keyboard.press('Enter');
  const link = page.getByRole('link', { name: 'Follow your request' });
  const href = await link.getAttribute('href');
  await page.getByRole('button', { name: 'Fill in a new form' }).waitFor();
  assert.doesNotMatch(await stored(page), /Noether|emmy/);

  for (const time of ['once', 'twice']) {
    await page.reload();
    await sees(page, 'There is no need to send it again.');
    assert.deepEqual([await link.getAttribute('href'), await valueOf(page, 'Name')], [href, ''], time);
  }
  await assertAccessible(page);
  await press(page, 'Forget this on this device');
  await link.waitFor({ state: 'detached' });
  assert.equal(await stored(page), '{}');
  assert.deepEqual(page.faults, []);
});

test('a draft gives way to a value that has changed, and a save leads back to the form', async () => {
  const page = await portal.open('<comptex-step step="edit"></comptex-step>');
  await fill(page, 'Name', 'Roe');
  await fill(page, 'Host', 'Physics');
  account.host = 'History';
  await page.reload();
  await sees(page, 'What you had typed over it was not kept');
  assert.deepEqual([await valueOf(page, 'Name'), await valueOf(page, 'Host')], ['Roe', 'History']);
  await press(page, 'Send');
  await press(page, 'Back to the form');
  assert.equal(await valueOf(page, 'Host'), 'History');
});

test('a moderator’s old draft does not cover a correction, and the next one sees who changed what', async () => {
  const id = await opened('Lovelace');
  await fill(mia, 'Name', 'Stale');
  await portal.call('POST', `/api/comptes/${id}/first/return`, { as: 'mia', body: { comment: 'Your birth name' } });
  const token = new URL(firstLink(await portal.mailTo('lovelace@example.org'))).pathname.split('/').pop();
  await portal.call('PUT', `/api/comptes/${token}/correct`, { body: { sn: 'Byron', mail: 'lovelace@example.org' } });
  await mia.reload();
  await sees(mia, 'what you had typed was not kept');
  assert.equal(await valueOf(mia, 'Name'), 'Byron');

  await fill(mia, 'Host', 'Maths');
  await press(mia, 'Approve');
  await mia.getByRole('link', { name: 'Next request' }).waitFor();
  await mia.goto(`${portal.backendUrl}/second/${id}`);
  await sees(mia, 'Changed: Host');
  const marks = await mia.locator('[part=changed]').allInnerTexts();
  assert.deepEqual(marks, ['Corrected by the applicant', 'Changed by Mia Moderator']);
  await assertAccessible(mia);
});

test('a rejection goes to the corrected address, and the decided page says who, when and why', async () => {
  await opened('Hoper');
  await fill(mia, 'Email', 'hopper@example.org');
  await fill(mia, 'Name', 'Hopper');
  await press(mia, 'Reject');
  await sees(mia, 'The mail goes to hopper@example.org, the address as you corrected it. Your other changes');
  await decline('Reject', 'Reason', 'No such host');
  await portal.mailTo('hopper@example.org', /No such host/);

  await mia.reload();
  await mia.getByRole('heading', { name: 'Hoper' }).waitFor();
  await sees(mia, 'Rejected by Mia Moderator. Changed: Email');
  await sees(mia, 'No such host');
  await mia.getByRole('link', { name: 'Next request' }).waitFor();
  await assertAccessible(mia);
  assert.deepEqual(mia.faults, []);
});

test('a return warns of locked fields, and the applicant can withdraw', async () => {
  await opened('Curie');
  await press(mia, 'Return for correction');
  const listed = await mia.locator('[part=correctable] > *').allInnerTexts();
  assert.deepEqual(listed, ['They can change', 'Name, Email', 'They cannot change', 'Host']);
  await sees(mia, 'The mail goes to curie@example.org.');
  await decline('Return for correction', 'What must be corrected', 'Another host');

  const page = await portal.newPage();
  await page.goto(firstLink(await portal.mailTo('curie@example.org')));
  await press(page, 'Withdraw my request');
  await sees(page, 'Withdraw your request?');
  await press(page, 'Withdraw my request');
  await sees(page, 'Your request has been withdrawn.');
  await page.getByRole('link', { name: 'Make a new request' }).waitFor();
  await page.reload();
  await sees(page, 'This request was withdrawn on');
  await page.getByRole('link', { name: 'Follow your request' }).waitFor();
  assert.equal(await page.locator('[part=timeline]').count(), 0);
});
