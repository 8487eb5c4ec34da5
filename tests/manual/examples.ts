// Ties tests to the code blocks that they run, so that a block without a test is noticed.
import { readdirSync } from 'node:fs';
import { test, type TestContext } from 'node:test';
import { blocks } from './pages.ts';

const claimed = new Set<string>();
const lastChecks: (() => void)[] = [];
let isListing = false;

export function codeOf(id: string): string {
  const block = blocks.find((one) => one.id === id);
  if (!block) throw new Error(`The manual has no block "${id}". Was its heading changed?`);
  return block.code;
}

export function claim(...ids: string[]): void {
  for (const id of ids) claimed.add(id);
}

export const unclaimed = () => blocks.filter(({ id }) => !claimed.has(id));

/** `run` gets the code of each block, in order. */
export function example(ids: string | string[], title: string, run: (t: TestContext, ...codes: string[]) => unknown) {
  const all = [ids].flat();
  claim(...all);
  if (!isListing)
    test(`${all[0]}: ${title}`, async (t) => {
      lastChecks.length = 0;
      await run(t, ...all.map(codeOf));
      for (const check of lastChecks.splice(0)) check();
    });
}

/** Runs when the example has ended, and before its servers close under a page that may still be loading. */
export function checkAtTheEnd(check: () => void): void {
  lastChecks.push(check);
}

/** Learns which blocks the other test files run, without running them here. */
export async function claimForOtherFiles(): Promise<void> {
  const names = readdirSync(import.meta.dirname).filter((name) => name.endsWith('-examples.test.ts'));
  isListing = true;
  for (const name of names) await import(`./${name}`);
  isListing = false;
}
