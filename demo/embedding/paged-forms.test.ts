// Tabs and pages in a portal: with a backend, on a phone and on paper.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { press, sees } from '../testing/demo.ts';
import { startPortal } from '../testing/portal.ts';

const free = (title) => ({ title, serverValidator: (value) => (value === 'taken' ? 'This is taken.' : undefined) });
const attrs = {
  one: { title: 'The first part', properties: { a: free('A') } },
  two: { title: 'The second part', properties: { b: { title: 'B', uiType: 'textarea', optional: true } } },
  three: { title: 'The third part', properties: { c: free('C') } },
};
const paged = { initialStep: true, tabs_as_pages: true, attrs };
const portal = await startPortal({
  steps: {
    tabs: { initialStep: true, attrs },
    paged: { ...paged, labels: { review: 'Check' } },
    filed: {
      ...paged,
      attrs: { ...attrs, two: { title: 'Files', properties: { file: { uiType: 'fileUpload', optional: true } } } },
    },
    unchanged: { ...paged, if_no_modification: 'disable-okButton', action_pre: async () => ({ a: 'x', c: 'y' }) },
  },
});
after(portal.close);

const open = (step, options) => portal.open(`<comptex-step step="${step}"></comptex-step>`, options);
const isOn = (page, name) => page.getByRole('heading', { name }).waitFor();
const enter = async (page, name, text) => {
  await page.getByRole('textbox', { name, exact: true }).fill(text);
  await page.keyboard.press('Enter');
};

async function toThird(page, a) {
  await enter(page, 'A', a);
  await isOn(page, 'Step 2 of 3');
  await press(page, 'Next');
  await isOn(page, 'Step 3 of 3');
}

test('the server’s errors open their pages in turn, then the review again', async () => {
  const page = await open('paged');
  await toThird(page, 'taken');
  await enter(page, 'C', 'taken');
  await press(page, 'Send');
  for (const name of ['A', 'C']) {
    await page.getByRole('link', { name: `${name}: This is taken.` }).waitFor();
    assert.equal(await page.locator('[part~=error-summary]:focus li').count(), 1);
    await enter(page, name, 'free');
  }
  await press(page, 'Send');
  await sees(page, 'Your form has been sent.');
  await sees(page, 'Fill in a new form');
  // Only the note that it was sent stays.
  assert.deepEqual(await page.evaluate('[history.state, sessionStorage.length]'), [null, 1]);
  assert.doesNotMatch(await page.evaluate('Object.values(sessionStorage).join()'), /free/);
  assert.deepEqual(page.faults, []);
});

test('a reload keeps the page, but does not pass a file that it may have lost', async () => {
  for (const [step, reopened] of [
    ['paged', 'Step 3 of 3'],
    ['filed', 'Step 2 of 3'],
  ]) {
    const page = await open(step);
    await toThird(page, 'x');
    await page.reload();
    await isOn(page, reopened);
  }
});

test('if_no_modification holds only the last button', async () => {
  const page = await open('unchanged');
  await toThird(page, 'x');
  assert.ok(await page.getByRole('button', { name: 'Send' }).isDisabled());
});

test('on a phone, tabs stay on one line, with the open one in sight', async () => {
  const page = await open('tabs', { viewport: { width: 360, height: 740 } });
  await press(page, 'Next: The second part');
  await press(page, 'Next: The third part');
  const [first, , last] = await Promise.all((await page.getByRole('tab').all()).map((tab) => tab.boundingBox()));
  assert.equal(first.y, last.y);
  assert.ok(first.x < 0 && last.x + last.width <= 360);
});

for (const step of ['tabs', 'paged']) {
  test(`${step}: all print, with the whole of a textarea, and no button`, async () => {
    const page = await open(step, { search: `?set_b=${'line%0A'.repeat(20)}` });
    await page.getByLabel('A', { exact: true }).waitFor();
    await page.emulateMedia({ media: 'print' });
    assert.ok(await page.getByLabel('C', { exact: true }).isVisible());
    assert.ok((await page.locator('.cx-paper').boundingBox()).height > 20 * 16);
    assert.equal(await page.getByRole('button').count(), 0);
  });
}
