// How much a form moves the content under it, as Chromium scores it. Each download waits until the page has been drawn.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { createGate } from '../../backend/testing/campus.ts';
import { startPortal } from '../testing/portal.ts';

const portal = await startPortal({});
after(portal.close);
const origin = new URL((await portal.open('')).url()).origin;

const DRAWN = `new Promise((done) => new PerformanceObserver(done).observe({ type: 'paint', buffered: true }))`;
const FRAMES = 'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))';
const WATCH = `window.shifts = []; window.watcher = new PerformanceObserver((list) => shifts.push(...list.getEntries()));
  watcher.observe({ type: 'layout-shift' })`;

/** The guest form above a long text. */
async function shiftOf({ style = '', blocking = false }) {
  const page = await portal.newPage({ viewport: { width: 1280, height: 1000 } });
  const [script, answer] = [createGate(), createGate()];
  const body = `<!doctype html><html lang="en"><head><style>${style}</style>
    <script type="module" ${blocking ? 'blocking="render"' : ''} src="${portal.backendUrl}/elements/comptex.js"></script></head>
    <h1>Visiting us</h1><comptex-step step="guest"></comptex-step>
    <div style="height: 1500px; background: #eee">More about your visit</div>`;
  portal.files.set('/visit', { type: 'text/html', body });
  await page.route('**/comptex.js', async (route) => (blocking || (await script.pass()), route.continue()));
  await page.route('**/api/comptes/**', async (route) => (await answer.pass(), route.continue()));
  await page.addInitScript(WATCH);
  await page.goto(`${origin}/visit`, { waitUntil: 'commit' });
  await page.evaluate(DRAWN);
  script.open();
  await page.locator('[part=loading]').waitFor({ state: 'attached' });
  await page.evaluate(FRAMES);
  answer.open();
  await page.getByLabel('Given name').waitFor();
  await page.evaluate(FRAMES);
  return page.evaluate('[...shifts, ...watcher.takeRecords()].reduce((sum, { value }) => sum + value, 0)');
}

/** Above 0.1, the Core Web Vitals no longer call it good. */
const GOOD = 0.1;

test('a page that is drawn before the script has come, and keeps no room, does move', async (t) => {
  const shift = await shiftOf({});
  t.diagnostic(`Layout shift: ${shift.toFixed(3)}`);
  assert.ok(shift > GOOD);
});

for (const [title, options] of Object.entries({
  'whose script runs before it is drawn': { blocking: true },
  'with the two rules of the manual': {
    style: `comptex-step:not(:defined) { display: block; height: 100vh } comptex-step::part(loading) { margin-bottom: 100vh }`,
  },
})) {
  test(`a page ${title} stays still`, async (t) => {
    const shift = await shiftOf(options);
    t.diagnostic(`Layout shift: ${shift.toFixed(3)}`);
    assert.ok(shift < GOOD);
  });
}
