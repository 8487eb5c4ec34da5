// The demo's guest form over a slow link, beside bare Lit and five form libraries. docs/performance.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from 'playwright-core';
import { startDemo } from '../../demo/server.ts';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import { contenders, type ContenderName } from '../browser/contenders.ts';
import { median, table } from '../browser/report.ts';
import { startServer } from '../browser/server.ts';
import { LINK, loadPage, type Address, type Sample } from './load.ts';

const { values: options } = parseArgs({
  options: { 'no-peers': { type: 'boolean' }, rounds: { type: 'string', default: '5' } },
});
const rounds = Number(options.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number, from 1.');

const roles = options['no-peers'] ? ['floor'] : ['floor', 'peer'];
const others = (Object.keys(contenders) as ContenderName[]).filter((name) => roles.includes(contenders[name].role));
/** The smallest form of the benchmark. The guest form starts with seven fields. */
const form = { count: 10 };

const dataDir = mkdtempSync(join(tmpdir(), 'comptex-bench-'));
const server = await startServer(others, [form]);
const demo = await startDemo({ port: 0, log: { write() {} }, overrides: { dataDir } });
const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: chromiumArguments });

interface Page extends Address {
  title: string;
  /** Only a real page has other content that the form could move. */
  isReal?: boolean;
}

const [floor, ...peers] = others.map((name): Page => ({
  title: contenders[name].title,
  url: server.urlOf(name, form),
}));
const ours = [
  { title: 'Comptex, hosted page', url: `${demo.backendUrl}/guest` },
  { title: 'Comptex, in a portal', url: demo.portalUrl },
  { title: 'The same, in French', url: `${demo.portalUrl}/?lang=fr` },
  { title: 'The same, with no room reserved', url: demo.portalUrl, css: 'comptex-step { min-height: 0 !important }' },
];
const pages: Page[] = [floor!, ...ours.map((page) => ({ ...page, isReal: true })), ...peers];

function row({ title, isReal }: Page, samples: Sample[]): string[] {
  const figure = (key: keyof Sample): number => median(samples.map((sample) => sample[key]));
  const counts = [figure('firstFieldMs'), figure('scripts'), figure('calls')].map((one) => one.toFixed(0));
  return [title, ...counts, (figure('bytes') / 1000).toFixed(1), isReal ? figure('shift').toFixed(3) : ''];
}

try {
  const samples = new Map(pages.map((page) => [page, [] as Sample[]]));
  // Round 0 is not counted: the servers compress each file on its first use.
  for (let round = 0; round <= rounds; round++) {
    process.stderr.write('.');
    for (const page of pages) {
      const sample = await loadPage(browser, page);
      if (round) samples.get(page)!.push(sample);
    }
  }
  process.stderr.write('\n');
  const link = `${LINK.latency} ms and ${(LINK.downloadThroughput * 8) / 1e6} Mbit/s`;
  const head = ['Form', 'First field (ms)', 'Scripts', 'API calls', 'Downloaded (kB)', 'Layout shift'];
  const rows = pages.map((page) => row(page, samples.get(page)!));
  console.log(`Chromium ${browser.version()}, ${link}, median of ${rounds} rounds.\n\n${table(head, rows)}`);
} finally {
  await browser.close();
  await Promise.all([demo.close(), server.close()]);
  rmSync(dataDir, { recursive: true, force: true });
}
