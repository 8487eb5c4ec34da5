// Measures <comptex-step> beside bare Lit and five form libraries. docs/performance.md has the method.
import { parseArgs } from 'node:util';
import { chromium } from 'playwright-core';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import { contenders, type ContenderName } from './contenders.ts';
import type { FormSize } from './form.ts';
import { PATIENCE_MS, timeKeys, timeNavigation, TooSlow, weigh, type Typing } from './measures.ts';
import { report, type Measure } from './report.ts';
import { startServer } from './server.ts';

const { values: options } = parseArgs({
  options: { 'no-peers': { type: 'boolean' }, rounds: { type: 'string', default: '15' } },
});
const rounds = Number(options.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number, from 1.');

const isPeer = (name: ContenderName): boolean => contenders[name].role === 'peer';
const names = (Object.keys(contenders) as ContenderName[]).filter((name) => !(options['no-peers'] && isPeer(name)));
const floorAndOurs = names.filter((name) => !isPeer(name));
const [small, medium, large] = [{ count: 30 }, { count: 300 }, { count: 3000 }];
const conditional = { ...large, withConditions: true };
const bounded = { ...large, withBounds: true };

const server = await startServer(names, [small, medium, large, conditional, bounded]);
const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: chromiumArguments });
const measures: Measure[] = [];
const notes: string[] = [];

/** Answers the function that takes the measure's samples. */
function addMeasure(title: string, unit: Measure['unit'], target?: Measure['target']) {
  const samples: Measure['samples'] = new Map();
  measures.push({ title, unit, target, samples });
  return (name: ContenderName, values: number[]) => samples.set(name, [...(samples.get(name) ?? []), ...values]);
}

/** Each round visits every contender, starting one further: a slow minute of the machine falls on all. */
function* interleave(among: ContenderName[], count: number): Generator<[name: ContenderName, round: number]> {
  for (let round = 0; round < count; round++) {
    process.stderr.write('.');
    for (const [index] of among.entries()) yield [among[(index + round) % among.length]!, round];
  }
}

/** Also warms the server up: it compresses each file on its first use. */
async function measureWeight(): Promise<void> {
  const add = addMeasure('JS and CSS for 30 fields, gzip', 'kB');
  const addFrench = addMeasure('The same, in a French page', 'kB');
  const data: string[] = [];
  for (const name of names) {
    const { gzipBytes, dataBytes } = await weigh(browser, server.urlOf(name, small), small);
    add(name, [gzipBytes / 1000]);
    if (dataBytes) data.push(`${contenders[name].title}: ${(dataBytes / 1000).toFixed(2)} kB`);
    if (contenders[name].role !== 'ours') continue;
    addFrench(name, [(await weigh(browser, server.urlOf(name, small, { lang: 'fr' }), small)).gzipBytes / 1000]);
  }
  notes.push(`JSON fetched for 30 fields, gzip, not in the weight. ${data.join('. ')}.`);
}

async function measureNavigation(): Promise<void> {
  const add = addMeasure('Navigation to laid-out form, 300 fields', 'ms', { timesFloor: 1.25, aheadOfPeers: true });
  const addForced = addMeasure('The same, with no row left for the next frames', 'ms');
  for (const [name] of interleave(names, rounds)) {
    const { laidOut, forced } = await timeNavigation(browser, server.urlOf(name, medium), medium);
    add(name, [laidOut]);
    addForced(name, [forced]);
  }
}

async function measureKeys(form: FormSize, titles: Partial<Record<Typing, string>>): Promise<void> {
  const typings = Object.keys(titles) as Typing[];
  const adds = typings.map((typing) => addMeasure(titles[typing]!, 'ms', { timesFloor: 2 }));
  for (const [name, round] of interleave(
    form.withConditions || form.withBounds ? floorAndOurs : names,
    Math.ceil(rounds / 5),
  )) {
    // A peer can take most of a minute to open the large form, and a second for each key.
    const isSlow = isPeer(name) && form === large;
    if (isSlow && round > 0) continue;
    const url = server.urlOf(name, form, { isolated: true });
    try {
      const times = await timeKeys(browser, url, form, { typings, keys: isSlow ? 7 : 20 });
      typings.forEach((typing, index) => adds[index]!(name, times[typing]!));
    } catch (error) {
      if (!isSlow || !(error instanceof TooSlow)) throw error;
      notes.push(`${contenders[name].title} did not open 3,000 fields and take 7 keys in ${PATIENCE_MS / 1000} s.`);
    }
  }
}

try {
  await measureWeight();
  await measureNavigation();
  await measureKeys(medium, { ordinary: 'Keystroke to layout, 300 fields' });
  await measureKeys(large, { ordinary: 'Keystroke, 3,000 fields' });
  await measureKeys(conditional, {
    ordinary: 'Keystroke, 3,000 fields, 300 conditions',
    flipping: 'The same, when the key shows or hides a field',
    watched: 'The same, in a field that a condition watches',
  });
  await measureKeys(bounded, { watched: 'Keystroke, 3,000 fields, 600 bounds, in a field that two follow' });
  process.stderr.write('\n');
  console.log(`Chromium ${browser.version()}, ${rounds} rounds.\n\n${report(measures, names)}\n\n${notes.join('\n')}`);
} finally {
  await browser.close();
  await server.close();
}
