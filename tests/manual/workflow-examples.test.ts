// Examples of hooks and rights, each taken through the story that its page tells.
import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { acl, actions, actions_pre } from 'comptex';
import { eventually } from '../../backend/testing/app.ts';
import { example } from './examples.ts';
import { accountOf, load, samples, serve, standIns, withAccountStep } from './site.ts';
import { posts, secrets } from './surroundings.ts';

const anyone = {};
const tomorrow = new Date(Date.now() + 2 * 86_400_000).toISOString().slice(0, 10);
const linkIn = (mail) => new URL(/http[^\s>]+/.exec(mail.text)[0]);
const status = async (site, path, as) => (await site.call('GET', `/api/comptes/${path}`, { as })).status;

/** Gives the example's step more attrs. */
const asking =
  (more, name = 'example') =>
  (config) => {
    const step = config.steps[name];
    return { ...config, steps: { ...config.steps, [name]: { ...step, attrs: { ...step.attrs, ...more } } } };
  };

/** A request with these values, which waits for these ACLs. Gives the logins that may open it. */
async function moderatorsOf(t, acls, values) {
  const attrs = Object.fromEntries(Object.keys(values).map((name) => [name, {}]));
  const site = await serve(t, { steps: { ask: { initialStep: true, attrs, next: 'check' }, check: { attrs, acls } } });
  const { id } = await site.submit('new/ask', values);
  const logins = ['max', 'lea', 'jdoe'];
  const statuses = await Promise.all(logins.map((login) => status(site, `${id}/check`, login)));
  return logins.filter((_, index) => statuses[index] === 200);
}

example('workflows.md#workflows ts', 'a guest asks, a moderator approves, and the guest is told', async (t, code) => {
  const site = await serve(t, code);
  const { id } = await site.submit('new/guest', {}, anyone);
  assert.ok((await site.mail(/Guest requests/)).text.includes(`/moderate/${id}`));
  assert.equal(await status(site, `${id}/moderate`, 'jdoe'), 403);
  await site.submit(`${id}/moderate`);
  assert.match((await site.mail(/Your account/)).text, /Your login is asample/);
});

example('workflows.md#hooks ts', 'the hook refuses an unknown sponsor, and mails a known one', async (t, code) => {
  const { checkSponsor } = await load(code);
  const site = await serve(t, {
    steps: { ask: { initialStep: true, attrs: { sponsor: {} }, action_post: checkSponsor } },
  });
  const refused = await site.call('PUT', '/api/comptes/new/ask', { body: { sponsor: 'nobody' } });
  assert.deepEqual([refused.status, refused.body.attrName], [400, 'sponsor']);
  assert.equal((await site.submit('new/ask')).sponsorTold, true);
  assert.deepEqual((await site.mail(/A guest named you/)).to, ['max@example.org']);
});

example(
  ['actions.md#ready-made-hooks-and-choices ts', 'actions.md#end-dates ts'],
  'an end date is saved',
  async (t, step, ldap) => {
    const mapping = (await load(ldap)).default.ldap;
    const site = await serve(t, step, (config) => withAccountStep({ ...config, ldap: mapping }, 'endDate'));
    await site.submit('new/extend?uid=jdoe', { endDate: tomorrow });
    assert.deepEqual(await accountOf(site, 'jdoe'), { endDate: tomorrow });
  },
);

example('rights.md#accounts-that-a-step-must-not-open ts', 'a member is out of reach', async (t, code) => {
  const site = await serve(t, code);
  await site.submit('new/manage?uid=jdoe');
  assert.equal((await site.call('GET', '/api/comptes/new/manage?uid=max', { as: 'max' })).status, 403);
});

example('actions.md#actions ts', 'the profile is applied, and the labs are told', async (t, code) => {
  const site = await serve(t, code, (config) => withAccountStep(asking({ employeeType: {} })(config), 'ou'));
  const { login } = await site.submit('new/example', { employeeType: 'research' });
  assert.deepEqual(await accountOf(site, login), { ou: 'Labs' });
  assert.deepEqual((await site.mail(/labs/)).to, ['labs@example.org']);
});

example('directory.md#attrs-and-attributes ts', 'each attr goes to its attribute', async (t, code) => {
  const values = { office: 'B12', library: '123', birthDay: '1981-04-01' };
  const attrs = { sn: {}, office: {}, library: {}, birthDay: { uiType: 'date' } };
  const readBack = async (req, { v }) => ({
    v,
    response: (await req.people.get(v.uid, ['roomNumber', 'exampleCard', 'exampleBirthDate'])).v,
  });
  const make = { initialStep: true, attrs, action_post: actions.chain([actions.createCompte, readBack]) };
  const site = await serve(t, code, (config) => ({ ...config, steps: { make } }));
  const { roomNumber, exampleCard, exampleBirthDate } = await site.submit('new/make', values);
  assert.deepEqual([roomNumber, exampleCard, exampleBirthDate], ['B12', '{LIBRARY}123', '19810401000000Z']);
});

example('directory.md#in-hooks ts', 'a hook reads and writes the directory', async (t, code) => {
  const site = await serve(t, code, (config) => withAccountStep(config, 'title', 'roomNumber'));
  await site.submit('new/example');
  assert.deepEqual(await accountOf(site, 'jdoe'), { title: 'Sponsor', roomNumber: 'B12' });
});

example('duplicates.md#duplicates ts', '"same person" updates the account', async (t, code) => {
  const site = await serve(t, code);
  const { login } = await site.follow('guest', { mail: 'jdoe@example.org', duplicate: 'jdoe' });
  assert.equal(login, 'jdoe');
  assert.match((await site.mail(/Your account/)).text, /jdoe/);
});

example('duplicates.md#creating-without-a-moderator ts', 'only a duplicate waits', async (t, code) => {
  const site = await serve(t, code);
  assert.equal((await site.submit('new/example', { mail: 'jdoe@example.org' })).step, 'moderate');
  assert.equal((await site.submit('new/example')).login, 'asample');
  assert.deepEqual((await site.mail(/welcome/)).to, [samples.mail]);
});

example('links-and-passwords.md#confirm-an-address ts', 'only the link opens the step', async (t, code) => {
  const site = await serve(t, code);
  await site.submit('new/ask', {}, anyone);
  const { pathname, search } = linkIn(await site.mail(/confirm/));
  const path = `${pathname.split('/')[2]}/confirm`;
  assert.equal(await status(site, path), 403);
  assert.equal((await site.submit(path + search, {}, anyone)).step, 'moderate');
});

example(
  ['links-and-passwords.md#with-a-code ts', 'links-and-passwords.md#by-another-channel ts'],
  'a code confirms',
  async (t, steps, hook) => {
    async function confirm(site, readCode) {
      const { nextBrowserStep } = await site.submit('new/ask', { mobile: '0639980000' }, anyone);
      const code = /\d{8}$/.exec((await readCode()).trim())[0];
      const id = nextBrowserStep.url.split('/').at(-1);
      assert.equal((await site.submit(`${id}/confirm`, { code }, anyone)).step, 'moderate');
    }
    const byMail = await serve(t, steps);
    await confirm(byMail, async () => (await byMail.mail(/code/)).text);

    const { action_post } = (await load(hook)).default.steps.example;
    const { ask, ...others } = byMail.own.steps;
    const byText = await serve(
      t,
      asking({ mobile: {} }, 'ask')({ steps: { ...others, ask: { ...ask, action_post } } }),
    );
    await confirm(byText, () => standIns.textMessages.at(-1));
  },
);

example('links-and-passwords.md#ready-made-password-steps ts', 'a new account gets its password', async (t, code) => {
  const site = await serve(t, code);
  const { login } = await site.submit('new/open');
  await site.submit(`new/activate${linkIn(await site.mail(/Activate/)).search}`, {}, anyone);
  assert.equal(await status(site, 'new/change-password', `${login}:${samples.userPassword}`), 200);
});

example('links-and-passwords.md#passwords ts', 'a password is reset, then changed', async (t, code) => {
  const site = await serve(t, code);
  await site.submit('new/forgotten', { login: 'jdoe' }, anyone);
  await site.submit(`new/reset${linkIn(await site.mail(/reset/)).search}`, { userPassword: 'the second one' }, anyone);
  await site.submit('new/change', { currentPassword: 'the second one' }, { as: 'jdoe:the second one' });
  assert.equal(await status(site, 'new/change', `jdoe:${samples.userPassword}`), 200);
});

example('moderation.md#moderation ts', 'a request is returned, corrected and approved', async (t, code) => {
  const site = await serve(t, code);
  const { id, status_url } = await site.submit('new/guest', {}, anyone);
  await site.call('POST', `/api/comptes/${id}/moderate/return`, { as: 'max', body: { comment: 'Check your name.' } });
  const token = /\/correct\/([\w.-]+)/.exec((await site.mail(/correct/i)).text)[1];
  await site.submit(`${token}/correct`, { sn: 'Corrected' }, anyone);
  assert.equal((await site.submit(`${id}/moderate`)).login, 'acorrected');
  assert.match((await site.call('GET', status_url)).body, /Check your name/);
});

example('moderation.md#two-people-at-once http', 'only the named attr is taken', async (t, header) => {
  const attrs = { sn: {}, endDate: {} };
  const action_post = (_req, { v }) => ({ v, response: { taken: [v.sn, v.endDate] } });
  const action_pre = actions_pre.addAttrs({ sn: 'Newer', endDate: 'old' });
  const site = await serve(t, { steps: { edit: { initialStep: true, attrs, action_pre, action_post } } });
  const headers = Object.fromEntries([header.split(': ')]);
  assert.deepEqual((await site.submit('new/edit', { sn: 'Older', endDate: 'new' }, { headers })).taken, [
    'Newer',
    'new',
  ]);
});

example('moderation.md#asking-for-confirmation ts', 'the account is made after a yes', async (t, code) => {
  const site = await serve(t, code);
  const { confirmation } = (await site.call('PUT', '/api/comptes/new/example', { body: samples })).body;
  assert.equal(confirmation.title, 'No end date');
  const headers = { 'Comptex-Confirmed': confirmation.token };
  assert.equal((await site.submit('new/example', {}, { headers })).login, 'asample');
});

example(
  ['moderation.md#webhooks ts', 'moderation.md#webhooks json'],
  'the receiver gets that body, signed',
  async (t, code, json) => {
    const [webhook] = (await load(code)).default;
    const moderate = { ...standIns.steps.moderate, action_post: actions.chain([actions.genLogin, webhook]) };
    await (await serve(t, { steps: { moderate } })).follow('guest', { sn: 'Lovelace' });
    const { headers, body } = await eventually(() => posts.find(({ path }) => path === '/hooks/comptex'));
    const [sent, shown] = [JSON.parse(body), JSON.parse(json)];
    assert.deepEqual(sent, {
      ...shown,
      timestamp: sent.timestamp,
      data: { ...shown.data, id: sent.data.id, user: 'max' },
    });
    const signer = createHmac('sha256', Buffer.from(secrets.BADGES_SECRET.slice(6), 'base64'));
    signer.update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`);
    assert.equal(headers['webhook-signature'], `v1,${signer.digest('base64')}`);
  },
);

example('rights.md#rights ts', "a request is the central team's and its department's", async (t, code) => {
  const { acls } = (await load(code)).default.steps.moderate;
  assert.deepEqual(await moderatorsOf(t, acls, { departmentNumber: 'law' }), ['max', 'lea']);
  assert.deepEqual(await moderatorsOf(t, acls, { departmentNumber: 'maths' }), ['max']);
});

example('rights.md#one-rule ts', 'each rule admits whom its comment says', async (t, code) => {
  const rules = (await load(code)).default;
  assert.deepEqual(await moderatorsOf(t, rules, { employeeType: 'reader', departmentNumber: 'maths' }), ['max']);
  assert.deepEqual(await moderatorsOf(t, rules, { employeeType: 'staff', departmentNumber: 'law' }), ['lea']);
});

example('rights.md#three-functions ts', 'the sponsor handles the request', async (t, code) => {
  assert.deepEqual(await moderatorsOf(t, [(await load(code)).sponsor], { sponsor: 'jdoe' }), ['jdoe']);
});

example('inbox-and-catalog.md#picking-a-person ts', "a manager opens someone's account", async (t, code) => {
  const site = await serve(t, code);
  const { body } = await site.call('GET', '/api/comptes/new/manage?uid=jdoe', { as: 'max' });
  assert.deepEqual(body.v, { uid: 'jdoe', sn: 'Doe' });
});

example('inbox-and-catalog.md#contexts ts', 'each audience sees its steps', async (t, code) => {
  const site = await serve(t, code);
  const listed = async (context, as) =>
    (await site.call('GET', `/api/steps/loggedUserInitialSteps?context=${context}`, { as })).body.map(
      (one) => one.stepName,
    );
  assert.deepEqual(await listed('guests'), ['visitor', 'forgotten-password']);
  assert.deepEqual(await listed('staff', 'max'), ['invite', 'profile']);
  assert.deepEqual(await listed('staff', 'jdoe'), ['invite']);
});

example('duplicates.md#the-route json', 'a duplicate has these keys', async (t, json) => {
  const attrs = { ...standIns.attrs, duplicate: { uiType: 'homonym' } };
  const site = await serve(t, { steps: { moderate: { attrs, acls: [acl.ldapGroup('moderators')] } } });
  const { id } = await site.submit('new/guest', { mail: 'jdoe@example.org' });
  const { body } = await site.call('POST', `/api/duplicates/${id}/moderate`, { as: 'max', body: {} });
  const keysOf = (answer) => [answer, answer.accounts[0]].map((one) => Object.keys(one).sort());
  assert.deepEqual(keysOf(body), keysOf(JSON.parse(json)));
});
