// Two moderators decide the same list at once, each on an instance of their own. It needs the built elements.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import { startCluster } from './testing/cluster.ts';

const once = ['ames', 'bell', 'cole', 'dunn', 'eads'];
const logins = ['cora', 'lea'];

async function confirmationOf(browser, site, login, verb = 'Approve') {
  const page = await browser.newPage({ locale: 'en' });
  page.setDefaultTimeout(60_000);
  await page.goto(`${site.url}/login?then=${site.url}/steps`);
  await page.getByLabel('User name').fill(login);
  await page.getByLabel('Password', { exact: true }).fill(`${login}-password`);
  await page.keyboard.press('Enter');
  await page.getByLabel('Select this page').check();
  await page.getByRole('button', { name: `${verb} (7)` }).click();
  return page;
}

async function resultsOf(page, verb = 'Approve') {
  await page
    .getByRole('alertdialog', { name: `${verb} 7 requests?` })
    .getByRole('button', { name: verb })
    .click();
  const summary = await page.getByRole('heading', { name: /of 7 (approved|rejected)/ }).innerText();
  const rows = await page.locator('[part~=result]').evaluateAll((items) =>
    items.map((item) => ({
      sn: item.querySelector('.cx-name').textContent.trim(),
      outcome: item.querySelector('[data-outcome]').textContent.trim(),
      text: item.innerText,
    })),
  );
  return { summary, rows };
}

async function startDesk(t) {
  const [cluster, browser] = await Promise.all([
    startCluster(t),
    chromium.launch({ executablePath: findProgram('chromium'), args: chromiumArguments }),
  ]);
  t.after(() => browser.close());
  const config = { findsDuplicates: true, secret: 'a secret that both instances share, long enough' };
  const sites = await Promise.all([cluster.start(config), cluster.start(config)]);
  const ids = [];
  // First, so that both moderators meet on this person.
  for (const [rank, sn] of ['twice', 'twice', ...once].entries()) {
    ids.push((await sites[0].ask(sn, { 'Idempotency-Key': `ask-${rank}` })).body.id);
  }
  return { cluster, browser, sites, ids };
}

test('each request is decided once, one who asked twice gets one account, and each page says so', async (t) => {
  const { cluster, browser, sites, ids } = await startDesk(t);
  const pages = await Promise.all(logins.map((login, rank) => confirmationOf(browser, sites[rank], login)));
  const results = await Promise.all(pages.map((page) => resultsOf(page)));

  await cluster.allMailsLeft();
  for (const sn of ['twice', ...once]) {
    const counts = [
      (await cluster.accounts(sn)).length,
      cluster.runs('created', sn),
      cluster.mailed(`Approved ${sn}`).length,
    ];
    assert.deepEqual(counts, [1, 1, 1], sn);
  }
  assert.deepEqual(await cluster.pending(), ['twice']);

  const requests = await Promise.all(ids.map((id) => cluster.store.peek(id)));
  for (const [rank, { summary, rows }] of results.entries()) {
    const expected = requests.map(({ status, history }, index) => {
      const deciders = history.filter(({ action }) => action === 'accepted').map(({ who }) => who.id);
      assert.equal(deciders.length, status === 'pending' ? 0 : 1);
      const outcome = !deciders[0] ? 'Left waiting' : deciders[0] === logins[rank] ? 'Approved' : 'Already decided';
      return `${once[index - 2] ?? 'twice'}: ${outcome}`;
    });
    assert.deepEqual(rows.map(({ sn, outcome }) => `${sn}: ${outcome}`).sort(), expected.sort());
    assert.equal(summary, `${expected.filter((line) => line.endsWith('Approved')).length} of 7 approved`);
    assert.match(rows[0].text, /may already have an account/);
  }

  // The one that is left leads to its duplicate, and Back leads to the results again.
  const [page] = pages;
  await page.getByRole('link', { name: 'twice' }).first().click();
  await page.getByRole('radio', { name: /Same person/ }).waitFor();
  await page.goBack();
  await page.getByRole('button', { name: 'Back to the inbox' }).click();
  await page.getByText('1 request.').waitFor();
});

test('when one approves and the other rejects, each request gets one decision, and only its author claims it', async (t) => {
  const { cluster, browser, sites, ids } = await startDesk(t);
  const verbs = ['Approve', 'Reject'];
  const pages = await Promise.all(verbs.map((verb, rank) => confirmationOf(browser, sites[rank], logins[rank], verb)));
  const results = await Promise.all(pages.map((page, rank) => resultsOf(page, verbs[rank])));

  const requests = await Promise.all(ids.map((id) => cluster.store.peek(id)));
  assert.deepEqual(
    requests.map(({ history }) => history.length),
    Array(7).fill(2),
  );
  const count = (wanted) => requests.filter(({ status }) => status === wanted).length;
  assert.deepEqual(
    results.map(({ summary }) => summary),
    [`${count('finished')} of 7 approved`, `${count('rejected')} of 7 rejected`],
  );
  const accounts = await Promise.all(['twice', ...once].map((sn) => cluster.accounts(sn)));
  assert.equal(accounts.flat().length, count('finished'));
});
