import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { assertAccessible, firstLink, press, sees, signIn, startTestDemo } from '../testing/demo.ts';

let demo;
before(async () => (demo = await startTestDemo({ real: true })));
after(() => demo.close());

const endDate = new Date(Date.now() + 30 * 86_400_000).toISOString().slice(0, 10);
const accountOf = async (login) => (await demo.people.get(login, ['cn', 'mail', 'sponsor', 'endDate']))?.v;

async function startInvitation(mail, whoFillsIn) {
  const page = await demo.newPage();
  await page.goto(`${demo.backendUrl}/invite`);
  await signIn(page, 'stella');
  await page.getByLabel('Guest’s email address').fill(mail);
  await page.getByLabel('End of the account').fill(endDate);
  await page.getByLabel(whoFillsIn).check();
  return page;
}

async function fillIdentity(page, givenName, sn) {
  await page.getByLabel('Given name').fill(givenName);
  await page.getByLabel('Family name').fill(sn);
  for (const [part, text] of Object.entries({ Day: '1', Month: '4', Year: '1981' })) {
    await page.getByLabel(part, { exact: true }).fill(text);
  }
  await assertAccessible(page);
}

test('the sponsor fills in the details, and only the guest gets the link to choose a password', async () => {
  const page = await startInvitation('ivan@example.org', 'I do, now');
  await fillIdentity(page, 'Ivan', 'Dvořák');
  await press(page, 'Invite');
  await sees(page, 'The account idvorak is created.');
  assert.doesNotMatch(await page.content(), /proof=/);
  assert.deepEqual(await accountOf('idvorak'), {
    cn: 'Ivan Dvořák',
    mail: 'ivan@example.org',
    sponsor: 'stella',
    endDate,
  });

  const guest = await demo.newPage();
  const link = firstLink(await demo.mailTo('ivan@example.org', /proof=/));
  await guest.goto(link);
  await guest.locator('[name=userPassword]').fill('violet otter parade');
  await guest.locator('[name=userPassword-confirm]').fill('violet otter parade');
  await press(guest, 'Activate my account');
  await sees(guest, 'You can now sign in as idvorak');
  assert.ok(await demo.people.authenticate('idvorak', 'violet otter parade', []));

  await guest.goto(link);
  await sees(guest, 'This link does not work');
  await assertAccessible(guest);
  await guest.getByRole('link', { name: 'Ask for a new link' }).click();
  await guest.getByLabel('Login or email address').waitFor();
  assert.deepEqual([...page.faults, ...guest.faults], []);
});

test('the guest fills in the details from a link that works once', async () => {
  const page = await startInvitation('noor@example.org', 'The guest, from a link');
  await press(page, 'Invite');
  await sees(page, 'The invitation is on its way to noor@example.org');

  const link = firstLink(await demo.mailTo('noor@example.org', /Stella Staff invites you/));
  const guest = await demo.newPage();
  await guest.goto(link);
  await sees(guest, 'Stella Staff has invited you.');
  await fillIdentity(guest, 'Noor', 'N’Diaye');
  await press(guest, 'Open my account');
  await sees(guest, 'The account nndiaye is created.');
  assert.deepEqual(await accountOf('nndiaye'), {
    cn: 'Noor N’Diaye',
    mail: 'noor@example.org',
    sponsor: 'stella',
    endDate,
  });
  await demo.mailTo('noor@example.org', /\/activate\?proof=.*nndiaye/s);
  await page.goto(firstLink(await demo.mailTo('stella@example.org', /invitation of noor/)));
  await sees(page, 'Details given by the guest');
  await assertAccessible(page);

  await guest.goto(link);
  await sees(guest, 'This form was already sent');
  await guest.getByRole('link', { name: 'Follow your request' }).click();
  await sees(guest, 'Your request is complete.');
  assert.deepEqual([...page.faults, ...guest.faults], []);
});

test('a likely duplicate goes to a moderator, with no account and no link', async () => {
  const guest = { givenName: 'Samuel', sn: 'Twin', birthDay: '1999-01-02', mail: 'sam@example.org' };
  const body = { ...guest, endDate, filledBy: 'sponsor', sponsor: 'max' };
  const { id, step } = (await demo.call('PUT', '/api/comptes/new/invite', { body, as: 'stella' })).body;
  assert.equal(step, 'visitor-approve');
  await demo.mailTo('mia@example.org', new RegExp(id));
  assert.equal((await demo.call('GET', `/api/comptes/${id}/${step}`, { as: 'mia' })).body.v.sponsor, 'stella');
  assert.equal(await accountOf('stwin'), undefined);
  assert.ok(!(await demo.mails()).some(({ to }) => to.includes('sam@example.org')));
});

test('what the sponsor typed is returned to the sponsor, who can correct the address', async () => {
  const mistyped = 'sam@example.org';
  const body = { givenName: 'Samia', sn: 'Slip', birthDay: '1990-03-04', mail: mistyped, endDate, filledBy: 'sponsor' };
  const { id, step } = (await demo.call('PUT', '/api/comptes/new/invite', { body, as: 'stella' })).body;
  const path = `/api/comptes/${id}/${step}`;
  await demo.call('POST', `${path}/return`, { body: { comment: 'Is this her address?' }, as: 'mia' });

  const page = await demo.newPage();
  await page.goto(firstLink(await demo.mailTo('stella@example.org', /Is this her address/)));
  await page.getByLabel('Email address').fill('samia@example.org');
  await press(page, 'Send the correction');
  await sees(page, 'The request now goes to a moderator.');
  assert.equal((await demo.call('GET', path, { as: 'mia' })).body.v.mail, 'samia@example.org');

  await demo.call('DELETE', path, { body: { comment: 'No room this year.' }, as: 'mia' });
  await demo.mailTo('stella@example.org', /No room this year/);
  assert.equal((await demo.mails()).filter(({ text }) => /No room this year/.test(text)).length, 1);
  assert.ok(!(await demo.mails()).some(({ to }) => to.includes(mistyped) || to.includes('samia@example.org')));
});

test('a sponsor is told why a moderator must decide', async () => {
  const page = await startInvitation('max@example.org', 'I do, now');
  await fillIdentity(page, 'Maxime', 'Alike');
  await press(page, 'Invite');
  await sees(page, 'This person may have an account already. The request now goes to a moderator.');
});

test('a guest is told only the next step, and both they and the sponsor hear of a rejection', async () => {
  const body = { mail: 'theo@example.org', endDate, filledBy: 'guest' };
  await demo.call('PUT', '/api/comptes/new/invite', { body, as: 'stella' });
  const guest = await demo.newPage();
  const link = firstLink(await demo.mailTo(body.mail, /invites you/));
  await guest.goto(link);
  await fillIdentity(guest, 'Thea', 'Double');
  await press(guest, 'Open my account');
  await sees(guest, 'Thank you. The request now goes to a moderator.');

  const id = new URL(link).pathname.split('/').pop();
  await demo.call('DELETE', `/api/comptes/${id}/visitor-approve`, { body: { comment: 'Is on the staff.' }, as: 'mia' });
  await demo.mailTo(body.mail, /not approved.*Is on the staff/s);
  await demo.mailTo('stella@example.org', /No account for your guest.*Is on the staff.*Thea Double/s);
});

test('an invitation promises no day past the end of the account, and makes no account after it', async (t) => {
  const soon = new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 10);
  const body = { mail: 'late@example.org', endDate: soon, filledBy: 'guest', preferredLanguage: 'fr' };
  const { status_url } = (await demo.call('PUT', '/api/comptes/new/invite', { body, as: 'stella' })).body;
  const invitation = await demo.mailTo(body.mail, /vous invite/);
  const eve = new Date(Date.parse(soon) - 1).toLocaleDateString('fr', { dateStyle: 'long', timeZone: 'UTC' });
  assert.match(invitation.text, new RegExp(`jusqu’au ${eve} à 23:59 \\(.+\\)`));
  await demo.mailTo('stella@example.org', /Your invitation of late@/);

  t.mock.timers.enable({ apis: ['Date'], now: Date.parse(soon) + 86_400_000 });
  const { pathname, search } = new URL(firstLink(invitation));
  const details = { givenName: 'Lou', sn: 'Late', birthDay: '1990-03-04' };
  const late = await demo.call('PUT', `/api/comptes/${pathname.split('/').at(-1)}/invited${search}`, { body: details });
  assert.equal(late.status, 403);
  assert.match(late.body.error, /not opened.*new invitation/);
  assert.equal(await accountOf('llate'), undefined);
  assert.match((await demo.call('GET', status_url)).body, /no longer works.*href="\/invite"/s);
});

test('a student cannot invite', async () => {
  const body = { mail: 'friend@example.org', endDate, filledBy: 'guest' };
  assert.equal((await demo.call('PUT', '/api/comptes/new/invite', { body, as: 'sam' })).status, 403);
});
