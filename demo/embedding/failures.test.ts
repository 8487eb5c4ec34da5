// What a person sees and keeps when the backend, the network or their session fails.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { acl } from 'comptex';
import { createGate } from '../../backend/testing/campus.ts';
import { assertAccessible, eventually, press, sees, signIn } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const runs = [];
const gate = createGate();
const attrs = { name: { title: 'Name' }, secret: { title: 'Secret', uiType: 'password', optional: true } };
const acls = [acl.user_id(['mia', 'sam'])];

async function action_post(req, { v }) {
  if (v.name === 'Crash') throw new Error('internal detail');
  runs.push(v.name);
  if (v.name === 'Slow') await gate.pass();
  return { v };
}

const portal = await startPortal({
  steps: {
    open: {
      initialStep: true,
      attrs: {
        ...attrs,
        name: { title: 'Name', serverValidator: (value) => (value === 'Taken' ? 'This name is taken.' : undefined) },
      },
      action_post,
    },
    guarded: { initialStep: true, attrs, acls, action_post },
    kiosk: { initialStep: true, attrs, acls, logout_on_idle: true },
    filed: { initialStep: true, attrs: { ...attrs, file: { title: 'File', uiType: 'fileUpload' } } },
  },
});
after(portal.close);

const open = (step, options) => portal.open(`<comptex-step step="${step}"></comptex-step>`, options);
const timesRun = (name) => runs.filter((one) => one === name).length;
const nameIn = (page) => page.getByRole('textbox', { name: 'Name' });

async function send(page, name) {
  await nameIn(page).fill(name);
  await press(page, 'Send');
}

test('a value that the server refuses shows at its field, which keeps it', async () => {
  const page = await open('open');
  await send(page, 'Taken');
  await page.getByRole('link', { name: 'Name: This name is taken.' }).click();
  assert.equal(await page.locator('[name=name][aria-invalid=true]:focus').inputValue(), 'Taken');
  await nameIn(page).fill('Free');
  await page.getByText('is taken').waitFor({ state: 'detached' });
});

test('a hook that throws shows an error id and no detail, and the form stays filled', async () => {
  const page = await open('open');
  await send(page, 'Crash');
  await sees(page, 'What you entered is still here.');
  const { errorId } = portal.logs.findLast((line) => line.errorId);
  const notice = await page.locator('[part~=failure]:focus').innerText();
  assert.ok(notice.includes(errorId) && !notice.includes('internal detail'), notice);
  assert.equal(await nameIn(page).inputValue(), 'Crash');
  await assertAccessible(page);
});

test('a backend that does not answer at first can be tried again', async () => {
  const page = await open('open', { prepare: (one) => one.route('**/api/**', (route) => route.abort(), { times: 1 }) });
  await sees(page, 'The server does not answer.');
  await assertAccessible(page);
  await press(page, 'Try again');
  await nameIn(page).waitFor();
});

test("a proxy's own error page, and an unknown step, get a plain message", async () => {
  const gateway = (route) =>
    route.fulfill({
      status: 502,
      body: '<h1>Bad Gateway</h1>',
      headers: {
        'Access-Control-Allow-Origin': route.request().headers().origin,
        'Access-Control-Allow-Credentials': 'true',
      },
    });
  await sees(await open('open', { prepare: (one) => one.route('**/api/**', gateway) }), 'unexpected answer (HTTP 502)');
  await sees(await open('nowhere'), /nowhere/);
});

test('when the answer to a submit is lost, sending again makes one request, even after a reload', async () => {
  const page = await open('open');
  await nameIn(page).waitFor();
  await page.route('**/api/**', async (route) => (await route.fetch(), route.abort()), { times: 1 });
  await send(page, 'Lost');
  await sees(page, 'The server does not answer.');
  await page.reload();
  await press(page, 'Send');
  await sees(page, 'has been sent');
  assert.equal(timesRun('Lost'), 1);
});

test('a double click on a slow network makes one call', async () => {
  const methods = [];
  const page = await open('open', { prepare: (one) => one.on('request', (request) => methods.push(request.method())) });
  await nameIn(page).fill('Slow');
  await page.getByRole('button', { name: 'Send' }).dblclick();
  await gate.reached;
  await page.keyboard.press('Enter');
  await sees(page, 'Sending…');
  await assertAccessible(page);
  gate.open();
  await sees(page, 'has been sent');
  assert.deepEqual([methods.filter((method) => method === 'PUT').length, timesRun('Slow')], [1, 1]);
});

test('a reload keeps typed values, but no password and no file; a sent form keeps no value', async () => {
  const page = await open('filed');
  const file = { name: 'a.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.4\n') };
  await page.locator('[type=file]').setInputFiles(file);
  await sees(page, 'a.pdf');
  await page.getByLabel('Secret').fill('hush');
  await nameIn(page).fill('Half typ');
  await page.reload();
  assert.deepEqual([await nameIn(page).inputValue(), await page.getByLabel('Secret').inputValue()], ['Half typ', '']);
  assert.doesNotMatch(await page.evaluate('JSON.stringify([sessionStorage, localStorage])'), /hush|base64/);
  await page.locator('[type=file]').setInputFiles(file);
  await press(page, 'Send');
  await sees(page, 'has been sent');
  await sees(page, 'Fill in a new form');
  const kept = await page.evaluate('Object.values(sessionStorage).join()');
  assert.doesNotMatch(kept, /Half typ|hush|base64/);
});

test('a session that ends before the submit leads to sign-in and back, with the values', async () => {
  const page = await open('guarded', { search: '?tab=2#here' });
  const address = page.url();
  await signIn(page, 'mia');
  await nameIn(page).waitFor();
  await page.context().clearCookies();
  await send(page, 'Patient');
  await signIn(page, 'mia');
  await press(page, 'Send');
  await sees(page, 'has been sent');
  assert.deepEqual([page.url(), timesRun('Patient')], [address, 1]);
});

test("the next person to sign in does not get the first one's draft", async () => {
  const page = await open('guarded');
  await signIn(page, 'mia');
  await nameIn(page).fill('For Mia only');
  await page.context().clearCookies();
  await page.reload();
  await signIn(page, 'sam');
  assert.equal(await nameIn(page).inputValue(), '');
});

test('logout_on_idle warns, gives more time on request, then clears the form and signs out', async () => {
  const page = await open('kiosk', { prepare: (one) => one.clock.install() });
  await signIn(page, 'mia');
  await nameIn(page).fill('Private');
  const dialog = page.getByRole('alertdialog');
  // The watch loads on demand, so the first minutes may pass before it counts.
  await eventually(async () => (await page.clock.fastForward(30_000), dialog.isVisible()));
  await press(page, 'Stay signed in');
  await dialog.waitFor({ state: 'hidden' });
  await page.clock.fastForward('12:00');
  assert.equal(await nameIn(page).inputValue(), 'Private');
  const signedOut = page.waitForResponse('**/logout');
  await page.clock.fastForward('03:10');
  await sees(page, 'You were signed out');
  await signedOut;
  assert.doesNotMatch(await page.evaluate('JSON.stringify(sessionStorage)'), /Private/);
  await page.reload();
  await page.getByRole('link', { name: 'Sign in' }).waitFor();
});

test('a field that cannot be downloaded says so in place, and the others work', async () => {
  const page = await open('filed', { prepare: (one) => one.route('**/file-upload-*', (route) => route.abort()) });
  await sees(page, 'This field could not be loaded.');
  await nameIn(page).fill('Still here');
  assert.deepEqual(page.faults, []);
});
