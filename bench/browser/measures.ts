// One visit of one contender's page, in a new browser profile. Each measure checks that the work was really done.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import type { Browser, Page, Response } from 'playwright-core';
import type { FormSize } from './form.ts';

export type Typing = 'ordinary' | 'watched' | 'flipping';

/** In milliseconds from the start of the navigation. */
export interface Navigation {
  /** Every field is in the page, and the page is laid out. */
  laidOut: number;
  /** So are the fields far from the screen, which `content-visibility` lets a browser leave for later. */
  forced: number;
}

export interface Weight {
  /** Of all scripts and stylesheets. */
  gzipBytes: number;
  /** Of the calls that gave the form's data. */
  dataBytes: number;
}

export const PATIENCE_MS = 90_000;

export class TooSlow extends Error {}

const controlsOf = ({ count }: FormSize): object => ({
  text: count * 0.7,
  select: count / 10,
  date: count / 10,
  checkbox: count / 10,
});

async function withPage<T>(browser: Browser, url: string, use: (page: Page) => Promise<T>): Promise<T> {
  const context = await browser.newContext();
  let timer;
  try {
    const page = await context.newPage();
    const failure = new Promise<never>((_, reject) => {
      page.on('pageerror', reject);
      timer = setTimeout(reject, PATIENCE_MS, new TooSlow(`${url} took over ${PATIENCE_MS} ms.`));
    });
    return await Promise.race([use(page), failure]);
  } catch (cause) {
    throw cause instanceof TooSlow ? cause : new Error(`The measure of ${url} failed.`, { cause });
  } finally {
    clearTimeout(timer);
    await context.close();
  }
}

async function load(page: Page, url: string, form: FormSize): Promise<Navigation> {
  await page.goto(url, { timeout: 0 });
  const { controls, ...times } = await page.evaluate<Navigation & { controls: object }>('probe.ready');
  assert.deepEqual(controls, controlsOf(form), 'The page did not render every field.');
  return times;
}

/** Real key presses, in the middle of the form. Answers the milliseconds of each. */
async function type(page: Page, form: FormSize, typing: Typing, keys: number): Promise<number[]> {
  const ten = Math.floor(form.count / 20);
  // The first field of a ten is the one that a condition or a bound watches. It starts with one character.
  const place = typing === 'ordinary' ? 3 : 0;
  const input = `probe.textInput(${ten * 7 + place})`;
  await page.evaluate(`{ const input = ${input}; input.focus(); input.setSelectionRange(99, 99) }`);
  let text = await page.evaluate<string>(`${input}.value`);
  const key = form.withBounds ? '1' : 'a';
  const times: number[] = [];
  for (let count = 0; count < keys; count++) {
    const erases = typing === 'flipping' && text !== '';
    // As between a person's keys, the browser has time to draw.
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done, 5)))');
    await page.keyboard.press(erases ? 'Backspace' : key);
    times.push(await page.evaluate<number>('probe.takeKeyTime()'));
    text = erases ? '' : text + key;
    if (typing === 'flipping' && count < 2) {
      const shown = await page.evaluate<number>('probe.countControls().text');
      assert.equal(shown, form.count * 0.7 - Number(erases), 'The condition had no effect.');
    }
  }
  await page.waitForFunction(`(probe.readValue('f${ten * 10 + place}') ?? '') === '${text}'`);
  assert.ok(
    times.every((ms) => ms > 0),
    'A key was not timed.',
  );
  return times;
}

export function timeNavigation(browser: Browser, url: string, form: FormSize): Promise<Navigation> {
  return withPage(browser, url, (page) => load(page, url, form));
}

export function timeKeys(
  browser: Browser,
  url: string,
  form: FormSize,
  { typings, keys }: { typings: Typing[]; keys: number },
): Promise<Partial<Record<Typing, number[]>>> {
  return withPage(browser, url, async (page) => {
    await load(page, url, form);
    assert.ok(await page.evaluate('crossOriginIsolated'), 'The clock is too coarse without isolation.');
    const times: Partial<Record<Typing, number[]>> = {};
    for (const typing of typings) times[typing] = await type(page, form, typing, keys);
    return times;
  });
}

/** All that is loaded until a key has been typed and the network is idle. */
export function weigh(browser: Browser, url: string, form: FormSize): Promise<Weight> {
  return withPage(browser, url, async (page) => {
    const responses: Response[] = [];
    page.on('response', (response) => responses.push(response));
    await load(page, url, form);
    await type(page, form, 'ordinary', 1);
    await page.waitForLoadState('networkidle');
    const weight = { gzipBytes: 0, dataBytes: 0 };
    for (const response of responses) {
      const kind = response.request().resourceType();
      if (kind === 'document') continue;
      const { length } = gzipSync(await response.body(), { level: 9 });
      if (/javascript|css/.test(response.headers()['content-type'] ?? '')) weight.gzipBytes += length;
      else if (kind === 'fetch') weight.dataBytes += length;
    }
    return weight;
  });
}
