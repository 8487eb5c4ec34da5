import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { test } from 'node:test';
import { readMailbox } from 'comptex';
import { callerOf } from '../backend/testing/app.ts';
import { temporaryFolder } from '../backend/testing/campus.ts';
import { assertAccessible, eventually, launchChromium, sees } from './testing/demo.ts';

function run(t, env) {
  const child = spawn(process.execPath, ['--import', 'tsx', join(import.meta.dirname, 'start.ts')], {
    env: { ...process.env, ...env },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  t.after(() => child.kill('SIGKILL'));
  return {
    child,
    closed: once(child, 'close'),
    output: () => output,
    url: () => eventually(() => /demo is at (\S+)/.exec(output)?.[1]),
  };
}

test('the demo prints its address, keeps its data over a restart, and shows its mails', async (t) => {
  const env = { PORT: '0', DATA_DIR: temporaryFolder() };
  const first = run(t, env);
  const body = {
    givenName: 'Kim',
    sn: 'Kept',
    mail: 'kim@example.org',
    departmentNumber: 'law',
    employeeType: 'teaching',
    charter: true,
  };
  const { id } = (await callerOf(await first.url())('PUT', '/api/comptes/new/guest', { body })).body;
  first.child.kill('SIGTERM');
  assert.deepEqual(await first.closed, [0, null]);

  const url = await run(t, env).url();
  const call = callerOf(url);
  assert.equal((await call('GET', `/api/comptes/${id}/moderate`, { as: 'mia' })).body.v.sn, 'Kept');
  await eventually(async () => (await call('GET', '/mailbox')).body.includes(id));
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${url}more`);
  await page.getByRole('link', { name: 'Change my password' }).waitFor();
  await assertAccessible(page);
  await page.goto(`${url}mailbox`);
  await assertAccessible(page);
  const at = (await readMailbox(env.DATA_DIR)).findIndex(({ to }) => to.includes('mia@example.org'));
  await page.getByRole('link', { name: 'See it in HTML' }).nth(at).click();
  await sees(page, 'A request is waiting for your decision');

  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto(`${url}?lang=fr`);
  assert.ok((await page.getByLabel('Prénom').boundingBox()).y < 600);
  await assertAccessible(page);
  await page.getByRole('link', { name: 'Autres parcours', exact: true }).click();
  await page.getByRole('link', { name: 'Changer mon mot de passe' }).click();
  await page.getByRole('banner').getByRole('link').first().click();
  await page.getByRole('link', { name: 'Demander un compte visiteur' }).waitFor();

  const twin = run(t, { ...env, PORT: new URL(url).port });
  assert.deepEqual(await twin.closed, [1, null]);
  assert.match(twin.output(), /Port \d+ is in use/);
});
