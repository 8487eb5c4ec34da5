import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { solvedHeader } from '../../backend/features/challenge/testing/solve.ts';
import { assertAccessible, firstLink, inDays, press, sees, signIn, startTestDemo, visitAs } from '../testing/demo.ts';

let demo;
before(async () => (demo = await startTestDemo({ real: true })));
after(() => demo.close());

const linkTo = async (address, step, text = '') => {
  const { text: found } = await demo.mailTo(address, new RegExp(`^(?=.*${text}).*/${step}[/?]`, 's'));
  return new RegExp(`http\\S+/${step}[/?][^\\s>]+`).exec(found)[0];
};

/** By the API, up to the sponsor. Answers the request's id. */
async function askAndConfirm(v) {
  const body = { birthDay: '1990-05-06', sponsor: 'stella', endDate: inDays(30), ...v };
  const headers = await solvedHeader(demo.backendUrl, 'visitor');
  assert.equal((await demo.call('PUT', '/api/comptes/new/visitor', { body, headers })).status, 200);
  const { pathname, search } = new URL(await linkTo(v.mail, 'visitor-confirm'));
  const path = `/api/comptes/${pathname.split('/').pop()}/visitor-confirm${search}`;
  return (await demo.call('PUT', path, { body: { ...body, mail: 'swapped@example.org', sponsor: 'sam' } })).body.id;
}

test('from the request to the first sign-in, with a correction on the way', async () => {
  const page = await visitAs(demo, `${demo.backendUrl}/visitor`);
  await page.getByLabel('Given name').fill('Vera');
  await page.getByLabel('Family name').fill('Nguyen');
  for (const [part, text] of Object.entries({ Day: '1', Month: '4', Year: '1981' })) {
    await page.getByLabel(part, { exact: true }).fill(text);
  }
  await page.getByLabel('Email address').fill('vera@example.org');
  await page.getByRole('combobox', { name: 'Sponsor' }).fill('ste');
  await page.getByRole('option', { name: 'Stella Staff' }).click();
  await page.getByLabel('End of the account').fill(inDays(90));
  await assertAccessible(page);
  await press(page, 'Continue');
  await sees(page, 'Follow the link that we sent to vera@example.org');

  const confirmation = firstLink(await demo.mailTo('vera@example.org', /Confirm your email/));
  await page.goto(confirmation.split('?')[0]);
  await sees(page, 'Open this page with the link that you were sent');
  await page.goto(confirmation);
  await sees(page, 'Confirm and send');
  assert.equal((await demo.mails()).filter(({ text }) => /visitor-sponsor/.test(text)).length, 0);
  await press(page, 'Confirm and send');
  await sees(page, 'Your request is sent. We have asked your sponsor.');
  const status = await page.getByRole('link', { name: 'Follow your request' }).getAttribute('href');

  const sponsor = await visitAs(demo, await linkTo('stella@example.org', 'visitor-sponsor', 'vera@'), 'stella');
  await sponsor.getByLabel('End of the account').fill(inDays(60));
  await assertAccessible(sponsor);
  await press(sponsor, 'I sponsor this visitor');
  await sees(sponsor, 'Thank you. The request now goes to a moderator.');

  const moderator = await visitAs(demo, await linkTo('mia@example.org', 'visitor-approve', 'vera@'), 'mia');
  await press(moderator, 'Return for correction');
  await moderator.getByLabel('What must be corrected').fill('Write your name as in your passport.');
  await press(moderator, 'Return for correction');
  await page.goto(await linkTo('vera@example.org', 'visitor-correct', 'passport'));
  await page.getByLabel('Family name').fill('Nguyễn');
  await press(page, 'Send the correction');

  await moderator.goto(await linkTo('mia@example.org', 'visitor-approve', 'Nguyễn'));
  await sees(moderator, 'Write your name as in your passport.');
  await assertAccessible(moderator);
  await press(moderator, 'Approve');
  await sees(moderator, 'The account is created. Its login is vnguyen');
  assert.deepEqual((await demo.people.get('vnguyen', ['sn', 'mail', 'birthDay', 'sponsor', 'endDate'])).v, {
    sn: 'Nguyễn',
    mail: 'vera@example.org',
    birthDay: '1981-04-01',
    sponsor: 'stella',
    endDate: inDays(60),
  });

  const activation = await linkTo('vera@example.org', 'activate', 'vnguyen');
  await page.goto(activation);
  await page.locator('[name=userPassword]').fill('violet otter parade');
  await page.locator('[name=userPassword-confirm]').fill('violet otter parade');
  await assertAccessible(page);
  await press(page, 'Activate my account');
  await sees(page, 'You can now sign in as vnguyen');
  await page.goto(activation);
  await sees(page, 'already been used');

  await page.goto(`${demo.backendUrl}/change-password`);
  await signIn(page, 'vnguyen', 'violet otter parade');
  await sees(page, 'Current password');
  await page.goto(status);
  await sees(page, /approved/i);
  assert.deepEqual([...page.faults, ...sponsor.faults, ...moderator.faults], []);
});

test('only the named sponsor decides, and the visitor hears the reason for a rejection', async () => {
  const id = await askAndConfirm({ givenName: 'Rémi', sn: 'Refused', mail: 'remi@example.org' });
  for (const as of ['sam', 'mia', 'theo']) {
    assert.equal((await demo.call('GET', `/api/comptes/${id}/visitor-sponsor`, { as })).status, 403);
    assert.ok(!(await demo.call('GET', '/api/comptes', { as })).body.some((row) => row.id === id));
  }
  assert.ok((await demo.call('GET', '/api/comptes', { as: 'stella' })).body.some((row) => row.id === id));

  const page = await visitAs(demo, `${demo.backendUrl}/visitor-sponsor/${id}`, 'stella');
  await press(page, 'Reject');
  await page.getByLabel('Reason').fill('I expect no visitor.');
  await press(page, 'Reject');
  await demo.mailTo('remi@example.org', /I expect no visitor\./);
  assert.deepEqual((await demo.people.search('(sn=Refused)', [])).people, []);
});

test('a visitor can correct the sponsor and the date, and the sponsor then agrees again', async () => {
  const body = {
    givenName: 'Cora',
    sn: 'Changes',
    mail: 'cora@example.org',
    birthDay: '1970-01-02',
    endDate: inDays(30),
  };
  const id = await askAndConfirm(body);
  const agree = (as) => demo.call('PUT', `/api/comptes/${id}/visitor-sponsor`, { body, as });

  /** Answers the step that the correction leads to. */
  async function correct(step, as, comment, changes) {
    await demo.call('POST', `/api/comptes/${id}/${step}/return`, { as, body: { comment } });
    const token = new URL(await linkTo(body.mail, 'visitor-correct', comment)).pathname.split('/').pop();
    Object.assign(body, changes);
    const answer = (await demo.call('PUT', `/api/comptes/${token}/visitor-correct`, { body })).body;
    assert.doesNotMatch(answer.labels.added, /confirmed/);
    return answer.step;
  }

  assert.equal(await correct('visitor-sponsor', 'stella', 'Not my guest', { sponsor: 'theo' }), 'visitor-sponsor');
  await demo.mailTo('theo@example.org', /Cora Changes/);
  assert.equal((await agree('stella')).status, 403);
  assert.equal(await correct('visitor-sponsor', 'theo', 'Stella hosts you', { sponsor: 'stella' }), 'visitor-sponsor');
  assert.equal((await agree('stella')).body.step, 'visitor-approve');
  assert.equal(await correct('visitor-approve', 'mia', 'Check the date', { endDate: inDays(60) }), 'visitor-sponsor');
  assert.equal((await agree('stella')).body.step, 'visitor-approve');
  assert.equal(await correct('visitor-approve', 'mia', 'Check the name', { sn: 'Changed' }), 'visitor-approve');
  const { login } = (await demo.call('PUT', `/api/comptes/${id}/visitor-approve`, { body, as: 'mia' })).body;
  assert.deepEqual((await demo.people.get(login, ['sponsor', 'endDate'])).v, {
    sponsor: 'stella',
    endDate: inDays(60),
  });
});

test('a sponsor must be a member of staff', async () => {
  const body = { givenName: 'A', sn: 'B', birthDay: '1990-05-06', mail: 'a@example.org', endDate: inDays(9) };
  const answer = await demo.call('PUT', '/api/comptes/new/visitor', {
    body: { ...body, sponsor: 'sam' },
    headers: await solvedHeader(demo.backendUrl, 'visitor'),
  });
  assert.deepEqual([answer.status, answer.body.attrName], [400, 'sponsor']);
});

test('a visitor who comes back keeps their account and their password', async () => {
  const olga = { givenName: 'Olga', sn: 'Again', mail: 'olga@example.org', birthDay: '1990-05-06' };
  await demo.people.create({ ...olga, uid: 'olga', endDate: '2020-01-01', userPassword: 'olga-password' });
  const id = await askAndConfirm(olga);
  await demo.call('PUT', `/api/comptes/${id}/visitor-sponsor`, {
    body: { ...olga, endDate: inDays(30) },
    as: 'stella',
  });

  const page = await visitAs(demo, `${demo.backendUrl}/visitor-approve/${id}`, 'mia');
  await page.getByLabel(/Same person as .*olga/).check();
  await press(page, 'Approve');
  await sees(page, 'The existing account is updated. Its login is olga');
  assert.doesNotMatch((await demo.mailTo('olga@example.org', /already had an account/)).text, /proof=/);
  assert.equal((await demo.people.authenticate('olga', 'olga-password', ['endDate'])).v.endDate, inDays(30));
  assert.equal((await demo.people.search('(sn=Again)', [])).people.length, 1);
});
