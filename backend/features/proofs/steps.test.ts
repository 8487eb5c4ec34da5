// From an approval to a sign-in, with the ready-made steps, on slapd.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { actions_pre } from '../../all-actions-pre.ts';
import { actions } from '../../all-actions.ts';
import { accounts } from '../../actions/toolkit.ts';
import { auth } from '../../auth/index.ts';
import { converters } from '../../directory/converters.ts';
import { openPeople } from '../../directory/open.ts';
import { campusLdif, central, temporaryFolder } from '../../testing/campus.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { passwordSteps } from './steps.ts';
import { apiPath, startProofSite, template } from './testing/site.ts';

const inDays = (days) => new Date(Date.now() + days * 86_400_000).toJSON().slice(0, 10);
const endDate = { uiType: 'date', optional: true };
const attrs = { sn: {}, mail: { optional: true }, endDate, same: { optional: true } };
const open = actions.chain([
  (_req, { v }) => ({ v: v.same ? accounts.asDuplicateOf(v, v.same) : v }),
  actions.createCompte,
  actions.sendWelcome(),
]);
const steps = {
  ...passwordSteps({ exclude_groups: 'central' }),
  make: {
    initialStep: true,
    attrs: { ...attrs, userPassword: { uiType: 'newPassword', optional: true } },
    action_post: open,
  },
  request: { initialStep: true, attrs, next: 'approve' },
  approve: { acls: central, attrs, action_post: open },
  invite: {
    initialStep: true,
    attrs,
    action_post: actions.sendValidationEmail(template, { step: 'invited', minutes: 7 * 24 * 60 }),
    next: 'invited',
  },
  invited: {
    action_pre: actions_pre.requireLink,
    attrs: { ...attrs, endDate: { ...endDate, readOnly: true } },
    action_post: open,
  },
  fixedRequest: { initialStep: true, attrs, next: 'fixedApprove' },
  fixedApprove: { acls: central, attrs: { ...attrs, endDate: { ...endDate, readOnly: true } }, action_post: open },
};

let slapd, ldap, people;
before(async () => {
  slapd = await startSlapd({
    ldif: campusLdif,
    policy: ['pwdLockout: TRUE', 'pwdMaxFailure: 3'],
    // For these accounts the service account can write a password, and cannot tell if there is one.
    access: `access to filter=(sn=Hidden) attrs=userPassword by users =w by anonymous auth`,
  });
  const attributes = { endDate: { name: 'shadowExpire', converter: converters.days } };
  ldap = { ...slapd.config, objectClasses: ['inetOrgPerson', 'shadowAccount'], attributes };
  people = await openPeople(ldap, { dataDir: temporaryFolder(), configDir: '.' });
});
after(() => people.directory.close().then(slapd.close));

async function start(t, config = {}) {
  const site = await startProofSite(t, { ldap, steps, ...config });
  async function resetLink(login) {
    await site.send('/forgotten-password', { login });
    return (await site.nextMail()).link;
  }
  return { ...site, resetLink };
}

const account = (uid, more = {}) => people.create({ uid, sn: 'Back', mail: `${uid}@example.org`, ...more });
const daysLater = (t, days) => t.mock.timers.enable({ apis: ['Date'], now: Date.now() + days * 86_400_000 });

test('a new account gets a link, chooses a password, and is led to the sign-in form', async (t) => {
  const site = await start(t);
  const { body } = await site.send('/make', { sn: 'Novak', mail: 'novak@example.org' });
  assert.equal(body.linkSent, true);
  const { subject, text, link } = await site.nextMail();
  assert.equal(subject, 'Activate your account');
  assert.doesNotMatch(text, /Last day/);

  const [{ url, text: label }] = (await site.send(link, { userPassword: 'violet otter parade' })).body.next_links;
  assert.equal(label, 'Sign in');
  assert.match(await (await fetch(url)).text(), /name="username"\s+value="novak"/);
  assert.ok(await site.signsIn('novak', 'violet otter parade'));
});

test('whoever comes back is told only what is known of their password', async (t) => {
  const site = await start(t);
  async function mailFor(uid, held) {
    await account(uid, { endDate: inDays(-9), ...held });
    const { body } = await site.send('/make', { same: uid, sn: held.sn ?? 'Back', endDate: inDays(30) });
    return { ...(await site.nextMail()), linkSent: body.linkSent };
  }

  const never = await mailFor('never', {});
  assert.match(never.text, /Choose a password to start/);
  assert.equal((await site.send(never.link, { userPassword: 'violet otter parade' })).status, 200);

  const has = await mailFor('has', { userPassword: 'amber heron ladder' });
  assert.match(has.text, /password has not changed[^]*\/login[^]*\/forgotten-password/);
  assert.doesNotMatch(has.text, /proof=/);

  const unknown = await mailFor('unknown', { sn: 'Hidden' });
  assert.match(unknown.text, /If you know its password[^]*proof=[^]*\/login/);
  assert.deepEqual([never.linkSent, has.linkSent, unknown.linkSent], [true, false, true]);

  await site.send('/make', { sn: 'Hidden', mail: 'new@example.org' });
  assert.equal((await site.nextMail()).subject, 'Activate your account');
  await site.send('/make', { sn: 'Hidden', mail: 'chosen@example.org', userPassword: 'amber heron ladder' });
  assert.match((await site.nextMail()).text, /Sign in with the password that was chosen/);
});

test('the embedded directory tells who has a password too', async (t) => {
  const site = await startProofSite(t, { steps });
  const { login } = (await site.send('/make', { sn: 'Never', mail: 'never@example.org' })).body;
  const linkSent = async (same) => (await site.send('/make', { same, sn: 'Example' })).body.linkSent;
  assert.deepEqual([await linkSent('sam'), await linkSent(login)], [false, true]);
});

test('when no welcome leaves, the answer has the reason, and no label that promises a mail', async (t) => {
  const site = await start(t);
  for (const [values, reason] of [
    [{ sn: 'Former', mail: 'former@example.org', endDate: inDays(-100) }, /has ended/],
    [{ sn: 'Unreachable' }, /no email address/],
    [{ sn: 'Example', same: 'cora' }, /cannot get a password here/],
  ]) {
    const { body } = await site.send('/make', values);
    assert.match(body.mailNotSent, reason);
    assert.equal(body.linkSent, false);
    assert.match(body.labels.accepted, /The account {{ resp.login }} is saved/);
  }
  assert.deepEqual(await site.allMails(), []);
});

test('when no password link leaves, the step keeps its label, which may hold a value that is shown once', async (t) => {
  const action_post = actions.chain([actions.createCompte, actions.sendPasswordLink(template, { step: 'activate' })]);
  const labels = { accepted: 'Badge {{ resp.badge }}' };
  const site = await start(t, { steps: { ...steps, make: { ...steps.make, labels, action_post } } });
  const { body } = await site.send('/make', { sn: 'Unreachable' });
  assert.deepEqual(body.labels, labels);
  assert.match(body.mailNotSent, /no email address/);
});

test('a login that was only typed gets the same answer whether or not a link leaves', async (t) => {
  const action_post = actions.sendPasswordLink(template, { step: 'activate' });
  const site = await start(t, { steps: { ...steps, typed: { initialStep: true, attrs: { uid: {} }, action_post } } });
  assert.deepEqual((await site.send('/typed', { uid: 'mia' })).body, (await site.send('/typed', { uid: 'no' })).body);
});

test('a link is promised until the account’s last minute, in the site’s zone, and then says why it ended', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.parse('2040-07-01T10:00:00Z') });
  const site = await start(t, { timeZone: 'Europe/Paris' });
  await site.send('/make', { sn: 'Brief', mail: 'brief@example.org', endDate: '2040-07-03' });
  const activation = await site.nextMail();
  assert.match(activation.text, /Last day of access\s+2 July 2040[^]*until 2 July 2040 at 23:59/);
  await site.send('/invite', { sn: 'Late', mail: 'late@example.org', endDate: '2040-07-03' });
  const invitation = await site.nextMail();
  assert.match(invitation.text, /until 2 July 2040 at 23:59/);

  t.mock.timers.setTime(Date.parse('2040-07-02T21:59:00Z'));
  for (const { link } of [activation, invitation]) assert.equal((await site.open(link)).status, 200);
  t.mock.timers.setTime(Date.parse('2040-07-02T22:00:00Z'));
  assert.match((await site.open(activation.link)).body.error, /reached its end date/);
  const { status, body } = await site.send(invitation.link, { sn: 'Late' });
  assert.equal(status, 403);
  assert.match(body.error, /no access from 3 July 2040.*Ask whoever chose that date/);
  assert.equal(await people.get('late', []), undefined);

  await people.update('brief', { endDate: '2040-08-01' });
  assert.equal((await site.open(activation.link)).status, 200);
});

test('an end date that came while the request waited stops the approval', async (t) => {
  const site = await start(t);
  await account('lapsed', { endDate: inDays(-9) });
  const values = { sn: 'Waited', mail: 'waited@example.org', endDate: inDays(2) };
  const [id, fixed] = [await site.ask('request', values), await site.ask('fixedRequest', values)];
  daysLater(t, 2);
  const approve = (page, more = {}) => site.send(page, { ...values, ...more }, { as: 'cora' });

  const { body } = await approve(`/approve/${id}`);
  assert.deepEqual([body.code, body.errors[0].attrName], ['endDatePast', 'endDate']);
  const readOnly = (await approve(`/fixedApprove/${fixed}`)).body;
  assert.deepEqual([readOnly.code, readOnly.errors], ['endDatePast', undefined]);
  assert.equal((await approve(`/fixedApprove/${fixed}`, { same: 'lapsed' })).body.code, 'endDatePast');
  assert.equal(await people.get('waited', []), undefined);

  await account('stays');
  assert.equal((await approve(`/fixedApprove/${fixed}`, { same: 'stays' })).status, 200);
  assert.equal((await approve(`/approve/${id}`, { endDate: inDays(1) })).body.linkSent, true);
});

test('after ten wrong passwords and a reset, the owner signs in at once on another instance', async (t) => {
  const site = await start(t);
  const other = await start(t, { dataDir: site.dataDir });
  const { dn } = await account('forgetful', { userPassword: 'amber heron ladder' });
  const names = ['forgetful', 'Forgetful@example.org'];
  const attempt = async (name, password) =>
    (await other.call('GET', apiPath('/change-password'), { as: `${name}:${password}` })).status;
  for (const name of names) {
    for (let tries = 0; tries < 10; tries++) await attempt(name, 'wrong');
    assert.equal(await attempt(name, 'amber heron ladder'), 429);
  }
  assert.equal(await people.directory.checkPassword(dn, 'amber heron ladder'), false, 'slapd has locked it too');
  const form = new URLSearchParams({ username: 'forgetful', password: 'wrong' });
  const page = await fetch(`${other.url}/login/ldap`, { method: 'POST', body: form, headers: { Origin: other.url } });
  assert.match(await page.text(), /Wait 15 minutes.*Or choose a new password/s);

  const { body } = await site.send(await site.resetLink('forgetful'), { userPassword: 'violet otter parade' });
  assert.equal(body.lockedOut, undefined);
  for (const name of names) assert.equal(await attempt(name, 'violet otter parade'), 200);
});

test('the login, the address and the current password are refused, at no cost to the link or the account', async (t) => {
  const site = await start(t);
  const { dn } = await account('repeater', { userPassword: 'amber heron ladder' });
  const link = await site.resetLink('repeater');
  const refusalOf = async (userPassword) => (await site.send(link, { userPassword })).body.errors[0].message;
  for (let round = 0; round < 6; round++) {
    assert.match(await refusalOf(round % 2 ? 'REPEATER' : 'Repeater@example.org'), /neither your login nor/);
    assert.match(await refusalOf('amber heron ladder'), /This is your current password/);
  }
  const change = { currentPassword: 'amber heron ladder', userPassword: 'amber heron ladder' };
  const { body } = await site.send('/change-password', change, { as: 'repeater:amber heron ladder' });
  assert.match(body.errors[0].message, /This is your current password/);
  const asked = await site.send('/make', { sn: 'Own', mail: 'own@example.org', userPassword: 'OWN@example.org' });
  assert.equal(asked.body.errors[0].attrName, 'userPassword');

  // One failure short of slapd's lock, passwords that its policy refuses must not add another.
  for (const wrong of ['one', 'two']) await people.directory.checkPassword(dn, wrong);
  const lax = await start(t, { dataDir: site.dataDir, steps: passwordSteps({ userPassword: { minlength: 2 } }) });
  assert.equal((await lax.send(link, { userPassword: 'short' })).body.code, 'passwordRefused');
  assert.ok(await people.directory.checkPassword(dn, 'amber heron ladder'));
  assert.equal((await site.send(link, { userPassword: 'violet otter parade' })).status, 200);
});

test('the steps speak the languages that the site offers, and take its changes', async (t) => {
  const adjusted = passwordSteps({
    userPassword: { minlength: 12 },
    'forgotten-password': { labels: { okButton: 'Go' } },
  });
  const translations = { de: {}, fr: { 'Forgotten password': 'Oubli' } };
  const site = await start(t, { steps: adjusted, translations });
  const labelsIn = async (lang) =>
    (await site.call('GET', apiPath('/forgotten-password'), { headers: { 'Accept-Language': lang } })).body.step.labels;
  const [fr, de, es] = await Promise.all(['fr', 'de', 'es'].map(labelsIn));
  assert.deepEqual(
    [fr.title, de.title, es.title, de.okButton],
    ['Oubli', 'Passwort vergessen', 'Forgotten password', 'Go'],
  );
  assert.match(fr.description, /Nous enverrons/);

  const link = await site.resetLink('mia');
  const { body } = await site.call('GET', apiPath(link.replace(/&.*/, '')), { headers: { 'Accept-Language': 'de' } });
  assert.equal(body.attrs.userPassword.description, 'Mindestens 12 Zeichen.');
  assert.throws(() => passwordSteps({ forgotten: {} }), /no option "forgotten"/);
});

test('a site with no sign-in page offers no link to one', async (t) => {
  const site = await start(t, { auth: { filters: [auth.trusted({ secret: 'sixteen characters' })] } });
  await account('portal');
  const { body } = await site.send(await site.resetLink('portal'), { userPassword: 'violet otter parade' });
  assert.deepEqual([body.login, body.next_links], ['portal', undefined]);
});

test('who sets someone else’s password is not offered to sign in as them', async (t) => {
  await account('helped');
  const help = {
    initialStep: true,
    action_pre: actions_pre.openAccount(() => 'helped'),
    attrs: { userPassword: { uiType: 'newPassword' } },
    action_post: actions.setPassword,
  };
  const site = await start(t, { steps: { ...steps, help } });
  const set = async (userPassword, as) =>
    (await site.call('PUT', '/api/comptes/new/help', { as, body: { userPassword } })).body;
  const byManager = await set('violet otter parade', 'cora');
  assert.deepEqual([byManager.login, byManager.next_links], ['helped', undefined]);
  assert.equal((await set('amber heron ladder')).next_links.length, 1);
});

test('a merge that keeps the account’s address tells the request’s, and the status page says so', async (t) => {
  await account('kept');
  const site = await start(t, {
    steps: {
      ...steps,
      request: { ...steps.request, status_link: true },
      approve: { ...steps.approve, attrs: { ...attrs, duplicate: { uiType: 'homonym' } } },
    },
  });
  const v = { sn: 'Back', mail: 'other@example.org' };
  const { id, status_url } = (await site.send('/request', v)).body;
  const body = { ...v, duplicate: 'kept', $merge: { mail: 'account' } };
  await site.call('PUT', `/api/comptes/${id}/approve`, { as: 'cora', body });
  const mails = [await site.nextMail(), await site.nextMail()];
  const [welcome, notice] = ['kept', 'other'].map((name) => mails.find(({ to }) => to[0] === `${name}@example.org`));
  assert.match(notice.text, /already had an account/);
  assert.doesNotMatch(notice.text, /kept|activate/);
  assert.match((await site.call('GET', status_url)).body, /already had an account.*choose the password.*\/login/s);

  await site.send(welcome.link, { userPassword: 'violet otter parade' });
  const used = (await site.send(welcome.link, { userPassword: 'amber heron ladder' })).body;
  assert.deepEqual([used.code, new URL(used.next_links[0].url).pathname], ['linkInvalid', '/login']);
});

test('the unused link of an account that was ended early says so, and offers no new one', async (t) => {
  const site = await start(t);
  const { login } = (await site.send('/make', { sn: 'Early', mail: 'early@example.org' })).body;
  const { link } = await site.nextMail();
  await people.update(login, { endDate: inDays(-1) });
  const { error, renewUrl } = (await site.send(link, { userPassword: 'violet otter parade' })).body;
  assert.deepEqual([/reached its end date/.test(error), renewUrl], [true, undefined]);
});
