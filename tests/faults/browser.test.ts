// What the person at the form goes through. It needs the built elements.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import { startCluster } from './testing/cluster.ts';

const [cluster, browser] = await Promise.all([
  startCluster({ after }),
  chromium.launch({ executablePath: findProgram('chromium'), args: chromiumArguments }),
]);
after(() => browser.close());
const site = await cluster.start();

async function filledForm(t, sn) {
  const page = await browser.newPage({ locale: 'en' });
  t.after(() => page.close());
  page.setDefaultTimeout(60_000);
  await page.goto(`${site.url}/guest`);
  await page.getByLabel('Name').fill(sn);
  await page.getByLabel('Mail').fill(`${sn}@example.org`);
  return {
    page,
    send: () => page.getByRole('button', { name: 'Ask' }).click(),
    async assertKeptAfter(message) {
      await page.getByRole('alert').filter({ hasText: message }).waitFor();
      assert.equal(await page.getByLabel('Name').inputValue(), sn);
    },
    done: () => page.getByText('Your request is waiting.').first().waitFor(),
  };
}

/** The server gets the page's next PUT and answers it. The page gets a broken connection. */
function loseNextAnswer(page) {
  const lose = async (route) => (await route.fetch(), route.abort('connectionreset'));
  return page.route('**/api/comptes/new/guest*', lose, { times: 1 });
}

for (const [sn, reloads] of [
  ['again', false],
  ['reloaded', true],
]) {
  test(`when the answer is lost, sending again ${reloads ? 'after a reload ' : ''}makes one request`, async (t) => {
    const form = await filledForm(t, sn);
    await loseNextAnswer(form.page);
    await form.send();
    await form.assertKeptAfter(/./);
    assert.ok((await cluster.pending()).includes(sn));

    if (reloads) await form.page.reload();
    await form.send();
    await form.done();
    assert.equal(cluster.runs('submit', sn), 1);
    assert.equal((await cluster.pending()).filter((name) => name === sn).length, 1);
  });
}

test('while LDAP is down the form says so and stays filled, and then goes through', async (t) => {
  const form = await filledForm(t, 'patient');
  await cluster.slapd.stop();
  await form.send();
  await form.assertKeptAfter(/directory/);
  assert.ok(!(await cluster.pending()).includes('patient'));

  await cluster.slapd.restart();
  await form.send();
  await form.done();
  assert.equal((await cluster.pending()).filter((name) => name === 'patient').length, 1);
});
