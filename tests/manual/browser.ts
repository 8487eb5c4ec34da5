import assert from 'node:assert/strict';
import { after, type TestContext } from 'node:test';
import { launchChromium } from '../../demo/testing/demo.ts';
import { checkAtTheEnd } from './examples.ts';
import { files, web } from './surroundings.ts';

let launching;
after(async () => (await launching)?.close());

/** The test fails on an uncaught error, on a warning, and on a call that would leave this machine. */
export async function visit(t: TestContext, url: string, prepare?) {
  const context = await (await (launching ??= launchChromium())).newContext({ locale: 'en-GB' });
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => {
    if (/error|warning/.test(line.type()) && !/^Failed to load resource/.test(line.text())) faults.push(line.text());
  });
  await context.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => (faults.push(route.request().url()), route.abort()),
  );
  t.after(() => context.close());
  checkAtTheEnd(() => assert.deepEqual(faults, []));
  await prepare?.(page);
  await page.goto(url);
  return page;
}

/** A page of the portal, which is on another origin than the backend. */
export function portalPage(body: string, policy?: string): string {
  const path = `/page-${files.size}`;
  files.set(path, { type: 'text/html', body: `<!doctype html><html lang="en"><meta charset="utf-8">${body}`, policy });
  return web.url + path;
}

export const scriptOf = (site) => `<script type="module" src="${site.url}/elements/comptex.js"></script>`;

export async function askAsGuest(page) {
  await page.getByLabel('Given name').fill('Ada');
  await page.getByLabel('Family name').fill('Sample');
  await page.getByLabel('Email address').fill('ada@example.org');
  await page.locator('button[type=submit]').click();
}
