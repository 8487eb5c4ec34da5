// What a person sees of a step's proof of work, and of its limit.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { actions } from 'comptex';
import { chromium } from 'playwright-core';
import { easyChallenge } from '../../backend/features/challenge/testing/solve.ts';
import { createGate } from '../../backend/testing/campus.ts';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import { assertAccessible, eventually, press, sees } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const secret = 'a-secret-of-more-than-thirty-two-characters';
const runs = [];
const serverValidator = (value) => (value === 'Taken' ? 'This name is taken.' : undefined);
const plain = {
  initialStep: true,
  labels: { title: 'Guest account' },
  attrs: { name: { title: 'Name', serverValidator } },
  action_post: (_req, sv) => (runs.push(sv.v.name), sv),
};
const guest = { ...plain, challenge: true };
const sure = { ...guest, action_post: actions.chain([actions.ask_confirmation('Sure?'), plain.action_post]) };
const portal = await startPortal({ secret, steps: { plain, guest, sure, limited: { ...plain, submits_per_hour: 1 } } });
after(portal.close);

const sent = 'Your form has been sent.';
const timesRun = (name) => runs.filter((one) => one === name).length;
const nameIn = (page) => page.getByRole('textbox', { name: 'Name' });
const element = (step, more = '') => `<comptex-step step="${step}" ${more}></comptex-step>`;

/** `before` runs as each challenge is asked for. Unless it answers the call, the page gets a challenge that is quick to solve. */
async function open(step, { before = () => {}, attributes, prepare } = {}) {
  const seen = { challenges: 0, statuses: [], scripts: [] };
  async function watch(page) {
    page.on('response', (answer) => answer.request().method() === 'PUT' && seen.statuses.push(answer.status()));
    page.on('request', (request) => request.resourceType() === 'script' && seen.scripts.push(request.url()));
    await page.route('**/api/challenge/*', async (route) => {
      if (await before(route, ++seen.challenges)) return;
      await route.fulfill({ response: await route.fetch(), json: await easyChallenge(secret, step) });
    });
    await prepare?.(page);
  }
  return Object.assign(await portal.open(element(step, attributes), { prepare: watch }), { seen });
}

async function send(page, name, button = 'Send') {
  await nameIn(page).fill(name);
  await press(page, button);
}

const hasSolver = ({ seen }) => seen.scripts.some((url) => url.includes('/challenge-'));

for (const [where, start] of Object.entries({
  'in a portal on another origin': () => portal.open(element('guest')),
  'on the hosted page': async () => {
    const page = await portal.newPage();
    await page.goto(`${portal.backendUrl}/guest`);
    return page;
  },
})) {
  test(`${where}, under a strict content policy, a real challenge is solved with nothing to click`, async () => {
    const page = await start();
    await send(page, where);
    await sees(page, sent);
    assert.deepEqual([timesRun(where), page.faults], [1, []]);
  });
}

test('a step without a challenge loads no solver', async () => {
  const page = await open('plain');
  await send(page, 'Plain');
  await sees(page, sent);
  assert.deepEqual([hasSolver(page), page.seen.challenges], [false, 0]);
});

test('the work starts with the first key, once', async () => {
  const page = await open('guest');
  await nameIn(page).focus();
  assert.deepEqual([hasSolver(page), page.seen.challenges], [true, 0]);
  await page.keyboard.type('Typist');
  await eventually(() => page.seen.challenges);
  await press(page, 'Send');
  await sees(page, sent);
  assert.deepEqual([page.seen.challenges, page.seen.statuses], [1, [200]]);
});

for (const [lang, button, waiting, done] of [
  ['en', 'Send', /Running a check against spam/, sent],
  ['fr', 'Envoyer', /Vérification antispam en cours/, 'Votre formulaire a bien été envoyé.'],
]) {
  test(`Send before the solution shows and announces a wait, in ${lang}, and sends once`, async () => {
    const gate = createGate();
    const page = await open('guest', { before: gate.pass, attributes: `lang="${lang}"` });
    await send(page, `Quick ${lang}`, button);
    await page.locator('[part=actions]').getByText(waiting).waitFor();
    assert.match(await page.getByRole('status').textContent(), waiting);
    assert.equal(await page.locator('button[aria-disabled=true]:focus').count(), 1);
    await page.keyboard.press('Enter');
    if (lang === 'en') await assertAccessible(page);
    gate.open();
    await sees(page, done);
    assert.deepEqual(page.seen.statuses, [200]);
  });
}

test('after a value that the server refuses, the next solution is made before it is needed', async () => {
  const page = await open('guest');
  await send(page, 'Taken');
  await sees(page, 'This name is taken.');
  await eventually(() => page.seen.challenges === 2);
  await send(page, 'Free');
  await sees(page, sent);
  assert.deepEqual([page.seen.challenges, page.seen.statuses], [2, [400, 200]]);
});

test('a hook’s question can be answered', async () => {
  const page = await open('sure');
  await send(page, 'Certain');
  await page.locator('dialog .cx-primary').click();
  await sees(page, sent);
  assert.deepEqual([timesRun('Certain'), page.seen.statuses], [1, [409, 200]]);
});

test('after a lost answer, Send makes no second request', async () => {
  const page = await open('guest');
  await nameIn(page).fill('Lost');
  await page.route('**/api/comptes/**', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await press(page, 'Send');
  await sees(page, 'The server does not answer.');
  assert.equal(timesRun('Lost'), 1);
  await press(page, 'Send');
  await sees(page, sent);
  assert.equal(timesRun('Lost'), 1);
});

test('a form left open for hours gets a new solution before it is sent', async () => {
  const page = await open('guest');
  await nameIn(page).fill('Slow');
  await eventually(() => page.seen.challenges);
  await page.clock.setFixedTime(Date.now() + 5 * 3_600_000);
  await press(page, 'Send');
  await sees(page, sent);
  assert.deepEqual([page.seen.challenges, page.seen.statuses], [2, [200]]);
});

test('a solution that the server refuses is replaced, once', async () => {
  const foreign = async (route, count) => {
    if (count === 4) return false;
    await route.fulfill({ response: await route.fetch(), json: await easyChallenge(secret, 'another step') });
    return true;
  };
  const page = await open('guest', { before: foreign });
  await send(page, 'Replaced');
  await sees(page, 'is not valid for this form');
  await press(page, 'Send');
  await sees(page, sent);
  assert.deepEqual(page.seen.statuses, [403, 403, 403, 200]);
});

test('a challenge that does not come is told at Send, and not asked for at each key', async () => {
  const page = await open('guest', { before: (route, count) => count < 3 && route.abort().then(() => true) });
  const failed = page.waitForEvent('requestfailed');
  await nameIn(page).pressSequentially('Off');
  await failed;
  await nameIn(page).pressSequentially('line');
  assert.equal(page.seen.challenges, 1);
  await press(page, 'Send');
  await sees(page, /The server does not answer.*What you entered is still here/s);
  assert.equal(await page.getByText('Running a check').count(), 0);
  await press(page, 'Send');
  await sees(page, sent);
  assert.equal(timesRun('Offline'), 1);
});

test('someone who is signed in loads no solver, until their session ends', async () => {
  const form = { username: 'sam', password: 'sam-password' };
  const prepare = (page) => page.request.post(`${portal.backendUrl}/login/ldap`, { form, maxRedirects: 0 });
  const page = await open('guest', { prepare });
  await nameIn(page).fill('Signed out');
  assert.deepEqual([hasSolver(page), page.seen.challenges], [false, 0]);
  await page.context().clearCookies();
  await press(page, 'Send');
  await sees(page, sent);
  assert.deepEqual(page.seen.statuses, [403, 200]);
});

test('a page on plain http says why it cannot show the form', async (t) => {
  // A browser takes loopback for secure, unless it is reached under another name.
  const args = [...chromiumArguments, '--no-proxy-server', '--host-resolver-rules=MAP accounts.test 127.0.0.1'];
  const browser = await chromium.launch({ executablePath: findProgram('chromium'), args });
  t.after(() => browser.close());
  const page = await browser.newPage({ locale: 'en-GB' });
  await page.goto(`http://accounts.test:${new URL(portal.backendUrl).port}/guest`);
  assert.equal(await page.evaluate('isSecureContext'), false);
  assert.match(await page.getByRole('alert').textContent(), /only on a secure page \(https\)/);
  assert.equal(await nameIn(page).count(), 0);
});

test('past the limit, the form says so and stays filled', async () => {
  const page = await open('limited');
  await nameIn(page).fill('Eager');
  // Not in the last seconds of an hour, when the count is about to start over.
  await eventually(async () => {
    await portal.call('PUT', '/api/comptes/new/limited', { body: { name: 'First' } });
    return Date.now() % 3_600_000 < 3_590_000;
  });
  await press(page, 'Send');
  await sees(page, /limit of 1 an hour from your network\. Try again in \d+ min\.\s+What you entered is still here/);
  assert.equal(await page.locator('[part~=failure]:focus').count(), 1);
  assert.deepEqual([await nameIn(page).inputValue(), timesRun('Eager')], ['Eager', 0]);
  await assertAccessible(page);
});
