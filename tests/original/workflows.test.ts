// An observatory's workflows, written as for the original: each thing that it does differently, from page to directory.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acl, actions, actions_pre } from '../../backend/original/index.ts';
import { assertAccessible, press, sees } from '../../demo/testing/demo.ts';
import { useSite } from './testing/site.ts';

const wardens = [acl.user_id('vega')];
const observer = {
  givenName: { title: 'Given name' },
  sn: { title: 'Surname' },
  supannMailPerso: { title: 'Personal address', uiType: 'email' },
};
const first = (title, step) => ({ initialStep: true, ...step, labels: { title, okButton: 'Next', ...step.labels } });
const echo = (_req, { v }) => ({ v, response: { got: v } });

const skies = [{ const: undefined, title: 'No preference' }];
const profiles = [
  { const: 'visitor', title: 'Visitor', fv: () => ({ employeeType: 'visitor' }) },
  { const: 'fellow', title: 'Fellow', fv: () => ({ employeeType: 'fellow' }) },
];
const domes = [
  acl.group_for_each_attr_codes('departmentNumber', {
    code_to_group_cn: (code) => `dome.${code}`,
    group_cn_to_code: (cn) => /^dome\.(\w+)$/.exec(cn)?.[1],
  }),
];
const resident = { ...observer, departmentNumber: {}, profilename: { oneOf: profiles, optional: true } };

const site = useSite({
  night: first('Ask for a night', {
    attrs: observer,
    action_post: (_req, { v }) => ({ v, response: { step: 'schedule' } }),
  }),
  schedule: { acls: wardens, attrs: observer, labels: { title: 'Schedule', added: 'A warden will answer.' } },

  locker: first('Locker', { attrs: { locker: { title: 'Locker number' } }, nextBrowserStep: 'locker_key' }),
  locker_key: first('Key', {
    attrs: { locker: { title: 'Locker to open' } },
    labels: { description: 'Key of locker {{ v_pre.locker }}' },
  }),

  known_password: first('Password', {
    attrs: { userPassword: { title: 'Your password', uiType: 'password' } },
    nextBrowserStep: 'other_password',
  }),
  other_password: first('Another password', {
    action_pre(req) {
      if (req.carried.userPassword !== 'étoile filante') throw { code: 'Bad Request', message: 'Wrong password.' };
      return {};
    },
    attrs: { userPassword: { title: 'Other password', uiType: 'newPassword' } },
    labels: { accepted: 'Noted.' },
  }),

  report: first('Report', {
    action_pre: () => ({ sn: 'Nova' }),
    attrs: observer,
    action_post: actions.chain([
      actions.sendMail('Subject: Receipt\n\nThank you.'),
      actions.sendMail('Subject: Domes\n\nA report came.', { to: 'east@example.org, west@example.org' }),
      actions.sendMail(
        `Subject: Details\n\n<p>mount={{mount}} if={{#v.sn}}{{v.sn}}{{/}} each={{#each v.sn}}{{.}}{{/}}</p>
         <div id="changes">{{{v_display.various.diff}}}</div><div id="values">{{{v_display}}}</div>`,
        { to: 'east@example.org', cc: 'director@example.org', mount: 'M2' },
      ),
    ]),
  }),

  leave: first('Leave', {
    attrs: { sn: observer.sn, sure: { uiHidden: true, optional: true } },
    labels: { accepted: 'Goodbye. Confirmed: {{ resp.got.sure }}' },
    action_post: actions.chain([
      actions.ask_confirmation('sure', 'Free the desk of <b>{{v.sn}}</b>?', 'One moment'),
      echo,
    ]),
  }),

  badge: first('Badge', {
    attrs: { sn: observer.sn, clearance: { title: 'Clearance', optional: true } },
    attrs_override: (req) => (req.user ? {} : { clearance: undefined }),
    action_post: echo,
  }),

  admit: first('Admit', {
    acls: wardens,
    attrs: observer,
    action_post: actions.chain([actions.genLogin, echo, actions.createCompte]),
  }),
  extend: first('Extend', {
    acls: wardens,
    action_pre: actions_pre.getExistingUser,
    attrs: { uid: { title: 'Observer', uiType: 'queryParamForActionPre' }, sn: observer.sn },
    action_post: actions.createCompte,
  }),

  gear: first('Gear', {
    labels: { description: '<router-link to="/night">Ask for a night</router-link> first.' },
    action_pre: () => ({ store: 'cellar', gear: [{ item: 'Eyepiece', store: 'attic' }] }),
    attrs: {
      store: { uiHidden: true, readOnly: true },
      gear: {
        title: 'Borrowed',
        toUserOnly: true,
        items: {
          properties: {
            item: { title: 'Item', uiOptions: { readOnly__vue_template: '{{value}} from the {{v.store}}' } },
            store: { uiHidden: true },
          },
        },
      },
    },
    action_post() {
      throw { code: 'Bad Request', message: 'The eyepiece is overdue.' };
    },
  }),

  on_call: first('On call', {
    acls: [acl.user_id('v.warden@example.org')],
    attrs: { pager: { title: 'Mobile', uiType: 'frenchMobilePhone', format: 'phone' } },
    action_post: echo,
  }),

  wishes: first('Wishes', {
    labels: { post_scriptum: `Member since {{ v.joined.replace(/^(\\d+)-.*/, '$1') }}.`, accepted: 'Saved.' },
    action_pre: () => ({ supannMailPerso: 'orion.home@example.org', joined: '2019-11-30' }),
    attrs: {
      supannMailPerso: { title: 'Address', readOnly: true, toUser: (mail) => mail?.replace(/^[^@]+/, '…') },
      joined: { title: 'Joined', readOnly: true },
      sky: { title: 'Sky', uiType: 'select', optional: true, oneOf: skies, oneOf_is_dynamic: true },
      '{ALERT}METEORS.NIGHTLY': { uiType: 'checkbox', optional: true, description: 'Meteor alerts' },
      gate: { title: 'Gate code', optional: true, uiOptions: { inputmode: 'numeric' }, askedByWarden: true },
      site: {
        title: 'Site',
        oneOf_async: () => [{ const: 'abroad', title: 'Somewhere else' }],
        oneOf_async_options: { minChars: 1 },
        if: { value: 'abroad' },
        then: { merge_patch_parent_properties: { siteName: { title: 'Its name' } } },
      },
    },
    action_post: actions.chain([
      (_req, { v, attrs }) => ({ v: { ...v, asked: attrs.gate.askedByWarden } }),
      actions.sendMail(
        `Subject: Wishes\n\n{{#if v.sky === 'north'}}Polaris{{^}}Crux{{/}} {{v['{ALERT}METEORS.NIGHTLY']}} {{v.asked}}`,
      ),
    ]),
    logout_on_idle: { softTimeoutMs: 600_000, hardTimeoutMs: 900_000, logoutUrl: '/logout' },
    action_before_purge() {},
  }),

  reside: first('Reside', {
    acls: domes,
    attrs: resident,
    action_post: actions.createCompteSafe(
      [actions.addProfileAttrs(profiles)],
      [actions.sendMail('Subject: Your room\n\nWelcome, {{v.uid}}.')],
    ),
    next: 'doubt',
  }),
  doubt: { acls: domes, attrs: resident, labels: { title: 'Doubt' }, action_post: actions.createCompte },
});

const named = (givenName, sn) => ({ givenName, sn, supannMailPerso: `${givenName.toLowerCase()}@example.org` });
const mailAbout = (subject) => site.smtp.waitForMail((mail) => mail.subject === subject);
const waitingFor = async (login, step) => (await site.inbox(login)).filter((sv) => sv.stepName === step);

test('comptex check has only notes on it, but for the steps that keep nothing of what they ask', async () => {
  const said = (await site.findings()).map(({ severity, rule, path }) =>
    rule === 'unused-value' ? path.split('.')[1] : `${severity} ${rule}`,
  );
  assert.deepEqual([...new Set(said)].sort(), [
    'badge',
    'leave',
    'note idle-hook',
    'note own-option',
    'on_call',
    'schedule',
  ]);
});

test("a hook's response.step saves the request, and it waits in the inbox", async (t) => {
  const page = await site.open(t, '/night');
  await page.getByLabel('Given name').fill('Mira');
  await page.getByLabel('Surname').fill('Ceti');
  await page.getByLabel('Personal address').fill('mira@example.org');
  await press(page, 'Next');
  await sees(page, 'A warden will answer.');

  const [{ id }, ...others] = await waitingFor('vega', 'schedule');
  assert.deepEqual(others, []);
  assert.equal((await site.call('GET', `/api/comptes/${id}/schedule`, { as: 'vega' })).body.v.sn, 'Ceti');
});

test('the values go along to a nextBrowserStep that has no slash', async (t) => {
  const page = await site.open(t, '/locker');
  await page.getByLabel('Locker number').fill('17');
  await press(page, 'Next');
  await sees(page, 'Key of locker 17');
  assert.equal(await page.getByLabel('Locker to open').inputValue(), '17');
});

test('an earlier password reaches action_pre, and fills no new password', async (t) => {
  const page = await site.open(t, '/known_password');
  await page.getByLabel('Your password', { exact: true }).fill('étoile filante');
  await press(page, 'Next');
  await page.getByLabel('Other password', { exact: true }).waitFor();
  const boxes = await page.locator('input[autocomplete=new-password]').all();
  assert.deepEqual(await Promise.all(boxes.map((box) => box.inputValue())), ['', '']);

  for (const box of boxes) await box.fill('Aurore-boreale-7');
  await press(page, 'Next');
  await sees(page, 'Noted.');
  assert.doesNotMatch(JSON.stringify(site.logs) + (await page.traffic()), /filante/);
});

test("mails have the original's recipients, variables and syntax", async () => {
  assert.equal((await site.submit('report', named('Altair', 'Aquila <i>'))).status, 200);
  assert.deepEqual((await mailAbout('Receipt')).recipients, ['altair@example.org']);
  assert.deepEqual((await mailAbout('Domes')).to, ['east@example.org', 'west@example.org']);

  const { to, cc, text, html } = await mailAbout('Details');
  assert.deepEqual([to, cc], [['east@example.org'], ['director@example.org']]);
  assert.match(text, /mount=M2 if=Aquila <i> each=Aquila <i>/);
  const [, changes, values] = html.split(/id="\w+"/);
  assert.match(changes, /<table[^]*Surname[^]*Nova[^]*Aquila &#60;i&#62;/);
  assert.match(values, /<table[^]*Given name[^]*Altair[^]*Personal address[^]*altair@example\.org/);
  assert.doesNotMatch(html, /<i>/);
});

test('ask_confirmation shows its template, and a yes sets its attr', async (t) => {
  const page = await site.open(t, '/leave');
  await page.getByLabel('Surname').fill('Ceti');
  await press(page, 'Next');
  const dialog = page.getByRole('alertdialog', { name: 'One moment' });
  assert.equal(await dialog.locator('b').textContent(), 'Ceti');
  await assertAccessible(page);
  await dialog.getByRole('button', { name: /^(Yes|Confirm)/ }).click();
  await sees(page, 'Goodbye. Confirmed: true');
});

test('undefined in an override takes the attr away', async () => {
  const body = { sn: 'Ceti', clearance: 'all domes' };
  assert.equal((await site.submit('badge', body)).body.got.clearance, undefined);
  assert.equal((await site.submit('badge', body, 'vega')).body.got.clearance, 'all domes');
});

test('genLogin gives an alias, and createCompte makes the account and tells its owner', async () => {
  const { body } = await site.submit('admit', named('Oriane', 'Star'), 'vega');
  assert.deepEqual([body.got.supannAliasLogin, body.got.uid], ['orstar', undefined]);
  assert.deepEqual([body.login, body.created], ['orstar', true]);
  assert.deepEqual(await site.entry('orstar', 'supannAliasLogin'), { supannAliasLogin: ['orstar'] });
  assert.match((await site.smtp.waitForMail(({ to }) => to.includes('oriane@example.org'))).text, /orstar/);
});

test('createCompte updates the account that the request has opened', async () => {
  const { body } = await site.submit('extend?uid=lcomet', { uid: 'lcomet', sn: 'Comet-Halley' }, 'vega');
  assert.deepEqual([body.login, body.created], ['lcomet', false]);
  assert.deepEqual(await site.entry('lcomet', 'sn'), { sn: ['Comet-Halley'] });
});

test('a cell reads its own row, a thrown object shows its sentence, and a router-link is a link', async (t) => {
  const page = await site.open(t, '/gear');
  await sees(page, 'Eyepiece from the attic');
  const answer = page.waitForResponse((one) => one.request().method() === 'PUT');
  await press(page, 'Next');
  assert.equal((await answer).status(), 400);
  await sees(page, 'The eyepiece is overdue.');
  await page.getByRole('link', { name: 'Ask for a night' }).click();
  await page.getByLabel('Personal address').waitFor();
});

test('a principal name admits its owner, whose overseas mobile keeps its own country code', async () => {
  assert.equal((await site.submit('on_call', { pager: '0692123456' }, 'deneb')).status, 403);
  assert.equal((await site.submit('on_call', { pager: '0692123456' }, 'vega')).body.got.pager, '+262 6 92 12 34 56');
});

test('masks, late choices, dotted names, a condition on a searched value and comparisons in a mail', async (t) => {
  skies.push({ const: 'north', title: 'Northern' });
  const page = await site.open(t, '/wishes');
  await sees(page, 'Member since 2019.');
  assert.equal(await page.getByLabel('Gate code').getAttribute('inputmode'), 'numeric');
  const sky = page.getByLabel(/^Sky/);
  assert.deepEqual(
    (await sky.locator('option').allTextContents()).map((one) => one.trim()),
    ['No preference', 'Northern'],
  );
  await sky.selectOption({ label: 'Northern' });
  await page.getByLabel('Meteor alerts').check();
  await page.getByRole('combobox', { name: 'Site' }).pressSequentially('s');
  await page.getByRole('option', { name: 'Somewhere else' }).click();
  await page.getByLabel('Its name').fill('La Silla');
  await assertAccessible(page);
  await press(page, 'Next');
  await sees(page, 'Saved.');

  const { recipients, text } = await mailAbout('Wishes');
  assert.deepEqual([recipients, text.trim()], [['orion.home@example.org'], 'Polaris true true']);
  const traffic = await page.traffic();
  assert.match(traffic, /…@example\.org/);
  assert.doesNotMatch(traffic, /orion\.home|askedByWarden/);
});

test('createCompteSafe makes a new person with the first profile, and leaves a namesake to their own dome', async () => {
  const made = await site.submit('reside', { ...named('Capella', 'Auriga'), departmentNumber: 'EAST' }, 'vega');
  assert.deepEqual(await site.entry(made.body.login, 'employeeType'), { employeeType: ['visitor'] });
  assert.deepEqual((await mailAbout('Your room')).to, ['capella@example.org']);

  const namesake = { ...named('Orion', 'Star'), departmentNumber: 'EAST' };
  assert.equal((await site.submit('reside', namesake, 'deneb')).status, 403);
  assert.equal((await site.submit('reside', namesake, 'vega')).body.in_moderation, true);
  assert.equal((await waitingFor('vega', 'doubt')).length, 1);
  assert.deepEqual(await waitingFor('deneb', 'doubt'), []);
});
