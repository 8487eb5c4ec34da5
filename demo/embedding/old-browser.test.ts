// Chromium, without one of the features that the script asks for.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startPortal } from '../testing/portal.ts';

const portal = await startPortal({ steps: { guest: { initialStep: true, attrs: { name: {} } } } });
after(portal.close);

const ENGLISH = 'This browser is too old. Update it, or use another.';
const lacking = {
  'Safari 16.3': 'delete window.ElementInternals',
  'Firefox 114': 'delete Array.prototype.toSorted',
  'Chrome 110': 'CSS.supports = () => false',
};

for (const [browser, script] of Object.entries(lacking)) {
  test(`as in ${browser}, each element of a portal says that the browser is too old, in its language`, async () => {
    const markup = `<comptex-step step="guest"></comptex-step><div lang="fr_FR"><comptex-inbox></comptex-inbox></div>
      <comptex-catalog lang="ja"></comptex-catalog>`;
    const page = await portal.open(markup, { prepare: (one) => one.addInitScript(script) });
    assert.deepEqual(await page.locator('main p').allTextContents(), [
      ENGLISH,
      'Ce navigateur est trop ancien. Mettez-le à jour ou utilisez-en un autre.',
      ENGLISH,
    ]);
    assert.deepEqual(page.faults, []);
  });
}

test('the message comes before any other code of the script can throw', async () => {
  const prepare = (page) =>
    page.addInitScript('delete window.ElementInternals; delete window.CSSStyleSheet; document.createTreeWalker = null');
  const page = await portal.open('<comptex-step step="guest"></comptex-step>', { prepare });
  assert.equal(await page.locator('main').innerText(), ENGLISH);
  assert.equal(page.faults.length, 1);
});

for (const path of ['/guest', '/steps']) {
  test(`${path} holds the message for a browser that cannot parse the script, and hides it from others`, async () => {
    const page = await portal.newPage();
    await page.route('**/comptex.js', (route) => route.abort());
    await page.goto(portal.backendUrl + path);
    assert.equal(await page.getByText(ENGLISH).isVisible(), false);
    await page.evaluate(`{
      const [sheet] = document.styleSheets;
      sheet.deleteRule([...sheet.cssRules].findIndex((rule) => rule instanceof CSSSupportsRule));
    }`);
    assert.equal(await page.getByText(ENGLISH).isVisible(), true);
  });
}
