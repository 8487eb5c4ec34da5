// Steps that follow each other in the browser, and what their hooks throw.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { acl } from 'comptex';
import { assertAccessible, eventually, press, sees } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const PASSWORD = 'pâté "ünï" 密码🔑';
const NEW_PASSWORD = 'violet-harbour-tandem-91';
const received = [];
const initial = (title, attrs, more = {}) => ({
  initialStep: true,
  attrs,
  action_post: (req, { step, v }) => (received.push({ step, v, query: { ...req.query }, carried: req.carried }), { v }),
  ...more,
  labels: { title, okButton: 'Go', ...more.labels },
});
const [card, name] = [{ title: 'Card' }, { title: 'Name' }];
const mask = (text) => text?.replace(/^[^@]{2}/, '**');
const question = (attr_to_save_confirmation, msg) => ({
  code: 'OK',
  ask_confirmation: { attr_to_save_confirmation, msg, title: 'Before you go' },
});

function findAccount({ query }) {
  if (query.card === '4242' && query.born === '1990-05-17') return { card: '4242', home: 'rita@example.org' };
  throw { code: 'Bad Request', message: 'No account has this card and birth date.', force_history_back: true };
}

function requirePassword({ carried }, { v }) {
  if (carried.userPassword !== PASSWORD) throw { code: 'Forbidden', message: 'Wrong password.' };
  return v;
}

const portal = await startPortal({
  steps: {
    find: initial('Find', { card, born: { title: 'Born', uiType: 'date' } }, { nextBrowserStep: 'found' }),
    found: initial(
      'Found',
      { card: { ...card, readOnly: true, toUser: mask }, home: { title: 'Address', readOnly: true, toUser: mask } },
      { action_pre: findAccount, nextBrowserStep: 'code?by=mail' },
    ),
    code: initial(
      'Enter the code',
      { code: { title: 'Your code' }, home: { title: 'Other address', optional: true } },
      {
        labels: { description: 'Sent to {{ v_pre.home }}' },
        action_pre: (req) => (findAccount(req), {}),
        action_post: (_, { v }) => ({ v, response: { nextBrowserStep: { url: 'choose' } } }),
      },
    ),
    choose: initial('Choose', { userPassword: { title: 'New password', uiType: 'newPassword' } }),

    old: initial(
      'Old',
      { userPassword: { title: 'Current password', uiType: 'password' } },
      { nextBrowserStep: 'between' },
    ),
    between: initial(
      'Between',
      {
        userPassword: { title: 'Plain text', optional: true },
        town: { title: 'Town', oneOf_async: () => [{ const: 'Pau' }], uiType: 'select' },
      },
      { action_pre: requirePassword, nextBrowserStep: 'renew' },
    ),
    renew: initial(
      'Renew',
      { userPassword: { title: 'New password', uiType: 'newPassword' } },
      { action_pre: requirePassword },
    ),

    join: initial(
      'Join',
      { name },
      {
        labels: { accepted: 'Your account is ready.' },
        action_post: (_, { v }) => ({
          v,
          response: {
            step: 'review',
            ...(v.name === 'Own' && { labels: { added: 'Wait at <b>{{ resp.step }}</b>.' } }),
          },
          additional_public_info: {
            description: '<p>Asked by the <b>library</b> {{ id }}.<img src=x onerror="alert(1)" alt=""></p>',
          },
        }),
      },
    ),
    review: {
      attrs: { name },
      acls: [acl.user_id('mia')],
      labels: { title: 'Review', added: 'A moderator will look.' },
      next: 'file',
    },
    file: { attrs: { name }, acls: [acl.user_id('mia')] },

    close: initial(
      'Close',
      { name, agreed: { uiHidden: true, optional: true } },
      {
        action_post(_, { v }) {
          if (v.name === 'Undeclared') throw question('missing', 'Sure?');
          if (!v.agreed) throw question('agreed', '<p>Close the card of <b>Rita</b>?</p><script>alert(1)</script>');
          if (v.name === 'Late') throw { code: 'Bad Request', message: 'Bring the <atlas> back first.' };
          return (received.push({ v }), { v });
        },
      },
    ),
    warned: initial(
      'Warned',
      { name },
      {
        action_pre(_, { v }) {
          if (!v.aware) throw question('aware', 'This account is <b>locked</b>. Go on?');
          return v;
        },
      },
    ),
    shut: initial('Shut', { name }, { action_pre: findAccount }),

    auto: initial('Auto', { name }, { action_pre: () => ({ name: 'Hook', noInteraction: true }) }),
    loop: initial('Loop', {}, { action_pre: () => ({ noInteraction: true }), nextBrowserStep: 'loop' }),
    kiosk: initial(
      'Kiosk',
      { name },
      {
        logout_on_idle: {
          softTimeoutMs: 60_000,
          hardTimeoutMs: 90_000,
          logoutUrl: '/healthz',
          noLogoutIfVIsEmpty: true,
        },
      },
    ),
    enter: initial('Enter', { secret: { title: 'Secret', uiType: 'password' } }, { nextBrowserStep: 'inside' }),
    inside: initial('Inside', { secret: { title: 'Secret', uiType: 'password' } }, { logout_on_idle: true }),
  },
});
after(portal.close);

const embedded = (step, options?) => portal.open(`<comptex-step step="${step}"></comptex-step>`, options);
const titled = (page, title) => page.getByRole('heading', { name: title, exact: true }).waitFor();
const stored = (page) => page.evaluate('JSON.stringify([sessionStorage, localStorage])');

async function hosted(path, options?) {
  const page = await portal.newPage(options);
  await page.goto(portal.backendUrl + path);
  return page;
}

async function send(page, values) {
  for (const [label, text] of Object.entries(values))
    await page.getByLabel(label).and(page.locator('input, textarea')).fill(text);
  await press(page, 'Go');
}

async function sendNewPassword(page) {
  const boxes = page.locator('input[type=password]');
  await boxes.nth(1).waitFor();
  assert.deepEqual([await boxes.nth(0).inputValue(), await boxes.nth(1).inputValue()], ['', '']);
  for (const box of await boxes.all()) await box.fill(NEW_PASSWORD);
  await press(page, 'Go');
  await sees(page, 'has been sent');
}

test('values go along four steps, a refusal leads back to them, and a mask is only shown', async () => {
  const page = await hosted('/find#set_card=1');
  await send(page, { Card: '4241', Born: '1990-05-17' });
  await sees(page, 'No account has this card');
  await titled(page, 'There is a problem');
  await assertAccessible(page);
  await page.reload();
  await press(page, 'Go back');
  await titled(page, 'Find');
  assert.equal(await page.getByLabel('Card').inputValue(), '4241');
  await send(page, { Card: '4242' });

  await titled(page, 'Found');
  assert.equal(await page.getByLabel('Address').inputValue(), '**ta@example.org');
  await press(page, 'Go');
  await sees(page, 'Sent to **ta@example.org');
  assert.equal(await page.getByLabel('Other address').inputValue(), '');
  await send(page, { 'Your code': '123456' });
  await titled(page, 'Choose');
  assert.match(await page.title(), /^Choose/);
  await sendNewPassword(page);
  assert.deepEqual(received.at(-1).query, { card: '4242', born: '1990-05-17', by: 'mail', code: '123456' });
  assert.deepEqual(page.faults, []);
});

test('a password reaches the hooks of later steps from another origin, and goes nowhere else', async () => {
  const urls = [];
  const page = await embedded('old', { prepare: (one) => one.on('request', (request) => urls.push(request.url())) });
  await send(page, { 'Current password': 'mistyped' });
  await sees(page, 'Wrong password.');
  await press(page, 'Go back');
  await titled(page, 'Old');
  assert.equal(await page.getByLabel('Current password').inputValue(), '');
  await send(page, { 'Current password': PASSWORD });

  await titled(page, 'Between');
  assert.equal(await page.getByLabel('Plain text').inputValue(), '');
  // Its choices are searched through action_pre too.
  await page.getByLabel('Town').selectOption('Pau');
  await press(page, 'Go');
  await titled(page, 'Renew');
  const storage = await stored(page);
  await sendNewPassword(page);
  const { v, carried, query } = received.at(-1);
  assert.deepEqual([v.userPassword, carried, query], [NEW_PASSWORD, { userPassword: PASSWORD }, { town: 'Pau' }]);
  assert.doesNotMatch(
    [storage, JSON.stringify(portal.logs), ...urls.map(decodeURIComponent)].join(),
    /pâté|u00e2|mistyped/,
  );
  assert.deepEqual(page.faults, []);
});

test('a reload loses the password, and the refusal leads back to where it is typed', async () => {
  const page = await hosted('/old');
  await send(page, { 'Current password': PASSWORD });
  await titled(page, 'Between');
  await page.reload();
  await press(page, 'Go back');
  await send(page, { 'Current password': PASSWORD });
  await titled(page, 'Between');
});

test('a routed request is said to wait, and its description shows on its form and on its stale link', async () => {
  const page = await hosted('/join');
  await send(page, { Name: 'Own' });
  await sees(page, 'Wait at review.');
  await page.reload();
  await send(page, { Name: 'Rita' });
  await sees(page, 'A moderator will look.');

  const [{ id }] = (await portal.call('GET', '/api/comptes', { as: 'mia' })).body;
  const extraHTTPHeaders = { Authorization: `Basic ${btoa('mia:mia-password')}` };
  const mia = await hosted(`/review/${id}`, { extraHTTPHeaders });
  async function showsDescription() {
    const description = mia.locator('[part~=public-description]');
    await description.locator('b').waitFor();
    assert.equal(await description.innerText(), 'Asked by the library {{ id }}.');
    assert.equal(await description.locator('[onerror]').count(), 0);
    await assertAccessible(mia);
  }
  await showsDescription();
  await press(mia, 'Send');
  await sees(mia, 'has been recorded');
  await mia.reload();
  await sees(mia, 'agreed to and passed on');
  await showsDescription();
});

test('a question in HTML sends again with its attr set, and a yes does not outlive a refusal', async () => {
  const page = await embedded('close');
  const dialog = page.getByRole('alertdialog', { name: 'Before you go' });
  await send(page, { Name: 'Late' });
  await dialog.locator('b').waitFor();
  assert.equal(await dialog.locator('script').count(), 0);
  await assertAccessible(page);
  await press(page, 'Go back');
  await dialog.waitFor({ state: 'hidden' });
  await press(page, 'Go');
  await press(page, 'Confirm');
  await sees(page, 'Bring the <atlas> back first.');

  await send(page, { Name: 'Undeclared' });
  await sees(page, 'does not keep a value named “missing”');
  await send(page, { Name: 'Rita' });
  await press(page, 'Confirm');
  await sees(page, 'has been sent');
  assert.deepEqual([received.at(-1).v.agreed, page.faults], [true, []]);
});

test('a question of action_pre is asked before the form, and not again at its submit', async () => {
  const page = await hosted('/warned');
  await page.getByRole('alertdialog').locator('b').waitFor();
  await assertAccessible(page);
  await press(page, 'Go back');
  await press(page, 'Try again');
  await press(page, 'Confirm');
  await send(page, { Name: 'Rita' });
  await sees(page, 'has been sent');
});

test('force_history_back at a first step offers the previous page', async () => {
  const page = await hosted('/');
  await page.goto(`${portal.backendUrl}/shut`);
  await press(page, 'Go back');
  await page.waitForURL(`${portal.backendUrl}/`);
});

test('noInteraction submits once, even at a step that leads to itself', async () => {
  const count = (wanted) => received.filter(({ step }) => step === wanted).length;
  const page = await embedded('auto');
  await sees(page, 'has been sent');
  assert.deepEqual([count('auto'), received.at(-1).v.name], [1, 'Hook']);

  const looping = await hosted('/loop');
  await looping.locator('h1:focus').waitFor();
  await looping.waitForLoadState('networkidle');
  assert.equal(count('loop'), 1);
});

test('logout_on_idle with two times spares an empty form, then warns, signs out and leaves', async () => {
  const page = await embedded('kiosk', { prepare: (one) => one.clock.install() });
  const dialog = page.getByRole('alertdialog');
  await page.waitForLoadState('networkidle');
  await page.clock.fastForward('10:00');
  await page.getByLabel('Name').fill('Private');
  await page.clock.fastForward('01:05');
  await dialog.waitFor();
  const signedOut = page.waitForResponse('**/logout');
  await page.clock.fastForward('00:30');
  await signedOut;
  await page.waitForURL(`${portal.backendUrl}/healthz`);
});

test('the next person at an idle page gets the first step, and no password', async () => {
  const page = await embedded('enter', { prepare: (one) => one.clock.install() });
  await send(page, { Secret: PASSWORD });
  await titled(page, 'Inside');
  const signedOut = page.waitForResponse('**/logout');
  await eventually(
    async () => (await page.clock.fastForward('16:00'), page.getByText('You were signed out').isVisible()),
  );
  await signedOut;
  await press(page, 'Continue');
  await titled(page, 'Enter');
  assert.equal(await page.getByLabel('Secret').inputValue(), '');
});
