import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../../all-actions.ts';
import { openPeople } from '../../directory/open.ts';
import { campusLdif } from '../../testing/campus.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { startProofSite, template } from './testing/site.ts';

const outcome = ({ status, body }) => [status, body.code];
const dnOf = (login) => `uid=${login},ou=people,dc=example,dc=org`;

async function onSlapd(t, steps = {}) {
  const slapd = await startSlapd({ ldif: campusLdif });
  const site = await startProofSite(t, { ldap: slapd.config, steps });
  const { directory } = await openPeople(slapd.config, { dataDir: site.dataDir, configDir: site.dataDir });
  t.after(() => directory.close().then(slapd.close));
  async function linkFor(login) {
    await site.send('/forgot', { login });
    return (await site.nextMail()).link;
  }
  return { ...site, slapd, directory, linkFor };
}

test('the answer is the same whatever was typed, and only an allowed account gets a mail', async (t) => {
  const site = await onSlapd(t);
  await site.directory.modify(dnOf('lea'), { mail: [] });
  const logins = ['sam', 'MIA@example.org', 'nobody', 'no@example.org', 'lea', 'cora', '*', 'sam)(uid=*'];
  const answers = await Promise.all(logins.map((login) => site.send('/forgot', { login })));
  const seen = answers.map(({ status, body, headers }) => [
    status,
    body,
    [...headers].filter(([n]) => !['date', 'x-request-id'].includes(n)),
  ]);
  assert.equal(answers[0].status, 200);
  for (const one of seen) assert.deepEqual(one, seen[0]);
  assert.deepEqual((await site.allMails()).flatMap(({ to }) => to).sort(), ['mia@example.org', 'sam@example.org']);
});

test('the throttle answers alike for an account and for nobody, and counts an account under all its names', async (t) => {
  const site = await onSlapd(t);
  const ask = async (login, times) =>
    (await Promise.all(Array.from({ length: times }, () => site.send('/forgot', { login })))).map(outcome).sort();
  const [known, unknown] = await Promise.all([ask('sam', 6), ask('nobody', 6)]);
  assert.deepEqual(known, [...Array(5).fill([200, undefined]), [429, 'tooManyMails']]);
  assert.deepEqual(unknown, known);
  assert.deepEqual(await ask('sam@example.org', 1), [[200, undefined]]);
  assert.equal((await site.allMails()).length, 5);

  await ask('mia+1@example.org', 6);
  assert.deepEqual(await ask('mia@example.org', 1), [[200, undefined]]);
});

test('the policy’s refusal is a field error, and the link then still works, once', async (t) => {
  const site = await onSlapd(t);
  const link = await site.linkFor('sam');
  const { status, body } = await site.send(link, { userPassword: 'short' });
  assert.deepEqual([status, body.errors[0].attrName, body.errors[0].code], [400, 'userPassword', 'passwordRefused']);
  assert.match(body.error, /too short/);
  assert.ok(await site.signsIn('sam', 'sam-password'));

  assert.equal((await site.send(link, { userPassword: ' été à Nîmes ' })).body.login, 'sam');
  assert.ok(await site.signsIn('sam', ' été à Nîmes '));
  assert.ok(!(await site.signsIn('sam', 'sam-password')));
  assert.deepEqual(outcome(await site.send(link, { userPassword: 'once more, please' })), [403, 'linkInvalid']);
  assert.doesNotMatch(JSON.stringify(site.logs), /Nîmes/);
});

test('a link outlives a directory outage', async (t) => {
  const site = await onSlapd(t);
  const link = await site.linkFor('sam');
  await site.slapd.stop();
  assert.equal((await site.send(link, { userPassword: 'a new password' })).status, 503);
  await site.slapd.restart();
  assert.equal((await site.send(link, { userPassword: 'a new password' })).status, 200);
});

test('a typed login never chooses the account', async (t) => {
  const attrs = { uid: {}, userPassword: { uiType: 'newPassword' } };
  const site = await onSlapd(t, { unproved: { initialStep: true, attrs, action_post: actions.setPassword } });
  const body = { uid: 'mia', userPassword: 'a new password' };
  assert.equal((await site.send(await site.linkFor('sam'), body)).body.login, 'sam');
  assert.equal((await site.send('/unproved', body, { as: 'max' })).status, 500);
  assert.match(JSON.stringify(site.logs), /setPassword has no proved account/);
  assert.ok(await site.signsIn('mia', 'mia-password'));
});

test('a link that only proves an address sets no password', async (t) => {
  const action_post = actions.sendValidationEmail(template, { step: 'reset' });
  const site = await onSlapd(t, { start: { initialStep: true, attrs: { uid: {}, mail: {} }, action_post } });
  await site.send('/start', { uid: 'mia', mail: 'gus@example.org' });
  assert.equal((await site.send((await site.nextMail()).link, { userPassword: 'a new password' })).status, 500);
  assert.ok(await site.signsIn('mia', 'mia-password'));
});

test('a password link goes to the address in the directory, not to the one in the request', async (t) => {
  const action_post = actions.sendPasswordLink(template, { step: 'reset' });
  const site = await onSlapd(t, { start: { initialStep: true, attrs: { uid: {}, mail: {} }, action_post } });
  await site.send('/start', { uid: 'mia', mail: 'gus@example.org' });
  const { to, subject, link } = await site.nextMail();
  assert.deepEqual([to, subject], [['mia@example.org'], 'Proof for mia']);
  assert.deepEqual((await site.open(link)).body.v, { uid: 'mia' });
});

test('a new password, a new address or a removal ends the links sent before', async (t) => {
  const site = await onSlapd(t);
  const links = {};
  for (const login of ['sam', 'mia', 'lea', 'max']) links[login] = await site.linkFor(login);
  const second = await site.linkFor('sam');
  for (const link of Object.values(links)) assert.equal((await site.open(link)).status, 200);

  await site.send(second, { userPassword: 'a new password' });
  await site.send('/change', { currentPassword: 'mia-password', userPassword: 'a new password' }, { as: 'mia' });
  await site.directory.modify(dnOf('lea'), { mail: ['lea.new@example.org'] });
  await site.directory.remove(dnOf('max'));
  for (const [login, link] of Object.entries(links)) {
    assert.deepEqual(outcome(await site.open(link)), [403, 'linkInvalid'], login);
  }
  assert.equal((await site.send(await site.linkFor('sam'), { userPassword: 'yet another one' })).status, 200);
});

test('two accounts with one address get a link each', async (t) => {
  const site = await onSlapd(t);
  await site.directory.modify(dnOf('lea'), { mail: ['sam@example.org'] });
  await site.send('/forgot', { login: 'sam@example.org' });
  const mails = [await site.nextMail(), await site.nextMail()];
  const opened = await Promise.all(mails.map(async ({ link }) => (await site.open(link)).body.v.uid));
  assert.deepEqual(opened.sort(), ['lea', 'sam']);
});

test('by code: the next page tells nothing of the account, and a refused password leaves the code usable', async (t) => {
  const site = await onSlapd(t);
  const pageFor = async (login) => (await site.send('/forgotCode', { login })).body.nextBrowserStep.url;
  const [page, decoy] = [await pageFor('sam'), await pageFor('nobody')];
  const { code } = await site.nextMail();
  const view = async (one) => [
    { ...(await site.open(one)).body, id: undefined },
    (await site.send(one, { code: '1', userPassword: 'short' })).body,
  ];
  assert.deepEqual(await view(page), await view(decoy));

  for (let i = 0; i < 6; i++) {
    assert.deepEqual(outcome(await site.send(page, { code, userPassword: 'short' })), [400, 'passwordRefused']);
  }
  assert.equal((await site.send(page, { code, userPassword: 'a new password' })).status, 200);
  assert.ok(await site.signsIn('sam', 'a new password'));
});

test('a change needs a sign-in and the current password, and obeys the policy', async (t) => {
  const site = await onSlapd(t);
  const change = (currentPassword, userPassword, as) => site.send('/change', { currentPassword, userPassword }, { as });
  assert.equal((await change('sam-password', 'a new password')).status, 401);
  const wrong = (await change('mia-password', 'a new password', 'sam')).body;
  assert.deepEqual([wrong.attrName, wrong.code], ['currentPassword', 'passwordWrong']);
  const same = (await change('sam-password', 'sam-password', 'sam')).body;
  assert.deepEqual([same.attrName, same.code], ['userPassword', 'passwordRefused']);
  assert.equal((await change('sam-password', 'a new password', 'sam')).status, 200);
  assert.ok(await site.signsIn('sam', 'a new password'));
});

test('of a burst of wrong current passwords, five reach the directory', async (t) => {
  const site = await onSlapd(t);
  const change = (currentPassword, as) => site.send('/change', { currentPassword, userPassword: 'a new one' }, { as });
  const answers = await Promise.all(Array.from({ length: 8 }, (_, i) => change(`guess ${i}`, 'sam')));
  assert.deepEqual(answers.map(({ status }) => status).sort(), [400, 400, 400, 400, 400, 429, 429, 429]);
  assert.deepEqual(outcome(await change('sam-password', 'sam')), [429, 'tooManyPasswords']);
  assert.equal((await change('mia-password', 'mia')).status, 200);
});

test('a misspelt step fails alike for an account and for nobody, and the log names it', async (t) => {
  const action_post = actions.forgottenPassword(template, { step: 'rest' });
  const site = await startProofSite(t, { steps: { start: { initialStep: true, attrs: { login: {} }, action_post } } });
  for (const login of ['sam', 'nobody']) assert.equal((await site.send('/start', { login })).status, 500);
  assert.equal(site.logs.filter(({ err }) => /"rest", which is not a step/.test(err?.message)).length, 2);
});
