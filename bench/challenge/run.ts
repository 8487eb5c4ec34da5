// npm run bench -- challenge [--rounds 5]: what a step's proof of work costs a browser, and what it costs the server.
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { chromium, type CDPSession } from 'playwright-core';
import { issue, mostTries, verify } from '../../backend/features/challenge/altcha.ts';
import { easyHeader } from '../../backend/features/challenge/testing/solve.ts';
import { startApp } from '../../backend/testing/app.ts';
import { deriveKeys } from '../../backend/keys.ts';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import { figure, median, printTable } from '../backend/report.ts';

const rounds = Number(parseArgs({ options: { rounds: { type: 'string', default: '5' } } }).values.rounds);
const secret = 'a-secret-of-more-than-thirty-two-characters';
const keys = deriveKeys(secret);

// Chromium's throttling slows the main thread alone, and keys are derived on others. Those are slowed by hiding the
// processor's SHA and vector instructions from BoringSSL, which works on x86 only.
const plainInstructions = { OPENSSL_ia32cap: '~0x1000020000000000:0' };
const devices = [
  { name: 'As it is', rate: 1, env: {} },
  { name: 'Without SHA or vector instructions', rate: 1, env: plainInstructions },
  { name: 'The same, with the main thread 6 × slower', rate: 6, env: plainInstructions },
];

/** From the challenge's arrival to the submit's departure, and the longest wait for a frame in between. */
const watchFrames = `{
  window.frameTimes = [];
  const onFrame = () => (frameTimes.push(performance.now()), requestAnimationFrame(onFrame));
  onFrame();
}`;
const readTimes = `{
  const call = (path) => performance.getEntriesByType('resource').findLast(({ name }) => name.includes(path));
  const [start, end] = [call('/api/challenge/').responseEnd, call('/api/comptes/').startTime];
  const frames = frameTimes.filter((time) => time > start && time < end);
  ({ ms: end - start, gap: Math.max(...frames.slice(1).map((time, index) => time - frames[index])) });
}`;

async function cpuSeconds(devtools: CDPSession): Promise<{ main: number; others: number }> {
  const { metrics } = await devtools.send('Performance.getMetrics');
  const read = (metric: string): number => metrics.find(({ name }) => name === metric)!.value;
  return { main: read('ThreadTime'), others: read('ProcessTime') - read('ThreadTime') };
}

async function measureDevice(url: string, { name, rate, env }: (typeof devices)[number]): Promise<string[]> {
  const executablePath = findProgram('chromium');
  const browser = await chromium.launch({ executablePath, args: chromiumArguments, env: { ...process.env, ...env } });
  const runs: { ms: number; gap: number; main: number; others: number }[] = [];
  for (let round = 0; round < rounds; round++) {
    const page = await browser.newPage({ locale: 'en-GB' });
    await page.route('**/api/challenge/*', async (route) =>
      route.fulfill({ json: await issue(keys, 'guest', mostTries - 1) }),
    );
    await page.goto(`${url}/guest`);
    await page.getByRole('textbox').waitFor();
    await page.evaluate(watchFrames);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Performance.enable');
    await devtools.send('Emulation.setCPUThrottlingRate', { rate });
    const before = await cpuSeconds(devtools);
    await page.getByRole('textbox').press('a');
    await page.keyboard.press('Enter');
    await page.locator('[part~=done]').waitFor({ timeout: 200_000 });
    const after = await cpuSeconds(devtools);
    const times = await page.evaluate<{ ms: number; gap: number }>(readTimes);
    runs.push({ ...times, main: after.main - before.main, others: after.others - before.others });
    await page.close();
  }
  await browser.close();
  const usual = (key: keyof (typeof runs)[number]): number => median(runs.map((run) => run[key]));
  // Throttling keeps the processor busy by itself.
  const cpu = [usual('main'), usual('others')].map((seconds) => (rate === 1 ? figure(seconds, 2) : ''));
  return [name, figure(usual('ms') / 1000, 1), figure(usual('gap')), ...cpu];
}

async function cpuOf(work: () => Promise<unknown>): Promise<string> {
  const calls = 1000;
  for (let call = 0; call < calls; call++) await work();
  const before = process.cpuUsage();
  for (let call = 0; call < calls; call++) await work();
  const { user, system } = process.cpuUsage(before);
  return figure((user + system) / calls / 1000, 2);
}

const { 'Comptex-Challenge': solution } = await easyHeader(secret, 'guest');
printTable('The server', [
  ['Work', 'CPU (ms)'],
  ['Issuing a challenge', await cpuOf(() => issue(keys, 'guest'))],
  ['Checking a solution', await cpuOf(async () => assert.ok(!(await verify(keys, 'guest', solution)).fault))],
]);

const site = await startApp({ secret, steps: { guest: { initialStep: true, challenge: true, attrs: { sn: {} } } } });
const rows = [];
for (const device of devices) rows.push(await measureDevice(site.url, device));
await site.close();
const header = ['Processor', 'Solved in (s)', 'Longest frame (ms)', 'CPU, main thread (s)', 'CPU, other threads (s)'];
printTable('The hardest challenge, in Chromium', [header, ...rows]);
