// A first visit of a page, in a new browser profile, over an emulated slow link.
import type { Browser } from 'playwright-core';

export const LINK = { latency: 150, downloadThroughput: 1_600_000 / 8, uploadThroughput: 750_000 / 8, offline: false };

export interface Address {
  url: string;
  /** CSS laid over the page's own. */
  css?: string;
}

export interface Sample {
  /** From the start of the navigation to the first frame that shows an input. */
  firstFieldMs: number;
  /** The rest is counted until the network is idle. */
  scripts: number;
  calls: number;
  /** As sent, with the page and the headers. */
  bytes: number;
  /** The sum of the browser's layout-shift scores. */
  shift: number;
}

/** Runs before the page's own scripts. It is text, since tsx adds helpers of its own to functions. */
const probe = (css: string): string => `
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(${JSON.stringify(css)});
  document.adoptedStyleSheets = [sheet];
  window.shift = 0;
  new PerformanceObserver((list) => list.getEntries().forEach(({ value }) => (shift += value)))
    .observe({ type: 'layout-shift', buffered: true });
  const showsInput = (root) => [...root.querySelectorAll('*')]
    .some((one) => (one.localName === 'input' && one.checkVisibility()) || (one.shadowRoot && showsInput(one.shadowRoot)));
  window.firstField = new Promise(function look(found) {
    requestAnimationFrame(() => (showsInput(document) ? found(performance.now()) : look(found)));
  });`;

export async function loadPage(browser: Browser, { url, css = '' }: Address): Promise<Sample> {
  const context = await browser.newContext({ locale: 'en-GB', viewport: { width: 1280, height: 1000 } });
  try {
    const page = await context.newPage();
    const devtools = await context.newCDPSession(page);
    await devtools.send('Network.enable');
    await devtools.send('Network.emulateNetworkConditions', LINK);
    const types: string[] = [];
    let bytes = 0;
    page.on('request', (request) => types.push(request.resourceType()));
    devtools.on('Network.loadingFinished', ({ encodedDataLength }) => (bytes += encodedDataLength));
    await page.addInitScript(probe(css));
    await page.goto(url, { waitUntil: 'commit' });
    // Fails a page that never shows its form. Playwright's own polling would slow the page down.
    const giveUp = `new Promise((_, fail) => setTimeout(fail, 60000, new Error('${url} shows no field.')))`;
    const firstFieldMs = await page.evaluate<number>(`Promise.race([firstField, ${giveUp}])`);
    await page.waitForLoadState('networkidle');
    const count = (type: string): number => types.filter((one) => one === type).length;
    return {
      firstFieldMs,
      scripts: count('script'),
      calls: count('fetch'),
      bytes,
      shift: await page.evaluate('shift'),
    };
  } finally {
    await context.close();
  }
}
